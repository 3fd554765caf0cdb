//! The sync page: whether the records have reached headquarters.

use std::sync::atomic::Ordering;

use maud::{Markup, html};

use super::field::Field;
use super::layout::{SYNC, page};
use super::site::Demo;
use super::visit::{Visit, t};
use super::widgets::{card, confirm, empty, form, hidden, time};
use crate::error::{Kind, Result};
use crate::http::Response;
use crate::store::Db;
use crate::sync::{self, Upstream, upstreams};
use crate::text::say;

const REASONS_SHOWN: usize = 5;

pub fn show(visit: &mut Visit) -> Result<Response> {
    let (cards, is_empty) = visit.read(|db| {
        let all = upstreams::all(db)?;
        Ok((html! { @for upstream in &all { (upstream_card(visit, db, upstream)?) } }, all.is_empty()))
    })?;
    let content = html! {
        @if is_empty { (empty(if visit.is_admin() { t!(visit, "sync-empty") } else { t!(visit, "sync-empty-trainer") })) }
        div #upstreams data-live="/trainer/sync" { (cards) }
        @if let Some(demo) = &visit.site.demo { (demo_card(visit, demo)) }
        @if visit.is_admin() { details.card open[is_empty || visit.error.is_some()] { summary { (t!(visit, "add-upstream")) } (upstream_form(visit)) } }
    };
    page(visit, SYNC, &t!(visit, "sync"), content)
}

fn upstream_card(visit: &Visit, db: &Db, upstream: &Upstream) -> Result<Markup> {
    let figures = [
        (upstream.pending, say!("waiting")),
        (upstream.delivered(), say!("delivered")),
        (upstream.set_aside, say!("set-aside")),
    ];
    let content = html! {
        @if upstream.pending > 0 { p { span.badge.busy { (t!(visit, "sync-waiting")) } } }
        @else if upstream.set_aside == 0 { p { span.badge.good { (t!(visit, "sync-safe")) } } }
        dl.figures { @for (count, label) in &figures { div { dt { (visit.text(label)) } dd { (count) } } } }
        @if let Some(error) = &upstream.error { p.notice { (visit.text(error)) } }
        @if upstream.set_aside > 0 {
            div.notice { p { (t!(visit, "set-aside-intro")) } ul { @for reason in upstream.reasons(db, REASONS_SHOWN)? { li { (reason) } } } }
        }
        p.quiet {
            span dir="ltr" { (upstream.url) } br;
            @if let Some(last) = upstream.last_success { (t!(visit, "last-delivery")) " " (time(last)) } @else { (t!(visit, "no-delivery")) }
        }
        (form(visit, "/trainer/sync", html! { button name="upstream" value=(upstream.name) { (t!(visit, "send-now")) } }))
        @if visit.is_admin() {
            (confirm(visit, "/trainer/upstreams/remove", say!("remove-upstream"), say!("remove-upstream-consequence"), hidden("upstream", &upstream.name)))
        }
    };
    Ok(card(upstream.name.clone(), content))
}

fn upstream_form(visit: &Visit) -> Markup {
    let fields = html! {
        (Field::new(visit, "name", say!("name")).value(t!(visit, "headquarters")).hint(t!(visit, "upstream-name-hint")).required())
        (Field::new(visit, "url", say!("upstream-url")).input("url", "off").hint(t!(visit, "upstream-url-hint")).required())
        (Field::new(visit, "key", say!("key")).required())
        (Field::new(visit, "secret", say!("secret")).password("new-password"))
        button { (t!(visit, "save")) }
    };
    form(visit, "/trainer/upstreams", fields)
}

fn demo_card(visit: &Visit, demo: &Demo) -> Markup {
    let is_connected = demo.is_connected.load(Ordering::SeqCst);
    let content = html! {
        p { @if is_connected { (t!(visit, "demo-connected")) } @else { (t!(visit, "demo-cut")) } }
        p.actions {
            button.plain name="connect" value=(!is_connected) { @if is_connected { (t!(visit, "cut-link")) } @else { (t!(visit, "restore-link")) } }
            a href=(demo.headquarters_url) target="_blank" { (t!(visit, "open-headquarters")) }
        }
    };
    card(t!(visit, "demo"), form(visit, "/trainer/sync/link", content))
}

/// An error is on the upstream's card, so only success needs saying.
pub fn send_now(visit: &mut Visit) -> Result<Response> {
    let reports = sync::run(&visit.site.store, visit.form.get("upstream"))?;
    match reports.iter().find(|report| report.error.is_none()) {
        Some(report) => visit.done("/trainer/sync", report.summary()),
        None => Ok(Response::see_other("/trainer/sync")),
    }
}

pub fn switch_demo_link(visit: &mut Visit) -> Result<Response> {
    let demo = visit.site.demo.as_ref().ok_or_else(|| Kind::NotFound.because(say!("error-no-page")))?;
    demo.is_connected.store(visit.chosen("connect")?, Ordering::SeqCst);
    sync::run(&visit.site.store, None).map(|_| Response::see_other("/trainer/sync"))
}

pub fn add_upstream(visit: &mut Visit) -> Result<Response> {
    let [name, url, key, secret] = ["name", "url", "key", "secret"].map(|field| visit.form.text(field));
    let upstream = visit.write(|tx| upstreams::add(tx, name, url, key, secret))?;
    if let Err(error) = sync::probe(&visit.site.store, &upstream) {
        visit.warn(error.message);
    }
    visit.done("/trainer/sync", say!("upstream-added", name = upstream.name))
}

pub fn remove_upstream(visit: &mut Visit) -> Result<Response> {
    visit.write(|tx| upstreams::remove(tx, visit.form.text("upstream")))?;
    visit.done("/trainer/sync", say!("removed", name = visit.form.text("upstream")))
}
