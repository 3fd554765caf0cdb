//! A course's blocks and units as a list, a page at a time.

use std::ops::Range;

use maud::{Markup, html};

use super::visit::{Visit, t};
use super::widgets::{Paging, badge, card, percent};
use crate::course::{About, Course, Item, MoveOn, Standing, Standings, Unit};
use crate::text::{Message, say};

pub const ITEMS_IN_PAGE: usize = 100;
/// The stylesheet indents this many levels.
const DEEPEST_INDENT: usize = 4;

pub struct Row<'a> {
    pub position: usize,
    /// `None` for a block.
    pub unit_index: Option<usize>,
    pub item: &'a Item,
}

pub fn positions(course: &Course, paging: Paging) -> Range<usize> {
    paging.offset().min(course.items.len())..paging.offset().saturating_add(paging.size).min(course.items.len())
}

pub fn rows(course: &Course, paging: Paging) -> impl Iterator<Item = Row<'_>> {
    let range = positions(course, paging);
    let mut indices = course.items[..range.start].iter().filter(|item| item.unit.is_some()).count()..;
    range.map(move |position| {
        let item = &course.items[position];
        Row { position, unit_index: item.unit.as_ref().and_then(|_| indices.next()), item }
    })
}

pub fn list(visit: &Visit, course: &Course, paging: Paging, row: impl Fn(&Row) -> Markup) -> Markup {
    list_where(visit, course, paging, |_| true, row)
}

pub fn list_where(
    visit: &Visit,
    course: &Course,
    paging: Paging,
    shows: impl Fn(&Item) -> bool,
    row: impl Fn(&Row) -> Markup,
) -> Markup {
    html! {
        ol.outline {
            @for entry in rows(course, paging).filter(|entry| shows(entry.item)) {
                li.block[entry.unit_index.is_none()] id={ "item-" (entry.position) } data-depth=(entry.item.depth.min(DEEPEST_INDENT)) { (row(&entry)) }
            }
        }
        (paging.links(visit, course.items.len().saturating_sub(paging.offset())))
    }
}

/// In the visitor's language. Something that its author left untitled goes by its id.
pub fn title<'a>(visit: &Visit, about: &'a About) -> &'a str {
    Some(about.title.best(&visit.languages)).filter(|title| !title.is_empty()).unwrap_or(about.publisher_id())
}

/// An item's title and description, and for a unit what kind of thing it is, before it is launched (cmi5 13.1.4).
pub fn heading(visit: &Visit, item: &Item) -> Markup {
    let (title, description) = (title(visit, &item.about), item.about.description.best(&visit.languages));
    let kind = item
        .unit
        .as_ref()
        .and_then(|unit| unit.activity_type.as_deref()?.trim_end_matches('/').rsplit(['/', '#', ':']).next());
    html! {
        div.what {
            @if let Some(kind) = kind { small.kind { (kind) } }
            strong dir="auto" { (title) }
            @if description != title && !description.is_empty() { small.description dir="auto" { (description) } }
        }
    }
}

pub fn result(visit: &Visit, standing: &Standing, progress: Option<u8>) -> Markup {
    html! {
        div.result {
            (badge(visit, standing))
            @if let Some(score) = standing.score { span { (t!(visit, "score-is", score = percent(visit, score))) } }
            @else if let Some(progress) = progress.filter(|_| !standing.satisfied) {
                span { (t!(visit, "progress-is", progress = percent(visit, f64::from(progress) / 100.0))) }
            }
        }
    }
}

pub fn objectives(visit: &Visit, course: &Course, standings: &Standings) -> Markup {
    let cited = course
        .objectives
        .iter()
        .zip(&standings.objectives)
        .filter(|(_, standing)| standing.units > 0 || course.runtime.is_played());
    let cited: Vec<_> = cited.take(ITEMS_IN_PAGE).collect();
    let list = html! { ul.rows { @for (about, standing) in &cited { li { bdi { (title(visit, about)) } (badge(visit, standing)) } } } };
    html! { @if !cited.is_empty() { (card(t!(visit, "objectives"), list)) } }
}

pub fn move_on(rule: MoveOn) -> Message {
    match rule {
        MoveOn::NotApplicable => say!("move-on-not-applicable"),
        MoveOn::Passed => say!("move-on-passed"),
        MoveOn::Completed => say!("move-on-completed"),
        MoveOn::CompletedAndPassed => say!("move-on-both"),
        MoveOn::CompletedOrPassed => say!("move-on-either"),
    }
}

/// What it takes to finish a unit.
pub fn requirement(visit: &Visit, unit: &Unit) -> Markup {
    html! {
        small {
            (visit.text(&move_on(unit.move_on)))
            @if let Some(score) = unit.mastery_score { " · " (t!(visit, "pass-mark-is", score = percent(visit, score))) }
        }
    }
}
