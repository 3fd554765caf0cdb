//! Documents as callers read and write them, with cmi5's rules for those it defines (10, 11).

use jiff::Timestamp;

use super::{Access, sessions};
use crate::cmi5::is_lms_document;
use crate::cmi5::preferences::{self, Preferences};
use crate::error::{Error, Result};
use crate::lrs::documents;
use crate::store::{Db, Store, Tx};
use crate::xapi::AgentKey;
use crate::xapi::document::{Change, Document, Preconditions, Shelf};

fn is_preferences(shelf: &Shelf, name: &str) -> bool {
    matches!(shelf, Shelf::AgentProfile(_)) && preferences::IDS.contains(&name)
}

/// A unit must ask for the preferences before it starts, whether or not there are any (11.0).
pub fn read(store: &Store, access: &Access, shelf: &Shelf, name: &str) -> Result<Option<(Document, Timestamp)>> {
    if let Some(session) = access.session().filter(|session| !session.read_preferences && is_preferences(shelf, name)) {
        store.write(|tx| sessions::Session { read_preferences: true, ..sessions::get(tx, session.id())? }.save(tx))?;
    }
    store.read(|db| documents::get(db, shelf, name))
}

pub fn write(
    store: &Store,
    access: &Access,
    shelf: &Shelf,
    name: &str,
    change: Change,
    wants: &Preconditions,
) -> Result<()> {
    if access.session().is_some() && shelf.is_state() && is_lms_document(name) {
        return Err(Error::forbidden(format!("Only the LMS may change {name} (cmi5 10.2.1).")));
    }
    let guards_preferences = access.session().is_some() && is_preferences(shelf, name);
    let is_loose = access.session().is_some_and(|session| session.terms.generation().is_loose);
    let is_blind = wants.if_match.is_none() && wants.if_none_match.is_none();
    store.write(|tx| {
        let current = documents::get(tx, shelf, name)?.map(|(document, _)| document);
        let is_expected = if is_loose && is_blind { Ok(()) } else { wants.check(shelf, &change, current.as_ref()) };
        let change = match change {
            // Tin Can's players post anything as JSON, and mean it to replace what cannot be merged.
            Change::Post(new) if is_loose && current.iter().chain([&new]).any(|one| one.as_object().is_none()) => {
                Change::Put(new)
            }
            change => change,
        };
        let changed = change.apply(current);
        if guards_preferences && !matches!(&changed, Ok(Some(document)) if Preferences::read(document).is_some()) {
            let rule = "The preferences must be JSON with a valid languagePreference and audioPreference (cmi5 11).";
            return Err(Error::forbidden(rule));
        }
        let changed = is_expected.and(changed)?;
        if note_write(tx, access, shelf)? { set(tx, shelf, name, changed.as_ref()) } else { Ok(()) }
    })
}

/// Removes all of a shelf's documents that the caller may change.
pub fn clear(store: &Store, access: &Access, shelf: &Shelf) -> Result<()> {
    store.write(|tx| {
        note_write(tx, access, shelf)?;
        let names = documents::list(tx, shelf, None)?.into_iter().map(|(name, _)| name);
        let mut changeable = names.filter(|name| access.session().is_none() || !is_lms_document(name));
        changeable.try_for_each(|name| documents::set(tx, shelf, &name, None))
    })
}

/// Notes a sign of life. Returns whether to go on: a preview changes nothing that learners share.
fn note_write(tx: &Tx, access: &Access, shelf: &Shelf) -> Result<bool> {
    let Some(session) = access.session() else { return Ok(true) };
    let session = sessions::get(tx, session.id())?;
    session.require_open()?;
    session.save(tx)?;
    Ok(!session.is_preview || shelf.agent().is_some())
}

/// The preferences are one record under the names of all generations.
fn set(tx: &Tx, shelf: &Shelf, name: &str, document: Option<&Document>) -> Result<()> {
    let names = if is_preferences(shelf, name) { &preferences::IDS[..] } else { &[name][..] };
    names.iter().try_for_each(|name| documents::set(tx, shelf, name, document))
}

pub fn preferences(db: &Db, learner: AgentKey) -> Result<Option<Preferences>> {
    let found = documents::get(db, &Shelf::AgentProfile(learner), preferences::IDS[0])?;
    Ok(found.and_then(|(document, _)| Preferences::read(&document)))
}

pub fn set_preferences(tx: &Tx, learner: AgentKey, preferences: &Preferences) -> Result<()> {
    set(tx, &Shelf::AgentProfile(learner), preferences::IDS[0], Some(&preferences.to_document()))
}
