//! Tells how much two copies of the log share, when a restore or a clone has reused sequence numbers.
//!
//! Each run of statements that one process appends is an epoch, with a random id. A folder that is put back
//! or copied is opened by a new process, so no epoch ever goes on in two ways.

use std::collections::HashMap;

use rusqlite::params;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::{log, sql};
use crate::error::Result;
use crate::store::{Db, Query, Tx};

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Epoch {
    pub id: Uuid,
    /// The sequence number of its last statement.
    pub through: i64,
}

/// Notes that this process has appended statement number `seq`.
pub(super) fn extend(tx: &Tx, seq: i64) -> Result<()> {
    if tx.value::<Uuid>(sql::LAST_EPOCH_WRITER, [])? == Some(tx.writer) {
        return Ok(());
    }
    tx.run(sql::ADD_EPOCH, params![seq, Uuid::new_v4(), tx.writer])
}

/// Oldest first.
pub fn all(db: &Db) -> Result<Vec<Epoch>> {
    let starts: Vec<(i64, Uuid)> = db.all(sql::EPOCHS, [], |row| row.try_into())?;
    let ends = starts.iter().skip(1).map(|(first, _)| first - 1).chain([log::length(db)?]);
    Ok(starts.iter().zip(ends).map(|((_, id), through)| Epoch { id: *id, through }).collect())
}

/// How many of a log's statements, from its start, are had by one who holds `held`.
pub fn shared_length(log: &[Epoch], held: &[Epoch]) -> i64 {
    let held: HashMap<_, _> = held.iter().map(|epoch| (epoch.id, epoch.through)).collect();
    log.iter().filter_map(|epoch| Some(epoch.through.min(*held.get(&epoch.id)?))).fold(0, i64::max)
}
