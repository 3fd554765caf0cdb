//! The data folder: SQLite with one writer and a pool of readers, and the files beside it.

mod connection;
pub mod files;
mod identity;
mod migrations;
#[cfg(test)]
mod plans;
mod query;
mod writer;

use std::path::{Path, PathBuf};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use jiff::Timestamp;
pub use rusqlite::Connection as Db;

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
        let unusable = |cause: String| {
            Kind::Invalid.because(say!("error-folder", folder = folder.display().to_string(), cause = cause))
        };
        let database = folder.join(DATABASE);
        migrations::refuse_if_newer(&database)?;
        for path in [folder.to_owned(), folder.join("courses"), folder.join("attachments"), folder.join("locks")] {
            files::create_private_folder(&path).map_err(|error| unusable(error.to_string()))?;
        }
        let scratch = Scratch::claim(&folder.join("tmp")).map_err(|error| unusable(error.to_string()))?;
        // Two first starts at once would otherwise race to turn on the write-ahead log.
        let _opening = files::lock(&folder.join("locks/opening")).map_err(|error| unusable(error.to_string()))?;
        files::create_private_file(&database).map_err(|error| unusable(error.to_string()))?;
        let mut db = connection::for_writing(&database).map_err(|error| unusable(error.to_string()))?;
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
        match error.sqlite_error_code() {
            Some(rusqlite::ErrorCode::DiskFull) => Kind::Unavailable.because(say!("error-disk-full")),
            Some(rusqlite::ErrorCode::DatabaseBusy) => Kind::Unavailable.because(say!("error-busy")),
            _ => Error::failed(error),
        }
    }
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
