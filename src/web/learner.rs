//! A learner's pages: their courses, a course's outline, and the way into a unit.

use maud::{Markup, html};
use uuid::Uuid;

use super::access;
use super::field::{Field, checkbox};
use super::layout::{Frame, page};
use super::outline::{self, ITEMS_IN_PAGE, Row};
use super::visit::{Visit, t};
use super::widgets::{Paging, back_link, badge, empty, form, guard, meter};
use crate::catalog::{self, Installed, Listing};
use crate::cmi5::preferences::Preferences;
use crate::cmi5::{Generation, LaunchMode};
use crate::course::{LaunchMethod, Outcome, Standing, Standings, Status};
use crate::error::{Error, Kind, Result};
use crate::http::Response;
use crate::people::Learner;
use crate::progress::{self, Record, Wanted, registrations};
use crate::runtime::{self, Launch, documents};
use crate::store::Db;
use crate::text::{language, say};

fn learner<'a>(visit: &'a Visit) -> Result<&'a Learner> {
    visit.signed_in.learner.as_ref().ok_or_else(|| Kind::Unauthorized.because(say!("error-form")))
}

fn current_record(db: &Db, learner: &Learner, course: Uuid) -> Result<Option<Record>> {
    registrations::latest(db, &learner.actor.key(), course)?
        .map(|registration| Record::of(db, registration))
        .transpose()
}

pub fn home(visit: &mut Visit) -> Result<Response> {
    let Some(learner) = &visit.signed_in.learner else { return access::name_picker(visit) };
    let with_standing = |db: &Db, listing: Listing| {
        Ok((current_record(db, learner, listing.id)?.map(|record| record.standings().course), listing))
    };
    let courses: Vec<_> =
        visit.read(|db| catalog::list(db)?.into_iter().map(|listing| with_standing(db, listing)).collect())?;
    let content = html! {
        @if courses.is_empty() { (empty(t!(visit, "my-courses-empty"))) }
        @for (standing, listing) in &courses { (course_card(visit, listing, standing.as_ref())) }
        p.footer {
            a href="/preferences" { (t!(visit, "preferences")) }
            @if visit.signed_in.staff.is_some() { a href="/trainer/courses" { (t!(visit, "trainer-pages")) } }
        }
    };
    page(visit, Frame::Learner, &t!(visit, "my-courses"), content)
}

fn course_card(visit: &Visit, Listing { id, summary, .. }: &Listing, standing: Option<&Standing>) -> Markup {
    let title =
        Some(summary.title.best(&visit.languages)).filter(|title| !title.is_empty()).unwrap_or(&summary.publisher_id);
    html! {
        article.card.course {
            h2 dir="auto" { a href={ "/courses/" (id) } { (title) } }
            p.description dir="auto" { (summary.description.best(&visit.languages)) }
            div.result {
                @if let Some(standing) = standing { (badge(visit, standing)) (meter(visit, standing)) }
                @else { span.badge.idle { (t!(visit, "status-not-started")) } span { (t!(visit, "units", units = summary.units)) } }
            }
        }
    }
}

pub fn course(visit: &mut Visit) -> Result<Response> {
    let id = visit.id(0)?;
    let (installed, record) = visit.read(|db| Ok((catalog::get(db, id)?, current_record(db, learner(visit)?, id)?)))?;
    let course = installed.course();
    let outcomes =
        record.as_ref().map_or_else(|| vec![Outcome::default(); course.items.len()], |record| record.outcomes.clone());
    let standings = Standings::new(course, &outcomes, record.as_ref().map(|record| record.whole).unwrap_or_default());
    let is_to_do = |position: usize| {
        !standings.items[position].satisfied || standings.items[position].status == Status::NotAttempted
    };
    let next = course.units().enumerate().find(|(_, (position, ..))| is_to_do(*position));
    let paging = Paging::near(visit, ITEMS_IN_PAGE, next.map_or(0, |(_, (position, ..))| position));
    let row = |row: &Row| {
        html! {
            (outline::heading(visit, row.item))
            (outline::result(visit, &standings.items[row.position], outcomes[row.position].progress))
            @if let Some(index) = row.unit_index { (unit_buttons(visit, &installed, index, row, &standings.items[row.position])) }
        }
    };
    let content = html! {
        p.lead.description dir="auto" { (course.about.description.best(&visit.languages)) }
        form method="post" action={ "/courses/" (id) "/launch" } {
            (guard(visit))
            div.card.hero {
                @if record.is_some() && standings.course.satisfied { p.finished { (t!(visit, "course-finished")) } }
                @if record.is_some() { (meter(visit, &standings.course)) }
                @if let Some((index, (_, item, _))) = next {
                    p { (t!(visit, "up-next", title = outline::title(visit, &item.about))) }
                    button.big name="unit" value=(index) formtarget=[window(&installed, index)] {
                        @if record.is_some() { (t!(visit, "continue")) } @else { (t!(visit, "start")) }
                    }
                }
            }
            (outline::list(visit, course, paging, row))
        }
        (outline::objectives(visit, course, &standings))
        (back_link("/", &t!(visit, "my-courses")))
    };
    page(visit, Frame::Learner, outline::title(visit, &course.about), content)
}

/// A unit takes over the window, which gives it one of its own; only the 2013 draft demands a new one (its 6.1).
fn window(installed: &Installed, index: usize) -> Option<&'static str> {
    let wants_own = || installed.unit(index).is_ok_and(|(.., unit)| unit.launch_method == LaunchMethod::OwnWindow);
    (Generation::of(installed.course().runtime).opens_new_windows && wants_own()).then_some("_blank")
}

fn unit_buttons(visit: &Visit, installed: &Installed, index: usize, row: &Row, standing: &Standing) -> Markup {
    let (title, target) = (outline::title(visit, &row.item.about), window(installed, index));
    let has_modes = Generation::of(installed.course().runtime).has_launch_data;
    html! {
        div.actions {
            @if has_modes && standing.satisfied && standing.status != Status::NotAttempted {
                button.link name="review" value=(index) aria-label=(t!(visit, "review-unit", title = title)) { (t!(visit, "review")) }
            }
            button.plain name="unit" value=(index) formtarget=[target] aria-label=(t!(visit, "open-unit", title = title)) { (t!(visit, "open")) }
        }
    }
}

pub fn launch(visit: &mut Visit) -> Result<Response> {
    let (field, mode) =
        if visit.is_ticked("review") { ("review", LaunchMode::Review) } else { ("unit", LaunchMode::Normal) };
    let launch = visit.write(|tx| {
        let (registration, _) =
            progress::enrol(tx, &catalog::get(tx, visit.id(0)?)?, learner(visit)?, Wanted::Current)?;
        runtime::launch(tx, registration, visit.chosen(field)?, mode, &visit.request.origins())
    })?;
    enter(visit, Frame::Learner, &launch)
}

/// Sends the browser into a unit. Another program's address needs a link, and a word on what will happen.
pub fn enter(visit: &Visit, frame: Frame, launch: &Launch) -> Result<Response> {
    if !launch.opens_app {
        return Ok(Response::see_other(&launch.url));
    }
    let content = html! {
        p.lead { (t!(visit, "app-intro")) }
        p { a.button.big href=(launch.url) { (t!(visit, "app-open")) } }
        (back_link(visit.back(), &t!(visit, "go-back")))
    };
    page(visit, frame, &t!(visit, "app-title"), content)
}

pub fn preferences(visit: &mut Visit) -> Result<Response> {
    let chosen = visit.read(|db| documents::preferences(db, learner(visit)?.actor.key()))?;
    let languages = chosen.as_ref().map_or(&visit.languages, |chosen| &chosen.languages).join(", ");
    let fields = html! {
        (Field::new(visit, "languages", say!("languages")).hint(t!(visit, "languages-hint")).value(languages).required())
        (checkbox("audio", "on", &t!(visit, "audio"), chosen.is_none_or(|chosen| chosen.audio)))
        button { (t!(visit, "save")) }
    };
    let content =
        html! { div.card { (form(visit, "/preferences", fields)) } (back_link("/", &t!(visit, "my-courses"))) };
    page(visit, Frame::Learner, &t!(visit, "preferences"), content)
}

pub fn save_preferences(visit: &mut Visit) -> Result<Response> {
    let languages: Vec<_> =
        visit.form.text("languages").split([',', ' ']).filter(|tag| !tag.is_empty()).map(str::to_owned).collect();
    if languages.is_empty() || !languages.iter().all(|tag| language::is_tag(tag)) {
        return Err(Error::invalid(say!("error-language", tag = visit.form.text("languages"))));
    }
    let preferences = Preferences { languages, audio: visit.is_ticked("audio") };
    visit.write(|tx| documents::set_preferences(tx, learner(visit)?.actor.key(), &preferences))?;
    visit.done("/", say!("saved"))
}
