//! What in a package will fail with no internet, or in today's browsers. It only reads the files.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use regex_lite::Regex;

use super::{FileList, plain};
use crate::error::Result;
use crate::text::{Message, encoding, excerpt, file_key, say};

/// Further files are only counted.
const MOST_NAMED: usize = 50;
/// How far before and after its `//` an address is looked at.
const REACH: usize = 400;

const LOADING_TAGS: &[&str] = &["script", "img", "iframe", "frame", "video", "audio", "source", "track", "embed"];
const LOADING_LINKS: &[&str] = &["stylesheet", "preload", "icon"];
const LOADED_FILES: &[&str] = &[
    "js", "mjs", "css", "woff", "woff2", "ttf", "otf", "eot", "mp4", "m4v", "webm", "ogv", "m3u8", "mp3", "m4a", "ogg",
    "wav", "vtt", "png", "jpg", "jpeg", "gif", "svg", "webp", "swf",
];

/// `load` gives a file, or as much of its start as is worth searching.
pub fn check(files: &FileList, load: impl Fn(&str) -> Result<Vec<u8>>) -> Result<Vec<Message>> {
    let mut warnings = Vec::new();
    for path in files.iter().filter(|path| plain::is_page(path) || has_extension(path, &["css", "js", "mjs", "json"])) {
        let hosts = Vec::from_iter(hosts(&searchable(&load(path)?, plain::is_page(path))));
        if !hosts.is_empty() {
            warnings.push(say!("offline-hosts", file = path, hosts = excerpt(&hosts.join(", "))));
        }
    }
    if warnings.len() > MOST_NAMED {
        let count = warnings.split_off(MOST_NAMED).len();
        warnings.push(say!("offline-more", count = count));
    }
    let flash: Vec<_> = files.iter().filter(|path| has_extension(path, &["swf", "flv"])).map(String::as_str).collect();
    if !flash.is_empty() {
        warnings.push(say!("offline-flash", count = flash.len(), files = excerpt(&flash.join(", "))));
    }
    Ok(warnings)
}

fn has_extension(path: &str, extensions: &[&str]) -> bool {
    path.rsplit_once('.').is_some_and(|(_, extension)| extensions.contains(&&*file_key(extension)))
}

/// Without JSON's escaped slashes, or a page's comments. Addresses are ASCII, so only UTF-16 needs decoding.
fn searchable(bytes: &[u8], is_page: bool) -> String {
    let is_wide = bytes.iter().take(4).any(|byte| *byte == 0);
    let text = if is_wide { encoding::decode(bytes, None).text.into() } else { String::from_utf8_lossy(bytes) };
    let text = text.replace("\\/", "/");
    if !is_page {
        return text;
    }
    // Old pages wrap their scripts in a comment, which ends in `//-->` and hides nothing.
    let shown = |piece| match str::split_once(piece, "-->") {
        Some((comment, rest)) if !comment.trim_end().ends_with("//") => rest,
        _ => piece,
    };
    text.split("<!--").map(shown).collect()
}

fn hosts(text: &str) -> BTreeSet<String> {
    let host_at = |at: usize| {
        let after = &text[at + 2..text.floor_char_boundary(at + REACH)];
        let address = after.split(['"', '\'', '`', ')', '>', '\\', ' ', '\n']).next()?;
        let host = address.split(['/', ':', '?', '#']).next().filter(|host| is_other_host(host))?;
        let before = text[text.ceil_char_boundary(at.saturating_sub(REACH))..at].to_ascii_lowercase();
        let before = before.strip_suffix("https:").or(before.strip_suffix("http:")).unwrap_or(&before);
        is_loaded(before, address, after).then(|| host.to_ascii_lowercase())
    };
    memchr::memmem::find_iter(text.as_bytes(), "//").filter_map(host_at).collect()
}

fn is_other_host(host: &str) -> bool {
    let is_label = |label: &str| !label.is_empty() && label.chars().all(|c| c.is_alphanumeric() || c == '-');
    host.contains('.') && host.split('.').all(is_label) && !host.starts_with("127.")
}

/// Whether the browser fetches an address by itself. A link, a namespace or an activity's id is only named.
fn is_loaded(before: &str, address: &str, after: &str) -> bool {
    static LOADER: LazyLock<Option<Regex>> = LazyLock::new(|| {
        Regex::new(
            r"(\burl\(|@import|\bimport\(?|\bfrom|getscript\(|fetch\(|(\bsrc|srcset|endpoint).?\s*[=:]|poster=)$",
        )
        .ok()
    });
    let lead = before.trim_end_matches(['"', '\'', '`', '\\', ' ']);
    let is_quoted = before.ends_with(['"', '\'', '`']);
    let tag = before.rsplit_once('<').map(|(_, tag)| tag).filter(|tag| !tag.contains('>') && lead.ends_with('='));
    match tag.and_then(|tag| Some((tag.split_whitespace().next()?, tag))) {
        Some(("a" | "area", _)) => false,
        Some(("link", tag)) => {
            let whole = tag.to_owned() + &after.split('>').next().unwrap_or_default().to_ascii_lowercase();
            LOADING_LINKS.iter().any(|relation| whole.contains(relation))
        }
        Some(("object", _)) => lead.ends_with("data="),
        Some((name, _)) if LOADING_TAGS.contains(&name) && lead.ends_with("src=") => true,
        _ if !is_quoted && !lead.ends_with("url(") => false,
        _ => {
            let path = address.split(['?', '#']).next().and_then(|address| address.split_once('/'));
            let end = &lead[lead.ceil_char_boundary(lead.len().saturating_sub(16))..];
            path.is_some_and(|(_, path)| has_extension(path, LOADED_FILES))
                || LOADER.as_ref().is_some_and(|loader| loader.is_match(end))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(text: &str) -> Vec<String> {
        hosts(&searchable(text.as_bytes(), true)).into_iter().collect()
    }

    #[test]
    fn what_a_browser_would_fetch_is_found() {
        for text in [
            r#"<script defer src="https://far.example/a"></script>"#,
            "<SCRIPT SRC=//FAR.example:8080/a></SCRIPT>",
            r#"<link href="https://far.example/css?family=Lato" rel="stylesheet">"#,
            "<iframe\n src = 'http://far.example/embed/1'>",
            r#"<video poster="https://far.example/p">"#,
            r#"<object data="https://far.example/p">"#,
            r#"<a style="background: url(//far.example/p)">"#,
            "@font-face { src: url( https://far.example/f ) }",
            "@import 'https://far.example/s';",
            "script.src = 'https://far.example/api';",
            r#"import { a } from "https://far.example/a";"#,
            r#"{"film": "https:\/\/far.example\/a.mp4?t=1"}"#,
            r#"{"_endpoint": "https://far.example/xapi"}"#,
            "<script><!--\nload('http://far.example/é.js')\n//--></script>",
        ] {
            assert_eq!(found(text), ["far.example"], "{text}");
        }
    }

    #[test]
    fn what_is_only_named_is_not() {
        for text in [
            r#"<a href="https://far.example/a.mp4">Watch</a>"#,
            r#"<html xmlns="http://www.w3.org/1999/xhtml"><link rel="canonical" href="https://far.example/">"#,
            r#"<!-- <script src="https://far.example/a.js"></script> -->"#,
            "// Taken from https://far.example/a.js (https://far.example/b.js)\n//window.close()",
            r#"verb = {id: "http://adlnet.gov/expapi/verbs/passed"}"#,
            r#"<script src="lib//a.js"></script><img src="http://127.0.0.1/a.png"> //"#,
        ] {
            assert_eq!(found(text), [""; 0], "{text}");
        }
    }
}
