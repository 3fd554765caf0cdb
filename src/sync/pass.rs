//! One pass for an upstream: verify, send and pull, as asked.

use std::path::PathBuf;
use std::time::Duration;

use rusqlite::params;
use serde_json::{Value, json};

use super::client::Client;
use super::intake::Intake;
use super::push::Push;
use super::{Upstream, ledger, names, pull, sql, upstreams, verify};
use crate::error::{Error, Kind, Result};
use crate::store::{Json, Query, Store, files};
use crate::text::{Message, say};

#[derive(Clone, Copy)]
pub enum Stage {
    Sending,
    Checking,
    Receiving,
}

/// What a pass does beside sending.
#[derive(Clone, Copy, Default)]
pub struct Errand<'a> {
    pub verify: bool,
    /// Pull, whatever the upstream is set to.
    pub pull: bool,
    /// Only send, whatever the upstream is set to.
    pub is_brief: bool,
    /// Is told after each step how much of how much is done.
    pub watcher: Option<&'a dyn Fn(Stage, i64, i64)>,
}

impl Errand<'_> {
    pub(super) fn tell(&self, stage: Stage, done: i64, total: i64) {
        self.watcher.inspect(|watcher| watcher(stage, done, total));
    }
}

pub struct Report {
    /// As the pass left it.
    pub upstream: Upstream,
    pub sent: usize,
    pub pulled: usize,
    pub missing: usize,
    pub error: Option<Error>,
    /// How long the upstream is to be left alone.
    pub(super) rest: Option<Duration>,
}

impl Report {
    pub fn summary(&self) -> Vec<Message> {
        let sent = say!("sync-report", name = &self.upstream.name, sent = self.sent, pending = self.upstream.pending);
        let others = [
            (self.missing, say!("sync-report-missing", count = self.missing)),
            (self.pulled, say!("sync-report-pulled", count = self.pulled)),
        ];
        [sent].into_iter().chain(others.into_iter().filter(|(count, _)| *count > 0).map(|(_, line)| line)).collect()
    }

    pub fn to_json(&self) -> Value {
        let Upstream { name, pending, set_aside, unverified, .. } = &self.upstream;
        json!({
            "name": name,
            "sent": self.sent,
            "pulled": self.pulled,
            "pending": pending,
            "set_aside": set_aside,
            "unverified": unverified,
            "missing": self.missing,
            "error": self.error.as_ref().map(Error::to_string),
        })
    }
}

/// One pass for the upstream of that name, or for each.
pub fn run(store: &Store, name: Option<&str>, errand: Errand) -> Result<Vec<Report>> {
    let chosen =
        store.read(|db| name.map_or_else(|| upstreams::all(db), |name| Ok(vec![upstreams::get(db, name)?])))?;
    chosen.iter().map(|upstream| run_one(store, upstream, errand)).collect()
}

fn lock_path(store: &Store, upstream: &Upstream) -> PathBuf {
    store.path(format!("locks/upstream-{}", upstream.id))
}

/// Whether this process or another is in the middle of a pass.
pub fn is_running(store: &Store, upstream: &Upstream) -> bool {
    files::open_private(&lock_path(store, upstream)).is_ok_and(|lock| lock.try_lock_shared().is_err())
}

pub(super) fn run_one(store: &Store, upstream: &Upstream, errand: Errand) -> Result<Report> {
    // A command and the server take turns, so that neither sends what the other has.
    let _turn = files::lock(&lock_path(store, upstream))?;
    let current = || store.read(|db| upstreams::get(db, &upstream.name));
    let mut report = Report { upstream: current()?, sent: 0, pulled: 0, missing: 0, error: None, rest: None };
    report.error = work(store, &current()?, errand, &mut report).err();
    report.upstream = current()?;
    let message = report.error.as_ref().map(|error| &error.message).filter(|_| !report.upstream.settings.is_paused);
    if message != report.upstream.error.as_ref() {
        store.write(|tx| tx.run(sql::SET_ERROR, params![message.map(Json), upstream.id]))?;
        report.upstream.error = message.cloned();
    }
    Ok(report)
}

fn work(store: &Store, upstream: &Upstream, errand: Errand, report: &mut Report) -> Result<()> {
    if upstream.settings.is_paused {
        return Err(ledger::paused(&upstream.name));
    }
    let client = Client::new(store, upstream)?;
    let result = stages(store, &client, errand, report);
    report.rest = client.link.rest.get();
    if client.link.has_news() {
        store.write(|tx| client.link.save(tx))?;
    }
    result
}

/// A stage that the upstream refuses holds up no other. One that cannot reach it ends the pass.
fn stages(store: &Store, client: &Client, errand: Errand, report: &mut Report) -> Result<()> {
    let (upstream, mut refusal) = (client.link.upstream, None);
    let mut note = |result: Result<()>| match result {
        Err(error) if error.kind != Kind::Unreachable && error.kind != Kind::NotFound => {
            refusal.get_or_insert(error);
            Ok(())
        }
        other => other,
    };
    let push = |sent: &mut usize| {
        Push::run(store, client, &store.read(|db| upstreams::get(db, &upstream.name))?, errand, sent)
    };
    if errand.verify {
        note(verify::run(store, client, upstream, errand, &mut report.missing))?;
    }
    // A Kitbag shows when it last heard from each box, so it is told that there is nothing to send.
    if upstream.pending == 0 && upstream.manners.takes_gzip {
        note(client.greet())?;
    }
    note(push(&mut report.sent))?;
    if upstream.settings.receives_names && !errand.is_brief {
        note(names::send(store, client))?;
    }
    if errand.pull || (upstream.settings.pulls && !errand.is_brief) {
        let mut intake = Intake::default();
        let pulled = pull::run(store, client, errand, &mut intake);
        report.pulled = intake.added;
        note(pulled)?;
        if intake.added > 0 {
            note(push(&mut report.sent))?;
        }
    }
    refusal.map_or(Ok(()), Err)
}
