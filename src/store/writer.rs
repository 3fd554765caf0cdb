//! The one write connection, with group commit.
//!
//! Each caller runs its own work, on its own thread, in a savepoint of the open transaction. If others
//! are waiting for their turn it leaves the transaction open for them; the last one commits for all.

use std::ops::Deref;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, SyncSender};
use std::sync::{Arc, Mutex, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use jiff::Timestamp;
use uuid::Uuid;

use super::{Db, Query, connection, lock};
use crate::clock;
use crate::error::{Error, Result};

/// Bounds how long the first of a group waits, and how long a command beside the server does.
const LONGEST_GROUP: Duration = Duration::from_millis(25);
const COMMITS_BETWEEN_CHECKPOINTS: usize = 100;

/// The database inside a write.
pub struct Tx<'a> {
    db: &'a Db,
    /// The one time for everything that this write does.
    pub now: Timestamp,
    /// New each time that the folder is opened.
    pub writer: Uuid,
}

impl Deref for Tx<'_> {
    type Target = Db;

    fn deref(&self) -> &Db {
        self.db
    }
}

pub struct Writer {
    id: Uuid,
    /// Lets the boxes of a simulation disagree about the time.
    #[cfg(test)]
    pub clock_error: jiff::SignedDuration,
    state: Mutex<State>,
    waiting: AtomicUsize,
    open_since: Mutex<Option<Timestamp>>,
    checkpoints: SyncSender<()>,
}

struct State {
    db: Db,
    group: Option<Group>,
    commits: usize,
}

#[derive(Clone)]
struct Group {
    began: Instant,
    verdict: Arc<OnceLock<Result<()>>>,
}

impl Writer {
    pub fn new(db: Db, path: PathBuf) -> Self {
        let (checkpoints, requests) = mpsc::sync_channel(1);
        thread::spawn(move || {
            for () in requests {
                let checkpoint =
                    connection::for_writing(&path).and_then(|db| db.execute_batch("PRAGMA wal_checkpoint(PASSIVE)"));
                checkpoint.unwrap_or_else(|error| tracing::warn!("checkpoint: {error}"));
            }
        });
        let state = Mutex::new(State { db, group: None, commits: 0 });
        Self {
            id: Uuid::new_v4(),
            #[cfg(test)]
            clock_error: jiff::SignedDuration::ZERO,
            state,
            waiting: AtomicUsize::new(0),
            open_since: Mutex::new(None),
            checkpoints,
        }
    }

    pub fn write<T>(&self, work: impl FnOnce(&Tx) -> Result<T>) -> Result<T> {
        self.waiting.fetch_add(1, Ordering::SeqCst);
        let mut state = lock(&self.state);
        self.waiting.fetch_sub(1, Ordering::SeqCst);
        let group = self.join_group(&mut state)?;
        let (result, is_intact) = in_savepoint(&Tx { db: &state.db, now: self.now(), writer: self.id }, work);
        if !is_intact || self.waiting.load(Ordering::SeqCst) == 0 || group.began.elapsed() > LONGEST_GROUP {
            group.verdict.get_or_init(|| self.end_group(&mut state, is_intact));
        }
        drop(state);
        let verdict = group.verdict.wait().clone();
        let value = result.unwrap_or_else(|panic| panic::resume_unwind(panic))?;
        verdict.map(|()| value)
    }

    fn join_group(&self, state: &mut State) -> Result<Group> {
        if let Some(group) = &state.group {
            return Ok(group.clone());
        }
        state.db.run("BEGIN IMMEDIATE", [])?;
        *lock(&self.open_since) = Some(self.now());
        Ok(state.group.insert(Group { began: Instant::now(), verdict: Arc::default() }).clone())
    }

    fn end_group(&self, state: &mut State, is_intact: bool) -> Result<()> {
        let verdict =
            if is_intact { state.db.run("COMMIT", []) } else { Err(Error::failed("the transaction was rolled back")) };
        if !state.db.is_autocommit() {
            state.db.run("ROLLBACK", []).unwrap_or_else(|error| tracing::error!("rollback: {error}"));
        }
        state.group = None;
        *lock(&self.open_since) = None;
        state.commits += 1;
        if state.commits.is_multiple_of(COMMITS_BETWEEN_CHECKPOINTS) {
            // A full queue means that one is already due.
            self.checkpoints.try_send(()).ok();
        }
        verdict
    }

    pub fn settled_until(&self) -> Timestamp {
        lock(&self.open_since).unwrap_or_else(|| self.now())
    }

    fn now(&self) -> Timestamp {
        let now = clock::now();
        #[cfg(test)]
        let now = now + self.clock_error;
        now
    }
}

/// Also says whether the transaction still stands: on a full disk SQLite may roll all of it back.
fn in_savepoint<T>(tx: &Tx, work: impl FnOnce(&Tx) -> Result<T>) -> (thread::Result<Result<T>>, bool) {
    let db = tx.db;
    if let Err(error) = db.run("SAVEPOINT work", []) {
        return (Ok(Err(error)), false);
    }
    let result = panic::catch_unwind(AssertUnwindSafe(|| work(tx)));
    let undone = if matches!(result, Ok(Ok(_))) { Ok(()) } else { db.run("ROLLBACK TO work", []) };
    (result, undone.and_then(|()| db.run("RELEASE work", [])).is_ok())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Store;

    #[test]
    fn writers_that_wait_together_share_a_commit_and_fail_alone() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store::open(folder.path()).unwrap();
        let add = |number: usize| {
            store.write(|tx| {
                tx.run("INSERT INTO voided_statements VALUES (?)", [number])?;
                assert_ne!(number, 3, "a panic in one write");
                if number == 5 { Err(Error::invalid("refused")) } else { Ok(()) }
            })
        };
        let held = lock(&store.writer.state);
        let succeeded: Vec<bool> = thread::scope(|scope| {
            let writers: Vec<_> = (0..32).map(|number| scope.spawn(move || add(number))).collect();
            while store.writer.waiting.load(Ordering::SeqCst) < 32 {
                thread::yield_now();
            }
            drop(held);
            writers.into_iter().map(|writer| matches!(writer.join(), Ok(Ok(())))).collect()
        });
        let expected: Vec<usize> = (0..32).filter(|number| ![3, 5].contains(number)).collect();
        assert_eq!((0..32).filter(|number| succeeded[*number]).collect::<Vec<_>>(), expected);
        assert_eq!(store.read(|db| db.column::<usize>("SELECT seq FROM voided_statements", [])).unwrap(), expected);
        assert!(lock(&store.writer.state).commits < 32);
    }
}
