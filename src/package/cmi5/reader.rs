//! The state of one reading, and the rules for values that every generation shares.

use std::collections::HashMap;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::schema::alike;
use crate::cmi5::{Generation, LAUNCH_PARAMETERS};
use crate::course::{Location, Runtime, Standard, derive_id};
use crate::package::{FileList, Findings};
use crate::text::xml::Element;
use crate::text::{excerpt, say};
use crate::xapi::Iri;

/// What RFC 1738 §2.2 calls unsafe, short of what real tools write and every browser takes.
const UNSAFE: &[char] = &[' ', '"', '<', '>', '\\', '\t', '\n'];
const ESCAPED: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>');

pub struct Reader<'a> {
    pub findings: Findings,
    pub standard: Standard,
    pub runtime: Runtime,
    /// Sets this course's derived ids apart from every other's.
    pub id_scope: String,
    files: Option<&'a FileList>,
    first_lines: HashMap<(&'static str, Iri), usize>,
    remote_units: usize,
}

impl<'a> Reader<'a> {
    pub fn new(findings: Findings, files: Option<&'a FileList>, standard: Standard, runtime: Runtime) -> Self {
        Self {
            findings,
            standard,
            runtime,
            id_scope: String::new(),
            files,
            first_lines: HashMap::new(),
            remote_units: 0,
        }
    }

    pub fn derive_iri(&self, kind: &str, seed: &str) -> Iri {
        Iri::mint("id", derive_id(&[kind, &self.id_scope, seed]))
    }

    /// 13.1.2 to 13.1.4: an id is unique within the structure. A repeat is no plain slip for an
    /// objective, since references could mean either.
    pub fn unique(&mut self, kind: &'static str, id: Iri, line: usize) -> Iri {
        let family = if kind == "objective" { kind } else { "item" };
        let Some(first) = self.first_lines.get(&(family, id.clone())).copied() else {
            self.first_lines.insert((family, id.clone()), line);
            return id;
        };
        let fresh = (2..).map(|count| self.derive_iri(kind, &format!("{id} {count}")));
        let fresh = fresh.take(10_000).find(|fresh| !self.first_lines.contains_key(&(family, fresh.clone())));
        let repair = fresh.as_ref().filter(|_| kind != "objective").map(|fresh| say!("repair-id", id = &**fresh));
        self.findings.note(line, say!("cmi5-id-repeated", id = &*id, first = first), repair);
        let fresh = fresh.unwrap_or(id);
        self.first_lines.insert((family, fresh.clone()), line);
        fresh
    }

    /// An attribute that must be one of `allowed`; `None` if it is absent or beyond repair.
    pub fn choice(&mut self, element: &Element, name: &str, allowed: &[&'static str]) -> Option<&'static str> {
        let written = element.attribute(name)?;
        let meant = alike(allowed.iter().copied(), written);
        if meant != Some(written) {
            let cause = say!("schema-value", name = name, value = excerpt(written), allowed = allowed.join(", "));
            self.findings.note(element.line, cause, meant.map(|value| say!("repair-read-as", value = value)));
        }
        meant
    }

    /// 8.1, 13.1.4 and 14.1.
    pub fn url(&mut self, element: Option<&Element>) -> String {
        let Some(element) = element else { return String::new() };
        let (mut url, line) = (element.text(), element.line);
        if url.is_empty() {
            self.findings.fault(line, say!("url-empty"));
            return url;
        }
        if url.contains(UNSAFE) {
            let escaped = utf8_percent_encode(&url.replace('\\', "/"), ESCAPED).to_string();
            self.findings.repair(
                line,
                say!("url-unsafe", url = excerpt(&url)),
                say!("repair-read-as", value = &escaped),
            );
            url = escaped;
        }
        if let Some(name) = reserved_parameter(&url, self.runtime) {
            self.findings.fault(line, say!("url-reserved", name = name));
        }
        match Location::of(&url) {
            Ok(Location::File(path)) => return self.packaged(url, &path, line),
            Ok(Location::Web) if self.remote_units == 0 => {
                self.remote_units += 1;
                self.findings.warn(line, say!("url-remote", url = excerpt(&url)));
            }
            Ok(_) => {}
            Err(cause) => self.findings.fault(line, cause),
        }
        url
    }

    fn packaged(&mut self, url: String, path: &str, line: usize) -> String {
        let Some(files) = self.files else {
            self.findings.fault(line, say!("url-relative-alone", url = &url));
            return url;
        };
        if files.contains(path) {
            return url;
        }
        let lower = path.to_lowercase();
        let tail = &url[url.find(['?', '#']).unwrap_or(url.len())..];
        let meant = files.iter().find(|file| file.to_lowercase() == lower).map(|file| file_url(file) + tail);
        let repair = meant.as_ref().map(|meant| say!("repair-read-as", value = meant));
        self.findings.note(line, say!("url-missing-file", path = path), repair);
        meant.unwrap_or(url)
    }
}

/// The relative URL of a package's file.
pub fn file_url(path: &str) -> String {
    path.split('/').map(crate::xapi::oauth::encode).collect::<Vec<_>>().join("/")
}

/// A launch parameter's name that the unit's own query string already uses (8.1).
pub fn reserved_parameter(url: &str, runtime: Runtime) -> Option<String> {
    let reserved = LAUNCH_PARAMETERS[usize::from(!Generation::of(runtime).has_launch_data)];
    let query = url.split('#').next()?.split_once('?')?.1;
    url::form_urlencoded::parse(query.as_bytes())
        .map(|(name, _)| name.into_owned())
        .find(|name| reserved.contains(&name.as_str()))
}
