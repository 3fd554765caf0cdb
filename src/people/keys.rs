//! The keys with which programs use the LRS and the management API.

use rusqlite::{Row, params};
use serde::Serialize;

use super::{secret, sql};
use crate::course::{Named, named_enum};
use crate::error::{Kind, Result};
use crate::limits;
use crate::store::{Db, Query, Store, Tx, named};
use crate::text::say;
use crate::xapi::oauth::{self, SignedRequest};

/// How far a signed request's time may be from the box's, and so how long a nonce is remembered.
const OAUTH_WINDOW_SECONDS: i64 = 600;

named_enum! {
    Scope {
        /// The management API, and the whole LRS.
        Admin = "admin",
        Lrs = "lrs",
        Read = "read",
        Write = "write",
        /// Acts only inside a live session of a unit that uses OAuth.
        Unit = "unit",
    }
}

#[derive(Clone, Serialize)]
pub struct Key {
    pub key: String,
    pub name: String,
    pub scope: Scope,
    #[serde(skip)]
    secret_hash: [u8; 32],
    #[serde(skip)]
    signing_key: Vec<u8>,
}

/// The one time at which a secret is known.
#[derive(Serialize)]
pub struct Issued {
    pub key: String,
    pub secret: String,
}

fn read(row: &Row) -> rusqlite::Result<Key> {
    Ok(Key {
        key: row.get(0)?,
        name: row.get(1)?,
        scope: named(row, 2)?,
        secret_hash: row.get(3)?,
        signing_key: row.get(4)?,
    })
}

pub fn add(tx: &Tx, name: &str, scope: Scope) -> Result<Issued> {
    let (name, key, secret) = (limits::name(name)?, secret::generate()[..20].to_owned(), secret::generate());
    let values =
        params![key, name, scope.name(), secret::hash(&secret), oauth::signing_key(&secret), tx.now.as_millisecond()];
    match tx.change(sql::ADD_KEY, values)? {
        0 => Err(Kind::Conflict.because(say!("error-key-exists", name = name))),
        _ => Ok(Issued { key, secret }),
    }
}

pub fn all(db: &Db) -> Result<Vec<Key>> {
    db.all(sql::ALL_KEYS, [], read)
}

pub fn revoke(tx: &Tx, name_or_key: &str) -> Result<()> {
    match tx.change(sql::REVOKE_KEY, [name_or_key])? {
        0 => Err(Kind::NotFound.because(say!("error-no-key", name = name_or_key))),
        _ => Ok(()),
    }
}

pub fn verify(db: &Db, key: &str, secret: &str) -> Result<Option<Key>> {
    Ok(db.one(sql::KEY, [key], read)?.filter(|key| secret::matches(secret, &key.secret_hash)))
}

/// RFC 5849 §3.2. Nonces are kept on disk, so that a restart lets no request be replayed.
pub fn verify_signed(store: &Store, request: &SignedRequest) -> Result<Key> {
    let refuse = |cause: &str| Kind::Unauthorized.because(format!("OAuth 1.0: {cause} (RFC 5849 §3.2)."));
    let key = store.read(|db| db.one(sql::KEY, [&request.consumer_key], read))?;
    let key = key.filter(|key| request.is_signed_with(&key.signing_key));
    let key = key.ok_or_else(|| refuse("the key is unknown or the signature is wrong"))?;
    store.write(|tx| {
        let now = tx.now.as_second();
        if now.abs_diff(request.timestamp) > OAUTH_WINDOW_SECONDS as u64 {
            return Err(refuse(&format!("oauth_timestamp is too far from the box's time, {now}")));
        }
        tx.run(sql::EXPIRE_NONCES, [now - 2 * OAUTH_WINDOW_SECONDS])?;
        match tx.change(sql::USE_NONCE, params![request.timestamp, key.key, secret::hash(&request.nonce)])? {
            0 => Err(refuse("the nonce was used before")),
            _ => Ok(key),
        }
    })
}
