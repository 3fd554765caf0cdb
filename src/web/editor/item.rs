//! The editor's page for one block or unit.

use maud::{Markup, html};

use super::outline::{blocks, path_to};
use super::{edit, form, open, path, seen, texts};
use crate::catalog::drafts::{self, Draft};
use crate::cmi5::Generation;
use crate::course::{Item, LaunchMethod, MoveOn, Named, Unit};
use crate::error::{Error, Result};
use crate::http::Response;
use crate::runtime;
use crate::text::say;
use crate::web::field::{Field, checkbox};
use crate::web::layout::{COURSES, page};
use crate::web::learner::enter;
use crate::web::outline::{move_on, title};
use crate::web::visit::{Visit, t};
use crate::web::widgets::{back_link, card, confirm, upload_form};

const ACTIVITY_TYPES: [&str; 5] = ["lesson", "assessment", "simulation", "media", "file"];

pub fn show(visit: &mut Visit) -> Result<Response> {
    let (draft, position) = (open(visit)?, visit.id(1)?);
    let (item, rest) = (draft.course.item(position)?, format!("/items/{position}"));
    let fields = html! {
        (texts::fields(visit, &draft.course, &item.about))
        @if let Some(unit) = &item.unit { (unit_fields(visit, unit, Generation::of(draft.course.runtime))) }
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
        @if !unit.url.is_empty() { (form(visit, draft, &format!("{rest}/preview"), preview)?) }
    })
}

fn unit_fields(visit: &Visit, unit: &Unit, generation: &Generation) -> Markup {
    let text = |name, label, value: &Option<String>| {
        Field::new(visit, name, label).value(value.as_deref().unwrap_or_default())
    };
    let rules = MoveOn::ALL.iter().map(|rule| (rule.name(), visit.text(&move_on(*rule))));
    // Rounded, or 0.57 would show as 56.99999999999999.
    let pass_mark = unit.mastery_score.map(|score| ((score * 1e10).round() / 1e8).to_string());
    let types = ACTIVITY_TYPES.map(|name| format!("http://adlnet.gov/expapi/activities/{name}"));
    html! {
        (Field::new(visit, "url", say!("unit-url")).hint(t!(visit, "unit-url-hint")).value(&unit.url))
        (Field::new(visit, "move_on", say!("move-on")).select(rules).value(unit.move_on.name()))
        (text("pass_mark", say!("pass-mark"), &pass_mark).hint(t!(visit, "pass-mark-hint")))
        details {
            summary { (t!(visit, "launch-settings")) }
            (checkbox("own_window", "on", &t!(visit, "own-window"), unit.launch_method == LaunchMethod::OwnWindow))
            @if generation.has_pass_is_final { (checkbox("pass_is_final", "on", &t!(visit, "pass-is-final"), unit.pass_is_final)) }
            @if generation.has_oauth { (checkbox("oauth", "on", &t!(visit, "uses-oauth"), unit.oauth)) }
            (text("activity_type", say!("activity-type"), &unit.activity_type).suggest(types))
            (text("parameters", say!("launch-parameters"), &unit.launch_parameters).lines())
            (text("entitlement", say!("entitlement-key"), &unit.entitlement_key).lines())
        }
    }
}

fn objective_fields(visit: &Visit, draft: &Draft, item: &Item) -> Markup {
    html! {
        @if !draft.course.objectives.is_empty() {
            fieldset {
                legend { (t!(visit, "objectives")) }
                @for about in &draft.course.objectives { (checkbox("objective", &about.id, title(visit, about), item.objectives.contains(&about.id))) }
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
        item.unit = item.unit.map(|unit| read_unit(visit, draft, unit)).transpose()?;
        draft.course.items[position] = item;
        Ok(())
    })?;
    visit.done(&path_to(visit, position)?, say!("saved"))
}

fn read_unit(visit: &Visit, draft: &Draft, present: Unit) -> Result<Unit> {
    let text = |name| Some(texts::clean(visit.form.text(name))).filter(|text| !text.is_empty());
    let generation = Generation::of(draft.course.runtime);
    let url = text("url").map(|url| draft.check_url(&visit.site.store, &url).map(|()| url)).transpose()?;
    Ok(Unit {
        url: url.unwrap_or_default(),
        move_on: MoveOn::from_name(visit.form.text("move_on")).unwrap_or(present.move_on),
        mastery_score: text("pass_mark").map(|typed| mastery_score(&typed)).transpose()?,
        launch_method: if visit.is_ticked("own_window") { LaunchMethod::OwnWindow } else { LaunchMethod::AnyWindow },
        activity_type: text("activity_type"),
        launch_parameters: text("parameters"),
        entitlement_key: text("entitlement"),
        pass_is_final: if generation.has_pass_is_final {
            visit.is_ticked("pass_is_final")
        } else {
            present.pass_is_final
        },
        oauth: if generation.has_oauth { visit.is_ticked("oauth") } else { present.oauth },
    })
}

/// From a percentage, to the four decimals of cmi5 13.1.4.
fn mastery_score(typed: &str) -> Result<f64> {
    let percent = typed
        .replace(',', ".")
        .trim_end_matches('%')
        .trim()
        .parse::<f64>()
        .ok()
        .filter(|percent| (0.0..=100.0).contains(percent));
    percent
        .map(|percent| (percent.abs() * 100.0).round() / 10_000.0)
        .ok_or_else(|| Error::invalid(say!("error-pass-mark", value = typed)))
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
