//! Speaks xAPI to an upstream, and tells a real acknowledgement from anything else that answers.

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

pub struct Client<'a> {
    upstream: &'a Upstream,
    agent: ureq::Agent,
}

struct Answer {
    status: u16,
    body: String,
}

/// Tries the address and the credentials with an empty batch, which stores nothing.
pub fn probe(store: &Store, upstream: &Upstream) -> Result<()> {
    Client::new(upstream)?.send(store, &[]).map(drop)
}

impl<'a> Client<'a> {
    pub fn new(upstream: &'a Upstream) -> Result<Self> {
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
            .timeout_per_read(Some(STALLED))
            .timeout_per_write(Some(STALLED))
            .user_agent(concat!("Kitbag/", env!("CARGO_PKG_VERSION")));
        Ok(Self { upstream, agent: config.build().new_agent() })
    }

    pub fn send(&self, store: &Store, statements: &[&Statement]) -> Result<Verdict> {
        let version = self.version_for(statements);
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
        let answer = self.read(sent)?;
        match answer.status {
            204 => Ok(Verdict::Accepted),
            200 if lists_only(&answer.body, statements) => Ok(Verdict::Accepted),
            409 => Ok(Verdict::Conflict),
            400 | 413 | 422 => Ok(Verdict::Refused(format!("{}: {}", answer.status, excerpt(&answer.body)))),
            status => Err(self.fault(status)),
        }
    }

    /// After a conflict: whether the upstream's statement of this id means the same. A key that may not
    /// read has to take that on trust.
    pub fn holds_the_same(&self, statement: &Statement) -> Result<bool> {
        let version = self.version_for(&[statement]);
        let ours = Statement::parse(fitted(statement, version), version)?;
        for parameter in ["statementId", "voidedStatementId"] {
            let request =
                self.agent.get(self.url("statements")).query(parameter, statement.id().unwrap_or_default().to_string());
            let answer = self.read(self.sign(request, version).call())?;
            let theirs = serde_json::from_str(&answer.body).ok().and_then(|mut value: Value| {
                // Some LRSs answer with a list of one.
                Statement::parse(value.pointer_mut("/statements/0").map(Value::take).unwrap_or(value), Version::V2).ok()
            });
            match (answer.status, theirs) {
                (200, Some(theirs)) => return Ok(theirs.means_the_same_as(&ours)),
                (401 | 403 | 405, _) => return Ok(true),
                (404, _) => {}
                (status, _) => return Err(self.fault(status)),
            }
        }
        Ok(false)
    }

    /// 1.0.3, which nearly every LRS takes, unless a statement would lose something and need not.
    fn version_for(&self, statements: &[&Statement]) -> Version {
        let is_newer = |version: &Value| version.as_str().and_then(Version::released) == Some(Version::V2);
        let offers_newer = || {
            let answer = self.read(self.sign(self.agent.get(self.url("about")), Version::V2).call()).ok();
            let about = answer.and_then(|answer| serde_json::from_str::<Value>(&answer.body).ok());
            about.is_some_and(|about| items(&about["version"]).iter().any(is_newer))
        };
        if statements.iter().any(|statement| is_newer(&statement.json()["version"])) && offers_newer() {
            Version::V2
        } else {
            Version::V1
        }
    }

    fn url(&self, resource: &str) -> String {
        format!("{}/{resource}", self.upstream.url)
    }

    fn sign<Body>(&self, request: RequestBuilder<Body>, version: Version) -> RequestBuilder<Body> {
        let credentials = STANDARD.encode(format!("{}:{}", self.upstream.key, self.upstream.secret));
        request
            .header("Authorization", format!("Basic {credentials}"))
            .header("X-Experience-API-Version", version.header())
    }

    fn read(&self, sent: Result<ureq::http::Response<ureq::Body>, ureq::Error>) -> Result<Answer> {
        let answer = sent.and_then(|mut response| {
            let body = response.body_mut().with_config().limit(2 * limits::STATEMENTS_BODY.bytes).read_to_vec()?;
            Ok(Answer { status: response.status().as_u16(), body: String::from_utf8_lossy(&body).into_owned() })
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

/// An LRS answers with the ids, and may leave out those that it already had.
fn lists_only(body: &str, statements: &[&Statement]) -> bool {
    let was_sent = |id: &String| statements.iter().any(|statement| statement.id() == scalar::parse_uuid(id));
    serde_json::from_str::<Vec<String>>(body).is_ok_and(|ids| ids.iter().all(was_sent))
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
