//! The append-only log.

use jiff::Timestamp;
use rusqlite::{Row, params};
use uuid::Uuid;

use super::{epochs, sql, terms};
use crate::clock;
use crate::error::{Kind, Result};
use crate::store::{Db, Query, Store, Tx};
use crate::xapi::{Agent, Statement};

pub struct Entry {
    pub seq: i64,
    pub statement: Statement,
    pub is_voided: bool,
    /// The length of its JSON.
    pub bytes: usize,
}

impl Entry {
    pub(super) fn new(seq: i64, body: &str, is_voided: bool) -> Result<Self> {
        Ok(Self { seq, statement: Statement::from_stored(body)?, is_voided, bytes: body.len() })
    }
}

pub struct Appended {
    pub id: Uuid,
    /// `None` if the log already held the statement.
    pub entry: Option<Entry>,
    /// The statement that this one has just voided.
    pub voided: Option<Statement>,
}

/// A known id with the same meaning stores nothing; with another it is a conflict (Communication 2.1.1).
pub fn append(tx: &Tx, mut statement: Statement, authority: &Agent) -> Result<Appended> {
    let id = statement.id().unwrap_or_else(Uuid::new_v4);
    if let Some(known) = find(tx, id)? {
        if known.statement.means_the_same_as(&statement) {
            return Ok(Appended { id, entry: None, voided: None });
        }
        let message = format!("A different statement already has the id {id}. Give this one a new id (Data 2.3.1).");
        return Err(Kind::Conflict.because(message));
    }
    let stored = tx.now.max(last(tx)?.1);
    statement.seal(id, stored, authority);
    let body = statement.json().to_string();
    tx.run(sql::ADD_STATEMENT, params![id, stored.as_millisecond(), body])?;
    let seq = tx.last_insert_rowid();
    epochs::extend(tx, seq)?;
    if let Some(target) = statement.target() {
        tx.run(sql::ADD_TARGET, params![target, seq, statement.voids().is_some()])?;
    }
    terms::index(tx, id, seq, &mut statement)?;
    let voided = statement.voids().map(|target| find(tx, target)).transpose()?.flatten();
    let voided = voided.map(|target| void(tx, target)).transpose()?.flatten();
    let mut entry = Entry { seq, statement, is_voided: false, bytes: body.len() };
    if entry.statement.voids().is_none() && tx.value::<bool>(sql::IS_VOID_AWAITING, [id])?.is_some() {
        tx.run(sql::VOID, [seq])?;
        entry.is_voided = true;
    }
    Ok(Appended { id, entry: Some(entry), voided })
}

/// A voiding statement cannot itself be voided (Data 2.3.2).
fn void(tx: &Tx, target: Entry) -> Result<Option<Statement>> {
    let is_newly_voided = target.statement.voids().is_none() && tx.change(sql::VOID, [target.seq])? > 0;
    Ok(is_newly_voided.then_some(target.statement))
}

pub fn find(db: &Db, id: Uuid) -> Result<Option<Entry>> {
    db.one(sql::STATEMENT_BY_ID, [id], |row| Ok(read_entry(row)))?.transpose()
}

pub fn at(db: &Db, seq: i64) -> Result<Option<Entry>> {
    Ok(after(db, seq - 1, 1, 1)?.pop().filter(|entry| entry.seq == seq))
}

/// The next entries past `seq`, voided or not: at most `count`, and few more than fit in `bytes`.
pub fn after(db: &Db, seq: i64, count: usize, bytes: usize) -> Result<Vec<Entry>> {
    let mut query = db.prepare_cached(sql::STATEMENTS_AFTER)?;
    let mut rows = query.query(params![seq, count])?;
    let (mut entries, mut total) = (Vec::new(), 0);
    while let Some(row) = rows.next()?.filter(|_| total < bytes) {
        let entry = read_entry(row)?;
        total += entry.bytes;
        entries.push(entry);
    }
    Ok(entries)
}

fn read_entry(row: &Row) -> Result<Entry> {
    Entry::new(row.get(0)?, &row.get::<_, String>(1)?, row.get(2)?)
}

/// How many statements there are, which is also the last sequence number.
pub fn length(db: &Db) -> Result<i64> {
    Ok(last(db)?.0)
}

fn last(db: &Db) -> Result<(i64, Timestamp)> {
    let found = db.one(sql::LAST_STATEMENT, [], |row| Ok((row.get(0)?, clock::from_millis(row.get(1)?))))?;
    Ok(found.unwrap_or_default())
}

/// The time up to which every stored statement can be read (Communication 2.1.3). Ask before a query.
pub fn consistent_through(store: &Store) -> Result<Timestamp> {
    let settled = store.settled_until();
    Ok(settled.max(store.read(last)?.1))
}
