//! Statements kept aside, for the trainer to accept or discard.

use maud::{Markup, html};
use uuid::Uuid;

use super::layout::{PROGRESS, page};
use super::visit::{Visit, t};
use super::widgets::{confirm, empty, form, hidden, time};
use super::{outline, sentence};
use crate::catalog::{self, Installed, Settings};
use crate::error::Result;
use crate::http::Response;
use crate::runtime::refusals::{self, Refusal};
use crate::runtime::{self, sessions};
use crate::store::Db;
use crate::text::say;

/// They are settled oldest first, so one page is enough.
const REFUSALS_IN_PAGE: usize = 200;

pub fn banner(visit: &Visit) -> Result<Markup> {
    let count = visit.read(refusals::count)?;
    Ok(
        html! { @if count > 0 { p.notice { a href="/trainer/refusals" { (t!(visit, "refusals-waiting", count = count)) } } } },
    )
}

pub fn list(visit: &mut Visit) -> Result<Response> {
    let content = visit.read(|db| {
        let mut by_course: Vec<(Uuid, Vec<Refusal>)> = Vec::new();
        for refusal in refusals::list(db, REFUSALS_IN_PAGE)? {
            let course = sessions::get(db, refusal.session)?.terms.enrolment.origin.course;
            match by_course.iter_mut().find(|(id, _)| *id == course) {
                Some((_, group)) => group.push(refusal),
                None => by_course.push((course, vec![refusal])),
            }
        }
        let unshown = refusals::count(db)?.saturating_sub(REFUSALS_IN_PAGE);
        Ok(html! {
            @if by_course.is_empty() { (empty(t!(visit, "refusals-empty"))) } @else { p.lead { (t!(visit, "refusals-intro")) } }
            @for (course, group) in &by_course { (section(visit, db, catalog::find(db, *course)?.as_ref(), group)?) }
            @if unshown > 0 { p { (t!(visit, "and-more", count = unshown)) } }
        })
    })?;
    page(visit, PROGRESS, &t!(visit, "refusals"), content)
}

fn section(visit: &Visit, db: &Db, installed: Option<&Installed>, group: &[Refusal]) -> Result<Markup> {
    let all = |verdict: &str| html! { @for refusal in group { (hidden(verdict, refusal.id)) } };
    let accept_all = html! {
        (all("accept"))
        @if let Some(installed) = installed.filter(|installed| !installed.repairs_statements) {
            (super::field::checkbox(visit, "repair", &installed.id.to_string(), &t!(visit, "setting-repairs"), false))
        }
        button { (t!(visit, "accept-all", count = group.len())) }
    };
    Ok(html! {
        section.card {
            h2 dir="auto" { @if let Some(installed) = installed { (outline::title(visit, &installed.course().about)) } @else { (t!(visit, "course-gone")) } }
            (form(visit, "/trainer/refusals", accept_all))
            (form(visit, "/trainer/refusals", html! { ul.rows { @for refusal in group { (row(visit, db, refusal)?) } } }))
            (confirm(visit, "/trainer/refusals", say!("discard-all"), say!("discard-consequence"), all("discard")))
        }
    })
}

fn row(visit: &Visit, db: &Db, refusal: &Refusal) -> Result<Markup> {
    Ok(html! {
        li {
            div.what {
                (sentence::with_json(visit, db, &refusal.statement)?)
                @for reason in &refusal.reasons { small { (visit.text(reason)) } }
                small { (time(visit, refusal.received)) }
            }
            button.plain name="accept" value=(refusal.id) { (t!(visit, "accept")) }
        }
    })
}

pub fn decide(visit: &mut Visit) -> Result<Response> {
    let ids = |verdict| visit.form.all(verdict).filter_map(|id| id.parse::<i64>().ok()).collect::<Vec<_>>();
    let (accepted, discarded) = (ids("accept"), ids("discard"));
    visit.write(|tx| {
        accepted.iter().try_for_each(|id| refusals::accept(tx, *id))?;
        discarded.iter().try_for_each(|id| refusals::discard(tx, *id))
    })?;
    if let Ok(course) = visit.chosen("repair") {
        runtime::courses::configure(
            &visit.site.store,
            course,
            &Settings { repairs_statements: Some(true), ..Settings::default() },
        )?;
    }
    let outcome = if accepted.is_empty() {
        say!("discarded", count = discarded.len())
    } else {
        say!("accepted", count = accepted.len())
    };
    visit.done("/trainer/refusals", outcome)
}
