//! A box's word on how much of another's log it holds. Only this makes a later bundle smaller.

use rusqlite::params;
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use super::{Manifest, VERSION};
use crate::error::{Error, Result};
use crate::lrs::epochs::{self, Epoch};
use crate::store::{Db, Identity, Query, Tx};
use crate::sync::boxes::{self, Route};
use crate::sync::sql;
use crate::text::say;

const FORMAT: &str = "kitbag-receipt";

#[derive(Serialize, Deserialize)]
pub struct Receipt {
    format: String,
    version: u32,
    /// The box that has the records.
    #[serde(rename = "box")]
    box_id: Uuid,
    pub name: String,
    /// The box that sent them.
    sender: Uuid,
    held: Vec<Epoch>,
}

impl Receipt {
    /// For all that `sender`'s bundles have brought.
    pub fn to(db: &Db, sender: Uuid) -> Result<Self> {
        let Identity { id, name, .. } = Identity::load(db)?;
        Ok(Self { format: FORMAT.into(), version: VERSION, box_id: id, name, sender, held: held(db, sender)? })
    }

    pub fn is_empty(&self) -> bool {
        self.held.is_empty()
    }

    /// Names both boxes, so that one stick can carry many.
    pub fn file_name(&self) -> String {
        let [sender, holder] = [self.sender, self.box_id].map(|id| id.simple().to_string()[..8].to_owned());
        format!("for-{sender}-from-{holder}.kitbag-receipt")
    }

    pub(super) fn parse(bytes: &[u8]) -> Result<Self> {
        let receipt = serde_json::from_slice::<Self>(bytes).ok().filter(|receipt| receipt.format == FORMAT);
        let receipt = receipt.ok_or_else(|| Error::invalid(say!("error-not-a-bundle")))?;
        if receipt.version > VERSION { Err(Error::invalid(say!("error-bundle-newer"))) } else { Ok(receipt) }
    }

    /// Returns how many statements the other box still lacks. A receipt may say less than the one before,
    /// as when its box has been restored, and is believed then too.
    pub(super) fn accept(&self, tx: &Tx) -> Result<i64> {
        if self.sender != Identity::load(tx)?.id {
            return Err(Error::invalid(say!("error-receipt-elsewhere", id = self.sender.to_string())));
        }
        let holds = epochs::shared_length(&epochs::all(tx)?, &self.held);
        boxes::hear(tx, self.box_id, &self.name, Route::Stick)?;
        tx.run(sql::SET_HOLDS, params![holds, self.box_id])?;
        Ok(crate::lrs::length(tx)? - holds)
    }
}

fn held(db: &Db, sender: Uuid) -> Result<Vec<Epoch>> {
    db.all(sql::HELD_EPOCHS, [sender], |row| Ok(Epoch { id: row.get(0)?, through: row.get(1)? }))
}

/// Notes a bundle as imported. Returns false if this box lacks what came before it, and so cannot vouch for it.
pub(super) fn note(tx: &Tx, manifest: &Manifest) -> Result<bool> {
    if manifest.box_id == Identity::load(tx)?.id {
        return Ok(true);
    }
    boxes::hear(tx, manifest.box_id, &manifest.name, Route::Stick)?;
    let follows_on = epochs::shared_length(&manifest.epochs, &held(tx, manifest.box_id)?) >= manifest.after;
    for Epoch { id, through } in manifest.epochs.iter().filter(|_| follows_on) {
        tx.run(sql::HOLD_EPOCH, params![manifest.box_id, id, through])?;
    }
    Ok(follows_on)
}
