//! A title or a description in several languages.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::text::language;

/// Pairs of language tag and text, in the author's order. The tag is empty where none was given.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Text(pub Vec<(String, String)>);

impl Text {
    pub fn new(tag: &str, text: &str) -> Self {
        Self(if text.is_empty() { Vec::new() } else { vec![(tag.to_owned(), text.to_owned())] })
    }

    pub fn first(&self) -> &str {
        self.0.first().map_or("", |(_, text)| text)
    }

    /// The text for someone who reads `languages`; failing that, the first (Sandstone structure 7.1.1).
    pub fn best(&self, languages: &[String]) -> &str {
        let tags: Vec<_> = self.0.iter().map(|(tag, _)| tag.as_str()).collect();
        language::best(&tags, languages).map_or(self.first(), |index| &self.0[index].1)
    }

    pub fn get(&self, tag: &str) -> Option<&str> {
        self.0.iter().find(|(known, _)| known.eq_ignore_ascii_case(tag)).map(|(_, text)| text.as_str())
    }

    /// As an xAPI language map.
    pub fn to_map(&self) -> Value {
        let entry =
            |(tag, text): &(String, String)| (if language::is_tag(tag) { tag } else { "und" }.to_owned(), text.clone());
        self.0.iter().map(entry).collect()
    }
}
