//! The learner's preferences, an agent profile (11).

use serde_json::json;

use crate::text::language;
use crate::xapi::document::Document;

/// Quartz's name for the document, then that of the generations before it (2015 11).
pub const IDS: [&str; 2] = ["cmi5LearnerPreferences", "CMI5LearnerPreferences"];

pub struct Preferences {
    pub languages: Vec<String>,
    pub audio: bool,
}

impl Preferences {
    /// `None` unless the document has both properties, well formed (11.1, 11.2).
    pub fn read(document: &Document) -> Option<Self> {
        let object = document.as_object()?;
        let languages: Vec<_> =
            object["languagePreference"].as_str()?.split(',').map(|tag| tag.trim().to_owned()).collect();
        let audio = object["audioPreference"].as_str().filter(|audio| matches!(*audio, "on" | "off"))? == "on";
        languages.iter().all(|tag| language::is_tag(tag)).then_some(Self { languages, audio })
    }

    pub fn to_document(&self) -> Document {
        let audio = if self.audio { "on" } else { "off" };
        Document::from_json(&json!({"languagePreference": self.languages.join(","), "audioPreference": audio}))
    }
}
