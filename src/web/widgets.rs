//! The pieces that many pages share.

use jiff::{Timestamp, civil::Date, tz::TimeZone};
use maud::{Markup, html};

use super::field::Field;
use super::visit::{Visit, t};
use crate::course::{Standing, Status};
use crate::text::{Message, say};

/// Every form that changes something has these.
pub fn guard(visit: &Visit) -> Markup {
    html! { (hidden("csrf", visit.csrf_token())) (hidden("back", visit.here())) }
}

pub fn hidden(name: &str, value: impl ToString) -> Markup {
    html! { input type="hidden" name=(name) value=(value.to_string()); }
}

pub fn form(visit: &Visit, action: &str, content: Markup) -> Markup {
    html! { form method="post" action=(action) { (guard(visit)) (content) } }
}

/// With scripts on, it shows how far the upload has come.
pub fn upload_form(visit: &Visit, action: &str, fields: Markup, file: Field, button: Message) -> Markup {
    html! {
        form method="post" action=(action) enctype="multipart/form-data"
            data-working=(t!(visit, "upload-working")) data-failed=(t!(visit, "upload-failed")) {
            (guard(visit)) (fields) (file.input("file", "off").required())
            button { (visit.text(&button)) }
            progress hidden max="1" aria-label=(t!(visit, "upload-progress")) {}
            output {}
        }
    }
}

/// Something that cannot be undone takes two presses, with its consequence in between.
pub fn confirm(visit: &Visit, action: &str, label: Message, consequence: Message, fields: Markup) -> Markup {
    let content = html! { (fields) p { (visit.text(&consequence)) } button.danger { (t!(visit, "confirm")) } };
    html! { details.confirm { summary { (visit.text(&label)) } (form(visit, action, content)) } }
}

pub fn card(title: String, content: Markup) -> Markup {
    html! { section.card { h2 dir="auto" { (title) } (content) } }
}

/// What an empty page says: what to do next.
pub fn empty(text: String) -> Markup {
    html! { p.empty { (text) } }
}

pub fn back_link(path: &str, label: &str) -> Markup {
    html! { p.back { a href=(path) dir="auto" { (label) } } }
}

pub fn search_form(visit: &Visit, label: Message) -> Markup {
    html! {
        form.row role="search" {
            (Field::new(visit, "q", label).input("search", "off").value(visit.query("q")))
            button.plain { (t!(visit, "search")) }
        }
    }
}

/// One page of a long list.
#[derive(Clone, Copy)]
pub struct Paging {
    number: usize,
    pub size: usize,
}

impl Paging {
    pub fn new(visit: &Visit, size: usize) -> Self {
        Self::near(visit, size, 0)
    }

    /// Unless another page is asked for, the one that holds entry number `index`.
    pub fn near(visit: &Visit, size: usize, index: usize) -> Self {
        Self {
            number: visit.query("page").parse::<u32>().map_or(index / size + 1, |number| number.max(1) as usize),
            size,
        }
    }

    pub fn offset(self) -> usize {
        (self.number - 1).saturating_mul(self.size)
    }

    /// `rest` is how many entries there are from this page's first on; one more than fit is enough.
    pub fn links(self, visit: &Visit, rest: usize) -> Markup {
        let link = |number: usize| {
            format!("{}?{}", visit.request.path, visit.request.query.with("page", &number.to_string()).encode())
        };
        html! {
            @if self.number > 1 || rest > self.size {
                nav.pages aria-label=(t!(visit, "pages")) {
                    @if self.number > 1 { a.button.plain rel="prev" href=(link(self.number - 1)) { (t!(visit, "page-previous")) } }
                    span { (t!(visit, "page-number", number = self.number)) }
                    @if rest > self.size { a.button.plain rel="next" href=(link(self.number + 1)) { (t!(visit, "page-next")) } }
                }
            }
        }
    }
}

/// A unit's status, in words and with a mark, so never by colour alone.
pub fn badge(visit: &Visit, standing: &Standing) -> Markup {
    let (label, tone) = status_words(standing);
    html! { span.badge.(tone) { (visit.text(&label)) } }
}

/// Its label, and the class that gives its mark and colour.
pub fn status_words(standing: &Standing) -> (Message, &'static str) {
    let label = match standing.status {
        Status::NotAttempted if standing.satisfied => say!("status-optional"),
        Status::NotAttempted => say!("status-not-started"),
        Status::Browsed => say!("status-browsed"),
        Status::Incomplete => say!("status-started"),
        Status::Completed if standing.satisfied => say!("status-done"),
        Status::Completed => say!("status-completed-only"),
        Status::Passed if standing.satisfied => say!("status-passed"),
        Status::Passed => say!("status-passed-only"),
        Status::Failed => say!("status-failed"),
        Status::Waived => say!("status-waived"),
    };
    let tone = match standing.status {
        Status::NotAttempted | Status::Browsed => "idle",
        Status::Failed => "bad",
        Status::Completed | Status::Passed | Status::Waived if standing.satisfied => "good",
        _ => "busy",
    };
    (label, tone)
}

pub fn meter(visit: &Visit, standing: &Standing) -> Markup {
    let words = t!(visit, "units-done", done = standing.units_satisfied, units = standing.units);
    html! { div.meter { progress max=(standing.units) value=(standing.units_satisfied) aria-hidden="true" {} span { (words) } } }
}

pub fn percent(visit: &Visit, score: f64) -> String {
    t!(visit, "percent", number = (score * 100.0).round() as i64)
}

pub fn minutes(visit: &Visit, millis: i64) -> String {
    t!(visit, "minutes", count = millis.saturating_add(59_999) / 60_000)
}

pub fn date(visit: &Visit, day: Date) -> String {
    t!(visit, "date", day = i64::from(day.day()), month = i64::from(day.month()), year = day.year().to_string())
}

/// In the box's own time zone.
pub fn time(visit: &Visit, timestamp: Timestamp) -> Markup {
    let local = timestamp.to_zoned_datetime(TimeZone::system());
    html! { time datetime=(timestamp) { (date(visit, local.date())) " " (local.strftime("%H:%M").to_string()) } }
}
