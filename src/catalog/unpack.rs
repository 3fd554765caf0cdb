//! Turns what a user brings, a zip, a folder or one file, into plain files in the scratch folder.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::Path;

use sha2::{Digest, Sha256};
use tempfile::TempDir;
use zip::ZipArchive;

use super::folders;
use crate::error::{Error, Kind, Result};
use crate::limits::{FILES_IN_COURSE, UNPACKED_COURSE};
use crate::package::FileList;
use crate::store::{Store, files};
use crate::text::{Message, excerpt, say};

pub struct Unpacked {
    pub folder: TempDir,
    /// It was one file, and neither a zip nor a folder.
    pub is_lone_file: bool,
    hashes: BTreeMap<String, String>,
    bytes: u64,
}

impl Unpacked {
    /// A file that is not a zip is kept under `lone_name`.
    pub fn from(store: &Store, source: &Path, lone_name: &str) -> Result<Self> {
        let unreadable = |error: io::Error| {
            Error::invalid(say!("error-unreadable", path = source.display().to_string(), cause = error.to_string()))
        };
        let mut unpacked =
            Self { folder: store.scratch.folder()?, is_lone_file: false, hashes: BTreeMap::new(), bytes: 0 };
        if source.is_dir() {
            let names = Vec::from_iter(folders::list(source)?);
            for (index, path) in destinations(&names)? {
                unpacked.add(path, File::open(source.join(&names[index])).map_err(unreadable)?)?;
            }
            return Ok(unpacked);
        }
        let mut start = Vec::new();
        File::open(source).and_then(|file| file.take(2).read_to_end(&mut start)).map_err(unreadable)?;
        if start == b"PK" {
            unpacked.add_zip(File::open(source)?)?;
        } else {
            unpacked.is_lone_file = true;
            unpacked.add(destinations(&[lone_name.to_owned()])?.pop().unwrap_or_default().1, File::open(source)?)?;
        }
        Ok(unpacked)
    }

    fn add_zip(&mut self, file: File) -> Result<()> {
        let damaged = |error: zip::result::ZipError| refusal(say!("error-zip", cause = error.to_string()));
        let mut archive = ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
        let (mut names, mut declared) = (Vec::new(), 0_u64);
        for index in 0..archive.len() {
            let entry = archive.by_index_raw(index).map_err(damaged)?;
            // macOS writes UTF-8 names without saying so.
            let name = str::from_utf8(entry.name_raw()).map(str::to_owned).or_else(|_| entry.name().map(Into::into));
            names.push(if entry.is_symlink() { String::new() } else { name.map_err(damaged)? });
            declared = declared.saturating_add(entry.size());
        }
        UNPACKED_COURSE.check(declared)?;
        for (index, path) in destinations(&names)? {
            self.add(path, Damageable(archive.by_index(index).map_err(damaged)?))?;
        }
        Ok(())
    }

    fn add(&mut self, path: String, source: impl Read) -> Result<()> {
        let target = self.folder.path().join(&path);
        let created = fs::create_dir_all(files::parent_of(&target)).and_then(|()| File::create(&target));
        let mut file = created.map_err(|error| match error.kind() {
            io::ErrorKind::StorageFull => error.into(),
            _ => refusal(say!("error-file-name", name = excerpt(&path), cause = error.to_string())),
        })?;
        let hash = files::copy_hashing::<Sha256>(UNPACKED_COURSE.guard(source), &mut file)?;
        self.bytes += file.metadata()?.len();
        self.hashes.insert(path, hash);
        UNPACKED_COURSE.check(self.bytes)
    }

    pub fn files(&self) -> FileList {
        self.hashes.keys().cloned().collect()
    }

    /// The same for the same files, however they were packed.
    pub fn digest(&self) -> String {
        let hash =
            self.hashes.iter().fold(Sha256::new(), |all, (path, hash)| all.chain_update(format!("{path}\0{hash}\0")));
        hex::encode(hash.finalize())
    }
}

/// Tells a fault in the zip's data from a fault of the disk that it is copied to.
struct Damageable<R>(R);

impl<R: Read> Read for Damageable<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| refusal(say!("error-zip", cause = error.to_string())).into())
    }
}

pub(super) fn refusal(message: Message) -> Error {
    Kind::InvalidPackage.because(message)
}

/// Where each wanted entry goes. Folders that only wrap the whole are dropped, as is what file managers add.
fn destinations(names: &[String]) -> Result<Vec<(usize, String)>> {
    let mut paths = Vec::new();
    for (index, name) in names.iter().enumerate().filter(|(_, name)| !name.is_empty() && !name.ends_with(['/', '\\'])) {
        let segments: Vec<_> = name.split(['/', '\\']).filter(|segment| !["", "."].contains(segment)).collect();
        if segments.is_empty() || !segments.iter().all(|segment| folders::is_plain_name(segment)) {
            return Err(refusal(say!("error-path-escapes", name = excerpt(name))));
        }
        if !segments.iter().any(|segment| is_litter(segment)) {
            paths.push((index, segments));
        }
    }
    if paths.len() > FILES_IN_COURSE {
        return Err(Kind::TooLarge.because(say!("error-too-many-files", limit = FILES_IN_COURSE)));
    }
    let is_wrapper =
        |depth: &usize| paths.iter().all(|(_, path)| path.len() > depth + 1 && path[*depth] == paths[0].1[*depth]);
    let wrappers = (0..paths.first().map_or(0, |(_, path)| path.len())).take_while(is_wrapper).count();
    Ok(paths.iter().map(|(index, path)| (*index, path[wrappers..].join("/"))).collect())
}

fn is_litter(name: &str) -> bool {
    ["__MACOSX", ".DS_Store", "Thumbs.db", "desktop.ini", ".git"].contains(&name) || name.starts_with("._")
}
