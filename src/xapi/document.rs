//! State and profile documents: their addresses, merging and concurrency (Communication 2.2, 3.1).

use serde_json::{Map, Value};
use sha1::{Digest, Sha1};
use uuid::Uuid;

use super::{AgentKey, Iri, Version, json};
use crate::error::{Error, Kind, Result};
use crate::limits;

/// The set of documents that a request names.
#[derive(Clone, Debug)]
pub enum Shelf {
    State { activity: Iri, agent: AgentKey, registration: Option<Uuid> },
    ActivityProfile(Iri),
    AgentProfile(AgentKey),
}

impl Shelf {
    pub fn agent(&self) -> Option<&AgentKey> {
        match self {
            Self::State { agent, .. } | Self::AgentProfile(agent) => Some(agent),
            Self::ActivityProfile(_) => None,
        }
    }

    pub fn activity(&self) -> Option<&Iri> {
        match self {
            Self::State { activity, .. } | Self::ActivityProfile(activity) => Some(activity),
            Self::AgentProfile(_) => None,
        }
    }

    pub fn registration(&self) -> Option<Uuid> {
        if let Self::State { registration, .. } = self { *registration } else { None }
    }

    pub fn is_state(&self) -> bool {
        matches!(self, Self::State { .. })
    }
}

#[derive(Clone, Debug)]
pub struct Document {
    pub content_type: String,
    pub content: Vec<u8>,
}

impl Document {
    pub fn from_json(value: &Value) -> Self {
        Self { content_type: "application/json".to_owned(), content: value.to_string().into_bytes() }
    }

    pub fn etag(&self) -> String {
        format!("\"{}\"", hex::encode(Sha1::digest(&self.content)))
    }

    pub fn is_json(&self) -> bool {
        self.content_type
            .split(';')
            .next()
            .is_some_and(|essence| essence.trim().eq_ignore_ascii_case("application/json"))
    }

    /// The content, if it is labelled as JSON and is an object.
    pub fn as_object(&self) -> Option<Value> {
        self.is_json().then(|| json::parse_allowing_repeats(&self.content).ok()).flatten().filter(Value::is_object)
    }
}

pub enum Change {
    Put(Document),
    Post(Document),
    Delete,
}

impl Change {
    /// What the document becomes; `None` if it goes.
    pub fn apply(self, current: Option<Document>) -> Result<Option<Document>> {
        match (self, current) {
            (Self::Delete, _) => Ok(None),
            (Self::Put(new), _) => Ok(Some(new)),
            (Self::Post(new), Some(current)) => merge(&current, &new).map(Some),
            (Self::Post(new), None) if new.is_json() => mergeable(&new, "posted").map(|_| Some(new)),
            (Self::Post(new), None) => Ok(Some(new)),
        }
    }
}

fn mergeable(document: &Document, which: &str) -> Result<Map<String, Value>> {
    match document.is_json().then(|| json::parse_allowing_repeats(&document.content)).transpose()? {
        Some(Value::Object(object)) => Ok(object),
        _ => Err(Error::invalid(format!(
            "POST merges JSON objects, and the {which} document is not an object of type application/json. \
             Use PUT to replace it (Communication 2.2)."
        ))),
    }
}

fn merge(current: &Document, posted: &Document) -> Result<Document> {
    let mut merged = mergeable(current, "stored")?;
    merged.extend(mergeable(posted, "posted")?);
    let merged = Document::from_json(&merged.into());
    limits::DOCUMENT.check(merged.content.len() as u64)?;
    Ok(merged)
}

pub struct Preconditions {
    pub if_match: Option<String>,
    pub if_none_match: Option<String>,
    pub version: Version,
    /// Units write a new profile without a precondition, and cannot be mended in the field.
    pub is_unit: bool,
}

impl Preconditions {
    pub fn check(&self, shelf: &Shelf, change: &Change, current: Option<&Document>) -> Result<()> {
        let names_current = |header: &String| current.is_some_and(|document| names_etag(header, &document.etag()));
        if self.if_match.as_ref().is_some_and(|header| !names_current(header))
            || self.if_none_match.as_ref().is_some_and(names_current)
        {
            let message =
                "The document is not as If-Match or If-None-Match expects. Fetch it again (Communication 3.1).";
            return Err(Kind::PreconditionFailed.because(message));
        }
        let is_blind = matches!(change, Change::Put(_)) && self.if_match.is_none() && self.if_none_match.is_none();
        if is_blind { self.check_blind_put(shelf, current.is_some()) } else { Ok(()) }
    }

    /// 1.0.3 asks for a precondition on every profile (Communication 3.1), and 2.0.0 on whatever exists
    /// (IEEE 4.1.4). Drafts of xAPI are not held to any.
    fn check_blind_put(&self, shelf: &Shelf, exists: bool) -> Result<()> {
        let is_profile_of_v1 = self.version == Version::V1 && !shelf.is_state();
        if exists && (is_profile_of_v1 || self.version == Version::V2) {
            let message =
                "The document exists. Check its current state, and send its ETag in If-Match (Communication 3.1).";
            return Err(Kind::Conflict.because(message));
        }
        if is_profile_of_v1 && !self.is_unit {
            return Err(Error::invalid("To PUT a new profile, send the header If-None-Match: * (Communication 3.1)."));
        }
        Ok(())
    }
}

/// Old clients leave out the quotes, or work out the hash themselves in capitals.
pub fn names_etag(header: &str, etag: &str) -> bool {
    let bare = |tag: &str| tag.trim().trim_start_matches("W/").trim_matches('"').to_ascii_lowercase();
    header.split(',').any(|tag| tag.trim() == "*" || bare(tag) == bare(etag))
}
