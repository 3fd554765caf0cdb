//! One pass: sends what is waiting for an upstream, in the log's order.

use rusqlite::params;
use serde_json::{Value, json};

use super::client::{Client, Holding, Verdict};
use super::{Upstream, sql, upstreams};
use crate::error::{Error, Kind, Result};
use crate::lrs::{self, Entry};
use crate::store::{Json, Query, Store, files};
use crate::text::{Message, say};

const BATCH_STATEMENTS: usize = 100;
const BATCH_BYTES: usize = 1024 * 1024;
/// So many refusals in a row are a fault of the set-up, not of the statements.
const MOST_IN_DOUBT: usize = 200;

pub struct Report {
    /// As the pass left it.
    pub upstream: Upstream,
    pub sent: usize,
    pub error: Option<Error>,
}

impl Report {
    pub fn summary(&self) -> Message {
        say!("sync-report", name = &self.upstream.name, sent = self.sent, pending = self.upstream.pending)
    }

    pub fn to_json(&self) -> Value {
        let Upstream { name, pending, set_aside, .. } = &self.upstream;
        let error = self.error.as_ref().map(Error::to_string);
        json!({"name": name, "sent": self.sent, "pulled": 0, "pending": pending, "set_aside": set_aside, "missing": 0, "error": error})
    }
}

/// One pass for the upstream of that name, or for each.
pub fn run(store: &Store, name: Option<&str>) -> Result<Vec<Report>> {
    let chosen =
        store.read(|db| name.map_or_else(|| upstreams::all(db), |name| Ok(vec![upstreams::get(db, name)?])))?;
    chosen.iter().map(|upstream| run_one(store, upstream)).collect()
}

pub(super) fn run_one(store: &Store, upstream: &Upstream) -> Result<Report> {
    // A command and the server take turns, so that neither sends what the other has.
    let _turn = files::lock(&store.path(format!("locks/upstream-{}", upstream.id)))?;
    let current = || store.read(|db| upstreams::get(db, &upstream.name));
    let upstream = current()?;
    let mut sent = 0;
    let result = Client::new(&upstream)
        .and_then(|client| Pass { store, upstream: &upstream, client, sent: &mut sent, in_doubt: Vec::new() }.run());
    let error = result.err();
    let message = error.as_ref().map(|error| &error.message);
    if message != current()?.error.as_ref() {
        store.write(|tx| tx.run(sql::SET_ERROR, params![message.map(Json), upstream.id]))?;
    }
    Ok(Report { upstream: current()?, sent, error })
}

struct Pass<'a> {
    store: &'a Store,
    upstream: &'a Upstream,
    client: Client<'a>,
    sent: &'a mut usize,
    /// Refused statements, with the reasons. They are set aside only once the upstream has taken another,
    /// which shows that the fault is theirs.
    in_doubt: Vec<(i64, String)>,
}

impl Pass<'_> {
    /// Statements that arrive meanwhile wait for the next pass, so that each pass ends.
    fn run(mut self) -> Result<()> {
        let (mut seq, end) = (self.upstream.cursor, self.upstream.cursor + self.upstream.pending);
        while seq < end && self.in_doubt.len() < MOST_IN_DOUBT {
            let entries = self.store.read(|db| lrs::after(db, seq, BATCH_STATEMENTS, BATCH_BYTES))?;
            let batch = before_own_void(&entries);
            self.deliver(batch)?;
            seq = batch.last().map_or(end, |last| last.seq);
        }
        match self.in_doubt.last() {
            Some((seq, _)) if *self.sent > 0 && self.in_doubt.len() < MOST_IN_DOUBT => self.advance(*seq),
            Some((_, reason)) => {
                Err(Error::invalid(say!("sync-refuses-all", name = &self.upstream.name, reason = reason)))
            }
            None => Ok(()),
        }
    }

    /// Halves a batch that is not taken, until the statement at fault stands alone.
    fn deliver(&mut self, batch: &[Entry]) -> Result<()> {
        let Some(last) = batch.last() else { return Ok(()) };
        let statements: Vec<_> = batch.iter().map(|entry| &entry.statement).collect();
        match self.client.send(self.store, &statements)? {
            Verdict::Accepted => {}
            _ if batch.len() > 1 => {
                return batch.chunks(batch.len().div_ceil(2)).try_for_each(|half| self.deliver(half));
            }
            Verdict::Conflict => match self.client.holding(&last.statement)? {
                // A key that may not read has to take it on trust.
                Holding::Same | Holding::Unknown => {}
                Holding::Nothing => return self.doubt(last, "409"),
                Holding::Different => {
                    let id = last.statement.id().unwrap_or_default().to_string();
                    self.in_doubt.push((last.seq, say!("sync-conflict", id = id).to_string()));
                    return self.advance(last.seq);
                }
            },
            Verdict::Refused(reason) => return self.doubt(last, &reason),
        }
        *self.sent += batch.len();
        self.advance(last.seq)
    }

    fn doubt(&mut self, entry: &Entry, reason: &str) -> Result<()> {
        self.in_doubt.push((entry.seq, format!("{reason} ({})", entry.statement.id().unwrap_or_default())));
        Ok(())
    }

    /// Fails once the upstream is removed, which ends the pass.
    fn advance(&mut self, cursor: i64) -> Result<()> {
        let (id, refused) = (self.upstream.id, std::mem::take(&mut self.in_doubt));
        self.store.write(|tx| {
            if tx.change(sql::ADVANCE, params![cursor, tx.now.as_millisecond(), id])? == 0 {
                return Err(Kind::NotFound.because(say!("error-no-upstream", name = &self.upstream.name)));
            }
            refused.iter().try_for_each(|(seq, reason)| tx.run(sql::SET_ASIDE, params![id, seq, reason]))
        })
    }
}

/// Some LRSs ignore a void that comes in the same request as its target.
fn before_own_void(entries: &[Entry]) -> &[Entry] {
    let voids_earlier = |at: &usize| {
        let target = entries[*at].statement.voids();
        target.is_some() && entries[..*at].iter().any(|earlier| earlier.statement.id() == target)
    };
    &entries[..(0..entries.len()).find(voids_earlier).unwrap_or(entries.len())]
}
