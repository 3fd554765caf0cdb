//! What items refer to, and the URLs by which they launch it.

use std::collections::HashMap;

use super::manifest::Loose;
use crate::course::with_query;
use crate::text::xml::Element;

pub struct Resource<'a> {
    pub element: &'a Element,
    /// With every `xml:base` before it. Empty for one that only holds files.
    pub url: String,
}

impl Resource<'_> {
    /// Anything else is an asset, which is shown and says nothing.
    pub fn is_sco(&self) -> bool {
        self.element.value("scormType").eq_ignore_ascii_case("sco")
    }
}

#[derive(Default)]
pub struct Resources<'a> {
    pub all: Vec<Resource<'a>>,
    by_id: HashMap<&'a str, usize>,
    /// The manifests inside this one, by identifier.
    pub manifests: HashMap<&'a str, &'a Element>,
}

impl<'a> Resources<'a> {
    pub fn of(manifest: &'a Element) -> Self {
        let mut resources = Self::default();
        resources.gather(manifest);
        resources
    }

    fn gather(&mut self, manifest: &'a Element) {
        for list in manifest.parts("resources") {
            for element in list.parts("resource") {
                let url = resolve([manifest, list, element].map(|level| level.value("base")), element.value("href"));
                self.by_id.entry(element.value("identifier")).or_insert(self.all.len());
                self.all.push(Resource { element, url });
            }
        }
        for inner in manifest.parts("manifest") {
            self.manifests.insert(inner.value("identifier"), inner);
            self.gather(inner);
        }
    }

    pub fn get(&self, id: &str) -> Option<&Resource<'a>> {
        self.by_id.get(id).map(|index| &self.all[*index])
    }
}

/// CAM 3.4.3.1: each base is put before the next, unless that one is absolute.
fn resolve(bases: [&str; 3], href: &str) -> String {
    let join = |base: String, next: &str| {
        let is_absolute =
            next.starts_with("//") || next.split(['/', '?']).next().is_some_and(|start| start.contains(':'));
        match (base.trim_end_matches(['/', '\\']), next.trim_start_matches(['/', '\\'])) {
            _ if is_absolute => next.to_owned(),
            ("", relative) => relative.to_owned(),
            (folder, relative) => format!("{folder}/{relative}"),
        }
    };
    if href.is_empty() { String::new() } else { bases.into_iter().chain([href]).fold(String::new(), join) }
}

/// CAM 3.4.3.3: a query joins the URL's own, and a fragment gives way to the URL's own.
pub fn with_parameters(url: &str, parameters: &str) -> String {
    let parameters = parameters.trim_start_matches(['?', '&']);
    let (query, fragment) = parameters.split_at(parameters.find('#').unwrap_or(parameters.len()));
    let url = if query.is_empty() { url.to_owned() } else { with_query(url, query) };
    if url.contains('#') { url } else { url + fragment }
}
