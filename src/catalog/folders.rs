//! Courses' files. Each version has a folder with an unguessable name, which never changes once in place.

use std::collections::HashSet;
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::thread;

use tempfile::TempDir;
use uuid::Uuid;
use walkdir::{DirEntry, WalkDir};

use super::sql;
use crate::error::{Error, Result};
use crate::package::FileList;
use crate::store::{Db, Query, Store, Tx, files};
use crate::text::file_key;

/// Syncs that wait together share one commit of the file system's journal.
const SYNCS_AT_ONCE: usize = 16;

pub fn path(store: &Store, name: &str) -> PathBuf {
    store.path("courses").join(name)
}

/// Whether a name can only mean an entry directly inside a folder, on every system.
pub fn is_plain_name(name: &str) -> bool {
    let is_normal = matches!(Path::new(name).components().collect::<Vec<_>>()[..], [Component::Normal(_)]);
    is_normal && !name.contains(['/', '\\', '\0']) && !(cfg!(windows) && name.contains(':'))
}

/// The file that a URL's segments name, the first being the folder. Courses are mostly made on
/// systems that spell one name in several ways, so each of those is found.
pub fn locate(store: &Store, segments: &[String]) -> Option<PathBuf> {
    let (folder, inside) = segments.split_first().filter(|_| segments.iter().all(|segment| is_plain_name(segment)))?;
    let step = |folder: PathBuf, name: &str| {
        let is_alike = |entry: &fs::DirEntry| file_key(&entry.file_name().to_string_lossy()) == file_key(name);
        Some(folder.join(name))
            .filter(|path| path.exists())
            .or_else(|| Some(folder.read_dir().ok()?.flatten().find(is_alike)?.path()))
    };
    let root = Some(path(store, folder)).filter(|root| root.is_dir())?;
    let found = inside.iter().try_fold(root, |folder, name| step(folder, name))?;
    if found.is_dir() { step(found, "index.html") } else { Some(found) }.filter(|file| file.is_file())
}

/// The files under a folder. Links are not followed.
pub fn list(folder: &Path) -> Result<FileList> {
    list_where(folder, |entry| entry.file_type().is_file())
}

pub(super) fn list_where(folder: &Path, is_wanted: impl Fn(&DirEntry) -> bool) -> Result<FileList> {
    let mut list = FileList::new();
    for entry in WalkDir::new(folder).min_depth(1) {
        let entry = entry.map_err(Error::failed)?;
        let inside = entry.path().strip_prefix(folder).map_err(Error::failed)?;
        if is_wanted(&entry) {
            list.insert(inside.iter().map(|name| name.to_string_lossy()).collect::<Vec<_>>().join("/"));
        }
    }
    Ok(list)
}

/// Flushes a staged folder to disk. It is slow, so do it before the write that places the folder.
pub(super) fn make_durable(folder: &Path) -> Result<()> {
    let entries: Vec<_> = WalkDir::new(folder).into_iter().collect::<Result<_, _>>().map_err(Error::failed)?;
    let sync = |entry: &DirEntry| match entry.file_type().is_dir() {
        true => files::sync_folder(entry.path()),
        false => fs::OpenOptions::new().write(true).open(entry.path())?.sync_all(),
    };
    thread::scope(|scope| {
        let shares = entries.chunks(entries.len().div_ceil(SYNCS_AT_ONCE));
        let workers: Vec<_> = shares.map(|share| scope.spawn(move || share.iter().try_for_each(sync))).collect();
        workers.into_iter().try_for_each(|worker| Ok(worker.join().map_err(|_| Error::failed("a sync panicked"))??))
    })
}

/// Returns the folder's name. It takes a write, so that no sweep runs before a row names the folder.
pub(super) fn place(store: &Store, _: &Tx, staged: &TempDir) -> Result<String> {
    let name = Uuid::new_v4().simple().to_string();
    files::move_into_place(staged.path(), &path(store, &name))?;
    Ok(name)
}

/// Removes the folders that no course, no draft and none of `also_needed` names.
pub fn sweep(store: &Store, also_needed: impl Fn(&Db) -> Result<Vec<String>>) -> Result<()> {
    let needed =
        |db: &Db| Ok(HashSet::<String>::from_iter(db.column(sql::FOLDERS, [])?.into_iter().chain(also_needed(db)?)));
    let present =
        fs::read_dir(store.path("courses"))?.flatten().filter_map(|entry| entry.file_name().into_string().ok());
    let mut unneeded: Vec<_> = present.collect();
    let committed = store.read(needed)?;
    unneeded.retain(|name| !committed.contains(name));
    if unneeded.is_empty() {
        return Ok(());
    }
    // Asks again inside a write, since an import may have been placing one of them.
    let bin = store.scratch.folder()?;
    store.write(|tx| {
        let needed = needed(tx)?;
        let doomed = unneeded.iter().filter(|name| !needed.contains(*name) && path(store, name).exists());
        Ok(doomed.into_iter().try_for_each(|name| fs::rename(path(store, name), bin.path().join(name)))?)
    })
}
