//! Writes a bundle. It changes nothing on the box, so a lost stick loses nothing.

use std::collections::{BTreeSet, HashSet};
use std::fs::File;

use super::container::Writer;
use super::{
    COURSES, DOCUMENTS, FORMAT, LEARNERS, MANIFEST, Manifest, ROSTER, STATEMENTS, STEP_BYTES, STEP_LINES, VERSION,
};
use crate::catalog::{self, carried::Carried, folders};
use crate::clock;
use crate::error::Result;
use crate::lrs::{self, attachments, epochs, versions};
use crate::people::{learners, roster};
use crate::store::{Db, Identity, Store};
use crate::sync::{Errand, Stage, boxes};
use crate::xapi::AgentKey;
use crate::xapi::scalar::format_timestamp;

#[derive(Clone, Copy, Default)]
pub struct Contents<'a> {
    /// The box that it is for. What that box's receipts cover is left out.
    pub recipient: Option<&'a str>,
    pub courses: bool,
    pub roster: bool,
    pub passphrase: Option<&'a str>,
}

/// Returns how many statements it holds. Those that arrive meanwhile wait for the next.
pub fn export(store: &Store, sink: &mut File, contents: Contents, errand: Errand) -> Result<i64> {
    let (manifest, file) = (store.read(|db| manifest(db, contents))?, store.scratch.file()?);
    let (mut bundle, mut actors) = (Writer::new(&file)?, HashSet::new());
    bundle.start(MANIFEST)?;
    bundle.line(&manifest)?;
    add_statements(store, &mut bundle, &manifest, &mut actors, errand)?;
    add_documents(store, &mut bundle, manifest.after, &mut actors)?;
    bundle.start(LEARNERS)?;
    let all = store.read(learners::all)?.into_iter();
    all.filter(|learner| contents.roster || actors.contains(&learner.actor.key()))
        .try_for_each(|learner| bundle.line(&learner))?;
    bundle.start(ROSTER)?;
    if contents.roster {
        bundle.line(&store.read(roster::export)?)?;
    }
    add_courses(store, &mut bundle, contents.courses)?;
    bundle.seal(sink, contents.passphrase)?;
    Ok(manifest.statements)
}

fn manifest(db: &Db, contents: Contents) -> Result<Manifest> {
    let Identity { id, name, organisation } = Identity::load(db)?;
    let recipient = contents.recipient.map(|name| boxes::resolve(db, name)).transpose()?.flatten();
    let after = recipient.and_then(|peer| peer.holds).unwrap_or(0);
    Ok(Manifest {
        format: FORMAT.into(),
        version: VERSION,
        box_id: id,
        name,
        organisation: organisation.filter(|_| contents.roster),
        created: format_timestamp(clock::now()),
        after,
        epochs: epochs::all(db)?,
        statements: lrs::length(db)? - after,
    })
}

fn add_statements(
    store: &Store,
    bundle: &mut Writer,
    manifest: &Manifest,
    actors: &mut HashSet<AgentKey>,
    errand: Errand,
) -> Result<()> {
    let (mut done, mut hashes) = (0, BTreeSet::new());
    bundle.start(STATEMENTS)?;
    while done < manifest.statements {
        let count = STEP_LINES.min((manifest.statements - done) as usize);
        let entries = store.read(|db| lrs::after(db, manifest.after + done, count, STEP_BYTES))?;
        for statement in entries.iter().map(|entry| &entry.statement) {
            bundle.line(statement.json())?;
            actors.extend(statement.sole_actor());
            hashes.extend(statement.attachments().map(|attachment| attachment.hash()));
        }
        done = entries.last().map_or(manifest.statements, |last| last.seq - manifest.after);
        errand.tell(Stage::Sending, done, manifest.statements);
    }
    let paths = hashes.iter().map(|hash| (hash, attachments::path(store, hash)));
    paths
        .filter(|(_, path)| path.is_file())
        .try_for_each(|(hash, path)| bundle.file(&format!("attachments/{hash}"), &path))
}

fn add_documents(store: &Store, bundle: &mut Writer, after: i64, actors: &mut HashSet<AgentKey>) -> Result<()> {
    bundle.start(DOCUMENTS)?;
    let mut place = 0;
    while let Some((next, version)) = store.read(|db| versions::next(db, after, place))? {
        place = next;
        if version.may_travel() {
            bundle.line(&version)?;
            actors.insert(version.agent);
        }
    }
    Ok(())
}

fn add_courses(store: &Store, bundle: &mut Writer, is_wanted: bool) -> Result<()> {
    let courses = if is_wanted { store.read(catalog::all)? } else { Vec::new() };
    bundle.start(COURSES)?;
    courses.iter().try_for_each(|installed| bundle.line(&Carried::of(installed)))?;
    for installed in courses {
        let folder = folders::path(store, &installed.files);
        for name in folders::list(&folder)? {
            bundle.file(&format!("courses/{}/{name}", installed.id), &folder.join(&name))?;
        }
    }
    Ok(())
}
