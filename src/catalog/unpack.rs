//! Turns what a user brings, a zip, a folder or one file, into plain files in the scratch folder.

use std::collections::BTreeMap;
use std::fmt::Display;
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
    /// Links could lead anywhere, so they are left out.
    pub links: Vec<String>,
    hashes: BTreeMap<String, String>,
    bytes: u64,
}

impl Unpacked {
    /// A file that is not a zip is kept under `lone_name`.
    pub fn from(store: &Store, source: &Path, lone_name: &str) -> Result<Self> {
        let mut unpacked = Self {
            folder: store.scratch.folder()?,
            is_lone_file: false,
            links: Vec::new(),
            hashes: BTreeMap::new(),
            bytes: 0,
        };
        if source.is_dir() {
            return unpacked.add_folder(store, source).map(|()| unpacked);
        }
        let mut start = Vec::new();
        File::open(source).and_then(|file| file.take(2).read_to_end(&mut start)).map_err(unreadable(source))?;
        if start == b"PK" {
            unpacked.add_zip(File::open(source)?)?;
        } else {
            unpacked.is_lone_file = true;
            unpacked.add(destinations(&[lone_name.to_owned()])?.pop().unwrap_or_default().1, File::open(source)?)?;
        }
        Ok(unpacked)
    }

    /// The data folder may lie inside, and must never become part of a course, whose files anyone can read.
    fn add_folder(&mut self, store: &Store, source: &Path) -> Result<()> {
        let (source, data) = (source.canonicalize().map_err(unreadable(source))?, store.path("").canonicalize()?);
        let is_data = |path: &Path| data.starts_with(&source) && path.starts_with(&data);
        let names = folders::list_where(&source, |entry| entry.file_type().is_file() && !is_data(entry.path()))?;
        let names = Vec::from_iter(names);
        self.links.extend(folders::list_where(&source, |entry| entry.file_type().is_symlink())?);
        for (index, path) in destinations(&names)? {
            let file = source.join(&names[index]);
            self.add(path, File::open(&file).map_err(unreadable(&file))?)?;
        }
        Ok(())
    }

    fn add_zip(&mut self, file: File) -> Result<()> {
        let damaged = |error: zip::result::ZipError| refusal(say!("error-zip", cause = error.to_string()));
        let mut archive = ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
        let (mut names, mut declared) = (Vec::new(), 0_u64);
        for index in 0..archive.len() {
            let entry = archive.by_index_raw(index).map_err(damaged)?;
            // macOS writes UTF-8 names without saying so.
            let name = str::from_utf8(entry.name_raw()).map(str::to_owned).or_else(|_| entry.name().map(Into::into));
            let mut name = name.map_err(damaged)?;
            self.links.extend(entry.is_symlink().then(|| std::mem::take(&mut name)));
            names.push(name);
            declared = declared.saturating_add(entry.size());
        }
        UNPACKED_COURSE.check(declared)?;
        for (index, path) in destinations(&names)? {
            let name = &names[index];
            let source = archive.by_index(index).map_err(|error| damaged_entry(name, error))?;
            self.add(path, Damageable { name, source })?;
        }
        Ok(())
    }

    fn add(&mut self, path: String, source: impl Read) -> Result<()> {
        let target = self.folder.path().join(&path);
        let created = fs::create_dir_all(files::parent_of(&target)).and_then(|()| File::create_new(&target));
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
struct Damageable<'a, R> {
    name: &'a str,
    source: R,
}

impl<R: Read> Read for Damageable<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.source.read(buffer).map_err(|error| damaged_entry(self.name, error).into())
    }
}

fn damaged_entry(name: &str, cause: impl Display) -> Error {
    refusal(say!("error-zip", cause = format!("{}: {cause}", excerpt(name))))
}

fn unreadable(path: &Path) -> impl Fn(io::Error) -> Error {
    |error| Error::invalid(say!("error-unreadable", path = path.display().to_string(), cause = error.to_string()))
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
