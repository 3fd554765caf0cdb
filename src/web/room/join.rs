//! The page to put on the projector.

use maud::html;

use super::qr;
use crate::error::Result;
use crate::http::Response;
use crate::web::layout::{Frame, page};
use crate::web::visit::{Visit, t};
use crate::web::widgets::back_link;

pub fn show(visit: &mut Visit) -> Result<Response> {
    let mut addresses = visit.site.addresses();
    // An address that another device has just used is known to work.
    addresses.sort_by_key(|address| *address != visit.request.origin());
    let content = html! {
        div.projector #addresses data-live="/trainer/join" {
            @if let Some(first) = addresses.first() {
                (qr(first, &t!(visit, "qr-of", url = first)))
                div {
                    p { (t!(visit, "join-intro")) }
                    @for address in &addresses { strong.address dir="ltr" { (address) } }
                }
            } @else {
                p.notice role="alert" { (visit.text(&visit.site.why_no_address())) }
            }
        }
        (back_link("/trainer/courses", &t!(visit, "trainer-pages")))
    };
    page(visit, Frame::Sheet, &t!(visit, "join-title"), content)
}
