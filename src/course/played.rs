//! The settings of a unit that runs in Kitbag's player: AICC, SCORM, or plain material.

use serde::{Deserialize, Serialize};

use super::{MoveOn, Runtime, Unit};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Played {
    /// `Aicc`, `Scorm12`, `Scorm2004` or `Web`.
    pub runtime: Runtime,
    /// A unit that does not report is completed when the learner closes it (CMI001 4.5).
    pub reports: bool,
    /// A raw score; in SCORM 2004 a scaled one.
    pub mastery: Option<f64>,
    pub max_score: Option<f64>,
    pub max_millis: Option<i64>,
    /// As the API spells it, such as `exit,no message`.
    pub time_limit_action: Option<String>,
    /// SCORM 2004.
    pub completion_threshold: Option<f64>,
    /// SCORM 2004: an attempt that ends with no completion status stays incomplete.
    pub completion_set_by_content: bool,
    /// SCORM 2004: the ids that `cmi.objectives` starts with, and the stores of `adl.data`.
    #[serde(default)]
    pub objectives: Vec<String>,
    #[serde(default)]
    pub stores: Vec<DataStore>,
    /// The rest are AICC's (CMI001 3.4), and empty where not given.
    pub web_launch: String,
    pub password: String,
    pub command_line: String,
    pub system_vendor: String,
}

/// Text that several units of a course share (SCORM 2004 4th edition, RTE 4.3).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DataStore {
    pub id: String,
    pub can_read: bool,
    pub can_write: bool,
}

impl Played {
    pub fn new(runtime: Runtime) -> Self {
        Self {
            runtime,
            reports: true,
            mastery: None,
            max_score: None,
            max_millis: None,
            time_limit_action: None,
            completion_threshold: None,
            completion_set_by_content: false,
            objectives: Vec::new(),
            stores: Vec::new(),
            web_launch: String::new(),
            password: String::new(),
            command_line: String::new(),
            system_vendor: String::new(),
        }
    }
}

impl Unit {
    /// Its launch data goes in `launch_parameters`.
    pub fn played(url: &str, played: Played) -> Self {
        Self { move_on: MoveOn::CompletedOrPassed, played: Some(Box::new(played)), ..Self::new(url) }
    }

    /// Whether it is a program, which only `kitbag run` starts. Tools fill in the command line of web units too.
    pub fn is_native(&self) -> bool {
        let path = self.url.split(['?', '#']).next().unwrap_or_default().to_lowercase();
        let ends_with = |endings: &[&str]| endings.iter().any(|ending| path.ends_with(ending));
        let is_web =
            path.starts_with("http:") || path.starts_with("https:") || ends_with(&[".htm", ".html", ".xhtml", ".pdf"]);
        let is_program =
            |played: &Played| !played.command_line.is_empty() || ends_with(&[".exe", ".com", ".bat", ".cmd", ".sh"]);
        !is_web && self.played.as_ref().is_some_and(|played| played.runtime == Runtime::Aicc && is_program(played))
    }
}
