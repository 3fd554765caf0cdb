//! Takes in statements that another box or LRS has stored. They only project, until the last has come.

use std::collections::{BTreeSet, HashSet};

use uuid::Uuid;

use super::boxes;
use crate::error::{Kind, Result};
use crate::store::{Identity, Store, Tx};
use crate::xapi::{Agent, Statement};
use crate::{lrs, progress};

#[derive(Default)]
pub struct Intake {
    pub added: usize,
    pub known: usize,
    /// Ids under which the box has another statement. It keeps its own.
    pub conflicts: BTreeSet<Uuid>,
    /// Those of known statements too, since an earlier try may have been cut short before it settled them.
    registrations: HashSet<Uuid>,
}

impl Intake {
    /// Each statement keeps the authority that vouched for it, since an administrator chose its source.
    pub fn take(&mut self, tx: &Tx, statements: Vec<Statement>) -> Result<()> {
        let (own, mut origins) = (Identity::load(tx)?.authority(Some("sync")), HashSet::new());
        for statement in statements {
            let (id, length, origin) = (statement.id(), lrs::length(tx)?, boxes::origin(&statement));
            let authority = Agent::parse(statement.json()["authority"].clone(), "authority");
            self.registrations.extend(statement.registration());
            match progress::receive(tx, statement, authority.as_ref().unwrap_or(&own)) {
                Ok(_) if lrs::length(tx)? == length => self.known += 1,
                Ok(_) => {
                    self.added += 1;
                    origins.extend(origin);
                }
                Err(error) if error.kind == Kind::Conflict => self.conflicts.extend(id),
                Err(error) => return Err(error),
            }
        }
        boxes::hear_of(tx, origins)
    }

    /// States each satisfaction that the whole adds up to and that nobody has stated.
    pub fn finish(&mut self, store: &Store) -> Result<()> {
        progress::settle_arrivals(store, self.registrations.drain())
    }
}
