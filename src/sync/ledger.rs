//! Where each statement stands with an upstream: a cursor, and the exceptions behind it.

use rusqlite::params;

use super::link::Link;
use super::upstreams::{self, Settings};
use super::{Upstream, sql};
use crate::error::{Error, Kind, Result};
use crate::lrs::{self, Entry};
use crate::store::{Db, Json, Query, Store};
use crate::text::{Message, say};
use crate::xapi::Statement;

const WAITING: &str = "waiting";
const SET_ASIDE: &str = "set aside";
const UNVERIFIED: &str = "unverified";

pub enum Fate {
    Delivered,
    /// The upstream has the id, and the key may not read what it has under it.
    Unverified,
    SetAside(Message),
    /// To be sent although the cursor has passed it.
    Waiting,
}

impl Fate {
    pub fn conflict(statement: &Statement) -> Self {
        Self::SetAside(say!("sync-conflict", id = statement.id().unwrap_or_default().to_string()))
    }

    pub fn is_there(&self) -> bool {
        matches!(self, Self::Delivered | Self::Unverified)
    }
}

/// Records fates, and moves the cursor on to `through`. It fails once the upstream is removed or paused,
/// which ends the pass.
pub fn record(store: &Store, link: &Link, fates: &[(i64, Fate)], through: i64) -> Result<()> {
    let Upstream { id, name, .. } = link.upstream;
    let settings = store.write(|tx| {
        let settings = tx.value::<Json<Settings>>(sql::ADVANCE, [through, *id])?;
        let Json(settings) = settings.ok_or_else(|| Kind::NotFound.because(say!("error-no-upstream", name = name)))?;
        for (seq, fate) in fates {
            let except =
                |state, reason: Option<&Message>| tx.run(sql::EXCEPT, params![id, seq, state, reason.map(Json)]);
            match fate {
                Fate::Delivered => tx.run(sql::CLEAR_EXCEPTION, [id, seq]),
                Fate::Unverified => except(UNVERIFIED, None),
                Fate::SetAside(reason) => except(SET_ASIDE, Some(reason)),
                Fate::Waiting => except(WAITING, None),
            }?;
        }
        if fates.iter().any(|(_, fate)| fate.is_there()) {
            tx.run(sql::SUCCEED, [tx.now.as_millisecond(), *id])?;
        }
        link.save(tx).map(|()| settings)
    })?;
    if settings.is_paused { Err(paused(name)) } else { Ok(()) }
}

/// Ends a stage that records no fates, once the upstream is removed or paused.
pub fn check_wanted(store: &Store, upstream: &Upstream) -> Result<()> {
    let current = store.read(|db| upstreams::get(db, &upstream.name))?;
    if current.settings.is_paused { Err(paused(&upstream.name)) } else { Ok(()) }
}

pub fn paused(name: &str) -> Error {
    Kind::Unreachable.because(say!("sync-paused", name = name))
}

/// The next statements behind the cursor that are waiting.
pub fn waiting_after(db: &Db, upstream: &Upstream, seq: i64, limit: usize) -> Result<Vec<i64>> {
    db.column(sql::WAITING_AFTER, params![upstream.id, seq, limit])
}

/// The fate of a statement behind the cursor, without its reason.
pub fn fate(db: &Db, upstream: &Upstream, seq: i64) -> Result<Fate> {
    Ok(match db.value::<String>(sql::EXCEPTION, [upstream.id, seq])?.as_deref() {
        None => Fate::Delivered,
        Some(UNVERIFIED) => Fate::Unverified,
        Some(SET_ASIDE) => Fate::SetAside("".into()),
        Some(_) => Fate::Waiting,
    })
}

/// The latest statement up to `cursor` that the upstream has.
pub fn last_delivered(db: &Db, upstream: &Upstream, cursor: i64) -> Result<Option<Entry>> {
    for seq in (1..=cursor).rev() {
        if fate(db, upstream, seq)?.is_there() {
            return lrs::at(db, seq);
        }
    }
    Ok(None)
}
