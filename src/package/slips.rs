//! Slips that make a descriptor ill-formed XML, and leave its meaning plain.

use std::collections::BTreeSet;

use regex_lite::Regex;

use crate::text::{encoding, xml};

/// The text without control characters, undeclared prefixes, or anything after the root. Lines keep their numbers.
pub fn mend(bytes: &[u8]) -> Option<String> {
    let text = encoding::decode(bytes, xml::declared_encoding(bytes)).text;
    // PowerPoint breaks a title's lines with a vertical tab.
    let text = text.replace(|character| !xml::is_xml_character(character), " ");
    let starts = Regex::new(r"(?s)<!--.*?-->|<([A-Za-z_][\w.:-]*)").ok()?;
    let root = starts.captures_iter(&text).find_map(|found| found.get(1))?;
    let (head, rest) = text.split_at(root.end());
    let end_tag = format!("</{}>", root.as_str());
    let inside = &rest[..rest.rfind(&end_tag)?];
    Some(format!("{head}{}{inside}{end_tag}", missing_declarations(&text, inside.split('>').next()?)?))
}

fn missing_declarations(text: &str, root_attributes: &str) -> Option<String> {
    let uses = Regex::new(r"<([A-Za-z_][\w.-]*):|\s([A-Za-z_][\w.-]*):[\w.-]+\s*=").ok()?;
    let mut prefixes: BTreeSet<_> =
        uses.captures_iter(text).filter_map(|found| Some(found.get(1).or(found.get(2))?.as_str())).collect();
    let words = root_attributes.split(|character: char| character == '=' || character.is_whitespace());
    for declared in words.filter_map(|word| word.strip_prefix("xmlns:")).chain(["xml", "xmlns"]) {
        prefixes.remove(declared);
    }
    Some(prefixes.iter().map(|prefix| format!(" xmlns:{prefix}='undeclared/{prefix}'")).collect())
}
