//! What the box decides and states: enrolments, waivers and satisfaction (cmi5 9.3.7, 9.3.9, 9.6.1).

use std::cmp::Reverse;

use uuid::Uuid;

use super::{Record, Registration, credit, issue, registrations, run_rules, sql};
use crate::catalog::Installed;
use crate::cmi5::{Enrolment, Generation, Verb};
use crate::course::{Item, derive_id};
use crate::error::{Kind, Result};
use crate::limits;
use crate::lrs::documents;
use crate::people::{Learner, learners};
use crate::store::{Db, Query, Store, Tx};
use crate::text::say;
use crate::xapi::document::{Document, Shelf};

/// Which registration a caller wants.
#[derive(Clone, Copy)]
pub enum Wanted {
    /// The latest attempt, or a first one.
    Current,
    /// A new attempt. The old one stays on record.
    Retake,
    /// The one with this id, which is a new attempt if the id is new.
    WithId(Uuid),
}

/// Also says whether the registration is new.
pub fn enrol(tx: &Tx, installed: &Installed, learner: &Learner, wanted: Wanted) -> Result<(Uuid, bool)> {
    let (course, actor) = (installed.id, learner.actor.key());
    let latest = registrations::latest(tx, &actor, course)?;
    let attempt = latest.as_ref().map_or(1, |latest| latest.attempt.saturating_add(1));
    let id = match (wanted, latest) {
        (Wanted::Current, Some(latest)) => latest.id,
        (Wanted::WithId(id), _) => id,
        _ => derive_id(&["registration", &actor.0, &course.to_string(), &attempt.to_string()]),
    };
    if let Some(known) = registrations::find(tx, id)? {
        let is_same = known.course == course && known.actor == actor;
        return if is_same { Ok((id, false)) } else { Err(Kind::Conflict.because(say!("error-registration-taken"))) };
    }
    Registration { id, course, actor, attempt, last_active: tx.now }.note(tx, true)?;
    let enrolment = Record::get(tx, id)?.enrolment(tx)?;
    installed.course().items.iter().try_for_each(|item| write_enrolment_documents(tx, &enrolment, item))?;
    settle(tx, id, Uuid::new_v4())?;
    Ok((id, true))
}

/// Each is written once only (2013 6.2).
pub fn write_enrolment_documents(tx: &Tx, enrolment: &Enrolment, item: &Item) -> Result<()> {
    for (name, content) in item.unit.iter().flat_map(|unit| enrolment.documents(unit)) {
        let (activity, agent) = (enrolment.activity(item), enrolment.actor.key());
        let shelf = Shelf::State { activity, agent, registration: Some(enrolment.registration) };
        if documents::get(tx, &shelf, name)?.is_none() {
            documents::set(tx, &shelf, name, Some(&Document::from_json(&content)))?;
        }
    }
    Ok(())
}

/// Counts unit number `index` as met. A unit is waived at most once in a registration (9.3).
pub fn waive(tx: &Tx, registration: Uuid, index: usize, reason: &str) -> Result<()> {
    let reason = limits::name(reason)
        .map_err(|_| Kind::Invalid.because(say!("error-waiver-reason", limit = limits::NAME_LENGTH)))?;
    let record = Record::get(tx, registration)?;
    state_waivers(tx, &record, &[record.installed.unit(index)?.0], &reason)
}

/// Each waiver has a session id of its own, which the satisfaction that follows from it shares (9.3.9).
pub(super) fn state_waivers(tx: &Tx, record: &Record, positions: &[usize], reason: &str) -> Result<()> {
    for position in positions.iter().copied().filter(|position| !record.outcomes[*position].waived) {
        let (item, session) = (&record.installed.course().items[position], Uuid::new_v4());
        issue(tx, record.enrolment(tx)?.waived(item, reason, session, tx.now)?)?;
        record.registration.note(tx, true)?;
        run_rules(tx, &Record::of(tx, record.registration.clone())?, None, session)?;
        state_satisfaction(tx, &Record::of(tx, record.registration.clone())?, session)?;
    }
    Ok(())
}

/// States all that follows from a registration's outcomes and has not been stated. `session` is the one
/// that brought it about.
pub fn settle(tx: &Tx, registration: Uuid, session: Uuid) -> Result<()> {
    let Some(record) = Record::find(tx, registrations::get(tx, registration)?)? else { return Ok(()) };
    state_satisfaction(tx, &record, session)?;
    credit::grant_where_automatic(tx, &record.registration.actor)
}

/// Inner blocks first, and the course last.
fn state_satisfaction(tx: &Tx, record: &Record, session: Uuid) -> Result<()> {
    let (course, standings) = (record.installed.course(), record.standings());
    if !Generation::of(course.runtime).has_verb(Verb::Satisfied) {
        return Ok(());
    }
    let is_due = |at: &usize| {
        course.items[*at].unit.is_none() && standings.items[*at].satisfied && !record.outcomes[*at].satisfied
    };
    let mut blocks: Vec<_> = (0..course.items.len()).filter(is_due).collect();
    blocks.sort_by_cached_key(|at| (course.subtree(*at).end, Reverse(*at)));
    let whole = (standings.course.satisfied && !record.whole.satisfied).then_some(None);
    let mut due = blocks.into_iter().map(|at| Some(&course.items[at])).chain(whole);
    due.try_for_each(|block| issue(tx, record.enrolment(tx)?.satisfied(&course.about, block, session, tx.now)?))
}

/// After a course or its settings change. It goes in short steps, and a launch makes up for any missed.
pub fn settle_course(store: &Store, course: Uuid) -> Result<()> {
    let registrations: Vec<Uuid> = store.read(|db| db.column(sql::LOCAL_IN_COURSE, [course]))?;
    registrations
        .chunks(50)
        .try_for_each(|ids| store.write(|tx| ids.iter().try_for_each(|id| settle(tx, *id, Uuid::new_v4()))))
}

/// After an import or a pull has finished. Only a box on which the learner took part has anything to state.
pub fn settle_arrivals(store: &Store, registrations: impl Iterator<Item = Uuid>) -> Result<()> {
    for id in registrations {
        let is_ours = |db: &Db| {
            Ok(db.value::<bool>(sql::IS_LOCAL, [id])?.is_some()
                && learners::by_actor(db, &registrations::get(db, id)?.actor)?.is_some())
        };
        if store.read(is_ours)? {
            store.write(|tx| settle(tx, id, Uuid::new_v4()))?;
        }
    }
    Ok(())
}
