//! Course packages: a reader into the course model, and a writer out of it, for each standard.

pub mod cmi5;

use std::collections::BTreeSet;

use uuid::Uuid;

use crate::course::Course;
use crate::error::{Error, Kind, Result};
use crate::text::{Message, Problem, say};

/// The paths of a package's files, with `/` between folders.
pub type FileList = BTreeSet<String>;

pub struct Reading {
    pub course: Course,
    /// The id that an export from Kitbag carries, where it cannot be derived again.
    pub carried_id: Option<Uuid>,
    pub warnings: Vec<Message>,
}

/// Everything wrong with one file, gathered so that it is reported at once. A reader always goes on
/// as if each repair were allowed; `conclude` decides whether it was.
pub struct Findings {
    file: String,
    problems: Vec<Problem>,
    warnings: Vec<Message>,
}

impl Findings {
    pub fn new(file: &str) -> Self {
        Self { file: file.to_owned(), problems: Vec::new(), warnings: Vec::new() }
    }

    pub fn fault(&mut self, line: usize, cause: Message) {
        self.note(line, cause, None);
    }

    pub fn repair(&mut self, line: usize, cause: Message, repair: Message) {
        self.note(line, cause, Some(repair));
    }

    pub fn note(&mut self, line: usize, cause: Message, repair: Option<Message>) {
        self.problems.push(Problem { file: self.file.clone(), line, cause, repair });
    }

    pub fn warn(&mut self, line: usize, cause: Message) {
        self.warnings.push(Problem { file: self.file.clone(), line, cause, repair: None }.located_cause());
    }

    pub fn refusal(mut self) -> Error {
        self.problems.sort_by_key(|problem| problem.line);
        let message = say!("error-package", count = self.problems.len());
        Error { problems: self.problems, ..Kind::InvalidPackage.because(message) }
    }

    /// The warnings, with each repair among them; or the refusal.
    pub fn conclude(mut self, lenient: bool) -> Result<Vec<Message>> {
        if self.problems.iter().any(|problem| !lenient || problem.repair.is_none()) {
            return Err(self.refusal());
        }
        self.problems.sort_by_key(|problem| problem.line);
        Ok(self.problems.iter().map(Problem::describe).chain(self.warnings).collect())
    }
}
