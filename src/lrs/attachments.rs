//! Attachments' data: files named by their hash (Data 2.4.11; Communication 1.5.2).

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

use sha2::{Sha224, Sha256, Sha384, Sha512};
use tempfile::TempPath;

use crate::error::{Error, Result};
use crate::limits;
use crate::store::{Store, files};
use crate::xapi::{Statement, signature};

/// The attachments of one request, which wait in the scratch folder until its statements are found valid.
#[derive(Default)]
pub struct Incoming(HashMap<String, TempPath>);

impl Incoming {
    /// Streams one part to disk, and checks it against the hash that it declares.
    pub fn receive(&mut self, store: &Store, declared: &str, source: impl Read) -> Result<()> {
        if self.0.len() >= limits::ATTACHMENTS_IN_REQUEST {
            let limit = limits::ATTACHMENTS_IN_REQUEST;
            return Err(Error::invalid(format!(
                "The request passes the limit of {limit} attachments. Send fewer at once."
            )));
        }
        let (mut file, source) = (store.scratch.file()?, limits::ATTACHMENT.guard(source));
        let hash = match declared.len() {
            56 => files::copy_hashing::<Sha224>(source, &mut file),
            96 => files::copy_hashing::<Sha384>(source, &mut file),
            128 => files::copy_hashing::<Sha512>(source, &mut file),
            _ => files::copy_hashing::<Sha256>(source, &mut file),
        }?;
        if !hash.eq_ignore_ascii_case(declared) {
            let message =
                format!("An attachment's SHA-2 is {hash}, not its X-Experience-API-Hash (Communication 1.5.2).");
            return Err(Error::invalid(message));
        }
        file.as_file().sync_all()?;
        self.0.insert(hash, file.into_temp_path());
        Ok(())
    }

    /// Every attachment needs its data or a URL, every part an attachment, and every signature must hold.
    pub fn check(&self, statements: &[Statement]) -> Result<()> {
        let mut unclaimed: HashSet<_> = self.0.keys().collect();
        for statement in statements {
            for attachment in statement.attachments() {
                unclaimed.remove(&attachment.sha2);
                match self.0.get(&attachment.sha2) {
                    Some(path) if attachment.usage_type == signature::USAGE_TYPE => {
                        signature::verify(statement, &attachment, &limits::STATEMENTS_BODY.read(File::open(path)?)?)?;
                    }
                    None if !attachment.has_url => Err(Error::invalid(format!(
                        "The attachment {} has no fileUrl, and no part of a multipart/mixed body has that hash \
                         (Communication 1.5.2).",
                        attachment.sha2
                    )))?,
                    _ => {}
                }
            }
        }
        let stray = |hash| Error::invalid(format!("No statement has the attachment {hash} (Communication 1.5.2)."));
        unclaimed.into_iter().next().map(stray).map_or(Ok(()), Err)
    }

    /// Call this before the statements commit, so that none is ever without its data.
    pub fn keep(self, store: &Store) -> Result<()> {
        Ok(self.0.iter().try_for_each(|(hash, file)| files::move_into_place(file, &path(store, hash)))?)
    }
}

fn path(store: &Store, hash: &str) -> PathBuf {
    store.path("attachments").join(hash)
}

/// An attachment whose data the box holds.
pub struct Held {
    hash: String,
    content_type: String,
    path: PathBuf,
}

impl Held {
    /// Its headers and its file, for a multipart body.
    pub fn part(&self) -> (String, PathBuf) {
        let Self { hash, content_type, path } = self;
        (
            format!(
                "Content-Type: {content_type}\r\nContent-Transfer-Encoding: binary\r\nX-Experience-API-Hash: {hash}\r\n"
            ),
            path.clone(),
        )
    }
}

/// The data that the box holds for these statements, each once.
pub fn held<'a>(store: &Store, statements: impl IntoIterator<Item = &'a Statement>) -> Vec<Held> {
    let mut seen = HashSet::new();
    let distinct =
        statements.into_iter().flat_map(Statement::attachments).filter(|found| seen.insert(found.sha2.clone()));
    let all = distinct.map(|found| Held {
        path: path(store, &found.sha2),
        content_type: found.content_type.into(),
        hash: found.sha2,
    });
    all.filter(|held| held.path.is_file()).collect()
}
