//! A running box, and a browser's manners towards it.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::Value;
use tempfile::TempDir;
use ureq::http::{Request, Response, request::Builder};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

pub struct Kitbag {
    pub url: String,
    pub setup_url: String,
    /// An administrator's key and its secret.
    pub key: (String, String),
    agent: ureq::Agent,
    process: Child,
    data: TempDir,
}

fn command(data: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(std::env::var_os("KITBAG_BINARY").unwrap_or(env!("CARGO_BIN_EXE_kitbag").into()));
    command.arg("--data").arg(data).arg("--json").args(arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    command
}

impl Kitbag {
    pub fn start() -> Result<Self> {
        // The system's own temporary folder may be in memory, where a sync costs nothing.
        let data = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?;
        let process = command(data.path(), &["serve", "--listen", "127.0.0.1:0"]).spawn()?;
        let agent =
            ureq::Agent::config_builder().proxy(None).max_redirects(0).http_status_as_error(false).build().into();
        let mut kitbag =
            Self { url: String::new(), setup_url: String::new(), key: Default::default(), agent, process, data };
        let mut line = String::new();
        BufReader::new(kitbag.process.stdout.as_mut().ok_or("no output")?).read_line(&mut line)?;
        let ready: Value = serde_json::from_str(&line)?;
        (kitbag.url, kitbag.setup_url) = (text(&ready["url"])?, text(&ready["setup_url"])?);
        let key = kitbag.run(&["key", "add", "bench", "--scope", "admin"], "")?;
        kitbag.key = (text(&key["key"])?, text(&key["secret"])?);
        Ok(kitbag)
    }

    pub fn run(&self, arguments: &[&str], input: &str) -> Result<Value> {
        let mut child = command(self.data.path(), arguments).spawn()?;
        child.stdin.take().ok_or("no input")?.write_all(input.as_bytes())?;
        let output = child.wait_with_output()?;
        let printed: Value = serde_json::from_slice(&output.stdout)?;
        if output.status.success() { Ok(printed) } else { Err(printed.to_string().into()) }
    }

    /// A path under `/api/v1`, or one that starts with `/xapi`. A body that is text goes as a file.
    pub fn api(&self, method: &str, path: &str, body: &Value) -> Result<Value> {
        let bytes = match body {
            Value::Null => String::new(),
            Value::String(file) => file.clone(),
            other => other.to_string(),
        };
        let path = if path.starts_with("/xapi") { path.to_owned() } else { format!("/api/v1{path}") };
        let credentials = BASE64_STANDARD.encode(format!("{}:{}", self.key.0, self.key.1));
        let request = self.request(method, &path).header("Authorization", format!("Basic {credentials}"));
        let request = request.header("X-Experience-API-Version", "1.0.3").header("Content-Type", "application/json");
        let answer = self.send(request, bytes.as_bytes())?.into_body();
        Ok(if answer.is_empty() { Value::Null } else { serde_json::from_slice(&answer)? })
    }

    fn request(&self, method: &str, path: &str) -> Builder {
        Request::builder().method(method).uri(format!("{}{path}", self.url))
    }

    fn send(&self, request: Builder, body: &[u8]) -> Result<Response<Vec<u8>>> {
        let uri = request.uri_ref().cloned().unwrap_or_default();
        let response =
            if body.is_empty() { self.agent.run(request.body(())?) } else { self.agent.run(request.body(body)?) };
        let (head, body) = response?.into_parts();
        let bytes = body.into_with_config().read_to_vec()?;
        if head.status.as_u16() >= 400 {
            return Err(format!("{uri}: {} {}", head.status, String::from_utf8_lossy(&bytes)).into());
        }
        Ok(Response::from_parts(head, bytes))
    }
}

impl Drop for Kitbag {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).ok();
    }
}

pub struct Browser<'a> {
    kitbag: &'a Kitbag,
    cookie: String,
}

impl<'a> Browser<'a> {
    pub fn new(kitbag: &'a Kitbag) -> Self {
        Self { kitbag, cookie: "none=".into() }
    }

    /// Follows redirects, except to a sign-in page, which would be timed in place of the page asked for.
    pub fn get(&mut self, path: &str) -> Result<Vec<u8>> {
        let response = self.send(self.kitbag.request("GET", path), &[])?;
        match header(&response, "location") {
            Some("/who" | "/sign-in") => Err(format!("{path}: not signed in").into()),
            Some(next) => self.get(next),
            None => Ok(response.into_body()),
        }
    }

    /// Returns where the form leads.
    pub fn post(&mut self, path: &str, fields: &[(&str, &str)]) -> Result<String> {
        let mut form = url::form_urlencoded::Serializer::new(String::new());
        let body = form.append_pair("csrf", &self.token()?).extend_pairs(fields).finish();
        self.submit(path, "application/x-www-form-urlencoded", body.as_bytes())
    }

    pub fn upload(&mut self, path: &str, name: &str, file: &[u8]) -> Result<String> {
        let part = "--edge\r\nContent-Disposition: form-data; name=";
        let head = format!("{part}\"csrf\"\r\n\r\n{}\r\n{part}\"file\"; filename=\"{name}\"\r\n\r\n", self.token()?);
        self.submit(path, "multipart/form-data; boundary=edge", &[head.as_bytes(), file, b"\r\n--edge--\r\n"].concat())
    }

    fn token(&mut self) -> Result<String> {
        between(&String::from_utf8(self.get("/verify")?)?, "name=\"csrf\" value=\"", "\"")
    }

    fn submit(&mut self, path: &str, media_type: &str, body: &[u8]) -> Result<String> {
        let response = self.send(self.kitbag.request("POST", path).header("Content-Type", media_type), body)?;
        Ok(header(&response, "location").ok_or_else(|| format!("{path} leads nowhere"))?.to_owned())
    }

    fn send(&mut self, request: Builder, body: &[u8]) -> Result<Response<Vec<u8>>> {
        let response = self.kitbag.send(request.header("Cookie", &self.cookie), body)?;
        if let Some((cookie, _)) = header(&response, "set-cookie").and_then(|value| value.split_once(';')) {
            cookie.clone_into(&mut self.cookie);
        }
        Ok(response)
    }
}

fn header<'a>(response: &'a Response<Vec<u8>>, name: &str) -> Option<&'a str> {
    response.headers().get(name)?.to_str().ok()
}

pub fn text(value: &Value) -> Result<String> {
    Ok(value.as_str().ok_or_else(|| format!("not text: {value}"))?.to_owned())
}

pub fn between(page: &str, start: &str, end: &str) -> Result<String> {
    let found = page.split_once(start).and_then(|(_, rest)| rest.split_once(end));
    Ok(found.ok_or_else(|| format!("no {start} in {page}"))?.0.to_owned())
}
