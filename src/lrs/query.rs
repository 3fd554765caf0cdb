//! Finding statements (Communication 2.1.3).

use jiff::Timestamp;
use rusqlite::{params_from_iter, types::Value as Sql};

use super::{Closeness, Entry, TermKind, sql, terms};
use crate::error::Result;
use crate::limits::{PAGE_BYTES, PAGE_VALUES, STATEMENTS_IN_PAGE};
use crate::store::{Db, Query};
use crate::xapi::json::Extent;

/// Met by a statement that names any of `values` at least this closely.
#[derive(Clone)]
pub struct Condition {
    pub kind: TermKind,
    pub values: Vec<String>,
    pub closeness: Closeness,
}

impl Condition {
    pub fn new(kind: TermKind, value: impl ToString, closeness: Closeness) -> Self {
        Self { kind, values: vec![value.to_string()], closeness }
    }
}

#[derive(Clone, Default)]
pub struct Filter {
    pub conditions: Vec<Condition>,
    /// Exclusive.
    pub since: Option<Timestamp>,
    /// Inclusive.
    pub until: Option<Timestamp>,
    pub ascending: bool,
    /// 0 asks for the most that a page may hold.
    pub limit: usize,
    /// The `next` of the page before. It is a place in the log, so it outlives the process.
    pub cursor: Option<i64>,
}

pub struct Page {
    pub entries: Vec<Entry>,
    pub next: Option<i64>,
}

/// Voided statements are left out.
pub fn search(db: &Db, filter: &Filter) -> Result<Page> {
    let limit = if filter.limit == 0 { STATEMENTS_IN_PAGE } else { filter.limit.min(STATEMENTS_IN_PAGE) };
    let matches = sequence_numbers(db, filter, limit + 1)?;
    let (mut entries, mut bytes, mut values) = (Vec::<Entry>::new(), 0, 0);
    for seq in matches {
        if entries.len() == limit || bytes > PAGE_BYTES || values > PAGE_VALUES {
            return Ok(Page { next: entries.last().map(|entry| entry.seq), entries });
        }
        let body: String = db.value(sql::BODY, [seq])?.unwrap_or_default();
        bytes += body.len();
        values += Extent::of(body.as_bytes()).values;
        entries.push(Entry::new(seq, &body, false)?);
    }
    Ok(Page { entries, next: None })
}

/// Walks the narrowest condition's index, once for each of its terms, and probes the others.
fn sequence_numbers(db: &Db, filter: &Filter, limit: usize) -> Result<Vec<i64>> {
    let mut conditions: Vec<_> = filter.conditions.iter().collect();
    conditions.sort_by_key(|condition| condition.kind);
    let resolved = conditions.into_iter().map(|condition| Ok((term_ids(db, condition)?, condition.closeness as i64)));
    let resolved = resolved.collect::<Result<Vec<_>>>()?;
    let walks: Vec<Vec<Sql>> = match resolved.first() {
        Some((terms, closeness)) => terms.iter().map(|term| vec![(*term).into(), (*closeness).into()]).collect(),
        None => vec![Vec::new()],
    };
    let probe = |(terms, closeness): &(Vec<i64>, i64)| [Sql::from(format!("{terms:?}")), (*closeness).into()];
    let probes: Vec<Sql> = resolved.iter().skip(1).flat_map(probe).chain([(limit as i64).into()]).collect();
    let (query, range) = (sql::search(resolved.len(), filter.ascending), range(db, filter)?.map(Sql::from));
    let mut found: Vec<i64> = Vec::new();
    for walk in walks {
        found.extend(db.column::<i64>(&query, params_from_iter(range.iter().chain(&walk).chain(&probes)))?);
    }
    found.sort_by_key(|seq| if filter.ascending { *seq } else { -seq });
    found.dedup();
    Ok(found)
}

fn term_ids(db: &Db, condition: &Condition) -> Result<Vec<i64>> {
    let found = condition.values.iter().filter_map(|value| terms::look_up(db, condition.kind, value).transpose());
    found.map(|term| term.map(|(id, _)| id)).collect()
}

/// The exclusive ends of the sequence numbers to search. `stored` never falls, so a time is a place.
fn range(db: &Db, filter: &Filter) -> Result<[i64; 2]> {
    let last_by = |time: Timestamp| db.count(sql::LAST_STORED_BY, [time.as_millisecond()]).map(|seq| seq as i64);
    let low = filter.since.map(last_by).transpose()?.unwrap_or(0);
    let high = filter.until.map(last_by).transpose()?.map_or(i64::MAX, |seq| seq + 1);
    Ok(match filter.cursor {
        Some(cursor) if filter.ascending => [low.max(cursor), high],
        Some(cursor) => [low, high.min(cursor)],
        None => [low, high],
    })
}
