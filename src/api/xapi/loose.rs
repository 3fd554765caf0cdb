//! The odd requests of Tin Can's players, put into the form that the LRS demands. Only their sessions get this.

use std::collections::HashSet;

use serde_json::Value;

use crate::cmi5::Terms;
use crate::http::Request;
use crate::xapi::{json, legacy};

/// Players echo their launch parameters, and add their own against caches.
fn known_parameters(request: &Request, resource: &str) -> &'static [&'static str] {
    let names_one = ["stateId", "profileId"].iter().any(|name| request.query.get(name).is_some());
    match (resource, request.method.as_str()) {
        ("statements", "PUT") => &["statementId"],
        ("statements", "POST") => &[],
        ("statements", _) if request.query.get("statementId").is_some() => &["statementId", "format", "attachments"],
        ("statements", _) => super::reading::FILTERS,
        ("activities/state", "GET") if !names_one => &["activityId", "agent", "since"],
        ("activities/state", _) => &["activityId", "agent", "stateId"],
        ("activities/profile", _) => &["activityId", "profileId"],
        ("agents/profile", _) => &["agent", "profileId"],
        ("activities", _) => &["activityId"],
        _ => &["agent"],
    }
}

pub fn tidy(request: &mut Request, resource: &str, terms: &Terms) {
    // xAPI 0.9 calls the agent `actor`.
    if let Some(actor) = request.query.get("actor").filter(|_| request.query.get("agent").is_none()) {
        request.query = request.query.with("agent", actor);
    }
    let registration = request.query.get("registration").filter(|id| is_given(id)).map(str::to_owned);
    let (known, mut seen) = (known_parameters(request, resource), HashSet::new());
    let query = &mut request.query.0;
    query.retain(|(name, value)| known.contains(&name.as_str()) && is_given(value) && seen.insert(name.clone()));
    for (name, value) in query.iter_mut() {
        match name.as_str() {
            "activityId" | "activity" => *value = terms.activity_named(value),
            "agent" => *value = modern_agent(value).unwrap_or_else(|| value.clone()),
            _ => {}
        }
    }
    match resource {
        // State that named no registration would be carried into a retake, which would then never report.
        "activities/state" => {
            query.push(("registration".into(), registration.unwrap_or(terms.enrolment.registration.to_string())))
        }
        "statements" if matches!(request.method.as_str(), "PUT" | "POST") => tidy_statements(request),
        _ => {}
    }
}

fn tidy_statements(request: &mut Request) {
    if request.query.get("statementId").and_then(crate::xapi::scalar::parse_uuid).is_none() {
        (request.method, request.query) = ("POST".into(), Default::default());
    }
    // A beacon's body is labelled as text.
    if request.media_type() != "multipart/mixed" {
        request.set_header("content-type", "application/json");
    }
}

/// Scripts print what they lack.
fn is_given(value: &str) -> bool {
    !["", "null", "undefined"].contains(&value)
}

fn modern_agent(written: &str) -> Option<String> {
    let mut agent: Value = json::parse(written.as_bytes()).ok()?;
    legacy::convert_agent(&mut agent);
    Some(agent.to_string())
}

/// The token in a header that a player made from the launch URL's `auth`, decoded or not, with or without
/// a `Basic` of its own before it.
pub fn token(authorization: &str) -> String {
    let decoded = percent_encoding::percent_decode_str(authorization).decode_utf8_lossy();
    decoded.trim().trim_start_matches("Basic+").rsplit(' ').next().unwrap_or_default().to_owned()
}
