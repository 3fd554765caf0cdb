//! What a command prints: sentences for people, or one JSON value for scripts.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::error::{Error, Kind};
use crate::text::say;

/// `EX_TEMPFAIL` of sysexits.h.
const TRY_AGAIN_LATER: u8 = 75;

pub struct Output {
    json: Value,
    lines: Vec<String>,
    warnings: Vec<String>,
    status: u8,
}

impl Output {
    pub fn new(json: Value, lines: impl IntoIterator<Item: ToString>) -> Self {
        Self { json, lines: lines.into_iter().map(|line| line.to_string()).collect(), warnings: Vec::new(), status: 0 }
    }

    /// For a command that has nothing to return.
    pub fn done(line: impl ToString) -> Self {
        Self::new(json!({}), [line])
    }

    /// With `hint` in place of a list that is empty.
    pub fn or_else(mut self, hint: impl ToString) -> Self {
        if self.lines.is_empty() {
            self.lines.push(hint.to_string());
        }
        self
    }

    pub fn warn(mut self, warnings: impl IntoIterator<Item: ToString>) -> Self {
        self.warnings.extend(warnings.into_iter().map(|warning| warning.to_string()));
        self
    }

    /// For a command that has a result to print although part of it failed. A lasting fault outranks a passing one.
    pub fn with_failures<'a>(self, errors: impl Iterator<Item = &'a Error> + Clone) -> Self {
        Self { status: errors.clone().map(exit_status).min().unwrap_or(0), ..self }.warn(errors)
    }
}

fn exit_status(error: &Error) -> u8 {
    if error.kind == Kind::Unreachable { TRY_AGAIN_LATER } else { 1 }
}

#[derive(Clone, Copy)]
pub struct Printer {
    pub json: bool,
}

impl Printer {
    /// Returns the exit status.
    pub fn print(self, output: &Output) -> u8 {
        output.warnings.iter().for_each(|warning| write_line(io::stderr(), warning));
        match self.json {
            true => write_line(io::stdout(), &output.json.to_string()),
            false => output.lines.iter().for_each(|line| write_line(io::stdout(), line)),
        }
        output.status
    }

    /// Returns the exit status.
    pub fn fail(self, error: &Error) -> u8 {
        let hint = error.is_repairable().then(|| say!("cli-try-lenient"));
        self.print(&Output::new(error.to_json(), [""; 0]).with_failures([error].into_iter()).warn(hint))
    }
}

/// Users' text must not steer the terminal. A reader that has gone, as `head` does, is no fault.
fn write_line(mut sink: impl Write, line: &str) {
    writeln!(sink, "{}", line.replace(|c: char| c.is_control() && c != '\n', " ")).and_then(|()| sink.flush()).ok();
}

/// The first line of standard input.
pub fn read_secret() -> io::Result<String> {
    let line = io::stdin().lines().next().transpose()?;
    Ok(line.unwrap_or_default().trim_start_matches('\u{feff}').to_owned())
}
