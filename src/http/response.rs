//! A response, whose length is always known before it is sent.

use std::io::{self, Read};

use serde::Serialize;

use crate::error::{Error, Kind};
use crate::text::say;

pub struct Response {
    pub status: u16,
    pub(super) headers: Vec<(&'static str, String)>,
    pub(super) body: Box<dyn Read + Send>,
    pub(super) length: u64,
}

impl Response {
    pub fn empty(status: u16) -> Self {
        Self { status, headers: Vec::new(), body: Box::new(io::empty()), length: 0 }
    }

    pub fn stream(content_type: &str, body: impl Read + Send + 'static, length: u64) -> Self {
        Self {
            status: 200,
            headers: vec![("Content-Type", content_type.to_owned())],
            body: Box::new(body.take(length)),
            length,
        }
    }

    pub fn bytes(content_type: &str, body: impl Into<Vec<u8>>) -> Self {
        let body = body.into();
        let length = body.len() as u64;
        Self::stream(content_type, io::Cursor::new(body), length)
    }

    pub fn json(status: u16, value: &impl Serialize) -> Self {
        Self::bytes("application/json", serde_json::to_vec(value).unwrap_or_default()).with_status(status)
    }

    /// After a form, so that reloading repeats nothing.
    pub fn see_other(location: &str) -> Self {
        // A header is ASCII, and an author's URL need not be.
        let location = percent_encoding::utf8_percent_encode(location, percent_encoding::CONTROLS);
        Self::empty(303).with("Location", location.to_string())
    }

    pub fn error(error: &Error) -> Self {
        let (status, shown) = Self::describe(error);
        Self::json(status, &shown.to_json())
    }

    /// An error's status, and what the client may be told. The cause of a failure goes to the log.
    pub fn describe(error: &Error) -> (u16, Error) {
        let status = match error.kind {
            Kind::Invalid => 400,
            Kind::Unauthorized => 401,
            Kind::Forbidden => 403,
            Kind::NotFound => 404,
            Kind::MethodNotAllowed => 405,
            Kind::Conflict => 409,
            Kind::PreconditionFailed => 412,
            Kind::TooLarge => 413,
            Kind::InvalidPackage => 422,
            Kind::TooManyAttempts => 429,
            Kind::Unreachable => 502,
            Kind::Unavailable => 503,
            Kind::Failed => {
                tracing::error!("{error}");
                return (500, Kind::Failed.because(say!("error-internal")));
            }
        };
        (status, error.clone())
    }

    pub fn with_status(self, status: u16) -> Self {
        Self { status, ..self }
    }

    pub fn with(mut self, name: &'static str, value: impl Into<String>) -> Self {
        self.headers.push((name, value.into()));
        self
    }

    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|(known, _)| *known == name).map(|(_, value)| value.as_str())
    }

    pub fn modified_at(self, time: Option<jiff::Timestamp>) -> Self {
        match time.filter(|time| time.as_second() >= 0).and_then(|time| time.try_into().ok()) {
            Some(time) => self.with("Last-Modified", httpdate::fmt_http_date(time)),
            None => self,
        }
    }

    /// Adds the header unless the response already has it.
    pub fn with_default(self, name: &'static str, value: &str) -> Self {
        if self.header(name).is_some() { self } else { self.with(name, value) }
    }

    /// Lets a page on any origin read this. Only for routes that take no cookie.
    pub fn for_any_origin(self) -> Self {
        let exposed = "ETag, Last-Modified, Date, X-Experience-API-Version, X-Experience-API-Consistent-Through";
        self.with("Access-Control-Allow-Origin", "*").with("Access-Control-Expose-Headers", exposed)
    }

    /// The answer to a browser's question before a request from another origin.
    pub fn preflight(request: &super::Request) -> Self {
        Self::empty(204)
            .with("Access-Control-Allow-Methods", "GET, HEAD, POST, PUT, DELETE")
            .with(
                "Access-Control-Allow-Headers",
                request.header("access-control-request-headers").unwrap_or("Authorization"),
            )
            .with("Access-Control-Allow-Private-Network", "true")
            .with("Access-Control-Max-Age", "86400")
    }
}
