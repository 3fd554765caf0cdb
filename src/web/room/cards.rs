//! Sign-in cards, to print and cut out.

use maud::html;

use super::{print_button, public_address, qr, selection};
use crate::error::Result;
use crate::http::Response;
use crate::people::{learners, passes, secret};
use crate::web::layout::{Frame, page};
use crate::web::visit::{Visit, t};
use crate::web::widgets::{Paging, back_link, empty};

const CARDS_IN_PAGE: usize = 40;

pub fn show(visit: &mut Visit) -> Result<Response> {
    let (paging, address) = (Paging::new(visit, CARDS_IN_PAGE), public_address(visit));
    let people = visit.read(|db| match selection(visit, db)?.people(db)? {
        Some(people) => Ok(people.into_iter().skip(paging.offset()).collect()),
        None => learners::search(db, "", paging.size + 1, paging.offset()),
    })?;
    let codes: Vec<_> =
        visit.write(|tx| people.iter().take(paging.size).map(|learner| passes::card(tx, learner)).collect())?;
    let content = html! {
        @if people.is_empty() { (empty(t!(visit, "learners-empty"))) } @else { (print_button(visit)) }
        div.cards { @for (learner, code) in people.iter().zip(&codes) { div {
            (qr(&format!("{address}/card/{code}"), &t!(visit, "card-of", name = &learner.name)))
            div { strong dir="auto" { (learner.name) } span dir="ltr" { (address) } code dir="ltr" { (secret::printed(code)) } }
        } } }
        div.screen-only { (paging.links(visit, people.len())) (back_link("/trainer/learners", &t!(visit, "learners"))) }
    };
    page(visit, Frame::Sheet, &t!(visit, "cards"), content)
}
