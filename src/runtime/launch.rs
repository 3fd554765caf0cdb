//! Starting a unit (cmi5 8).

use base64::{Engine, engine::general_purpose::STANDARD};
use rusqlite::params;
use serde_json::{Value, json};
use uuid::Uuid;

use super::{sessions, sql};
use crate::catalog::drafts::Draft;
use crate::cmi5::{Enrolment, LaunchMode, Origin, Terms};
use crate::course::Location;
use crate::error::{Error, Result};
use crate::http::Origins;
use crate::lrs::documents;
use crate::people::secret;
use crate::progress::{self, Record};
use crate::store::{Identity, Json, Query, Store, Tx};
use crate::text::say;
use crate::xapi::document::{Document, Shelf};
use crate::xapi::{Agent, Iri};

pub struct Launch {
    pub session: Uuid,
    /// The unit's address with its launch parameters.
    pub url: String,
    /// The address has another program's scheme, which a browser opens only from a link.
    pub opens_app: bool,
}

/// Launches unit number `index`. A registration has one session at a time (9.3.6).
pub fn launch(tx: &Tx, registration: Uuid, index: usize, mode: LaunchMode, origins: &Origins) -> Result<Launch> {
    let record = Record::get(tx, registration)?;
    let ((_, item, unit), enrolment) = (record.installed.unit(index)?, record.enrolment(tx)?);
    let open = sessions::open_of(tx, &record.registration.actor)?;
    open.into_iter()
        .filter(|session| session.registration() == registration)
        .try_for_each(|session| session.abandon(tx))?;
    record.registration.note(tx, true)?;
    progress::settle(tx, registration, Uuid::new_v4())?;
    progress::write_enrolment_documents(tx, &enrolment, item)?;
    let terms = Terms::new(enrolment, item, unit, mode);
    let return_url = format!("{}/courses/{}", origins.app, record.installed.id);
    let opening = Opening { terms: &terms, files: &record.installed.files, origins, is_preview: false };
    progress::issue(tx, terms.launched(&opening.address()?, tx.now)?)?;
    opening.open(tx, &return_url)
}

/// Launches the unit at `position` of a draft, for a made-up learner.
pub fn preview(tx: &Tx, draft: &Draft, position: usize, origins: &Origins, return_url: &str) -> Result<Launch> {
    let item = draft.course.item(position)?;
    let unit = item.unit.as_ref().filter(|unit| !unit.url.is_empty());
    let unit = unit.ok_or_else(|| Error::invalid(say!("gap-no-content", title = item.about.title.first())))?;
    let (box_id, registration) = (Identity::load(tx)?.id, Uuid::new_v4());
    let origin = Origin { course: draft.id, attempt: 1, box_id, runtime: draft.course.runtime, mode: None };
    let actor = Agent::with_account(&Iri::mint("preview", box_id), &registration.to_string());
    let enrolment = Enrolment { registration, actor, origin };
    progress::write_enrolment_documents(tx, &enrolment, item)?;
    let terms = Terms::new(enrolment, item, unit, LaunchMode::Normal);
    Opening { terms: &terms, files: &draft.files, origins, is_preview: true }.open(tx, return_url)
}

struct Opening<'a> {
    terms: &'a Terms,
    /// The folder that the session starts on, and keeps to its end.
    files: &'a str,
    origins: &'a Origins,
    is_preview: bool,
}

impl Opening<'_> {
    fn location(&self) -> Result<Location> {
        Location::of(&self.terms.unit.url).map_err(Error::invalid)
    }

    fn address(&self) -> Result<String> {
        Ok(match self.location()? {
            Location::File(_) => format!("{}/files/{}/{}", self.origins.content, self.files, self.terms.unit.url),
            _ => self.terms.unit.url.clone(),
        })
    }

    fn open(&self, tx: &Tx, return_url: &str) -> Result<Launch> {
        let Terms { session, enrolment: Enrolment { registration, actor, .. }, activity, .. } = self.terms;
        if let Some((name, content)) = self.terms.launch_document(return_url) {
            let shelf =
                Shelf::State { activity: activity.clone(), agent: actor.key(), registration: Some(*registration) };
            documents::set(tx, &shelf, name, Some(&Document::from_json(&content)))?;
        }
        let (credential, fetch_hash, token_hash) = if self.terms.generation().has_launch_data {
            let secret = secret::generate();
            (format!("{}/fetch/{secret}", self.origins.content), Some(secret::hash(&secret)), None)
        } else {
            let token = new_token(*session);
            (token.clone(), None, Some(secret::hash(&token)))
        };
        let (now, terms) = (tx.now.as_millisecond(), Json(self.terms));
        let values = params![
            session,
            registration,
            actor.key(),
            self.is_preview,
            self.files,
            fetch_hash,
            token_hash,
            now,
            terms
        ];
        tx.run(sql::ADD_SESSION, values)?;
        let url = self.terms.launch_url(&self.address()?, &format!("{}/xapi/", self.origins.content), &credential);
        Ok(Launch { session: *session, url, opens_app: self.location()? == Location::App })
    }
}

/// It has the form of Basic credentials, since some clients take it apart.
fn new_token(session: Uuid) -> String {
    STANDARD.encode(format!("{session}:{}", secret::generate()))
}

/// The answer of the one-time fetch URL, errors included (8.2.2, 8.2.3).
pub fn fetch_token(store: &Store, fetch_secret: &str) -> Result<Value> {
    let Some(session) = store.read(|db| db.value::<Uuid>(sql::BY_FETCH_SECRET, [secret::hash(fetch_secret)]))? else {
        return Ok(json!({"error-code": "2", "error-text": say!("fetch-unknown").to_string()}));
    };
    let token = new_token(session);
    Ok(match store.write(|tx| tx.change(sql::GIVE_TOKEN, params![secret::hash(&token), session]))? {
        0 => json!({"error-code": "1", "error-text": say!("fetch-used").to_string()}),
        _ => json!({"auth-token": token}),
    })
}
