//! Files that never change, streamed from disk with ranges (RFC 9110 §14).

use std::fs::File;
use std::io::{self, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;

use super::{Request, Response};
use crate::xapi::document::names_etag;

/// No charset is added: a course's own pages declare theirs, and it is not always UTF-8.
pub fn media_type(path: &Path) -> &'static str {
    match path.extension().and_then(|extension| extension.to_str()).map(str::to_ascii_lowercase).as_deref() {
        // mime_guess has older names for these, which browsers refuse in places.
        Some("js" | "mjs") => "text/javascript",
        Some("m4a") => "audio/mp4",
        Some("m4v") => "video/mp4",
        Some("woff") => "font/woff",
        Some("otf") => "font/otf",
        _ => mime_guess::from_path(path).first_raw().unwrap_or("application/octet-stream"),
    }
}

/// `version` must change whenever the content at this URL could.
pub fn serve_file(request: &Request, path: &Path, version: &str) -> io::Result<Response> {
    let mut file = File::open(path)?;
    let length = file.metadata()?.len();
    let etag = format!("\"{version}-{length:x}\"");
    let is_current = request.header("if-range").is_none_or(|tag| tag == etag);
    let response = match request.header("range").filter(|_| is_current).and_then(|header| range(header, length)) {
        _ if request.header("if-none-match").is_some_and(|header| names_etag(header, &etag)) => Response::empty(304),
        None => Response::stream(media_type(path), file, length),
        Some(range) if range.is_empty() => {
            return Ok(Response::empty(416).with("Content-Range", format!("bytes */{length}")));
        }
        Some(Range { start, end }) => {
            file.seek(SeekFrom::Start(start))?;
            let part = Response::stream(media_type(path), file, end - start).with_status(206);
            part.with("Content-Range", format!("bytes {start}-{}/{length}", end - 1))
        }
    };
    Ok(response
        .with("ETag", etag)
        .with("Accept-Ranges", "bytes")
        .with("Cache-Control", "public, max-age=31536000, immutable"))
}

/// `None` for a header to ignore, as one with several ranges may be; empty if it lies outside the file.
fn range(header: &str, length: u64) -> Option<Range<u64>> {
    let (first, last) = header.trim().strip_prefix("bytes=")?.split_once('-')?;
    match (first.trim(), last.trim()) {
        ("", suffix) => Some(length.saturating_sub(suffix.parse().ok()?)..length),
        (first, "") => Some(first.parse().ok()?..length),
        (first, last) => {
            let (first, last): (u64, u64) = (first.parse().ok()?, last.parse().ok()?);
            (first <= last).then(|| first..last.saturating_add(1).min(length))
        }
    }
}
