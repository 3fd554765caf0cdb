//! The command line.

mod args;
mod bundles;
mod courses;
mod demo;
mod meter;
mod output;
mod people;
mod room;
mod run;
mod serve;
#[cfg(test)]
mod simulation;
mod upstreams;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use serde_json::json;

use crate::care::Status;
use crate::error::{Error, Result};
use crate::progress;
use crate::store::{Identity, Store};
use crate::text::say;
use args::{Cli, Command};
use output::{Output, Printer};

pub fn run() -> ExitCode {
    let Cli { data, json, command } = Cli::try_parse().unwrap_or_else(|error| exit_with_usage(&error));
    tracing_subscriber::fmt()
        .with_writer(std::io::stderr)
        .with_target(false)
        .with_max_level(tracing::Level::INFO)
        .init();
    let printer = Printer { json };
    match execute(command, data, printer) {
        Ok(status) => ExitCode::from(status),
        Err(error) => ExitCode::from(printer.fail(&error)),
    }
}

/// Also prints `--help` and `--version`, which clap counts among its errors.
fn exit_with_usage(error: &clap::Error) -> ! {
    if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") {
        let result = json!({"error": {"code": "usage", "message": error.to_string().trim()}});
        Printer { json: true }.print(&Output::new(result, [""; 0]));
    }
    error.exit()
}

fn execute(command: Command, data: Option<PathBuf>, printer: Printer) -> Result<u8> {
    let folder = data.or_else(|| Some(dirs::data_local_dir()?.join("kitbag")));
    let open = || Store::open(folder.as_deref().ok_or_else(|| Error::invalid(say!("error-no-data-folder")))?);
    let output = match command {
        Command::Demo { listen } => return demo::run(listen, printer).map(|()| 0),
        Command::Serve(options) => return serve::run(open()?, &options, printer).map(|()| 0),
        Command::Init { org, name } => init(&open()?, name.as_deref(), org.as_deref()),
        Command::Status => status(&open()?),
        Command::Course(command) => courses::run(&open()?, command),
        Command::Roster(command) => room::roster(&open()?, command),
        Command::Report(options) => room::report(&open()?, &options, printer.json),
        Command::User(command) => people::user(&open()?, command),
        Command::Key(command) => people::key(&open()?, command),
        Command::Upstream(command) => upstreams::run(&open()?, command),
        Command::Sync { name, verify, pull } => upstreams::sync(&open()?, name.as_deref(), verify, pull),
        Command::Bundle(command) => bundles::run(&open()?, command),
        Command::Run { course, unit, learner } => run::unit(&open()?, &course, &unit, &learner),
        Command::Rebuild => rebuild(&open()?),
    }?;
    Ok(printer.print(&output))
}

fn init(store: &Store, name: Option<&str>, organisation: Option<&str>) -> Result<Output> {
    Identity::update(store, name, organisation)?;
    status(store)
}

fn status(store: &Store) -> Result<Output> {
    let status = store.read(Status::of)?;
    let Status { identity, courses, learners, statements, .. } = &status;
    let heading = format!("{} (Kitbag {}, box {})", identity.name, env!("CARGO_PKG_VERSION"), identity.id);
    let counts = say!("cli-counts", courses = *courses, learners = *learners, statements = *statements);
    let lines = [heading, store.path("").display().to_string(), counts.to_string()];
    let lines = lines.into_iter().chain(status.upstreams.iter().map(upstreams::describe));
    let lines = lines.chain(status.boxes.iter().map(upstreams::describe_box));
    Ok(Output::new(status.to_json(), lines).warn(status.warnings))
}

fn rebuild(store: &Store) -> Result<Output> {
    let count = progress::rebuild(store)?;
    Ok(Output::new(json!({"registrations": count}), [say!("cli-rebuilt", count = count)]))
}
