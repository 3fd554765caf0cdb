//! The editions of xAPI that a request can speak.

use crate::error::{Error, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    V0_9,
    V0_95,
    V1,
    V2,
}

impl Version {
    /// Reads `X-Experience-API-Version`. Only 0.9 had no such header (Communication 3.3).
    pub fn from_header(header: Option<&str>) -> Result<Self> {
        match header.map(str::trim) {
            None | Some("0.9" | "0.90") => Ok(Self::V0_9),
            Some("0.95") => Ok(Self::V0_95),
            Some(text) => Self::released(text).ok_or_else(Self::refusal),
        }
    }

    /// `1.0`, `1.0.x`, `2.0` or `2.0.x`.
    pub fn released(text: &str) -> Option<Self> {
        let is_patch = |rest: &str| {
            let number = rest.strip_prefix('.').and_then(|rest| rest.split(['-', '+']).next());
            rest.is_empty() || number.is_some_and(|digits| digits.parse::<u32>().is_ok())
        };
        let matches = |prefix| text.strip_prefix(prefix).is_some_and(is_patch);
        [("1.0", Self::V1), ("2.0", Self::V2)].into_iter().find(|(prefix, _)| matches(*prefix)).map(|found| found.1)
    }

    pub fn refusal() -> Error {
        Error::invalid("Send the header X-Experience-API-Version with 1.0.3 or 2.0.0 (xAPI Communication 3.3).")
    }

    pub fn is_legacy(self) -> bool {
        self < Self::V1
    }

    pub fn header(self) -> &'static str {
        match self {
            Self::V0_9 => "0.9",
            Self::V0_95 => "0.95",
            Self::V1 => "1.0.3",
            Self::V2 => "2.0.0",
        }
    }

    /// The `version` of a statement that came without one (Data 2.4.10, IEEE 4.2.4.3).
    pub fn of_statements(self) -> &'static str {
        if self == Self::V2 { "2.0.0" } else { "1.0.0" }
    }
}
