//! Speaks xAPI to an upstream, and tells a real acknowledgement from anything else that answers.

use std::cell::Cell;
use std::sync::Arc;
use std::time::Duration;
use std::{env, fs};

use base64::{Engine, engine::general_purpose::STANDARD};
use serde_json::Value;
use ureq::tls::{PemItem, RootCerts, TlsConfig};
use ureq::{RequestBuilder, SendBody};

use super::Upstream;
use crate::error::{Error, Kind, Result};
use crate::http::multipart;
use crate::limits;
use crate::lrs::attachments;
use crate::store::Store;
use crate::text::{excerpt, say};
use crate::xapi::json::items;
use crate::xapi::{Statement, Version, format, scalar};

const VERSION_HEADER: &str = "X-Experience-API-Version";
const CONNECTING: Duration = Duration::from_secs(10);
/// For a link on which nothing moves. A slow one may take as long as it needs.
const STALLED: Duration = Duration::from_secs(60);

/// What an upstream said of the statements themselves. All else is an error, and blames none of them.
pub enum Verdict {
    Accepted,
    /// It has one of the ids, perhaps for the very same statement.
    Conflict,
    Refused(String),
}

/// What an upstream has under a statement's id.
#[derive(PartialEq)]
pub enum Holding {
    Same,
    Different,
    Nothing,
    /// The key may not read.
    Unknown,
}

pub struct Client<'a> {
    upstream: &'a Upstream,
    agent: ureq::Agent,
    /// The oldest version that it is taken to speak.
    oldest: Cell<Version>,
}

struct Answer {
    status: u16,
    /// It has xAPI's version header, which not every LRS sends, but nothing else does.
    is_xapi: bool,
    body: String,
}

/// Tries the address and the credentials with an empty batch, which stores nothing. A person is waiting.
pub fn probe(store: &Store, upstream: &Upstream) -> Result<()> {
    Client::with_patience(upstream, CONNECTING)?.send(store, &[]).map(drop)
}

impl<'a> Client<'a> {
    pub fn new(upstream: &'a Upstream) -> Result<Self> {
        Self::with_patience(upstream, STALLED)
    }

    fn with_patience(upstream: &'a Upstream, stalled: Duration) -> Result<Self> {
        #[expect(deprecated, reason = "it lacks post-quantum key exchange, but signed statements need ring anyway")]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(provider).root_certs(trusted_roots()?);
        let config = ureq::Agent::config_builder()
            .tls_config(tls.build())
            .proxy(ureq::Proxy::try_from_env().filter(|_| !is_loopback(&upstream.url)))
            .http_status_as_error(false)
            // A redirect is a sign-in page more often than not, and credentials must not follow it.
            .max_redirects(0)
            .timeout_resolve(Some(CONNECTING))
            .timeout_connect(Some(CONNECTING))
            .timeout_per_read(Some(stalled))
            .timeout_per_write(Some(stalled))
            .user_agent(concat!("Kitbag/", env!("CARGO_PKG_VERSION")));
        Ok(Self { upstream, agent: config.build().new_agent(), oldest: Cell::new(Version::V1) })
    }

    pub fn send(&self, store: &Store, statements: &[&Statement]) -> Result<Verdict> {
        let version = self.version_for(statements)?;
        let answer = self.post(store, statements, version)?;
        match answer.status {
            200 | 204 if self.is_acknowledgement(&answer, statements)? => Ok(Verdict::Accepted),
            400 if version == Version::V1 && self.offered()? == [Version::V2] => {
                self.oldest.set(Version::V2);
                self.send(store, statements)
            }
            409 => Ok(Verdict::Conflict),
            400 | 413 | 422 => Ok(Verdict::Refused(format!("{}: {}", answer.status, excerpt(&answer.body)))),
            status => Err(self.fault(status)),
        }
    }

    fn post(&self, store: &Store, statements: &[&Statement], version: Version) -> Result<Answer> {
        let fitted = statements.iter().map(|statement| fitted(statement, version));
        let json = fitted.collect::<Value>().to_string();
        let request = self.sign(self.agent.post(self.url("statements")), version);
        let held = attachments::held(store, statements.iter().copied());
        let sent = if held.is_empty() {
            request.content_type("application/json").send(json)
        } else {
            let mut body = multipart::Body::of(json, held.iter().map(attachments::Held::part))?;
            request
                .content_type(&body.content_type)
                .header("Content-Length", body.length)
                .send(SendBody::from_reader(&mut body))
        };
        self.read(sent)
    }

    /// An LRS answers with the ids, and may leave out those that it already had. An answer with none could
    /// come from something that says yes to everything, which is found out by asking for a statement.
    fn is_acknowledgement(&self, answer: &Answer, sent: &[&Statement]) -> Result<bool> {
        let list = if answer.status == 204 { "[]" } else { &answer.body };
        let Ok(ids) = serde_json::from_str::<Vec<String>>(list) else { return Ok(false) };
        let was_sent = |id: &String| sent.iter().any(|statement| statement.id() == scalar::parse_uuid(id));
        match sent.last() {
            Some(last) if ids.is_empty() && !answer.is_xapi => self.holding(last).map(|_| true),
            _ => Ok(ids.iter().all(was_sent)),
        }
    }

    /// Fails if what answers is no LRS.
    pub fn holding(&self, statement: &Statement) -> Result<Holding> {
        let (version, id) = (self.version_for(&[statement])?, statement.id().unwrap_or_default());
        let ours = Statement::parse(fitted(statement, version), version)?;
        let is_same = |theirs: &Value| {
            Statement::parse(theirs.clone(), Version::V2).is_ok_and(|theirs| theirs.means_the_same_as(&ours))
        };
        for parameter in ["statementId", "voidedStatementId"] {
            let request = self.agent.get(self.url("statements")).query(parameter, id.to_string());
            let answer = self.read(self.sign(request, version).call())?;
            let body: Value = serde_json::from_str(&answer.body).unwrap_or_default();
            // Some LRSs answer with a list of one, or of none.
            let theirs = body.pointer("/statements/0").unwrap_or(&body);
            match answer.status {
                200 if is_same(theirs) => return Ok(Holding::Same),
                200 if theirs["id"].is_string() => return Ok(Holding::Different),
                200 if body["statements"].is_array() => {}
                400 | 404 => {}
                401 | 403 | 405 | 501 => return Ok(Holding::Unknown),
                status => return Err(self.fault(status)),
            }
        }
        Ok(Holding::Nothing)
    }

    /// 1.0.3, which nearly every LRS takes, unless a statement would lose something and need not.
    fn version_for(&self, statements: &[&Statement]) -> Result<Version> {
        let is_newer = |statement: &&Statement| version_of(&statement.json()["version"]) == Some(Version::V2);
        let is_better = statements.iter().any(is_newer) && self.offered()?.contains(&Version::V2);
        Ok(if is_better { Version::V2 } else { self.oldest.get() })
    }

    /// The versions that its About resource lists; none if it has no such resource.
    fn offered(&self) -> Result<Vec<Version>> {
        let answer = self.read(self.sign(self.agent.get(self.url("about")), Version::V2).call())?;
        if matches!(answer.status, 429 | 502..=504) {
            return Err(self.fault(answer.status));
        }
        let about: Value = serde_json::from_str(&answer.body).unwrap_or_default();
        let mut versions: Vec<_> = items(&about["version"]).iter().filter_map(version_of).collect();
        versions.dedup();
        Ok(versions)
    }

    fn url(&self, resource: &str) -> String {
        format!("{}/{resource}", self.upstream.url)
    }

    fn sign<Body>(&self, request: RequestBuilder<Body>, version: Version) -> RequestBuilder<Body> {
        let credentials = STANDARD.encode(format!("{}:{}", self.upstream.key, self.upstream.secret));
        request.header("Authorization", format!("Basic {credentials}")).header(VERSION_HEADER, version.header())
    }

    fn read(&self, sent: Result<ureq::http::Response<ureq::Body>, ureq::Error>) -> Result<Answer> {
        let answer = sent.and_then(|mut response| {
            let body = response.body_mut().with_config().limit(2 * limits::STATEMENTS_BODY.bytes).read_to_vec()?;
            let is_xapi = response.headers().contains_key(VERSION_HEADER);
            Ok(Answer {
                status: response.status().as_u16(),
                is_xapi,
                body: String::from_utf8_lossy(&body).into_owned(),
            })
        });
        answer.map_err(|error| {
            let (name, cause) = (&self.upstream.name, error.to_string());
            let tls = match &error {
                ureq::Error::Io(error) => error.get_ref().and_then(|inner| inner.downcast_ref()),
                ureq::Error::Rustls(error) => Some(error),
                _ => None,
            };
            match tls {
                Some(rustls::Error::InvalidCertificate(_)) => {
                    Error::invalid(say!("sync-certificate", name = name, cause = cause))
                }
                _ => Kind::Unreachable.because(say!(
                    "sync-unreachable",
                    name = name,
                    cause = cause.trim_start_matches("io: ")
                )),
            }
        })
    }

    fn fault(&self, status: u16) -> Error {
        let (name, code) = (&self.upstream.name, usize::from(status));
        match status {
            401 | 403 => Kind::Unauthorized.because(say!("sync-credentials", name = name)),
            404 | 405 => Error::invalid(say!("sync-no-lrs", name = name, url = &self.upstream.url)),
            200..=399 | 511 => Kind::Unreachable.because(say!("sync-portal", name = name, status = code)),
            _ => Kind::Unreachable.because(say!("sync-busy", name = name, status = code)),
        }
    }
}

fn fitted(statement: &Statement, version: Version) -> Value {
    let mut value = statement.json().clone();
    format::fit_version(&mut value, version);
    value
}

fn version_of(value: &Value) -> Option<Version> {
    value.as_str().and_then(Version::released)
}

fn is_loopback(url: &str) -> bool {
    match url::Url::parse(url).ok().and_then(|url| url.host().map(|host| host.to_owned())) {
        Some(url::Host::Ipv4(ip)) => ip.is_loopback(),
        Some(url::Host::Ipv6(ip)) => ip.is_loopback(),
        host => host.is_some_and(|host| host.to_string() == "localhost"),
    }
}

/// The built-in public authorities, or those of the file that `SSL_CERT_FILE` names.
fn trusted_roots() -> Result<RootCerts> {
    let Some(path) = env::var_os("SSL_CERT_FILE").filter(|path| !path.is_empty()) else { return Ok(RootCerts::WebPki) };
    let unreadable =
        |error: std::io::Error| say!("error-unreadable", path = path.display().to_string(), cause = error.to_string());
    let pem = fs::read(&path).map_err(|error| Error::invalid(unreadable(error)))?;
    let certificates = ureq::tls::parse_pem(&pem).filter_map(|item| match item {
        Ok(PemItem::Certificate(certificate)) => Some(certificate),
        _ => None,
    });
    Ok(RootCerts::new_with_certs(&certificates.collect::<Vec<_>>()))
}
