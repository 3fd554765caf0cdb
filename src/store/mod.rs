//! The data folder: SQLite with one writer and a pool of readers, and the files beside it.

mod connection;
pub mod files;
mod identity;
mod migrations;
#[cfg(test)]
mod plans;
mod query;
mod writer;

use std::fmt::Display;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use jiff::Timestamp;
pub use rusqlite::Connection as Db;
use rusqlite::ErrorCode;

use crate::error::{Error, Kind, Result};
use crate::text::say;
use files::Scratch;
pub use identity::Identity;
pub use query::{Json, Query, named};
pub use writer::Tx;
use writer::Writer;

const DATABASE: &str = "kitbag.db";
const READERS: usize = 8;

pub struct Store {
    folder: PathBuf,
    /// `None` stands for a reader that has not been opened yet.
    readers: Mutex<Vec<Option<Db>>>,
    reader_returned: Condvar,
    writer: Writer,
    pub scratch: Scratch,
}

impl Store {
    /// Makes the folder on first use, and brings an older one up to date.
    pub fn open(folder: &Path) -> Result<Self> {
        let unusable = |error: &dyn Display| {
            Error::invalid(say!("error-folder", folder = folder.display().to_string(), cause = error.to_string()))
        };
        let database = folder.join(DATABASE);
        migrations::refuse_if_newer(&database)?;
        let (scratch, _opening) = prepare(folder).map_err(|error| match error.kind() {
            io::ErrorKind::StorageFull => error.into(),
            _ => unusable(&error),
        })?;
        let mut db =
            connection::for_writing(&database).map_err(|error| explain(&error).unwrap_or_else(|| unusable(&error)))?;
        if migrations::apply(&mut db)? {
            files::sync_folder(folder)?;
        }
        Ok(Self {
            folder: folder.to_owned(),
            readers: Mutex::new((0..READERS).map(|_| None).collect()),
            reader_returned: Condvar::new(),
            writer: Writer::new(db, database),
            scratch,
        })
    }

    pub fn path(&self, inside: impl AsRef<Path>) -> PathBuf {
        self.folder.join(inside)
    }

    /// Runs `work` on one snapshot of the database. It must not call `read` again.
    pub fn read<T>(&self, work: impl FnOnce(&Db) -> Result<T>) -> Result<T> {
        let idle = self.reader_returned.wait_while(lock(&self.readers), |readers| readers.is_empty());
        let db = idle.unwrap_or_else(PoisonError::into_inner).pop().flatten();
        let mut lease = Lease { store: self, db };
        let db = match &mut lease.db {
            Some(db) => db,
            unopened => unopened.insert(connection::for_reading(&self.path(DATABASE))?),
        };
        work(&*db.transaction()?)
    }

    /// Runs `work` all or nothing, and returns once the result is on disk.
    pub fn write<T>(&self, work: impl FnOnce(&Tx) -> Result<T>) -> Result<T> {
        self.writer.write(work)
    }

    /// A time before which every write of this process can already be read.
    pub fn settled_until(&self) -> Timestamp {
        self.writer.settled_until()
    }

    #[cfg(test)]
    pub fn with_clock_error(mut self, error: jiff::SignedDuration) -> Self {
        self.writer.clock_error = error;
        self
    }
}

/// Makes what is missing. The lock keeps two first starts from racing to turn on the write-ahead log.
fn prepare(folder: &Path) -> io::Result<(Scratch, File)> {
    for name in ["courses", "attachments", "locks"] {
        files::create_private_folder(&folder.join(name))?;
    }
    let scratch = Scratch::claim(&folder.join("tmp"))?;
    let opening = files::lock(&folder.join("locks/opening"))?;
    files::create_private_file(&folder.join(DATABASE))?;
    Ok((scratch, opening))
}

/// Gives the reader back even if its user panics.
struct Lease<'a> {
    store: &'a Store,
    db: Option<Db>,
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        lock(&self.store.readers).push(self.db.take());
        self.store.reader_returned.notify_one();
    }
}

/// A panic fails one request; it must not lock everyone else out.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        explain(&error).unwrap_or_else(|| Error::failed(error))
    }
}

/// The faults of SQLite that a person can do something about.
fn explain(error: &rusqlite::Error) -> Option<Error> {
    Some(Kind::Unavailable.because(match error.sqlite_error_code()? {
        ErrorCode::DiskFull => say!("error-disk-full"),
        ErrorCode::DatabaseBusy => say!("error-busy"),
        ErrorCode::NotADatabase | ErrorCode::DatabaseCorrupt => {
            say!("error-database-damaged", cause = error.to_string())
        }
        _ => return None,
    }))
}

/// A migrated database in memory.
#[cfg(test)]
pub fn empty_database() -> Db {
    let mut db = Db::open_in_memory().unwrap();
    migrations::apply(&mut db).unwrap();
    db
}

#[cfg(test)]
pub use plans::full_scans;
