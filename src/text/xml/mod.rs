//! XML as a tree with namespaces resolved and line numbers kept.

mod read;
mod write;

use serde::{Deserialize, Serialize};

pub use read::{Document, Malformed, declared_encoding, parse};
pub use write::{document, is_xml_character};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Element {
    pub namespace: String,
    pub name: String,
    pub attributes: Vec<Attribute>,
    pub children: Vec<Node>,
    #[serde(skip)]
    pub line: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Attribute {
    pub namespace: String,
    pub name: String,
    pub value: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Node {
    Text(String),
    Element(Element),
}

/// Where an element stood is no part of what it says.
impl PartialEq for Element {
    fn eq(&self, other: &Self) -> bool {
        (&self.namespace, &self.name, &self.attributes, &self.children)
            == (&other.namespace, &other.name, &other.attributes, &other.children)
    }
}

impl Element {
    pub fn new(namespace: &str, name: &str) -> Self {
        Self { namespace: namespace.to_owned(), name: name.to_owned(), ..Self::default() }
    }

    /// The trimmed value of an attribute that has no namespace.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|attribute| attribute.name == name && attribute.namespace.is_empty());
        found.map(|attribute| attribute.value.trim())
    }

    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        self.children.iter().filter_map(|node| match node {
            Node::Element(element) => Some(element),
            Node::Text(_) => None,
        })
    }

    /// The child elements of this name in this element's own namespace.
    pub fn all(&self, name: &str) -> impl Iterator<Item = &Element> {
        self.elements().filter(move |child| child.name == name && child.namespace == self.namespace)
    }

    pub fn child(&self, name: &str) -> Option<&Element> {
        self.all(name).next()
    }

    /// The element's own text, trimmed.
    pub fn text(&self) -> String {
        let pieces = self.children.iter().filter_map(|node| match node {
            Node::Text(text) => Some(text.as_str()),
            Node::Element(_) => None,
        });
        pieces.collect::<String>().trim().to_owned()
    }

    /// The text, or the markup where the element holds elements.
    pub fn content(&self) -> String {
        if self.elements().next().is_none() { self.text() } else { write::inner(self).trim().to_owned() }
    }

    pub fn set(&mut self, name: &str, value: impl Into<String>) {
        self.attributes.push(Attribute { namespace: String::new(), name: name.to_owned(), value: value.into() });
    }

    pub fn push(&mut self, child: Element) {
        self.children.push(Node::Element(child));
    }

    pub fn push_text(&mut self, text: &str) {
        match self.children.last_mut() {
            Some(Node::Text(last)) => last.push_str(text),
            _ if text.is_empty() => {}
            _ => self.children.push(Node::Text(text.to_owned())),
        }
    }

    /// Adds `<name>text</name>` in this element's own namespace.
    pub fn push_leaf(&mut self, name: &str, text: &str) {
        let mut leaf = Element::new(&self.namespace, name);
        leaf.push_text(text);
        self.push(leaf);
    }
}
