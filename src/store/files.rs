//! Files that must survive a power cut: written beside their place, synced, renamed.

use std::fs::{self, DirBuilder, File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use sha2::Digest;
use tempfile::{NamedTempFile, TempDir};

pub fn create_private_folder(path: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(path)
}

/// Leaves a file that exists unopened: closing it would drop this process's SQLite locks on it.
pub fn create_private_file(path: &Path) -> io::Result<()> {
    if path.exists() { Ok(()) } else { open_private(path).map(drop) }
}

pub fn open_private(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.create(true).read(true).write(true).truncate(false).open(path)
}

/// Waits for a lock that lasts as long as the file is open, so a killed process leaves none behind.
pub fn lock(path: &Path) -> io::Result<File> {
    let file = open_private(path)?;
    file.lock()?;
    Ok(file)
}

/// Makes the folder's list of names durable. Windows has no such call, and needs none.
pub fn sync_folder(path: &Path) -> io::Result<()> {
    if cfg!(unix) { File::open(path)?.sync_all() } else { Ok(()) }
}

/// Renames something whose content is already synced, durably.
pub fn move_into_place(from: &Path, to: &Path) -> io::Result<()> {
    fs::rename(from, to)?;
    sync_folder(parent_of(to))
}

/// Has `write` fill a file beside `path`, which takes its place only once it is whole and on disk.
pub fn replace<T, E: From<io::Error>>(path: &Path, write: impl FnOnce(&mut File) -> Result<T, E>) -> Result<T, E> {
    let mut file = tempfile::Builder::new().prefix(".kitbag-").tempfile_in(parent_of(path))?;
    let value = write(file.as_file_mut())?;
    file.as_file().sync_all()?;
    file.persist(path).map_err(io::Error::from)?;
    Ok(sync_folder(parent_of(path)).map(|()| value)?)
}

pub fn parent_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Copies a stream, and returns its hash in hex.
pub fn copy_hashing<Hash: Digest>(mut source: impl Read, sink: &mut impl Write) -> io::Result<String> {
    let (mut hash, mut piece) = (Hash::new(), vec![0; 64 * 1024]);
    loop {
        let count = source.read(&mut piece)?;
        if count == 0 {
            return Ok(hex::encode(hash.finalize()));
        }
        hash.update(&piece[..count]);
        sink.write_all(&piece[..count])?;
    }
}

/// This process's own corner of the data folder, for work in progress.
pub struct Scratch {
    // Dropped first, since Windows cannot remove an open file.
    _claim: File,
    folder: TempDir,
}

impl Scratch {
    /// Also clears away what killed processes left.
    pub(super) fn claim(parent: &Path) -> io::Result<Self> {
        create_private_folder(parent)?;
        let _sweeping = lock(&parent.join("lock"))?;
        for path in fs::read_dir(parent)?.flatten().map(|entry| entry.path()).filter(|path| path.is_dir()) {
            if open_private(&path.join("claim")).is_ok_and(|claim| claim.try_lock().is_ok()) {
                fs::remove_dir_all(&path).unwrap_or_else(|error| tracing::warn!("{}: {error}", path.display()));
            }
        }
        let folder = tempfile::Builder::new().prefix("").tempdir_in(parent)?;
        Ok(Self { _claim: lock(&folder.path().join("claim"))?, folder })
    }

    pub fn path(&self) -> PathBuf {
        self.folder.path().to_owned()
    }

    pub fn folder(&self) -> io::Result<TempDir> {
        TempDir::new_in(&self.folder)
    }

    pub fn file(&self) -> io::Result<NamedTempFile> {
        NamedTempFile::new_in(&self.folder)
    }

    /// Streams `source` to a file that goes when it is dropped.
    pub fn receive(&self, source: &mut dyn Read) -> io::Result<NamedTempFile> {
        let mut file = self.file()?;
        io::copy(source, file.as_file_mut())?;
        Ok(file)
    }
}
