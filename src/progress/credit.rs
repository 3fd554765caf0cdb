//! Collateral credit: a unit met in one course counts in another that has the same unit (2015 9.3.5).

use std::collections::BTreeSet;

use uuid::Uuid;

use super::verdicts::state_waivers;
use super::{Record, registrations};
use crate::catalog;
use crate::course::{Outcome, Unit};
use crate::error::Result;
use crate::store::{Db, Tx};
use crate::xapi::AgentKey;

/// Of the reasons of cmi5 9.5.5.2, "Equivalent AU" is for a unit of the same course.
const REASON: &str = "Equivalent Outside Activity";

/// The positions of the units that are open in `target`, and that the learner has met elsewhere.
pub fn available(db: &Db, target: &Record) -> Result<Vec<usize>> {
    let (course, mut positions) = (target.installed.course(), BTreeSet::new());
    let others = registrations::of_actor(db, &target.registration.actor)?;
    for other in others.into_iter().filter(|other| other.course != target.installed.id) {
        let Some(source) = Record::find(db, other)? else { continue };
        // An id that is not the author's own IRI does not say that two units are the same.
        for (at, item, _) in source.installed.course().units().filter(|(_, item, _)| item.about.original_id.is_none()) {
            let Some(position) = target.installed.position_of(&item.about.id) else { continue };
            let Some(unit) = &course.items[position].unit else { continue };
            let meets = |outcome: Outcome| outcome.meets(unit, course.runtime);
            if !meets(target.outcomes[position]) && meets(earned(source.outcomes[at], unit)) {
                positions.insert(position);
            }
        }
    }
    Ok(Vec::from_iter(positions))
}

/// The receiving course's own mastery score decides (2015 9.3.4), and a waiver earns nothing.
fn earned(outcome: Outcome, unit: &Unit) -> Outcome {
    let is_mastered = outcome.score.zip(unit.mastery_score).is_none_or(|(score, mastery)| score >= mastery);
    Outcome { passed: outcome.passed && is_mastered, waived: false, ..outcome }
}

pub fn grant(tx: &Tx, registration: Uuid) -> Result<()> {
    let record = Record::get(tx, registration)?;
    state_waivers(tx, &record, &available(tx, &record)?, REASON)
}

/// In each of a learner's courses that takes credit by itself. A retake means to be done again, so takes none.
pub(super) fn grant_where_automatic(tx: &Tx, actor: &AgentKey) -> Result<()> {
    let mut latest = registrations::of_actor(tx, actor)?;
    latest.dedup_by_key(|registration| registration.course);
    for registration in latest.into_iter().filter(|registration| registration.attempt == 1) {
        if catalog::find(tx, registration.course)?.is_some_and(|installed| installed.takes_credit) {
            grant(tx, registration.id)?;
        }
    }
    Ok(())
}
