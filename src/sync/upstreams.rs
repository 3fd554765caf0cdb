//! The LRSs that this box forwards to.

use jiff::Timestamp;
use rusqlite::{Row, params};
use serde_json::{Value, json};
use url::Url;

use super::sql;
use crate::clock;
use crate::error::{Error, Kind, Result};
use crate::limits;
use crate::lrs;
use crate::store::{Db, Json, Query, Tx};
use crate::text::{Message, say};
use crate::xapi::scalar::format_timestamp;

pub struct Upstream {
    pub(super) id: i64,
    pub name: String,
    /// The xAPI endpoint, without a trailing slash.
    pub url: String,
    pub(super) key: String,
    pub(super) secret: String,
    /// Every statement up to here is delivered or set aside.
    pub(super) cursor: i64,
    pub pending: i64,
    pub set_aside: i64,
    pub last_success: Option<Timestamp>,
    /// Why the last try failed.
    pub error: Option<Message>,
}

impl Upstream {
    pub fn delivered(&self) -> i64 {
        self.cursor - self.set_aside
    }

    /// What the upstream said of the latest statements that it refused.
    pub fn reasons(&self, db: &Db, limit: usize) -> Result<Vec<String>> {
        db.column(sql::REASONS, params![self.id, limit])
    }

    pub fn to_json(&self) -> Value {
        json!({
            "name": self.name,
            "url": self.url,
            "pending": self.pending,
            "set_aside": self.set_aside,
            "last_success": self.last_success.map(format_timestamp),
            "error": self.error.as_ref().map(Message::to_string),
        })
    }
}

/// Adding the same name and URL again changes the credentials, and keeps the cursor.
pub fn add(tx: &Tx, name: &str, url: &str, key: &str, secret: &str) -> Result<Upstream> {
    let (name, url, key, secret) = (limits::name(name)?, endpoint(url)?, key.trim(), secret.trim());
    if key.is_empty() || secret.is_empty() {
        return Err(Error::invalid(say!("error-upstream-credentials")));
    }
    let values = [&name, &url, key, secret];
    if tx.change(sql::ADD, values)? + tx.change(sql::SET_CREDENTIALS, values)? == 0 {
        return Err(Kind::Conflict.because(say!("error-upstream-exists", name = name)));
    }
    get(tx, &name)
}

/// The address is not quoted back, since it may hold a secret.
fn endpoint(text: &str) -> Result<String> {
    let is_plain = |url: &Url| {
        url.username().is_empty() && url.password().is_none() && url.query().is_none() && url.fragment().is_none()
    };
    let url = Url::parse(text.trim()).ok().filter(|url| matches!(url.scheme(), "http" | "https") && is_plain(url));
    let url = url.ok_or_else(|| Error::invalid(say!("error-upstream-url")))?;
    Ok(url.as_str().trim_end_matches('/').trim_end_matches("/statements").to_owned())
}

pub fn all(db: &Db) -> Result<Vec<Upstream>> {
    let length = lrs::length(db)?;
    let read = |row: &Row| {
        let (id, name, url, key, secret, cursor, last_success, error, set_aside) = row.try_into()?;
        let (last_success, error) =
            (Option::map(last_success, clock::from_millis), Option::map(error, |Json(error)| error));
        Ok(Upstream { id, name, url, key, secret, cursor, pending: length - cursor, set_aside, last_success, error })
    };
    db.all(sql::ALL, [], read)
}

pub fn get(db: &Db, name: &str) -> Result<Upstream> {
    let found = all(db)?.into_iter().find(|upstream| upstream.name == name);
    found.ok_or_else(|| Kind::NotFound.because(say!("error-no-upstream", name = name)))
}

pub fn remove(tx: &Tx, name: &str) -> Result<()> {
    tx.run(sql::REMOVE, [get(tx, name)?.name])
}
