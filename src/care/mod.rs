//! The box's own health.

use serde_json::{Value, json};

use crate::error::Result;
use crate::people::learners;
use crate::runtime::refusals;
use crate::store::{Db, Identity};
use crate::sync::boxes::{self, Peer};
use crate::sync::{Upstream, upstreams};
use crate::text::{Message, say};
use crate::{catalog, lrs};

pub struct Status {
    pub identity: Identity,
    pub courses: usize,
    pub learners: usize,
    pub statements: i64,
    pub upstreams: Vec<Upstream>,
    pub boxes: Vec<Peer>,
    /// What needs a person, each with what to do.
    pub warnings: Vec<Message>,
}

impl Status {
    pub fn of(db: &Db) -> Result<Self> {
        let (upstreams, refused) = (upstreams::all(db)?, refusals::count(db)?);
        let set_aside = upstreams.iter().filter(|upstream| upstream.set_aside > 0);
        let set_aside =
            set_aside.map(|upstream| say!("warning-set-aside", name = &upstream.name, count = upstream.set_aside));
        let warnings = set_aside.chain((refused > 0).then(|| say!("warning-refused", count = refused))).collect();
        let (courses, learners, statements) = (catalog::count(db)?, learners::count(db)?, lrs::length(db)?);
        Ok(Self {
            identity: Identity::load(db)?,
            courses,
            learners,
            statements,
            upstreams,
            boxes: boxes::all(db)?,
            warnings,
        })
    }

    pub fn to_json(&self) -> Value {
        json!({
            "version": env!("CARGO_PKG_VERSION"),
            "box": self.identity.id,
            "name": self.identity.name,
            "organisation": self.identity.organisation,
            "courses": self.courses,
            "learners": self.learners,
            "statements": self.statements,
            "upstreams": self.upstreams.iter().map(Upstream::to_json).collect::<Value>(),
            "boxes": self.boxes.iter().map(Peer::to_json).collect::<Value>(),
            "warnings": self.warnings.iter().map(Message::to_string).collect::<Value>(),
        })
    }
}
