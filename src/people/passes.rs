//! What a learner shows in order to sign in: a PIN, or the code on a card.

use rusqlite::params;

use super::staff::Password;
use super::{Learner, learners, secret, sign_ins, sql};
use crate::error::{Error, Result};
use crate::store::{Db, Query, Store, Tx};
use crate::text::say;

/// Arabic and Persian keyboards have digits of their own.
fn digits(typed: &str) -> Option<String> {
    let digit = |c: char| {
        ['0', '\u{660}', '\u{6f0}']
            .into_iter()
            .find_map(|zero| char::from_digit((c as u32).checked_sub(zero as u32)?, 10))
    };
    typed.trim().chars().map(digit).collect::<Option<String>>().filter(|pin| (4..=8).contains(&pin.len()))
}

/// Hashed, which is slow, so make it outside a write.
pub fn new_pin(typed: &str) -> Result<Password> {
    Password::of_any_length(&digits(typed).ok_or_else(|| Error::invalid(say!("error-pin-form")))?)
}

pub fn suggest_pin() -> String {
    format!("{:04}", u32::from_str_radix(&secret::generate()[..8], 16).unwrap_or(0) % 10_000)
}

/// Also signs them out everywhere.
pub fn set_pin(tx: &Tx, learner: &Learner, pin: &Password) -> Result<()> {
    tx.run(sql::SET_PIN, params![pin.0, learner.id])?;
    sign_ins::end_everywhere(tx, learner)
}

pub fn has_pin(db: &Db, learner: &Learner) -> Result<bool> {
    Ok(pin(db, learner)?.is_some())
}

fn pin(db: &Db, learner: &Learner) -> Result<Option<Password>> {
    Ok(db.value::<Option<String>>(sql::PIN, [&learner.id])?.flatten().map(Password))
}

pub fn is_pin(store: &Store, learner: &Learner, typed: &str) -> Result<bool> {
    store.read(|db| pin(db, learner))?.zip(digits(typed)).map_or(Ok(false), |(pin, typed)| pin.is(&typed))
}

/// The code on the learner's card, which is made at the first asking. It is kept as it is, so that a card
/// can be printed again.
pub fn card(tx: &Tx, learner: &Learner) -> Result<String> {
    Ok(tx.value(sql::CARD, [&secret::generate()[..12], &learner.id])?.unwrap_or_default())
}

/// The old card stops working.
pub fn revoke_card(tx: &Tx, learner: &Learner) -> Result<()> {
    tx.run(sql::REVOKE_CARD, [&learner.id])?;
    sign_ins::end_everywhere(tx, learner)
}

pub fn by_card(db: &Db, typed: &str) -> Result<Option<Learner>> {
    db.one(sql::LEARNER_BY_CARD, [secret::from_printed(typed)], learners::read)
}
