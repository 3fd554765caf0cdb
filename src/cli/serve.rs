//! `kitbag serve`: the doors on their ports, and the background work.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use qrcode::QrCode;
use qrcode::render::unicode::Dense1x2;
use serde_json::{Value, json};

use super::args::Serve;
use super::output::{Output, Printer};
use crate::error::{Error, Result};
use crate::http::announce::Announcement;
use crate::http::{Listeners, Port, Request, Response, Server};
use crate::store::{Identity, Store};
use crate::text::{Message, say};
use crate::web::{Demo, Site};
use crate::{api, runtime, sync, web};

pub fn run(store: Store, options: &Serve, printer: Printer) -> Result<()> {
    let stop = stop_signal()?;
    let running = Running::start(store, options, None)?;
    printer.print(&Output::new(running.to_json(), running.directions()));
    running.until(&stop);
    Ok(())
}

/// Receives once on Ctrl-C or SIGTERM.
pub fn stop_signal() -> Result<mpsc::Receiver<()>> {
    let (sender, receiver) = mpsc::channel();
    ctrlc::set_handler(move || sender.send(()).unwrap_or(())).map_err(Error::failed)?;
    Ok(receiver)
}

pub struct Running {
    server: Server,
    site: Arc<Site>,
    pub app: SocketAddr,
    content: SocketAddr,
}

impl Running {
    pub fn start(store: Store, options: &Serve, demo: Option<Demo>) -> Result<Self> {
        let listeners = Listeners::bind(options.listen, options.content_listen)?;
        let (app, content, store) = (listeners.app, listeners.content, Arc::new(store));
        let label = format!("kitbag-{}", &store.read(Identity::load)?.id.simple().to_string()[..4]);
        let announcement = options.announce.then(|| Announcement::start(&label, app.port())).transpose()?;
        let site = Arc::new(Site::new(store.clone(), app, announcement, demo)?);
        let handler = site.clone();
        let server =
            Server::start(listeners, store.scratch.path(), Arc::new(move |request| dispatch(&handler, request)))?;
        let (forwarded, patience) = (store.clone(), Duration::from_secs(options.abandon_after));
        thread::spawn(move || sync::keep_forwarding(&forwarded));
        thread::spawn(move || runtime::watch(&store, patience));
        Ok(Self { server, site, app, content })
    }

    pub fn url(&self) -> String {
        local_url(self.app)
    }

    pub fn setup_url(&self) -> Option<String> {
        self.site.setup_path().map(|path| self.url() + &path)
    }

    pub fn to_json(&self) -> Value {
        json!({"url": self.url(), "content_url": local_url(self.content), "setup_url": self.setup_url(), "addresses": self.site.addresses()})
    }

    fn directions(&self) -> Vec<Message> {
        let addresses = self.site.addresses();
        let mut lines = vec![say!("cli-running", url = self.url())];
        lines.extend(addresses.first().and_then(|url| terminal_code(url)));
        lines.extend(addresses.iter().map(|url| say!("cli-learners-open", url = url)));
        lines.extend(addresses.is_empty().then(|| self.site.why_no_address()));
        lines.extend(self.setup_url().map(|url| say!("cli-setup", url = url)));
        lines
    }

    /// Serves until told to stop, and then finishes what is in flight.
    pub fn until(self, stop: &mpsc::Receiver<()>) {
        stop.recv().ok();
        self.server.stop();
    }
}

fn dispatch(site: &Site, request: &mut Request) -> Response {
    match (request.segments.first().map(String::as_str), request.port) {
        (Some("xapi"), _) => api::xapi::handle(&site.store, request),
        (_, Port::Content) => {
            web::player::handle(site, request).unwrap_or_else(|| api::content::handle(&site.store, request))
        }
        (Some("api"), Port::App) => api::v1::handle(&site.store, request),
        (_, Port::App) => web::handle(site, request),
    }
}

/// How this machine itself reaches a socket.
fn local_url(bound: SocketAddr) -> String {
    let ip = match bound.ip() {
        IpAddr::V4(ip) if ip.is_unspecified() => Ipv4Addr::LOCALHOST.into(),
        IpAddr::V6(ip) if ip.is_unspecified() => std::net::Ipv6Addr::LOCALHOST.into(),
        ip => ip,
    };
    format!("http://{}", SocketAddr::new(ip, bound.port()))
}

/// A QR code for a terminal's usual light text on a dark ground.
fn terminal_code(url: &str) -> Option<Message> {
    let code = QrCode::new(url).ok()?;
    Some(Message::Plain(code.render::<Dense1x2>().dark_color(Dense1x2::Light).light_color(Dense1x2::Dark).build()))
}
