//! Uploading a course. One that raises a question is kept for a while, so that it need not be sent twice.

use std::sync::{Arc, Mutex};

use maud::{Markup, html};
use uuid::Uuid;

use super::layout::{COURSES, explain, page};
use super::visit::{Upload, Visit, t};
use super::widgets::{back_link, form, hidden};
use crate::catalog::{Package, Placement, Source};
use crate::error::{Error, Kind, Result};
use crate::http::Response;
use crate::package::Options;
use crate::runtime;
use crate::store::lock;
use crate::text::say;

/// Each may be large.
const MOST_KEPT: usize = 4;

#[derive(Default)]
pub struct Uploads(Mutex<Vec<Pending>>);

#[derive(Clone)]
struct Pending {
    id: Uuid,
    /// `None` if nothing could make it import.
    file: Option<Arc<Upload>>,
    options: Options,
    placement: Placement,
    question: Question,
}

#[derive(Clone)]
enum Question {
    Refused(Error),
    /// It is no package, but a browser can show it.
    Plain,
    /// It looks like the course with this id and title.
    Known(Uuid, String),
}

impl Uploads {
    fn keep(&self, pending: Pending) {
        let mut all = lock(&self.0);
        all.insert(0, pending);
        all.truncate(MOST_KEPT);
    }

    fn find(&self, id: Uuid) -> Result<Pending> {
        lock(&self.0).iter().find(|pending| pending.id == id).cloned().ok_or_else(gone)
    }

    fn forget(&self, id: Uuid) {
        lock(&self.0).retain(|pending| pending.id != id);
    }
}

fn gone() -> Error {
    Kind::NotFound.because(say!("error-upload-gone"))
}

/// What the form says to do about a known course, if it says.
fn placement(visit: &Visit) -> Option<Placement> {
    visit.chosen("replace").ok().map(Placement::Replace).or(visit.is_ticked("new").then_some(Placement::New))
}

pub fn receive(visit: &mut Visit) -> Result<Response> {
    let file = visit.take_file()?;
    import(visit, Arc::new(file), Options::default(), placement(visit).unwrap_or(Placement::Ask))
}

pub fn answer(visit: &mut Visit) -> Result<Response> {
    let pending = visit.site.uploads.find(visit.id(0)?)?;
    let options = Options {
        lenient: pending.options.lenient || visit.is_ticked("lenient"),
        as_web: pending.options.as_web || visit.is_ticked("plain"),
        runtime: None,
    };
    let response =
        import(visit, pending.file.ok_or_else(gone)?, options, placement(visit).unwrap_or(pending.placement))?;
    visit.site.uploads.forget(pending.id);
    Ok(response)
}

fn import(visit: &Visit, file: Arc<Upload>, options: Options, placement: Placement) -> Result<Response> {
    let store = &visit.site.store;
    let ask = |question, is_answerable: bool| {
        let id = Uuid::new_v4();
        visit.site.uploads.keep(Pending {
            id,
            file: is_answerable.then(|| file.clone()),
            options,
            placement,
            question,
        });
        Ok(Response::see_other(&format!("/trainer/uploads/{id}")))
    };
    let source = Source::new(file.content.path(), &file.name);
    let package = match Package::from(store, source, options) {
        Err(error) if error.kind == Kind::InvalidPackage && !options.as_web && source.is_material(store) => {
            return ask(Question::Plain, true);
        }
        Err(error) if error.kind == Kind::InvalidPackage => {
            return ask(Question::Refused(error.clone()), error.is_repairable());
        }
        opened => opened?,
    };
    match (runtime::courses::import(store, &package, placement), visit.read(|db| package.look_alike(db))?) {
        (Err(error), Some(known)) if error.kind == Kind::Conflict => {
            ask(Question::Known(known.id, known.course().about.title.first().into()), true)
        }
        (imported, _) => {
            let imported = imported?;
            let has_more_to_say = options.lenient || !imported.installed.warnings().is_empty();
            let path = if has_more_to_say {
                format!("/trainer/courses/{}", imported.installed.id)
            } else {
                "/trainer/courses".into()
            };
            visit.done(&path, imported.verdict())
        }
    }
}

pub fn question(visit: &mut Visit) -> Result<Response> {
    let (title, content) = match visit.site.uploads.find(visit.id(0)?)?.question {
        Question::Refused(error) => (t!(visit, "upload-refused"), refused(visit, &error)),
        Question::Plain => (t!(visit, "upload-plain"), plain(visit)),
        Question::Known(id, title) => (t!(visit, "upload-known"), known(visit, id, &title)),
    };
    page(visit, COURSES, &title, html! { (content) (back_link("/trainer/courses", &t!(visit, "courses"))) })
}

fn refused(visit: &Visit, error: &Error) -> Markup {
    let offer = html! { (hidden("lenient", "on")) p { (t!(visit, "repairs-intro")) } button { (t!(visit, "import-with-repairs")) } };
    html! {
        (explain(visit, error))
        @if error.is_repairable() { div.card { (form(visit, &visit.here(), offer)) } } @else { p { (t!(visit, "upload-ask-author")) } }
    }
}

fn plain(visit: &Visit) -> Markup {
    let offer =
        html! { (hidden("plain", "on")) p { (t!(visit, "as-plain-intro")) } button { (t!(visit, "as-plain")) } };
    html! { div.card { (form(visit, &visit.here(), offer)) } }
}

fn known(visit: &Visit, id: Uuid, title: &str) -> Markup {
    let choices = html! {
        p.lead { (t!(visit, "upload-known-intro", title = title)) }
        div.columns {
            div.card { p { (t!(visit, "replace-intro")) } button name="replace" value=(id) { (t!(visit, "replace")) } }
            div.card { p { (t!(visit, "keep-both-intro")) } button.plain name="new" value="on" { (t!(visit, "keep-both")) } }
        }
    };
    form(visit, &visit.here(), choices)
}
