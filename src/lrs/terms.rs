//! The index of the log: agents, verbs, activities and registrations, interned as integers.

use std::collections::{HashMap, HashSet};

use rusqlite::params;
use serde_json::Value;
use uuid::Uuid;

use super::{log, sql};
use crate::error::Result;
use crate::limits::{DEFINITION_BYTES, REFERENCE_CHAIN};
use crate::store::{Db, Json, Query, Tx};
use crate::text::fold;
use crate::xapi::json::items;
use crate::xapi::{AgentKey, PartKind, Statement, definition};

/// The numbers are stored. The order runs from the kind that narrows a search most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TermKind {
    Registration = 0,
    Agent = 1,
    Activity = 2,
    Verb = 3,
}

impl From<PartKind> for TermKind {
    fn from(kind: PartKind) -> Self {
        match kind {
            PartKind::Agent => Self::Agent,
            PartKind::Activity => Self::Activity,
            PartKind::Verb => Self::Verb,
        }
    }
}

/// How a statement names a term. The numbers are stored, and each implies those below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Closeness {
    /// Only `related_agents` or `related_activities` finds it.
    Related = 0,
    Direct = 1,
    /// The statement's own actor, and not as a member of a Group.
    SoleActor = 2,
}

type Links = HashMap<i64, Closeness>;

/// A statement meets a filter if the one it targets does (Communication 2.1.3). So it takes over its
/// target's terms, whichever of the two arrives first.
pub(super) fn index(tx: &Tx, id: Uuid, seq: i64, statement: &mut Statement) -> Result<()> {
    let mut links = Links::new();
    gather(tx, statement, true, &mut links)?;
    let (mut next, mut seen) = (statement.target(), HashSet::from([id]));
    while let Some(target) = next.take().filter(|target| seen.len() <= REFERENCE_CHAIN && seen.insert(*target)) {
        if let Some(mut entry) = log::find(tx, target)? {
            gather(tx, &mut entry.statement, false, &mut links)?;
            next = entry.statement.target();
        }
    }
    link(tx, seq, &links, Closeness::SoleActor)?;
    referrers(tx, id)?.into_iter().try_for_each(|referrer| link(tx, referrer, &links, Closeness::Direct))
}

fn link(tx: &Tx, seq: i64, links: &Links, closest: Closeness) -> Result<()> {
    links.iter().try_for_each(|(term, closeness)| tx.run(sql::LINK_TERM, [*term, seq, closest.min(*closeness) as i64]))
}

/// The statements that target `id`, directly or through others.
fn referrers(db: &Db, id: Uuid) -> Result<Vec<i64>> {
    let (mut found, mut frontier) = (Vec::new(), vec![id]);
    for _ in 0..REFERENCE_CHAIN {
        for target in std::mem::take(&mut frontier) {
            let rows: Vec<(i64, Uuid)> = db.all(sql::REFERRERS, [target], |row| row.try_into())?;
            // A statement has one target, so the only way back into the tree is through its root.
            for (seq, referrer) in rows.into_iter().filter(|(_, referrer)| *referrer != id) {
                found.push(seq);
                frontier.push(referrer);
            }
        }
    }
    Ok(found)
}

/// Adds a statement's terms to `links`. Only a statement that `is_new` teaches the LRS about them.
fn gather(tx: &Tx, statement: &mut Statement, is_new: bool, links: &mut Links) -> Result<()> {
    let mut add = |term: i64, closeness: Closeness| {
        links.entry(term).and_modify(|known| *known = closeness.max(*known)).or_insert(closeness);
    };
    if let Some(registration) = statement.registration() {
        add(intern(tx, TermKind::Registration, &registration.to_string())?.0, Closeness::Direct);
    }
    let actor = statement.sole_actor().filter(|_| is_new).map(|key| key.0);
    for part in statement.parts() {
        for value in [&*part.value].into_iter().chain(items(&part.value["member"])) {
            let Some(name) = name_of(part.kind, value) else { continue };
            let (term, known) = intern(tx, part.kind.into(), &name)?;
            if let Some(news) = value.get(part.kind.description_key()).filter(|_| is_new) {
                learn(tx, term, part.kind, known, news)?;
            }
            let is_actor = part.kind == PartKind::Agent && actor.as_ref() == Some(&name);
            let closeness = if part.direct { Closeness::Direct } else { Closeness::Related };
            add(term, if is_actor { Closeness::SoleActor } else { closeness });
        }
    }
    Ok(())
}

fn name_of(kind: PartKind, value: &Value) -> Option<String> {
    match kind {
        PartKind::Agent => AgentKey::of(value).map(|key| key.0),
        _ => value["id"].as_str().map(str::to_owned),
    }
}

/// A description that would pass its limit stays as it is, since every statement that names the term reads it.
fn learn(tx: &Tx, term: i64, kind: PartKind, known: Option<String>, news: &Value) -> Result<()> {
    let known = known.as_deref().unwrap_or("null");
    let mut merged = serde_json::from_str(known)?;
    definition::merge(kind, &mut merged, news);
    let merged = merged.to_string();
    if merged == known || merged.len() > DEFINITION_BYTES {
        return Ok(());
    }
    tx.run(sql::DESCRIBE_TERM, params![merged, term])
}

/// A term's number, and its description as JSON.
pub(super) fn look_up(db: &Db, kind: TermKind, value: &str) -> Result<Option<(i64, Option<String>)>> {
    db.one(sql::TERM, params![kind as i64, value], |row| row.try_into())
}

fn intern(tx: &Tx, kind: TermKind, value: &str) -> Result<(i64, Option<String>)> {
    if let Some(found) = look_up(tx, kind, value)? {
        return Ok(found);
    }
    tx.run(sql::ADD_TERM, params![kind as i64, value])?;
    Ok((tx.last_insert_rowid(), None))
}

/// An activity's merged definition, a verb's display, or an agent's names.
pub fn description(db: &Db, kind: TermKind, value: &str) -> Result<Option<Value>> {
    let text = look_up(db, kind, value)?.and_then(|(_, description)| description);
    Ok(text.map(|text| serde_json::from_str(&text)).transpose()?)
}

/// At most `limit` terms whose id or name holds `words`.
pub fn terms_like(db: &Db, kind: TermKind, words: &str, limit: usize) -> Result<Vec<String>> {
    let words = fold(words);
    let holds = |text: &str| fold(text).contains(&words);
    let is_named =
        |description: &Value| match if kind == TermKind::Activity { &description["name"] } else { description } {
            Value::Object(map) => map.values().filter_map(Value::as_str).any(holds),
            names => items(names).iter().filter_map(Value::as_str).any(holds),
        };
    let mut query = db.prepare_cached(sql::TERMS_OF_KIND)?;
    let rows = query.query_map([kind as i64], |row| <(String, Option<Json<Value>>)>::try_from(row))?;
    let is_match = |(value, description): &(String, Option<Json<Value>>)| {
        holds(value) || description.as_ref().is_some_and(|description| is_named(&description.0))
    };
    let matches = rows.filter(|row| row.as_ref().map_or(true, is_match)).take(limit);
    Ok(matches.map(|row| row.map(|(value, _)| value)).collect::<rusqlite::Result<_>>()?)
}
