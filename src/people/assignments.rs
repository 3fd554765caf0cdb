//! Which courses are whose. An assignment outlives its course's removal, and counts again if it comes back.

use std::collections::HashMap;

use jiff::civil::Date;
use rusqlite::{Row, params};
use serde_json::{Value, json};
use uuid::Uuid;

use super::{Learner, classes, learners, sql};
use crate::error::{Error, Kind, Result};
use crate::store::{Db, Query, Tx};
use crate::text::say;

#[derive(Clone, PartialEq)]
pub enum Assignee {
    Class(i64),
    Learner(String),
}

impl Assignee {
    fn columns(&self) -> (Option<i64>, Option<&str>) {
        match self {
            Self::Class(id) => (Some(*id), None),
            Self::Learner(id) => (None, Some(id)),
        }
    }
}

pub struct Assignment {
    pub id: i64,
    pub course: Uuid,
    pub to: Assignee,
    pub due: Option<Date>,
}

impl Assignment {
    pub fn to_json(&self) -> Value {
        let (class, learner) = self.to.columns();
        json!({"id": self.id, "course": self.course, "class": class, "learner": learner, "due": self.due.map(|day| day.to_string())})
    }
}

fn read(row: &Row) -> rusqlite::Result<Assignment> {
    let (id, course, class, learner, due): (_, _, Option<i64>, Option<String>, Option<String>) = row.try_into()?;
    let to = class.map_or_else(|| Assignee::Learner(learner.unwrap_or_default()), Assignee::Class);
    Ok(Assignment { id, course, to, due: due.and_then(|day| day.parse().ok()) })
}

/// `None` for a blank.
pub fn parse_date(text: &str) -> Result<Option<Date>> {
    let text = Some(text.trim()).filter(|text| !text.is_empty());
    text.map(|text| text.parse().map_err(|_| Error::invalid(say!("error-date", date = text)))).transpose()
}

/// Assigning again changes the due date.
pub fn assign(tx: &Tx, course: Uuid, to: &Assignee, due: Option<Date>) -> Result<Assignment> {
    match to {
        Assignee::Class(id) => classes::get(tx, *id).map(drop),
        Assignee::Learner(id) => learners::get_present(tx, id).map(drop),
    }?;
    let (class, learner) = to.columns();
    let id =
        tx.value(sql::ASSIGN, params![course, class, learner, due.map(|day| day.to_string())])?.unwrap_or_default();
    Ok(Assignment { id, course, to: to.clone(), due })
}

pub fn remove(tx: &Tx, id: i64) -> Result<()> {
    match tx.change(sql::REMOVE_ASSIGNMENT, [id])? {
        0 => Err(Kind::NotFound.because(say!("error-no-such-id", id = id.to_string()))),
        _ => Ok(()),
    }
}

pub fn all(db: &Db) -> Result<Vec<Assignment>> {
    db.all(sql::ALL_ASSIGNMENTS, [], read)
}

pub fn to(db: &Db, to: &Assignee) -> Result<Vec<Assignment>> {
    db.all(sql::ASSIGNED_TO, to.columns(), read)
}

pub fn of_course(db: &Db, course: Uuid) -> Result<Vec<Assignment>> {
    db.all(sql::ASSIGNMENTS_OF_COURSE, [course], read)
}

/// Each course that is assigned to the learner or to a class of theirs, with the earliest due date.
pub fn of_learner(db: &Db, learner: &str) -> Result<HashMap<Uuid, Option<Date>>> {
    let mut courses = HashMap::new();
    for assignment in db.all(sql::ASSIGNMENTS_OF_LEARNER, [learner], read)? {
        let due: &mut Option<Date> = courses.entry(assignment.course).or_default();
        *due = due.iter().chain(&assignment.due).min().copied();
    }
    Ok(courses)
}

/// Everyone to whom the course is assigned, in the order of their names.
pub fn assignees(db: &Db, course: Uuid) -> Result<Vec<Learner>> {
    db.all(sql::ASSIGNEES, [course], learners::read)
}

/// Unless a trainer says otherwise, a course is open to all until it is assigned to someone.
pub fn is_open(db: &Db, course: Uuid) -> Result<bool> {
    db.value(sql::IS_OPEN, [course])?.map_or_else(|| Ok(db.value::<bool>(sql::IS_ASSIGNED, [course])?.is_none()), Ok)
}

pub fn mark_open(tx: &Tx, course: Uuid, is_open: bool) -> Result<()> {
    tx.run(sql::MARK_OPEN, params![course, is_open])
}

pub(super) fn marks(db: &Db) -> Result<Vec<(Uuid, bool)>> {
    db.all(sql::OPEN_MARKS, [], |row| row.try_into())
}
