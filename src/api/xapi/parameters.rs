//! Query parameters, held to the same rules as the values in a statement (Communication 3.2).

use jiff::Timestamp;
use uuid::Uuid;

use crate::error::{Error, Result};
use crate::http::Params;
use crate::text::excerpt;
use crate::xapi::{Agent, Iri, Version, json, legacy, scalar};

pub struct Parameters {
    all: Params,
    version: Version,
}

impl Parameters {
    /// Refuses any that is not `allowed`, or that stands twice.
    pub fn new(query: &Params, version: Version, allowed: &[&str]) -> Result<Self> {
        for (name, _) in &query.0 {
            if !allowed.contains(&name.as_str()) || query.all(name).nth(1).is_some() {
                let (name, allowed) = (excerpt(name), allowed.join(", "));
                return Err(Error::invalid(format!(
                    "The parameter `{name}` is unknown here, or stands twice. Names are case-sensitive, and these are \
                     allowed: {allowed} (Communication 3.2)."
                )));
            }
        }
        Ok(Self { all: query.clone(), version })
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.all.get(name)
    }

    pub fn parsed<T>(&self, name: &str, kind: &str, parse: impl FnOnce(&str) -> Option<T>) -> Result<Option<T>> {
        let refusal = || Error::invalid(format!("The parameter `{name}` must be {kind} (Communication 3.2)."));
        self.text(name).map(|text| parse(text).ok_or_else(refusal)).transpose()
    }

    pub fn uuid(&self, name: &str) -> Result<Option<Uuid>> {
        self.parsed(name, "a UUID", scalar::parse_uuid)
    }

    pub fn iri(&self, name: &str) -> Result<Option<Iri>> {
        self.parsed(name, "an IRI", Iri::parse)
    }

    /// A `+` that was not escaped arrives as a space.
    pub fn time(&self, name: &str) -> Result<Option<Timestamp>> {
        let parse =
            |text: &str| scalar::parse_timestamp(text).or_else(|| scalar::parse_timestamp(&text.replace(' ', "+")));
        self.parsed(name, "an ISO 8601 date and time", parse)
    }

    /// Clients of 1.0.3 that are written in Python send `True`.
    pub fn flag(&self, name: &str) -> Result<bool> {
        let parse =
            |text: &str| if self.version < Version::V2 { text.to_ascii_lowercase().parse() } else { text.parse() };
        Ok(self.parsed(name, "true or false", |text| parse(text).ok())?.unwrap_or(false))
    }

    /// One too large to hold is as good as the largest.
    pub fn count(&self, name: &str) -> Result<Option<usize>> {
        let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        self.parsed(name, "a whole number, 0 or more", |text| {
            is_digits(text).then(|| text.parse().unwrap_or(usize::MAX))
        })
    }

    /// The required `agent` of a document or a person, which is never a Group (Communication 2.3, 2.4, 2.6).
    pub fn sole_agent(&self) -> Result<Agent> {
        let refusal = || Error::invalid("The parameter `agent` must be an Agent, and not a Group (Communication 2.4).");
        Some(required("agent", self.agent()?)?).filter(|agent| !agent.is_group()).ok_or_else(refusal)
    }

    pub fn agent(&self) -> Result<Option<Agent>> {
        let mut value = self.parsed("agent", "an Agent in JSON", |text| json::parse(text.as_bytes()).ok())?;
        if self.version.is_legacy() {
            value.iter_mut().for_each(legacy::convert_agent);
        }
        value.map(|value| Agent::parse(value, "agent")).transpose()
    }
}

pub fn required<T>(name: &str, value: Option<T>) -> Result<T> {
    value.ok_or_else(|| Error::invalid(format!("The parameter `{name}` is required (Communication 2.0).")))
}
