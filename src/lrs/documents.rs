//! State and profile documents.

use jiff::Timestamp;
use rusqlite::params;

use super::{log, sql};
use crate::clock;
use crate::error::Result;
use crate::store::{Db, Query, Tx};
use crate::xapi::AgentKey;
use crate::xapi::document::{Document, Shelf};

/// A shelf's agent, activity and registration, each empty where it has none.
fn address(shelf: &Shelf) -> (&str, &str, Vec<u8>) {
    let registration = shelf.registration().map_or(Vec::new(), |id| id.as_bytes().to_vec());
    (shelf.agent().map_or("", |agent| &agent.0), shelf.activity().map_or("", |activity| activity), registration)
}

/// The document, and when it last changed.
pub fn get(db: &Db, shelf: &Shelf, name: &str) -> Result<Option<(Document, Timestamp)>> {
    let (agent, activity, registration) = address(shelf);
    db.one(sql::DOCUMENT, params![agent, activity, registration, name], |row| {
        Ok((Document { content_type: row.get(0)?, content: row.get(1)? }, clock::from_millis(row.get(2)?)))
    })
}

/// The name of each document, and when it last changed. `since` is exclusive.
pub fn list(db: &Db, shelf: &Shelf, since: Option<Timestamp>) -> Result<Vec<(String, Timestamp)>> {
    let (agent, activity, registration) = address(shelf);
    let since = since.map_or(i64::MIN, Timestamp::as_millisecond);
    db.all(sql::DOCUMENT_NAMES, params![agent, activity, registration, since], |row| {
        Ok((row.get(0)?, clock::from_millis(row.get(1)?)))
    })
}

/// The shelf itself and, for state without a registration, that of each registration.
pub fn shelves_within(db: &Db, shelf: &Shelf) -> Result<Vec<Shelf>> {
    let mut shelves = vec![shelf.clone()];
    if let Shelf::State { activity, agent, registration: None } = shelf {
        for id in db.column(sql::STATE_REGISTRATIONS, params![agent, &**activity])? {
            shelves.push(Shelf::State { activity: activity.clone(), agent: agent.clone(), registration: Some(id) });
        }
    }
    Ok(shelves)
}

/// Given no document, removes it.
pub fn set(tx: &Tx, shelf: &Shelf, name: &str, document: Option<&Document>) -> Result<()> {
    let (agent, activity, registration) = address(shelf);
    let (updated, length) = (tx.now.as_millisecond(), log::length(tx)?);
    match document {
        Some(Document { content_type, content }) => tx.run(
            sql::SAVE_DOCUMENT,
            params![agent, activity, registration, name, updated, content_type, content, length],
        ),
        None => tx.run(sql::REMOVE_DOCUMENT, params![agent, activity, registration, name, updated, length]),
    }
}

pub fn remove_all_of(tx: &Tx, agent: &AgentKey) -> Result<()> {
    tx.run(sql::REMOVE_DOCUMENTS_OF_AGENT, [agent])
}
