//! The editor's page for one block or unit.

use maud::{Markup, html};

use super::outline::{blocks, path_to};
use super::{edit, form, open, path, rules, seen, texts, unit};
use crate::catalog::drafts::{self, Draft};
use crate::course::{Course, Item, Unit};
use crate::error::{Error, Result};
use crate::http::Response;
use crate::runtime;
use crate::text::say;
use crate::web::field::{Field, checkbox};
use crate::web::layout::{COURSES, page};
use crate::web::learner::enter;
use crate::web::outline::title;
use crate::web::visit::{Visit, t};
use crate::web::widgets::{back_link, card, confirm, upload_form};

pub fn show(visit: &mut Visit) -> Result<Response> {
    let (draft, position) = (open(visit)?, visit.id(1)?);
    let (item, rest) = (draft.course.item(position)?, format!("/items/{position}"));
    let fields = html! {
        (texts::fields(visit, &draft.course, &item.about))
        @if let Some(unit) = &item.unit { (unit::fields(visit, &draft, unit)) }
        @if draft.course.runtime.is_played() { (prerequisite_field(visit, &draft, item)?) }
        (objective_fields(visit, &draft, item))
        button { (t!(visit, "save")) }
    };
    let consequence =
        if item.unit.is_some() { say!("remove-unit-consequence") } else { say!("remove-block-consequence") };
    let content = html! {
        (back_link(&path_to(visit, position)?, &t!(visit, "back-to-outline")))
        @if let Some(unit) = &item.unit { (card(t!(visit, "unit-content"), content_forms(visit, &draft, unit, &rest)?)) }
        (card(t!(visit, "settings"), form(visit, &draft, &rest, fields)?))
        (card(t!(visit, "place"), form(visit, &draft, &format!("{rest}/place"), place_fields(visit, &draft, position)?)?))
        (confirm(visit, &path(visit, &format!("{rest}/remove"))?, say!("remove"), consequence, seen(&draft)))
    };
    page(visit, COURSES, title(visit, &item.about), content)
}

fn content_forms(visit: &Visit, draft: &Draft, unit: &Unit, rest: &str) -> Result<Markup> {
    let files = Field::new(visit, "files", say!("unit-files")).hint(t!(visit, "unit-files-hint"));
    let preview =
        html! { p.actions { button.plain { (t!(visit, "preview")) } span.quiet { (t!(visit, "preview-hint")) } } };
    Ok(html! {
        (upload_form(visit, &path(visit, &format!("{rest}/upload"))?, seen(draft), files, say!("upload")))
        @if !unit.url.is_empty() && !unit.is_native() { (form(visit, draft, &format!("{rest}/preview"), preview)?) }
    })
}

fn prerequisite_field(visit: &Visit, draft: &Draft, item: &Item) -> Result<Markup> {
    let current = draft.course.sequencing.prerequisites.get(item.about.publisher_id()).map_or("", String::as_str);
    rules::expression_field(
        visit,
        &draft.course,
        Field::new(visit, "prerequisite", say!("prerequisite")).value(current),
    )
}

fn set_prerequisite(course: &mut Course, id: &str, text: &str) -> Result<()> {
    course.slots().check_prerequisite(id, text).map_err(Error::invalid)?;
    course.sequencing.prerequisites.remove(id);
    course.sequencing.prerequisites.extend((!text.is_empty()).then(|| (id.to_owned(), text.to_owned())));
    Ok(())
}

fn objective_fields(visit: &Visit, draft: &Draft, item: &Item) -> Markup {
    html! {
        @if !draft.course.objectives.is_empty() {
            fieldset {
                legend { (t!(visit, "objectives")) }
                @for about in &draft.course.objectives { (checkbox(visit, "objective", &about.id, title(visit, about), item.objectives.contains(&about.id))) }
            }
        }
    }
}

fn place_fields(visit: &Visit, draft: &Draft, position: usize) -> Result<Markup> {
    let ((block, rank), own) = (draft.course.place_of(position)?, draft.course.subtree(position));
    Ok(html! {
        div.row {
            (blocks(visit, &draft.course, |at| !own.contains(&at)).value(block.map(|at| at.to_string()).unwrap_or_default()))
            (Field::new(visit, "rank", say!("rank")).input("number", "off").value(rank + 1).required())
            button.plain { (t!(visit, "move")) }
        }
    })
}

pub fn save(visit: &mut Visit) -> Result<Response> {
    let position = visit.id(1)?;
    edit(visit, |draft| {
        let mut item = draft.course.item(position)?.clone();
        texts::read(visit, &mut item.about)?;
        let objectives = draft.course.objectives.iter().map(|about| &about.id);
        item.objectives =
            objectives.filter(|id| visit.form.all("objective").any(|ticked| ticked == &***id)).cloned().collect();
        item.unit = item.unit.map(|unit| unit::read(visit, draft, unit)).transpose()?;
        if let Some(typed) = visit.form.get("prerequisite") {
            set_prerequisite(&mut draft.course, item.about.publisher_id(), typed.trim())?;
        }
        // An AICC element may stand in several blocks, and is one thing in all of them.
        let copies = draft.course.items.iter_mut().filter(|copy| copy.about.id == item.about.id);
        copies.for_each(|copy| *copy = Item { depth: copy.depth, ..item.clone() });
        Ok(())
    })?;
    visit.done(&path_to(visit, position)?, say!("saved"))
}

pub fn upload(visit: &mut Visit) -> Result<Response> {
    let file = visit.take_file()?;
    drafts::upload(
        &visit.site.store,
        visit.id(0)?,
        visit.chosen("edits")?,
        visit.id(1)?,
        file.content.path(),
        &file.name,
    )?;
    visit.done(visit.back(), say!("unit-uploaded"))
}

pub fn preview(visit: &mut Visit) -> Result<Response> {
    let origins = visit.request.origins();
    let return_url = format!("{}{}", origins.app, visit.back());
    let launch = visit
        .write(|tx| runtime::preview(tx, &drafts::open(tx, visit.id(0)?)?, visit.id(1)?, &origins, &return_url))?;
    enter(visit, COURSES, &launch)
}

pub fn place(visit: &mut Visit) -> Result<Response> {
    let rank = usize::try_from(visit.chosen::<i64>("rank")?.saturating_sub(1)).unwrap_or(0);
    let position = edit(visit, |draft| draft.course.place(visit.id(1)?, visit.chosen("block").ok(), rank))?;
    Ok(Response::see_other(&path_to(visit, position)?))
}

pub fn remove(visit: &mut Visit) -> Result<Response> {
    let position: usize = visit.id(1)?;
    edit(visit, |draft| draft.course.remove(position))?;
    visit.done(&path_to(visit, position.saturating_sub(1))?, say!("item-removed"))
}
