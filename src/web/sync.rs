//! The sync page: whether the records have reached headquarters, and which boxes have been heard from.

use std::sync::atomic::Ordering;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use jiff::Timestamp;
use maud::{Markup, html};

use super::layout::{SYNC, page};
use super::site::Demo;
use super::upstream;
use super::visit::{Visit, t};
use super::widgets::{card, empty, form, hidden, time};
use crate::error::{Kind, Result};
use crate::http::{Params, Response};
use crate::store::Db;
use crate::sync::boxes::{self, Peer, Route};
use crate::sync::{self, Errand, Upstream, upstreams};
use crate::text::{Message, say};
use crate::{clock, lrs};

pub const PATH: &str = "/trainer/sync";
const REASONS_SHOWN: usize = 5;
/// A pass that takes longer goes on by itself, while the page shows how far it has come.
const SHORT_PASS: Duration = Duration::from_secs(3);

/// For the head of every trainer's page: whether all is safe at headquarters.
pub fn indicator(visit: &Visit) -> Markup {
    let Ok((tone, words)) = visit.read(safety) else { return html! {} };
    html! { div.safety { a href=(PATH) { span.badge.(tone) { (visit.text(&words)) } } } }
}

/// The upstream that lacks most decides. Without any, the best receipt does.
fn safety(db: &Db) -> Result<(&'static str, Message)> {
    let (all, length) = (upstreams::all(db)?, lrs::length(db)?);
    if let Some(Upstream { name, set_aside, .. }) = all.iter().find(|upstream| upstream.set_aside > 0) {
        return Ok(("bad", say!("safety-refused", name = name, count = *set_aside)));
    }
    let by_stick = boxes::all(db)?.iter().filter_map(|peer| Some((length - peer.holds?, peer.label()))).min();
    Ok(match all.into_iter().map(|upstream| (upstream.pending, upstream.name)).max().or(by_stick) {
        None => ("idle", say!("safety-local")),
        Some((0, name)) => ("good", say!("safety-safe", name = name)),
        Some((count, name)) => ("busy", say!("safety-waiting", name = name, count = count)),
    })
}

pub fn show(visit: &mut Visit) -> Result<Response> {
    let (cards, is_empty) = visit.read(|db| {
        let (all, peers) = (upstreams::all(db)?, boxes::all(db)?);
        let cards = html! {
            @for upstream in &all { (upstream_card(visit, db, upstream)?) }
            @if !peers.is_empty() { (boxes_card(visit, &peers)) }
        };
        Ok((cards, all.is_empty()))
    })?;
    let content = html! {
        @if is_empty { (empty(if visit.is_admin() { t!(visit, "sync-empty") } else { t!(visit, "sync-empty-trainer") })) }
        div #upstreams data-live=(PATH) { (cards) }
        @if let Some(demo) = &visit.site.demo { (demo_card(visit, demo)) }
        p { a.button.plain href="/trainer/bundles" { (t!(visit, "by-stick")) } }
        @if visit.is_admin() { details.card open[is_empty || visit.error.is_some()] { summary { (t!(visit, "add-upstream")) } (upstream::new_form(visit)) } }
    };
    page(visit, SYNC, &t!(visit, "sync"), content)
}

fn upstream_card(visit: &Visit, db: &Db, upstream: &Upstream) -> Result<Markup> {
    let Upstream { name, pending, delivered, set_aside, .. } = upstream;
    let figures = [(pending, say!("waiting")), (delivered, say!("delivered")), (set_aside, say!("set-aside"))];
    let content = html! {
        @if *pending > 0 { p { span.badge.busy { (t!(visit, "sync-waiting")) } } }
        @else if *set_aside == 0 { p { span.badge.good { (t!(visit, "sync-safe")) } } }
        dl.figures { @for (count, label) in &figures { div { dt { (visit.text(label)) } dd { (count) } } } }
        @if sync::is_running(&visit.site.store, upstream) {
            p.meter { progress max=(pending + delivered) value=(delivered) aria-hidden="true" {} span { (t!(visit, "sync-running")) } }
        }
        @if upstream.settings.is_paused { p.notice { (t!(visit, "sync-paused", name = name)) } }
        @if let Some(error) = &upstream.error { p.notice { (visit.text(error)) } }
        @if *set_aside > 0 { (set_aside_notice(visit, db, upstream)?) }
        p.quiet {
            span dir="ltr" { (upstream.url) } br;
            @if let Some(oldest) = upstream.oldest_waiting(db)? { (t!(visit, "oldest-waiting", age = age(oldest))) br; }
            @if upstream.unverified > 0 { (t!(visit, "sync-unverified", count = upstream.unverified)) br; }
            @if let Some(last) = upstream.last_success { (t!(visit, "last-delivery")) " " (time(visit, last)) } @else { (t!(visit, "no-delivery")) }
        }
        (form(visit, PATH, actions(visit, upstream)))
    };
    Ok(card(name.clone(), content))
}

fn set_aside_notice(visit: &Visit, db: &Db, upstream: &Upstream) -> Result<Markup> {
    let retry = html! { button.plain name="upstream" value=(upstream.name) { (t!(visit, "retry-set-aside")) } };
    Ok(html! {
        div.notice {
            p { (t!(visit, "set-aside-intro")) }
            ul { @for reason in upstream.reasons(db, REASONS_SHOWN)? { li { (visit.text(&reason)) } } }
            (form(visit, "/trainer/sync/retry", retry))
        }
    })
}

fn actions(visit: &Visit, upstream: &Upstream) -> Markup {
    let is_paused = upstream.settings.is_paused;
    html! {
        (hidden("upstream", &upstream.name))
        p.actions {
            @if !is_paused {
                button { (t!(visit, "send-now")) }
                button.plain name="verify" value="on" { (t!(visit, "verify-now")) }
            }
            button.plain formaction="/trainer/sync/pause" name="pause" value=(!is_paused) {
                @if is_paused { (t!(visit, "resume-sync")) } @else { (t!(visit, "pause-sync")) }
            }
            @if visit.is_admin() {
                a href={ "/trainer/upstream?" (Params::default().with("name", &upstream.name).encode()) } { (t!(visit, "upstream-options")) }
            }
        }
    }
}

/// In its largest whole unit. A clock that has been put back makes it nothing, not less.
fn age(since: Timestamp) -> Message {
    match clock::now().duration_since(since).as_mins().max(0) {
        minutes @ ..120 => say!("age-minutes", count = minutes),
        minutes @ ..2880 => say!("age-hours", count = minutes / 60),
        minutes => say!("age-days", count = minutes / 1440),
    }
}

fn boxes_card(visit: &Visit, peers: &[Peer]) -> Markup {
    let heard = |route| match route {
        Route::Network => t!(visit, "heard-by-network"),
        Route::Stick => t!(visit, "heard-by-stick"),
        Route::Relayed => t!(visit, "heard-relayed"),
    };
    let content = html! {
        ul.rows { @for peer in peers { li { div.what { bdi { (peer.label()) } small { (heard(peer.route)) " " (time(visit, peer.last_heard)) } } } } }
        p { a href="/trainer/progress" { (t!(visit, "combined-progress")) } }
    };
    card(t!(visit, "other-boxes"), content)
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
    let upstream = visit.read(|db| upstreams::get(db, visit.form.text("upstream")))?;
    let (store, verify, (finished, outcome)) = (visit.site.store.clone(), visit.is_ticked("verify"), mpsc::channel());
    thread::spawn(move || {
        finished.send(sync::run(&store, Some(&upstream.name), Errand { verify, ..Errand::default() })).ok()
    });
    let reports = outcome.recv_timeout(SHORT_PASS).unwrap_or(Ok(Vec::new()))?;
    for line in reports.iter().filter(|report| report.error.is_none()).flat_map(sync::Report::summary) {
        visit.done(PATH, line)?;
    }
    Ok(Response::see_other(PATH))
}

pub fn retry(visit: &mut Visit) -> Result<Response> {
    visit.write(|tx| upstreams::retry(tx, visit.form.text("upstream")))?;
    send_now(visit)
}

pub fn pause(visit: &mut Visit) -> Result<Response> {
    let is_paused = visit.chosen("pause")?;
    visit
        .write(|tx| upstreams::configure(tx, visit.form.text("upstream"), |settings| settings.is_paused = is_paused))?;
    Ok(Response::see_other(PATH))
}

pub fn switch_demo_link(visit: &mut Visit) -> Result<Response> {
    let demo = visit.site.demo.as_ref().ok_or_else(|| Kind::NotFound.because(say!("error-no-page")))?;
    demo.is_connected.store(visit.chosen("connect")?, Ordering::SeqCst);
    sync::run(&visit.site.store, None, Errand::default()).map(|_| Response::see_other(PATH))
}
