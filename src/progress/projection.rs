//! Keeps registrations and outcomes in step with the log, whatever order statements arrive in.

use std::collections::HashSet;

use rusqlite::params;
use uuid::Uuid;

use super::{Registration, sql};
use crate::cmi5::{Origin, outcome_of, subject_of};
use crate::course::Outcome;
use crate::error::Result;
use crate::limits::{PAGE_BYTES, STATEMENTS_IN_PAGE};
use crate::lrs::{self, Closeness, Condition, Filter, TermKind};
use crate::people::joins;
use crate::store::{Db, Identity, Json, Query, Store, Tx};
use crate::xapi::{Agent, AgentKey, Statement};

/// Appends a statement and projects it. Returns its id.
pub fn receive(tx: &Tx, statement: Statement, authority: &Agent) -> Result<Uuid> {
    let appended = lrs::append(tx, statement, authority)?;
    if let Some(entry) = &appended.entry {
        note_registration(tx, &entry.statement)?;
        joins::note(tx, &entry.statement, entry.is_voided)?;
        if !entry.is_voided {
            add_outcome(tx, &entry.statement)?;
        }
    }
    appended.voided.iter().try_for_each(|statement| joins::note(tx, statement, true))?;
    if let Some(registration) = appended.voided.and_then(|statement| statement.registration()) {
        recompute(tx, registration)?;
    }
    Ok(appended.id)
}

/// Records a statement that the box itself makes.
pub fn issue(tx: &Tx, statement: Statement) -> Result<()> {
    receive(tx, statement, &Identity::load(tx)?.authority(None)).map(drop)
}

fn note_registration(tx: &Tx, statement: &Statement) -> Result<()> {
    let Some((id, actor)) = statement.registration().zip(statement.sole_actor()) else { return Ok(()) };
    // A phone's clock may run ahead.
    let last_active = statement.timestamp().min(statement.stored()).unwrap_or(tx.now);
    if let Some(Origin { course, attempt, .. }) = Origin::of(statement) {
        Registration { id, course, actor, attempt, last_active }.note(tx, false)?;
    }
    tx.run(sql::NOTE_ACTIVITY, params![last_active.as_millisecond(), id])
}

fn add_outcome(tx: &Tx, statement: &Statement) -> Result<()> {
    let subject = statement.registration().zip(statement.sole_actor()).zip(subject_of(statement));
    let Some((((registration, actor), activity), news)) = subject.zip(outcome_of(statement)) else { return Ok(()) };
    let known = tx.value::<Json<Outcome>>(sql::OUTCOME, params![registration, actor, activity])?;
    tx.run(
        sql::SAVE_OUTCOME,
        params![registration, actor, activity, Json(known.map_or(news, |known| known.0.merge(news)))],
    )
}

/// Each activity's outcome.
pub(super) fn outcomes(db: &Db, registration: Uuid, actor: &AgentKey) -> Result<Vec<(String, Outcome)>> {
    db.all(sql::OUTCOMES, params![registration, actor], |row| Ok((row.get(0)?, row.get::<_, Json<_>>(1)?.0)))
}

/// An outcome cannot be taken apart again, so a void means adding up the registration afresh.
fn recompute(tx: &Tx, registration: Uuid) -> Result<()> {
    tx.run(sql::CLEAR_OUTCOMES, [registration])?;
    let conditions = vec![Condition::new(TermKind::Registration, registration, Closeness::Direct)];
    let mut filter = Filter { conditions, ..Filter::default() };
    loop {
        let page = lrs::search(tx, &filter)?;
        let own = page.entries.iter().filter(|entry| entry.statement.registration() == Some(registration));
        own.into_iter().try_for_each(|entry| add_outcome(tx, &entry.statement))?;
        filter.cursor = page.next;
        if page.next.is_none() {
            return Ok(());
        }
    }
}

/// Works out all progress again from the log, and issues nothing. Each step leaves the registrations that
/// it touches whole, so a class can work meanwhile. Returns how many registrations there were.
pub fn rebuild(store: &Store) -> Result<usize> {
    let (mut done, mut seq) = (HashSet::new(), 0);
    loop {
        let entries = store.read(|db| lrs::after(db, seq, STATEMENTS_IN_PAGE, PAGE_BYTES))?;
        let Some(last) = entries.last() else { break };
        seq = last.seq;
        store.write(|tx| {
            entries.iter().try_for_each(|entry| note_registration(tx, &entry.statement))?;
            entries.iter().try_for_each(|entry| joins::note(tx, &entry.statement, entry.is_voided))?;
            let named = entries.iter().filter_map(|entry| entry.statement.registration());
            named.filter(|id| done.insert(*id)).try_for_each(|id| recompute(tx, id))
        })?;
    }
    // Outcomes that no statement accounts for.
    let mut after = Vec::new();
    while let Some(id) = store.read(|db| db.value::<Uuid>(sql::NEXT_WITH_OUTCOMES, [&after]))? {
        after = id.as_bytes().to_vec();
        if !done.contains(&id) {
            store.write(|tx| recompute(tx, id))?;
        }
    }
    Ok(done.len())
}
