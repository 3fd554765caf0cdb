//! Course packages: a reader into the course model, and a writer out of it, for each standard.

pub mod aicc;
pub mod cmi5;
mod files;
mod scorm;

use std::collections::BTreeSet;

use uuid::Uuid;

use crate::course::{Course, Runtime, Standard};
use crate::error::{Error, Kind, Result};
use crate::text::{Message, Problem, file_key, say};

pub use files::Files;

/// The paths of a package's files, with `/` between folders.
pub type FileList = BTreeSet<String>;

pub struct Reading {
    pub course: Course,
    /// The id that an export from Kitbag carries, where it cannot be derived again.
    pub carried_id: Option<Uuid>,
    pub warnings: Vec<Message>,
}

#[derive(Clone, Copy, Default)]
pub struct Options {
    /// Repair faults whose meaning is plain.
    pub lenient: bool,
    /// A generation of cmi5 other than the course structure's own.
    pub runtime: Option<Runtime>,
    /// Take it as plain material, whatever descriptors it has.
    pub as_web: bool,
}

/// The descriptors that a package has at its top, the one to prefer first.
fn descriptors(files: &FileList) -> Vec<&String> {
    let rank = |path: &str| match &*file_key(path) {
        cmi5::DESCRIPTOR => Some(0),
        "imsmanifest.xml" => Some(1),
        "tincan.xml" => Some(2),
        path => path.ends_with(".crs").then(|| 3 + path.matches('/').count()),
    };
    let mut found: Vec<_> = files.iter().filter(|path| rank(path).is_some()).collect();
    found.sort_by_key(|path| rank(path));
    found
}

/// Whether a file describes the package rather than being its content. `.au` is also a sound's extension, so
/// AICC's names count only in a course of that `standard`.
pub fn is_descriptor(path: &str, standard: Standard) -> bool {
    let is_aicc = aicc::is_descriptor(path) && (standard == Standard::Aicc || file_key(path).starts_with("course."));
    is_aicc || [cmi5::DESCRIPTOR, "imsmanifest.xml", "tincan.xml"].contains(&&*file_key(path))
}

/// Reads a package by the standard of its descriptor.
pub fn read(files: &Files, Options { lenient, runtime, as_web }: Options) -> Result<Reading> {
    let found = if as_web { Vec::new() } else { descriptors(files.list) };
    let (name, others) =
        found.split_first().ok_or_else(|| Kind::InvalidPackage.because(say!("error-no-descriptor")))?;
    let mut reading = match &*file_key(name) {
        cmi5::DESCRIPTOR => {
            cmi5::read(&cmi5::Source { name, bytes: &files.read(name)?, files: Some(files.list), runtime, lenient })
        }
        _ if runtime.is_some() => Err(Error::invalid(say!("error-runtime-not-cmi5"))),
        "imsmanifest.xml" => scorm::read(files, name, lenient),
        _ => aicc::read(files, name, lenient),
    }?;
    reading.warnings.extend(others.iter().map(|other| say!("package-several-standards", name = *other, taken = *name)));
    Ok(reading)
}

/// Everything wrong with a package, gathered so that it is reported at once. A reader always goes on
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

    /// Makes this the file that findings are about.
    pub fn turn_to(&mut self, file: &str) {
        self.file = file.to_owned();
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
        self.problems.sort_by_key(|problem| (problem.file.clone(), problem.line));
        let message = say!("error-package", count = self.problems.len());
        Error { problems: self.problems, ..Kind::InvalidPackage.because(message) }
    }

    /// The warnings, with each repair among them; or the refusal.
    pub fn conclude(mut self, lenient: bool) -> Result<Vec<Message>> {
        if self.problems.iter().any(|problem| !lenient || problem.repair.is_none()) {
            return Err(self.refusal());
        }
        self.problems.sort_by_key(|problem| (problem.file.clone(), problem.line));
        Ok(self.problems.iter().map(Problem::describe).chain(self.warnings).collect())
    }
}
