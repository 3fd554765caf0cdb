//! The trainer's pages for learners.

use maud::html;

use super::field::Field;
use super::layout::{LEARNERS, page};
use super::progress;
use super::visit::{Visit, t};
use super::widgets::{Paging, card, empty, form, hidden, search_form};
use crate::catalog;
use crate::error::{Error, Result};
use crate::http::Response;
use crate::people::{Learner, learners};
use crate::progress::{Record, Wanted, enrol as enrol_learner, registrations};
use crate::text::say;
use crate::xapi::oauth::encode;

const LEARNERS_IN_PAGE: usize = 100;

/// An id is the organisation's own text, so it goes in the query, where any text is safe.
pub fn path(learner: &Learner) -> String {
    format!("/trainer/learner?id={}", encode(&learner.id))
}

pub fn list(visit: &mut Visit) -> Result<Response> {
    let paging = Paging::new(visit, LEARNERS_IN_PAGE);
    let (total, found) = visit.read(|db| {
        Ok((learners::count(db)?, learners::search(db, visit.query("q"), paging.size + 1, paging.offset())?))
    })?;
    let fields = html! {
        (Field::new(visit, "names", say!("names")).lines().hint(t!(visit, "names-hint")).required())
        button { (t!(visit, "add-learners")) }
    };
    let rows = html! {
        (search_form(visit, say!("find-learner")))
        @if found.is_empty() { p { (t!(visit, "no-match")) } }
        ul.rows { @for learner in found.iter().take(paging.size) { li { a href=(path(learner)) dir="auto" { (learner.name) } } } }
        (paging.links(visit, found.len()))
    };
    let content = html! {
        @if total == 0 { (empty(t!(visit, "learners-empty"))) }
        div.columns {
            (card(t!(visit, "add-learners"), form(visit, "/trainer/learners", fields)))
            @if total > 0 { (card(t!(visit, "learners-count", count = total), rows)) }
        }
    };
    page(visit, LEARNERS, &t!(visit, "learners"), content)
}

/// A name that is already there is left out, since learners could not tell the two apart.
pub fn add(visit: &mut Visit) -> Result<Response> {
    let (mut added, mut known) = (0_usize, Vec::new());
    visit.write(|tx| {
        for name in visit.form.text("names").lines().map(str::trim).filter(|name| !name.is_empty()) {
            if learners::is_name_taken(tx, name)? {
                known.push(name);
            } else {
                learners::add(tx, None, name)?;
                added += 1;
            }
        }
        Ok(())
    })?;
    if !known.is_empty() {
        visit.warn(say!("learners-known", names = known.join(", ")));
    }
    match added {
        0 if known.is_empty() => Err(Error::invalid(say!("error-name-empty"))),
        0 => Ok(Response::see_other("/trainer/learners")),
        _ => visit.done("/trainer/learners", say!("learners-added", count = added)),
    }
}

pub fn show(visit: &mut Visit) -> Result<Response> {
    let (learner, records, listings) = visit.read(|db| {
        let learner = learners::get(db, visit.request.query.text("id"))?;
        let records = Record::all(db, registrations::of_actor(db, &learner.actor.key())?)?;
        Ok((learner, records, catalog::list(db)?))
    })?;
    let unstarted = listings.iter().filter(|listing| !records.iter().any(|record| record.installed.id == listing.id));
    let unstarted: Vec<_> =
        unstarted.map(|listing| (listing.id, listing.summary.title.best(&visit.languages).to_owned())).collect();
    let renaming = html! {
        (hidden("id", &learner.id)) (Field::new(visit, "name", say!("name")).value(&learner.name).required())
        button.plain { (t!(visit, "save")) }
    };
    let enrolling = html! {
        (hidden("id", &learner.id)) (Field::new(visit, "course", say!("course")).hint(t!(visit, "enrol-hint")).select(unstarted.clone()))
        button.plain { (t!(visit, "enrol")) }
    };
    let content = html! {
        p.quiet { (t!(visit, "learner-id", id = &learner.id)) }
        @if records.is_empty() { (empty(t!(visit, "learner-idle"))) } @else { (progress::table(visit, &records)) }
        div.columns {
            (card(t!(visit, "rename"), form(visit, "/trainer/learner/rename", renaming)))
            @if !unstarted.is_empty() { (card(t!(visit, "enrol"), form(visit, "/trainer/learner/enrol", enrolling))) }
        }
    };
    page(visit, LEARNERS, &learner.name, content)
}

pub fn rename(visit: &mut Visit) -> Result<Response> {
    visit.write(|tx| learners::rename(tx, visit.form.text("id"), visit.form.text("name")))?;
    visit.done(visit.back(), say!("saved"))
}

pub fn enrol(visit: &mut Visit) -> Result<Response> {
    let (registration, _) = visit.write(|tx| {
        enrol_learner(
            tx,
            &catalog::get(tx, visit.chosen("course")?)?,
            &learners::get(tx, visit.form.text("id"))?,
            Wanted::Current,
        )
    })?;
    Ok(Response::see_other(&format!("/trainer/progress/{registration}")))
}
