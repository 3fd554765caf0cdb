//! `kitbag upstream` and `kitbag sync`.

use super::args::UpstreamCommand;
use super::output::{Output, read_secret};
use crate::error::{Error, Result};
use crate::store::{Db, Store};
use crate::sync::{self, Report, Upstream, upstreams};
use crate::text::say;

const REASONS_SHOWN: usize = 20;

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
        UpstreamCommand::List => store.read(list),
        UpstreamCommand::Remove { name } => {
            store.write(|tx| upstreams::remove(tx, &name)).map(|()| Output::done(say!("removed", name = name)))
        }
    }
}

fn list(db: &Db) -> Result<Output> {
    let (mut all, mut lines) = (Vec::new(), Vec::new());
    for upstream in upstreams::all(db)? {
        let (mut described, reasons) = (upstream.to_json(), upstream.reasons(db, REASONS_SHOWN)?);
        lines.push(describe(&upstream));
        lines.extend(reasons.iter().map(|reason| format!("  {reason}")));
        described["reasons"] = reasons.into();
        all.push(described);
    }
    Ok(Output::new(all.into(), lines).or_else(say!("cli-no-upstreams")))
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
