//! The course's own titles, and its objectives.

use maud::html;

use super::{edit, form, open, path, seen, texts};
use crate::catalog::drafts::Draft;
use crate::error::{Error, Kind, Result};
use crate::http::Response;
use crate::text::say;
use crate::web::field::Field;
use crate::web::layout::{COURSES, page};
use crate::web::outline::title;
use crate::web::visit::{Visit, t};
use crate::web::widgets::{back_link, card, confirm};

pub fn show(visit: &mut Visit) -> Result<Response> {
    let draft = open(visit)?;
    let course = &draft.course;
    let naming = html! { (texts::fields(visit, course, &course.about)) button { (t!(visit, "save")) } };
    let adding = html! { (Field::new(visit, "objective", say!("new-objective")).required()) button.plain { (t!(visit, "add-objective")) } };
    let objectives = html! {
        p.quiet { (t!(visit, "objectives-intro")) }
        ul.rows { @for (index, about) in course.objectives.iter().enumerate() {
            li { a href=(path(visit, &format!("/objectives/{index}"))?) dir="auto" { (title(visit, about)) } }
        } }
        (form(visit, &draft, "/objectives", adding)?)
    };
    let content = html! {
        (back_link(&path(visit, "")?, &t!(visit, "back-to-outline")))
        div.card { (form(visit, &draft, "/details", naming)?) }
        (card(t!(visit, "objectives"), objectives))
    };
    page(visit, COURSES, &t!(visit, "course-details"), content)
}

pub fn save(visit: &mut Visit) -> Result<Response> {
    edit(visit, |draft| texts::read(visit, &mut draft.course.about))?;
    visit.done(&path(visit, "")?, say!("saved"))
}

pub fn add_objective(visit: &mut Visit) -> Result<Response> {
    edit(visit, |Draft { course, .. }| {
        texts::title(visit, "objective", Some(course)).map(|title| course.add_objective(title))
    })?;
    visit.done(&path(visit, "/details")?, say!("saved"))
}

fn missing() -> Error {
    Kind::NotFound.because(say!("error-no-item"))
}

pub fn objective(visit: &mut Visit) -> Result<Response> {
    let (draft, index) = (open(visit)?, visit.id::<usize>(1)?);
    let (about, rest) = (draft.course.objectives.get(index).ok_or_else(missing)?, format!("/objectives/{index}"));
    let content = html! {
        (back_link(&path(visit, "/details")?, &t!(visit, "course-details")))
        div.card { (form(visit, &draft, &rest, html! { (texts::fields(visit, &draft.course, about)) button { (t!(visit, "save")) } })?) }
        (confirm(visit, &path(visit, &format!("{rest}/remove"))?, say!("remove"), say!("remove-objective-consequence"), seen(&draft)))
    };
    page(visit, COURSES, title(visit, about), content)
}

pub fn save_objective(visit: &mut Visit) -> Result<Response> {
    edit(visit, |draft| {
        texts::read(visit, draft.course.objectives.get_mut(visit.id::<usize>(1)?).ok_or_else(missing)?)
    })?;
    visit.done(&path(visit, "/details")?, say!("saved"))
}

pub fn remove_objective(visit: &mut Visit) -> Result<Response> {
    edit(visit, |draft| visit.id(1).map(|index| draft.course.remove_objective(index)))?;
    visit.done(&path(visit, "/details")?, say!("saved"))
}
