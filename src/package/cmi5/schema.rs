//! Checks an element's attributes and children as the schemas' complex types would.

use super::reader::Reader;
use crate::text::say;
use crate::text::xml::{Element, Node};

/// One step of an `xs:sequence`: any of `names`, at least `min` and at most `max` times.
pub struct Step {
    names: &'static [&'static str],
    min: usize,
    max: usize,
    /// The reader can do without the element, so its absence can be repaired.
    dispensable: bool,
}

impl Step {
    pub const fn one(names: &'static [&'static str]) -> Self {
        Self { names, min: 1, max: 1, dispensable: false }
    }

    pub const fn dispensable(names: &'static [&'static str]) -> Self {
        Self { dispensable: true, ..Self::one(names) }
    }

    pub const fn optional(names: &'static [&'static str]) -> Self {
        Self { min: 0, ..Self::one(names) }
    }

    pub const fn many(self) -> Self {
        Self { max: usize::MAX, ..self }
    }
}

#[derive(Clone, Copy)]
pub struct Shape<'a> {
    pub attributes: &'a [&'static str],
    pub steps: &'a [Step],
    pub ordered: bool,
    /// Elements and attributes of other namespaces are allowed, the elements last.
    pub extensible: bool,
    pub holds_text: bool,
}

impl<'a> Shape<'a> {
    pub fn new(attributes: &'a [&'static str], steps: &'a [Step]) -> Self {
        Self { attributes, steps, ordered: true, extensible: true, holds_text: false }
    }

    pub fn closed(self) -> Self {
        Self { extensible: false, ..self }
    }

    pub fn of_text(attributes: &'a [&'static str]) -> Self {
        Self { holds_text: true, ..Self::new(attributes, &[]) }
    }
}

pub const SCHEMA_INSTANCE: &str = "http://www.w3.org/2001/XMLSchema-instance";

impl Reader<'_> {
    /// Reports each departure from `shape`, and puts right the names whose meaning is plain, so that
    /// reading can go on.
    pub fn conform(&mut self, element: &mut Element, shape: Shape) {
        self.conform_attributes(element, shape);
        self.conform_names(element, shape);
        self.conform_sequence(element, shape);
        if !shape.holds_text && !element.text().is_empty() {
            self.findings.repair(element.line, say!("schema-text", element = &element.name), say!("repair-ignored"));
        }
    }

    fn conform_attributes(&mut self, element: &mut Element, shape: Shape) {
        for attribute in &mut element.attributes {
            let is_foreign = !attribute.namespace.is_empty() && attribute.namespace != element.namespace;
            let is_known = attribute.namespace.is_empty() && shape.attributes.contains(&attribute.name.as_str());
            if is_known || (is_foreign && shape.extensible) || attribute.namespace == SCHEMA_INSTANCE {
                continue;
            }
            let cause = say!("schema-attribute", name = &attribute.name, element = &element.name);
            let meant = alike(shape.attributes.iter().copied(), &attribute.name).filter(|_| !is_foreign);
            self.findings.repair(
                element.line,
                cause,
                meant.map_or(say!("repair-ignored"), |name| say!("repair-read-as", value = name)),
            );
            if let Some(name) = meant {
                (attribute.namespace, attribute.name) = (String::new(), name.to_owned());
            }
        }
    }

    fn conform_names(&mut self, element: &mut Element, shape: Shape) {
        let names = || shape.steps.iter().flat_map(|step| step.names).copied();
        for node in std::mem::take(&mut element.children) {
            let Node::Element(mut child) = node else {
                element.children.push(node);
                continue;
            };
            let is_foreign = !child.namespace.is_empty() && child.namespace != element.namespace;
            let is_known = child.namespace == element.namespace && names().any(|name| name == child.name);
            if is_known || (is_foreign && shape.extensible && !shape.holds_text) {
                element.push(child);
                continue;
            }
            let cause = say!("schema-element", name = &child.name, element = &element.name);
            if let Some(name) = alike(names(), &child.name).filter(|_| !is_foreign) {
                self.findings.repair(child.line, cause, say!("repair-read-as", value = name));
                (child.namespace, child.name) = (element.namespace.clone(), name.to_owned());
                element.push(child);
            } else if let Some(name) = alike(shape.attributes.iter().copied(), &child.name).filter(|_| !is_foreign) {
                // Such as `<moveOn>`: to ignore it would be to read the unit as NotApplicable.
                let agrees = element.attribute(name).is_none_or(|value| value == child.text());
                self.findings.note(child.line, cause, agrees.then(|| say!("repair-as-attribute", name = name)));
                element.set(name, child.text());
            } else {
                // An unknown element with elements inside may hold units, which must not vanish.
                self.findings.note(
                    child.line,
                    cause,
                    child.elements().next().is_none().then(|| say!("repair-ignored")),
                );
            }
        }
    }

    fn conform_sequence(&mut self, element: &Element, shape: Shape) {
        let mut counts = vec![0; shape.steps.len() + 1];
        let mut furthest: Option<(usize, &str)> = None;
        for child in element.elements() {
            let is_step =
                |step: &Step| child.namespace == element.namespace && step.names.contains(&child.name.as_str());
            let index = shape.steps.iter().position(is_step).unwrap_or(shape.steps.len());
            counts[index] += 1;
            if shape.steps.get(index).is_some_and(|step| counts[index] > step.max) {
                self.findings.fault(child.line, say!("schema-repeated", name = &child.name, element = &element.name));
            }
            match furthest {
                Some((reached, later)) if shape.ordered && index < reached => {
                    self.findings.repair(
                        child.line,
                        say!("schema-order", name = &child.name, later = later),
                        say!("repair-order"),
                    );
                }
                _ => furthest = Some((index, &child.name)),
            }
        }
        for (step, _) in shape.steps.iter().zip(counts).filter(|(step, count)| *count < step.min) {
            let cause = say!("schema-missing", name = step.names.join("> / <"), element = &element.name);
            self.findings.note(element.line, cause, step.dispensable.then(|| say!("repair-left-empty")));
        }
    }
}

/// The one of `names` that `written` differs from only in case, spaces or punctuation.
pub fn alike(mut names: impl Iterator<Item = &'static str>, written: &str) -> Option<&'static str> {
    let letters =
        |text: &str| text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect::<String>();
    let written = letters(written);
    names.find(|name| letters(name) == written)
}
