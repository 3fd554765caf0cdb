//! `kitbag upstream` and `kitbag sync`.

use super::args::UpstreamCommand;
use super::output::{Output, read_secret};
use crate::error::{Error, Result};
use crate::store::Store;
use crate::sync::{self, Report, Upstream, upstreams};
use crate::text::say;

pub fn run(store: &Store, command: UpstreamCommand) -> Result<Output> {
    match command {
        UpstreamCommand::Add { name, url, key, secret_stdin } => {
            let from_environment =
                || std::env::var("KITBAG_UPSTREAM_SECRET").map_err(|_| Error::invalid(say!("error-no-secret")));
            let secret = if secret_stdin { read_secret()? } else { from_environment()? };
            let upstream = store.write(|tx| upstreams::add(tx, &name, &url, &key, &secret))?;
            let warning = sync::probe(store, &upstream).err();
            Ok(Output::new(upstream.to_json(), [say!("upstream-added", name = &upstream.name)]).warn(warning))
        }
        UpstreamCommand::List => {
            let all = store.read(upstreams::all)?;
            Ok(Output::new(all.iter().map(Upstream::to_json).collect(), all.iter().map(describe))
                .or_else(say!("cli-no-upstreams")))
        }
        UpstreamCommand::Remove { name } => {
            store.write(|tx| upstreams::remove(tx, &name)).map(|()| Output::done(say!("removed", name = name)))
        }
    }
}

pub fn describe(upstream: &Upstream) -> String {
    let Upstream { name, url, pending, set_aside, error, .. } = upstream;
    let counts = say!(
        "cli-upstream",
        name = name,
        url = url,
        pending = *pending,
        delivered = upstream.delivered(),
        aside = *set_aside
    );
    error.as_ref().map_or(counts.to_string(), |error| format!("{counts}\n  {error}"))
}

pub fn sync(store: &Store, name: Option<&str>) -> Result<Output> {
    let reports = sync::run(store, name)?;
    let output = Output::new(reports.iter().map(Report::to_json).collect(), reports.iter().map(Report::summary));
    Ok(output
        .or_else(say!("cli-no-upstreams"))
        .with_failures(reports.iter().filter_map(|report| report.error.as_ref())))
}
