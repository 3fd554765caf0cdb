//! The content port: course files and the one-time fetch URL. Nothing here takes a cookie.

use crate::catalog::folders;
use crate::error::{Kind, Result};
use crate::http::{Request, Response, serve_file};
use crate::runtime;
use crate::store::Store;
use crate::text::say;

pub fn handle(store: &Store, request: &Request) -> Response {
    answer(store, request).unwrap_or_else(|error| Response::error(&error))
}

fn answer(store: &Store, request: &Request) -> Result<Response> {
    let missing = || Kind::NotFound.because(say!("error-no-page"));
    // Someone who typed the wrong one of the two ports.
    let Some((first, rest)) = request.segments.split_first() else {
        return Ok(Response::see_other(&request.origins().app));
    };
    match (request.method.as_str(), first.as_str(), rest) {
        ("GET" | "HEAD", "files", [folder, ..]) => {
            Ok(serve_file(request, &folders::locate(store, rest).ok_or_else(missing)?, folder)?)
        }
        ("OPTIONS", "fetch", [_]) => Ok(Response::preflight(request).for_any_origin()),
        // Only POST, so that no cache or prefetch can use it up (cmi5 8.2.1).
        ("POST", "fetch", [secret]) => Ok(Response::json(200, &runtime::fetch_token(store, secret)?)
            .with("Cache-Control", "no-store")
            .for_any_origin()),
        (method, "files" | "fetch", [_, ..]) => {
            Err(Kind::MethodNotAllowed.because(say!("error-method", method = method)))
        }
        _ => Err(missing()),
    }
}
