//! Making one learner of two, without rewriting a statement.

use uuid::Uuid;

use super::{Wanted, enrol, issue, registrations, settle};
use crate::catalog;
use crate::error::{Error, Result};
use crate::people::{joins, learners};
use crate::store::Tx;
use crate::text::say;

/// From now on each course shows what the two have done together, under `kept`.
pub fn merge(tx: &Tx, duplicate: &str, kept: &str) -> Result<()> {
    let (duplicate, kept) = (learners::get(tx, duplicate)?, learners::get(tx, kept)?);
    if duplicate.id == kept.id || !learners::is_present(tx, &duplicate.id)? || !learners::is_present(tx, &kept.id)? {
        return Err(Error::invalid(say!("error-merge")));
    }
    issue(tx, joins::statement(tx, &duplicate, &kept, tx.now)?)?;
    joins::hand_over(tx, &duplicate, &kept)?;
    for theirs in registrations::of_actor(tx, &duplicate.actor.key())? {
        let Some(installed) = catalog::find(tx, theirs.course)? else { continue };
        let mut own = enrol(tx, &installed, &kept, Wanted::Current)?.0;
        // Attempts are paired by their numbers.
        for _ in registrations::get(tx, own)?.attempt..theirs.attempt.min(100) {
            own = enrol(tx, &installed, &kept, Wanted::Retake)?.0;
        }
        settle(tx, own, Uuid::new_v4())?;
    }
    Ok(())
}
