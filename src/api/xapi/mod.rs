//! `/xapi`, the LRS's door. It answers on both ports, and never takes a cookie.

mod alternate;
mod documents;
mod parameters;
mod reading;
mod writing;

use serde_json::json;

use crate::error::{Error, Kind, Result};
use crate::http::{Params, Request, Response};
use crate::lrs;
use crate::people::keys;
use crate::runtime::{Caller, sessions};
use crate::store::Store;
use crate::text::say;
use crate::xapi::oauth::SignedRequest;
use crate::xapi::{Version, scalar};
use documents::Resource;

const VERSION_HEADER: &str = "x-experience-api-version";

/// A request whose caller and version are known.
struct Call<'a, 'b> {
    store: &'a Store,
    request: &'a mut Request<'b>,
    caller: Caller,
    version: Version,
}

pub fn handle(store: &Store, request: &mut Request) -> Response {
    let is_statements = request.segments.get(1).is_some_and(|resource| resource == "statements");
    let consistent_through = is_statements.then(|| lrs::consistent_through(store).ok()).flatten();
    let mut response = answer(store, request).unwrap_or_else(|error| Response::error(&error));
    if let Some(time) = consistent_through {
        response = response.with("X-Experience-API-Consistent-Through", scalar::format_timestamp(time));
    }
    let version = Version::from_header(request.header(VERSION_HEADER)).unwrap_or(Version::V2);
    let response =
        response.with_default("X-Experience-API-Version", version.header()).with("Cache-Control", "no-store");
    // A document may be HTML, and a form can lead a browser to it by the alternate syntax.
    response.with("Content-Security-Policy", "sandbox").with("X-Content-Type-Options", "nosniff").for_any_origin()
}

fn answer(store: &Store, request: &mut Request) -> Result<Response> {
    if request.method == "OPTIONS" {
        return Ok(Response::preflight(request));
    }
    let (signed_method, mut signed_parameters) = (request.method.clone(), request.query.clone());
    signed_parameters.0.extend(alternate::unwrap(request)?.0);
    request.query.0.retain(|(name, _)| !name.starts_with("oauth_"));
    let (resource, method) = (request.segments[1..].join("/"), request.method.replace("HEAD", "GET"));
    if (resource.as_str(), method.as_str()) == ("about", "GET") {
        return Ok(about(request));
    }
    let run: fn(Call) -> Result<Response> = match (resource.as_str(), method.as_str()) {
        ("statements", "GET") => reading::statements,
        ("statements", "PUT" | "POST") => writing::statements,
        ("agents", "GET") => reading::person,
        ("activities", "GET") => reading::activity,
        ("activities/state", "GET" | "PUT" | "POST" | "DELETE") => |call| documents::answer(call, Resource::State),
        ("activities/profile", "GET" | "PUT" | "POST" | "DELETE") => {
            |call| documents::answer(call, Resource::ActivityProfile)
        }
        ("agents/profile", "GET" | "PUT" | "POST" | "DELETE") => |call| documents::answer(call, Resource::AgentProfile),
        (
            "about" | "statements" | "agents" | "activities" | "activities/state" | "activities/profile"
            | "agents/profile",
            _,
        ) => {
            return Err(Kind::MethodNotAllowed.because(say!("error-method", method = method)));
        }
        _ => return Err(Kind::NotFound.because("xAPI has no such resource (Communication 2.0).")),
    };
    let version = Version::from_header(request.header(VERSION_HEADER))?;
    let caller = authenticate(store, request, &signed_method, &signed_parameters)?;
    if !caller.may_speak(version) {
        return Err(Version::refusal());
    }
    run(Call { store, request, caller, version })
}

/// Communication 2.8. It needs no credentials and no version. A 1.0.3 client may be told of 1.x alone.
fn about(request: &Request) -> Response {
    let asked = request.header(VERSION_HEADER).and_then(Version::released);
    let versions: &[_] = if asked == Some(Version::V1) { &[Version::V1] } else { &[Version::V1, Version::V2] };
    let all = json!({"https://kitbag.invalid/xapi/versions": [Version::V1.header(), Version::V2.header()]});
    let about =
        json!({"version": versions.iter().map(|version| version.header()).collect::<Vec<_>>(), "extensions": all});
    Response::json(200, &about).with("X-Experience-API-Version", asked.unwrap_or(Version::V2).header())
}

/// `method` and `parameters` are as they were sent, which is what an OAuth signature covers.
fn authenticate(store: &Store, request: &Request, method: &str, parameters: &Params) -> Result<Caller> {
    let url = format!("{}{}", request.origin(), request.path);
    if let Some(signed) = SignedRequest::find(method, &url, request.header("authorization"), &parameters.0)? {
        return keys::verify_signed(store, &signed).map(Caller::Key);
    }
    store.read(|db| {
        let key =
            request.basic_credentials().map(|(key, secret)| keys::verify(db, &key, &secret)).transpose()?.flatten();
        if let Some(key) = key {
            return Ok(Caller::Key(key));
        }
        let session = request.basic_token().map(|token| sessions::by_token(db, token)).transpose()?.flatten();
        session.map(|session| Caller::Token(session.into())).ok_or_else(unauthorized)
    })
}

fn unauthorized() -> Error {
    Kind::Unauthorized.because(
        "Send a key and its secret, by Basic or OAuth 1.0, or a session's token. `kitbag key add` makes a key.",
    )
}
