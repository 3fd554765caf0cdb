//! Finds things in a manifest. Tools mix the editions' namespaces and spellings, so neither namespace nor case counts.

use crate::text::xml::Element;

pub trait Loose {
    fn is(&self, name: &str) -> bool;

    fn parts(&self, name: &str) -> impl Iterator<Item = &Element>;

    /// An attribute's trimmed value, which is empty if it is absent.
    fn value(&self, name: &str) -> &str;

    /// Itself and all inside it, in document order.
    fn descendants(&self) -> Vec<&Element>;

    fn part(&self, name: &str) -> Option<&Element> {
        self.parts(name).next()
    }

    fn text_of(&self, name: &str) -> String {
        self.part(name).map(Element::text).unwrap_or_default()
    }

    /// An `xs:boolean` attribute.
    fn flag(&self, name: &str) -> Option<bool> {
        match &*self.value(name).to_lowercase() {
            "true" | "1" => Some(true),
            "false" | "0" => Some(false),
            _ => None,
        }
    }
}

impl Loose for Element {
    fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    fn parts(&self, name: &str) -> impl Iterator<Item = &Element> {
        self.elements().filter(move |child| child.is(name))
    }

    fn value(&self, name: &str) -> &str {
        let found = self.attributes.iter().find(|attribute| attribute.name.eq_ignore_ascii_case(name));
        found.map_or("", |attribute| attribute.value.trim())
    }

    fn descendants(&self) -> Vec<&Element> {
        [self].into_iter().chain(self.elements().flat_map(Loose::descendants)).collect()
    }
}

/// The one that `default` names, or else the first.
pub fn default_organization(manifest: &Element) -> Option<&Element> {
    let all = manifest.part("organizations")?;
    let named = all.parts("organization").find(|one| one.value("identifier") == all.value("default"));
    named.or_else(|| all.part("organization"))
}
