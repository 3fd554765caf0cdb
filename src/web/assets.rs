//! The stylesheet, the script and the icon, from inside the binary.

use std::path::Path;

use rust_embed::Embed;

use crate::http::{Request, Response, media_type};

#[derive(Embed)]
#[folder = "assets/static"]
struct Assets;

/// The URL changes with the content, so browsers may keep it for good.
pub fn url(name: &str) -> String {
    let hash = Assets::get(name).map(|file| hex::encode(&file.metadata.sha256_hash()[..6]));
    format!("/static/{name}?{}", hash.unwrap_or_default())
}

pub fn serve(request: &Request) -> Option<Response> {
    let name = request.path.strip_prefix("/static/")?;
    let response = Response::bytes(media_type(Path::new(name)), Assets::get(name)?.data);
    Some(response.with("Cache-Control", "public, max-age=31536000, immutable"))
}
