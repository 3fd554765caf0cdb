//! A course's own rules at work: what may be launched, and what follows when a unit ends (CMI001 4).

use uuid::Uuid;

use super::{Record, Registration, issue, projection};
use crate::cmi::Verdict;
use crate::cmi::profile::{Narrator, activity};
use crate::cmi5::{LaunchMode, course_activity, item_activity, objective_activity};
use crate::course::{Board, Chain, Status};
use crate::error::{Kind, Result};
use crate::lrs::documents;
use crate::store::{Db, Tx};
use crate::text::say;
use crate::xapi::AgentKey;
use crate::xapi::document::{Document, Shelf};

/// The state document that holds a registration's `Chain`.
const CHAIN: &str = "LMS.Chain";

fn shelf(registration: &Registration) -> Shelf {
    Shelf::State {
        activity: course_activity(registration.course),
        agent: registration.actor.clone(),
        registration: Some(registration.id),
    }
}

pub(super) fn chain(db: &Db, registration: &Registration) -> Result<Chain> {
    let stored = documents::get(db, &shelf(registration), CHAIN)?;
    Ok(stored.and_then(|(document, _)| serde_json::from_slice(&document.content).ok()).unwrap_or_default())
}

/// The counter for a registration's next report.
pub fn next_counter(db: &Db, registration: Uuid, actor: &AgentKey) -> Result<u64> {
    let reports = projection::outcomes(db, registration, actor)?
        .into_iter()
        .flat_map(|(_, outcome)| [outcome.report, outcome.ruling]);
    Ok(reports.flatten().map(|report| report.counter).max().unwrap_or(0).saturating_add(1))
}

impl Record {
    /// The mode in which unit number `index` would start. A forced launch overrides every lock (4.3.2, rule 12).
    pub fn admit(&self, index: usize, wanted: LaunchMode) -> Result<LaunchMode> {
        let ((position, item, _), course) = (self.installed.unit(index)?, self.installed.course());
        if self.next == Some(index)
            || (course.sequencing.prerequisites.is_empty() && course.sequencing.max_normal.is_none())
        {
            return Ok(wanted);
        }
        let standings = self.standings();
        if let Some(lock) = standings.items[position].locked_by {
            return Err(Kind::Conflict.because(say!(
                "error-locked",
                title = item.about.title.first(),
                condition = course.condition(lock, &[])
            )));
        }
        Ok(if wanted == LaunchMode::Normal && standings.is_over_limit(position) { LaunchMode::Browse } else { wanted })
    }
}

/// Runs the completion rules, and states what they decide. `ran` is the position of the unit that has ended.
pub fn run_rules(tx: &Tx, record: &Record, ran: Option<usize>, session: Uuid) -> Result<()> {
    let (id, course) = (record.installed.id, record.installed.course());
    if course.sequencing.rules.is_empty() {
        return Ok(());
    }
    let (mut board, mut chain) = (Board::new(course, &record.outcomes, record.whole), chain(tx, &record.registration)?);
    let (decisions, enrolment) = (board.run_rules(&mut chain, ran), record.enrolment(tx)?);
    let narrator = Narrator { enrolment: &enrolment, session, now: tx.now, unit: None };
    let counter = next_counter(tx, record.registration.id, &record.registration.actor)?;
    for (slot, status) in decisions {
        let about = board.slots.about(slot);
        let ruling =
            |id: &str, kind| narrator.ruling(&activity(id, Some(about), kind), status, counter).map(|one| vec![one]);
        let statements = match course.items.get(slot) {
            Some(item) if item.unit.is_some() => {
                let score = record.outcomes[slot].report.map(|report| report.score).unwrap_or_default();
                let [before, after] = [Some(record.outcomes[slot].status()), status]
                    .map(|status| Verdict { status: status.unwrap_or(Status::NotAttempted), score });
                narrator.verdict(&activity(&item_activity(id, item), Some(about), "lesson"), before, after, counter)
            }
            Some(block) => ruling(&item_activity(id, block), "module"),
            None if slot == board.slots.root() => ruling(&course_activity(id), "course"),
            None => ruling(&objective_activity(id, about), "objective"),
        };
        statements?.into_iter().try_for_each(|statement| issue(tx, statement))?;
    }
    documents::set(tx, &shelf(&record.registration), CHAIN, Some(&Document::from_json(&serde_json::to_value(chain)?)))
}
