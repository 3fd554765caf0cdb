//! Classes: named groups of learners.

use rusqlite::{Row, params};
use serde::Serialize;

use super::{Learner, learners, sql};
use crate::error::{Error, Kind, Result};
use crate::limits;
use crate::store::{Db, Query, Tx};
use crate::text::{fold, say};

#[derive(Clone, Serialize)]
pub struct Class {
    pub id: i64,
    pub name: String,
}

fn read(row: &Row) -> rusqlite::Result<Class> {
    Ok(Class { id: row.get(0)?, name: row.get(1)? })
}

fn missing(name: &str) -> Error {
    Kind::NotFound.because(say!("error-no-class", name = name))
}

pub fn find(db: &Db, name: &str) -> Result<Option<Class>> {
    db.one(sql::CLASS_BY_NAME, [fold(name)], read)
}

/// The class of this name, which is made if it is new.
pub fn ensure(tx: &Tx, name: &str) -> Result<Class> {
    let name = limits::name(name)?;
    find(tx, &name)?.map_or_else(
        || tx.run(sql::ADD_CLASS, [&name, &fold(&name)]).map(|()| Class { id: tx.last_insert_rowid(), name }),
        Ok,
    )
}

pub fn get(db: &Db, id: i64) -> Result<Class> {
    db.one(sql::CLASS, [id], read)?.ok_or_else(|| missing(&id.to_string()))
}

/// By its name, or failing that its id.
pub fn resolve(db: &Db, name: &str) -> Result<Class> {
    find(db, name)?.map_or_else(|| get(db, name.parse().map_err(|_| missing(name))?), Ok)
}

pub fn all(db: &Db) -> Result<Vec<Class>> {
    db.all(sql::ALL_CLASSES, [], read)
}

pub fn of_learner(db: &Db, learner: &str) -> Result<Vec<Class>> {
    db.all(sql::CLASSES_OF_LEARNER, [learner], read)
}

/// Its learners and their records stay.
pub fn remove(tx: &Tx, id: i64) -> Result<()> {
    tx.run(sql::REMOVE_CLASS, [get(tx, id)?.id])
}

/// In the order of their names.
pub fn members(db: &Db, class: i64) -> Result<Vec<Learner>> {
    db.all(sql::MEMBERS, [class], learners::read)
}

pub fn size(db: &Db, class: i64) -> Result<usize> {
    db.count(sql::CLASS_SIZE, [class])
}

pub fn add_member(tx: &Tx, class: i64, learner: &str) -> Result<()> {
    tx.run(sql::ADD_MEMBER, params![get(tx, class)?.id, learners::get_present(tx, learner)?.id])
}

pub fn remove_member(tx: &Tx, class: i64, learner: &str) -> Result<()> {
    tx.run(sql::REMOVE_MEMBER, params![get(tx, class)?.id, learner])
}
