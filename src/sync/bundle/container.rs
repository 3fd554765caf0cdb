//! The file: a zip whose comment is the SHA-256 of all before it, perhaps inside an age envelope.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::Path;

use age::secrecy::SecretString;
use serde::Serialize;
use sha2::Sha256;
use tempfile::NamedTempFile;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::{STEP_BYTES, STEP_LINES};
use crate::error::{Error, Result};
use crate::limits;
use crate::store::{Store, files};
use crate::text::{excerpt, say};

const CHECKSUM_LENGTH: u64 = 64;
const ENCRYPTED: &[u8] = b"age-encryption.org/";
/// scrypt's cost is fixed, at 128 MB, so that a small box can open what a fast laptop has sealed. The
/// highest that is read is what the `age` tool may choose.
const WORK_FACTOR: u8 = 17;
const HIGHEST_WORK_FACTOR: u8 = 20;

pub fn damaged(cause: impl Display) -> Error {
    Error::invalid(say!("error-bundle-damaged", cause = excerpt(&cause.to_string())))
}

pub struct Writer(ZipWriter<BufWriter<File>>);

impl Writer {
    pub fn new(file: &NamedTempFile) -> Result<Self> {
        Ok(Self(ZipWriter::new(BufWriter::new(file.reopen()?))))
    }

    pub fn start(&mut self, name: &str) -> Result<()> {
        Ok(self.0.start_file(name, SimpleFileOptions::default().large_file(true)).map_err(io::Error::from)?)
    }

    pub fn line(&mut self, value: &impl Serialize) -> Result<()> {
        let mut line = serde_json::to_vec(value)?;
        line.push(b'\n');
        Ok(self.0.write_all(&line)?)
    }

    pub fn file(&mut self, name: &str, path: &Path) -> Result<()> {
        self.start(name)?;
        Ok(io::copy(&mut File::open(path)?, &mut self.0).map(drop)?)
    }

    /// Adds the checksum, and copies the whole to `sink`.
    pub fn seal(mut self, sink: &mut File, passphrase: Option<&str>) -> Result<()> {
        self.0.set_comment("0".repeat(CHECKSUM_LENGTH as usize)).map_err(io::Error::from)?;
        let mut file = self.0.finish().map_err(io::Error::from)?.into_inner().map_err(io::Error::from)?;
        let sum = checksum(&mut file)?;
        file.write_all(sum.as_bytes())?;
        file.rewind()?;
        let Some(passphrase) = passphrase else { return Ok(io::copy(&mut file, sink).map(drop)?) };
        let mut recipient = age::scrypt::Recipient::new(SecretString::from(passphrase));
        recipient.set_work_factor(WORK_FACTOR);
        let encryptor = age::Encryptor::with_recipients([&recipient as _].into_iter()).map_err(Error::failed)?;
        let mut envelope = encryptor.wrap_output(sink)?;
        io::copy(&mut file, &mut envelope)?;
        Ok(envelope.finish().map(drop)?)
    }
}

/// Leaves the file at the place where its checksum stands.
fn checksum(file: &mut File) -> io::Result<String> {
    let covered = file.seek(SeekFrom::End(0))?.saturating_sub(CHECKSUM_LENGTH);
    file.rewind()?;
    files::copy_hashing::<Sha256>(file.take(covered), &mut io::sink())
}

pub struct Reader {
    archive: ZipArchive<BufReader<NamedTempFile>>,
}

impl Reader {
    /// Works on a copy, so that a stick which is pulled out or reads badly cannot stop an import half-way.
    pub fn open(store: &Store, mut source: impl BufRead, passphrase: Option<&str>) -> Result<Self> {
        let mut copy = match source.fill_buf()? {
            start if start.starts_with(ENCRYPTED) => {
                store.scratch.receive(&mut Damageable(unseal(source, passphrase)?))?
            }
            start if start.starts_with(b"PK") => store.scratch.receive(&mut source)?,
            _ => return Err(Error::invalid(say!("error-not-a-bundle"))),
        };
        let (found, mut declared) = (checksum(copy.as_file_mut())?, Vec::new());
        copy.read_to_end(&mut declared)?;
        if found.as_bytes() != declared {
            return Err(damaged("SHA-256"));
        }
        Ok(Self { archive: ZipArchive::new(BufReader::new(copy)).map_err(damaged)? })
    }

    /// The names of the entries in a folder, without the folder's.
    pub fn names_in(&self, folder: &str) -> Vec<String> {
        self.archive.file_names().flatten().filter_map(|name| Some(name.strip_prefix(folder)?.to_owned())).collect()
    }

    pub fn entry(&mut self, name: &str) -> Result<impl Read> {
        self.archive.by_name(name).map(Damageable).map_err(|error| damaged(format!("{name}: {error}")))
    }

    /// Parses the lines of an entry, and hands them on in steps.
    pub fn steps<T>(
        &mut self,
        name: &str,
        parse: impl Fn(&[u8]) -> Result<T>,
        mut take: impl FnMut(Vec<T>) -> Result<()>,
    ) -> Result<()> {
        let mut source = BufReader::new(self.entry(name)?);
        let (mut step, mut bytes, mut line) = (Vec::new(), 0, Vec::new());
        for number in 1.. {
            line.clear();
            bytes += source.by_ref().take(limits::BUNDLE_LINE).read_until(b'\n', &mut line)?;
            if !line.is_empty() {
                step.push(parse(&line).map_err(|error| damaged(format!("{name}:{number}: {error}")))?);
            }
            if step.len() >= STEP_LINES || bytes >= STEP_BYTES || (line.is_empty() && !step.is_empty()) {
                take(std::mem::take(&mut step))?;
                bytes = 0;
            }
            if line.is_empty() {
                break;
            }
        }
        Ok(())
    }
}

fn unseal(source: impl BufRead, passphrase: Option<&str>) -> Result<impl Read> {
    let refusal = || Error::invalid(say!("error-bundle-passphrase"));
    let mut identity = age::scrypt::Identity::new(SecretString::from(passphrase.ok_or_else(refusal)?));
    identity.set_max_work_factor(HIGHEST_WORK_FACTOR);
    let decryptor = age::Decryptor::new_buffered(source).map_err(damaged)?;
    decryptor.decrypt([&identity as _].into_iter()).map_err(|_| refusal())
}

/// Tells a fault in the bundle's data from a fault of the disk that it is copied to.
struct Damageable<R>(R);

impl<R: Read> Read for Damageable<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| damaged(error).into())
    }
}
