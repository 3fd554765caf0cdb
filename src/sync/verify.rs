//! Reads back from an upstream, and puts what it lacks back among the waiting.

use super::client::{Client, Holding};
use super::ledger::{self, Fate};
use super::pass::{Errand, Stage};
use super::{Upstream, sql};
use crate::error::Result;
use crate::lrs;
use crate::store::{Query, Store};
use crate::xapi::{VOIDED, scalar};

const STEP: i64 = 500;
/// Listing an upstream that holds mostly other boxes' statements costs more than asking for each of ours.
const LISTED_FOR_EACH_OWN: usize = 4;
/// A list that is proved right this often about what it leaves out is believed.
const PROOFS: usize = 100;

#[derive(Clone, Copy, PartialEq)]
enum Sighting {
    Unseen,
    Same,
    /// Listed with another meaning, or voided and so never listed.
    Unclear,
}

/// Counts in `missing` the statements that were taken for delivered and are not there.
pub fn run(store: &Store, client: &Client, upstream: &Upstream, errand: Errand, missing: &mut usize) -> Result<()> {
    // What the upstream has lost of names, and what a pull has missed, is made good by starting over.
    store
        .write(|tx| tx.run(sql::FORGET_SENT_NAMES, [upstream.id]).and(tx.run(sql::FORGET_PULL_MARKS, [upstream.id])))?;
    let mut sightings = vec![Sighting::Unseen; upstream.cursor as usize + 1];
    let mut is_list_whole = upstream.cursor > 0 && list(store, client, &mut sightings, errand)?;
    for start in (1..=upstream.cursor).step_by(STEP as usize) {
        let (mut fates, end) = (Vec::new(), upstream.cursor.min(start + STEP - 1));
        for seq in start..=end {
            let (fate, sighting) = (store.read(|db| ledger::fate(db, upstream, seq))?, sightings[seq as usize]);
            if sighting == Sighting::Same {
                fates.extend((!matches!(fate, Fate::Delivered)).then_some((seq, Fate::Delivered)));
                continue;
            }
            let Some(entry) = store.read(|db| lrs::at(db, seq))?.filter(|_| fate.is_there()) else { continue };
            let is_left_out = is_list_whole && sighting == Sighting::Unseen && !entry.is_voided;
            let holding =
                if is_left_out && *missing >= PROOFS { Holding::Nothing } else { client.holding(&entry.statement)? };
            is_list_whole &= !is_left_out || holding == Holding::Nothing;
            *missing += usize::from(holding == Holding::Nothing);
            fates.push(match holding {
                Holding::Same => (seq, Fate::Delivered),
                Holding::Different => (seq, Fate::conflict(&entry.statement)),
                Holding::Nothing => (seq, Fate::Waiting),
                Holding::Unknown => return Err(client.unreadable()),
            });
        }
        ledger::record(store, &client.link, &fates, 0)?;
        errand.tell(Stage::Checking, end, upstream.cursor);
    }
    Ok(())
}

/// Pages through what the upstream holds, and says whether it came to the end.
fn list(store: &Store, client: &Client, sightings: &mut [Sighting], errand: Errand) -> Result<bool> {
    let (mut next, mut listed, mut found) = (Some(client.url("statements", &[])), 0, 0);
    while let Some(url) = next.take() {
        let page = match client.page(&url) {
            Err(error) if error.kind == client.unreadable().kind => return Ok(false),
            page => page?,
        };
        for theirs in &page.statements {
            let voided = (theirs["verb"]["id"] == VOIDED).then(|| &theirs["object"]["id"]);
            for id in [&theirs["id"]].into_iter().chain(voided).filter_map(|id| scalar::parse_uuid(id.as_str()?)) {
                let Some(ours) = store.read(|db| lrs::find(db, id))? else { continue };
                if let Some(sighting) = sightings.get_mut(ours.seq as usize).filter(|known| **known != Sighting::Same) {
                    *sighting =
                        if client.is_same(&ours.statement, theirs) { Sighting::Same } else { Sighting::Unclear };
                    found += 1;
                }
            }
        }
        errand.tell(Stage::Checking, found, sightings.len() as i64 - 1);
        listed += page.statements.len().max(1);
        if page.more.is_some() && listed > LISTED_FOR_EACH_OWN * sightings.len() {
            return Ok(false);
        }
        next = page.more;
    }
    Ok(true)
}
