//! Words for people, kept apart from their language until they are shown.

use std::borrow::Cow;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::Locale;

/// A message from `assets/locales`, with its arguments: `say!("removed", name = name)`.
macro_rules! say {
    ($id:literal $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::text::Message::new($id)$(.with(stringify!($name), $value))*
    };
}
pub(crate) use say;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Message {
    Number(i64),
    /// Shown as it is: users' own text, and protocol errors that only programmers read.
    Plain(String),
    Translated {
        id: Cow<'static, str>,
        arguments: Vec<(Cow<'static, str>, Message)>,
    },
}

impl Message {
    pub fn new(id: &'static str) -> Self {
        Self::Translated { id: id.into(), arguments: Vec::new() }
    }

    pub fn with(mut self, name: &'static str, value: impl Into<Message>) -> Self {
        if let Self::Translated { arguments, .. } = &mut self {
            arguments.push((name.into(), value.into()));
        }
        self
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self::Plain(text)
    }
}

impl From<&String> for Message {
    fn from(text: &String) -> Self {
        Self::Plain(text.clone())
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        Self::Plain(text.to_owned())
    }
}

impl From<usize> for Message {
    fn from(number: usize) -> Self {
        Self::Number(number as i64)
    }
}

impl From<i64> for Message {
    fn from(number: i64) -> Self {
        Self::Number(number)
    }
}

/// In English, for the command line, the JSON API and logs.
impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&Locale::english().render(self))
    }
}

/// A fault in a user's file.
#[derive(Clone, Debug)]
pub struct Problem {
    pub file: String,
    pub line: usize,
    pub cause: Message,
    /// What a lenient import does about it, where the author's meaning is plain.
    pub repair: Option<Message>,
}

impl Problem {
    pub fn located_cause(&self) -> Message {
        say!("problem-at", file = &self.file, line = self.line, cause = self.cause.clone())
    }

    /// The fault together with its repair, if it has one.
    pub fn describe(&self) -> Message {
        match &self.repair {
            Some(repair) => say!("problem-repaired", problem = self.located_cause(), repair = repair.clone()),
            None => self.located_cause(),
        }
    }
}
