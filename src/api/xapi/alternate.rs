//! The alternate request syntax, in which a POST's form stands for a whole request (Communication 1.3).

use super::VERSION_HEADER;
use crate::error::{Error, Result};
use crate::http::{Params, Request};
use crate::limits::{self, ALTERNATE_FIELDS};
use crate::xapi::Version;

const HEADERS: [&str; 6] =
    ["authorization", VERSION_HEADER, "content-type", "content-length", "if-match", "if-none-match"];

/// Turns such a request into the one that it stands for, and returns its form. Any other stays as it is.
pub fn unwrap(request: &mut Request) -> Result<Params> {
    let Some(method) = request.query.get("method").map(str::to_owned) else { return Ok(Params::default()) };
    if request.method != "POST" || request.query.0.iter().filter(|(name, _)| !name.starts_with("oauth_")).count() > 1 {
        return Err(refusal("must be a POST, with `method` as its only query parameter"));
    }
    let form = read_form(request)?;
    if form.get("content").is_none() && matches!(method.as_str(), "PUT" | "POST") {
        return Err(refusal("must carry its body in a form parameter named `content`"));
    }
    (request.method, request.query) = (method, Params::default());
    request.set_header("content-type", "application/json");
    request.set_body(form.text("content").into());
    for (name, value) in form.0.iter().filter(|(name, _)| name != "content") {
        match HEADERS.contains(&name.to_ascii_lowercase().as_str()) {
            true if !value.bytes().all(|byte| matches!(byte, b' '..=b'~')) => {
                return Err(refusal(&format!("must have only printable ASCII in `{name}`, which stands for a header")));
            }
            true => request.set_header(name, value),
            false => request.query.0.push((name.clone(), value.clone())),
        }
    }
    if request.header(VERSION_HEADER).and_then(Version::released) == Some(Version::V2) {
        return Err(Error::invalid(
            "xAPI 2.0.0 has no alternate request syntax. Send the request as it is, or as 1.0.3.",
        ));
    }
    Ok(form)
}

fn read_form(request: &mut Request) -> Result<Params> {
    // Browsers that need this syntax label the form text/plain, or not at all.
    if !["application/x-www-form-urlencoded", "text/plain", ""].contains(&request.media_type().as_str()) {
        return Err(refusal("must have a body of type application/x-www-form-urlencoded"));
    }
    let body = request.bytes(limits::STATEMENTS_BODY)?;
    // A parsed field takes far more memory than its text.
    if body.split(|byte| *byte == b'&').nth(ALTERNATE_FIELDS).is_some() {
        return Err(refusal(&format!("must keep within the limit of {ALTERNATE_FIELDS} form parameters")));
    }
    Ok(Params::parse(&body))
}

fn refusal(rule: &str) -> Error {
    Error::invalid(format!("A request in the alternate syntax {rule} (Communication 1.3)."))
}
