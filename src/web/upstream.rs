//! Adding an upstream, and its options.

use maud::{Markup, html};

use super::field::{Field, checkbox};
use super::layout::{SYNC, page};
use super::sync::PATH;
use super::visit::{Visit, t};
use super::widgets::{back_link, confirm, form, hidden};
use crate::error::{Error, Result};
use crate::http::Response;
use crate::sync::{self, Upstream, upstreams};
use crate::text::{Message, say};

const MEGABYTE: f64 = 1_000_000.0;

pub fn new_form(visit: &Visit) -> Markup {
    let fields = html! {
        (Field::new(visit, "name", say!("name")).value(t!(visit, "headquarters")).hint(t!(visit, "upstream-name-hint")).required())
        (Field::new(visit, "url", say!("upstream-url")).input("url", "off").hint(t!(visit, "upstream-url-hint")).required())
        (Field::new(visit, "key", say!("key")).required())
        (Field::new(visit, "secret", say!("secret")).password("new-password"))
        button { (t!(visit, "save")) }
    };
    form(visit, "/trainer/upstreams", fields)
}

pub fn add(visit: &mut Visit) -> Result<Response> {
    let [name, url, key, secret] = ["name", "url", "key", "secret"].map(|field| visit.form.text(field));
    let upstream = visit.write(|tx| upstreams::add(tx, name, url, key, secret))?;
    test(visit, &upstream, say!("upstream-added", name = &upstream.name))
}

/// The change stands even if the test fails, since the box may be offline.
fn test(visit: &Visit, upstream: &Upstream, done: Message) -> Result<Response> {
    if !upstream.settings.is_paused
        && let Err(error) = sync::probe(&visit.site.store, upstream)
    {
        visit.warn(error.message);
    }
    visit.done(PATH, done)
}

pub fn show(visit: &mut Visit) -> Result<Response> {
    let Upstream { name, settings, .. } = visit.read(|db| upstreams::get(db, visit.query("name")))?;
    let budget =
        if settings.daily_bytes == 0 { String::new() } else { (settings.daily_bytes as f64 / MEGABYTE).to_string() };
    let fields = html! {
        (hidden("upstream", &name))
        (checkbox(visit, "pull", "on", &t!(visit, "upstream-pull"), settings.pulls))
        (checkbox(visit, "names", "on", &t!(visit, "upstream-names"), settings.receives_names))
        (Field::new(visit, "budget", say!("upstream-budget")).value(budget).hint(t!(visit, "upstream-budget-hint")))
        (Field::new(visit, "token_url", say!("upstream-token-url")).input("url", "off").value(settings.token_url))
        (Field::new(visit, "token_scope", say!("upstream-token-scope")).value(settings.token_scope))
        (Field::new(visit, "proxy", say!("upstream-proxy")).input("url", "off").value(settings.proxy))
        (Field::new(visit, "authority", say!("upstream-authority")).lines().value(settings.authority))
        button { (t!(visit, "save")) }
    };
    let content = html! {
        div.card { (form(visit, "/trainer/upstream", fields)) }
        (confirm(visit, "/trainer/upstreams/remove", say!("remove-upstream"), say!("remove-upstream-consequence"), hidden("upstream", &name)))
        (back_link(PATH, &t!(visit, "sync")))
    };
    page(visit, SYNC, &name, content)
}

pub fn save(visit: &mut Visit) -> Result<Response> {
    let text = |name| visit.form.text(name).trim().to_owned();
    let megabytes = if text("budget").is_empty() { Some(0.0) } else { text("budget").replace(',', ".").parse().ok() };
    let megabytes =
        megabytes.filter(|count: &f64| *count >= 0.0).ok_or_else(|| Error::invalid(say!("error-budget")))?;
    let upstream = visit.write(|tx| {
        upstreams::configure(tx, &text("upstream"), |settings| {
            (settings.pulls, settings.receives_names) = (visit.is_ticked("pull"), visit.is_ticked("names"));
            settings.daily_bytes = (megabytes * MEGABYTE).ceil() as u64;
            (settings.token_url, settings.token_scope) = (text("token_url"), text("token_scope"));
            (settings.proxy, settings.authority) = (text("proxy"), text("authority"));
        })
    })?;
    test(visit, &upstream, say!("saved"))
}

pub fn remove(visit: &mut Visit) -> Result<Response> {
    visit.write(|tx| upstreams::remove(tx, visit.form.text("upstream")))?;
    visit.done(PATH, say!("removed", name = visit.form.text("upstream")))
}
