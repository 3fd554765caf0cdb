//! The course editor. It changes a draft, which learners do not see until it is published.

pub mod details;
pub mod item;
pub mod outline;
pub mod rules;
mod texts;
mod unit;

use maud::{Markup, html};

use super::visit::Visit;
use super::widgets::{self, hidden};
use crate::catalog::drafts::{self, Draft};
use crate::error::Result;

fn open(visit: &Visit) -> Result<Draft> {
    visit.read(|db| drafts::open(db, visit.id(0)?))
}

/// The editor's path for this course, followed by `rest`.
fn path(visit: &Visit, rest: &str) -> Result<String> {
    Ok(format!("/trainer/editor/{}{rest}", visit.id::<uuid::Uuid>(0)?))
}

/// Forms name items by position, so each says which state of the draft it was made for.
fn seen(draft: &Draft) -> Markup {
    hidden("edits", draft.edits)
}

fn form(visit: &Visit, draft: &Draft, rest: &str, content: Markup) -> Result<Markup> {
    Ok(widgets::form(visit, &path(visit, rest)?, html! { (seen(draft)) (content) }))
}

fn edit<T>(visit: &Visit, change: impl FnOnce(&mut Draft) -> Result<T>) -> Result<T> {
    visit.write(|tx| drafts::edit(tx, visit.id(0)?, visit.chosen("edits")?, change))
}
