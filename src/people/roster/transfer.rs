//! A box's learners, classes and assignments as one value, to equip another box. It holds no PIN or card.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::error::Result;
use crate::people::assignments::{self, Assignee};
use crate::people::{classes, learners};
use crate::store::{Db, Tx};
use crate::xapi::Agent;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Roster {
    learners: Vec<Person>,
    classes: Vec<Class>,
    /// Courses that a trainer has marked as open to all, or as not.
    open_courses: Vec<(Uuid, bool)>,
}

#[derive(Serialize, Deserialize)]
struct Person {
    id: String,
    name: String,
    actor: serde_json::Value,
    classes: Vec<String>,
    assignments: Vec<Assigned>,
}

#[derive(Serialize, Deserialize)]
struct Class {
    name: String,
    assignments: Vec<Assigned>,
}

#[derive(Serialize, Deserialize)]
struct Assigned {
    course: Uuid,
    due: Option<String>,
}

pub fn export(db: &Db) -> Result<Roster> {
    let assigned = |to: Assignee| -> Result<Vec<Assigned>> {
        let all = assignments::to(db, &to)?.into_iter();
        Ok(all
            .map(|assignment| Assigned { course: assignment.course, due: assignment.due.map(|day| day.to_string()) })
            .collect())
    };
    let person = |learner: crate::people::Learner| {
        let classes = classes::of_learner(db, &learner.id)?.into_iter().map(|class| class.name).collect();
        Ok(Person {
            assignments: assigned(Assignee::Learner(learner.id.clone()))?,
            actor: learner.actor.json().clone(),
            id: learner.id,
            name: learner.name,
            classes,
        })
    };
    let class =
        |class: classes::Class| Ok(Class { assignments: assigned(Assignee::Class(class.id))?, name: class.name });
    Ok(Roster {
        learners: learners::all(db)?.into_iter().map(person).collect::<Result<_>>()?,
        classes: classes::all(db)?.into_iter().map(class).collect::<Result<_>>()?,
        open_courses: assignments::marks(db)?,
    })
}

/// Adds what is missing, and can be repeated. A learner who was removed here stays so.
pub fn import(tx: &Tx, roster: &Roster) -> Result<()> {
    let assign = |to: Assignee, all: &[Assigned]| {
        all.iter().try_for_each(|one| {
            assignments::assign(tx, one.course, &to, one.due.as_deref().and_then(|day| day.parse::<Date>().ok()))
                .map(drop)
        })
    };
    for class in &roster.classes {
        assign(Assignee::Class(classes::ensure(tx, &class.name)?.id), &class.assignments)?;
    }
    for person in &roster.learners {
        let learner = learners::adopt(tx, &person.id, &person.name, Agent::parse(person.actor.clone(), "actor")?)?;
        if learners::is_present(tx, &learner.id)? {
            person
                .classes
                .iter()
                .try_for_each(|name| classes::add_member(tx, classes::ensure(tx, name)?.id, &learner.id))?;
            assign(Assignee::Learner(learner.id), &person.assignments)?;
        }
    }
    roster.open_courses.iter().try_for_each(|(course, is_open)| assignments::mark_open(tx, *course, *is_open))
}
