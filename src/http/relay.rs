//! Carries one client's requests to the engine, and the answers back.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{IpAddr, Shutdown, TcpStream};
use std::time::{Duration, Instant};

use super::Port;
use super::connections::Client;
use super::engine::{Engine, Line};
use super::head::{GUARD_PREFIX, Head, Refusal, read_head};

/// For a connection with no request, and for one on which nothing moves.
const PATIENCE: Duration = Duration::from_secs(75);
/// How often a relay that waits for a body looks for an early answer.
const GLANCE: Duration = Duration::from_millis(250);
/// A body up to this size is read whole before the engine hears of it.
const SMALL_BODY: u64 = 64 * 1024;
const PIECE: usize = 64 * 1024;
const CONTINUE: &[u8] = b"HTTP/1.1 100 Continue\r\n\r\n";

pub fn serve(client: &Client, peer: IpAddr, port: Port, engine: &Engine) {
    let stream = &*client.stream;
    let prepared = stream
        .set_nodelay(true)
        .and(stream.set_read_timeout(Some(PATIENCE)))
        .and(stream.set_write_timeout(Some(PATIENCE)));
    let about = format!("{GUARD_PREFIX}peer: {peer}\r\n{GUARD_PREFIX}port: {}\r\n", port as u8);
    let mut relay = Relay { client, source: BufReader::new(stream), sink: stream, engine, about };
    // An error here is a client that went away or fell silent, which is nobody's fault.
    while prepared.is_ok() && relay.next_request().unwrap_or(false) && client.end_request() {}
}

struct Relay<'a> {
    client: &'a Client,
    source: BufReader<&'a TcpStream>,
    sink: &'a TcpStream,
    engine: &'a Engine,
    /// What the guard tells the engine of this connection.
    about: String,
}

impl Relay<'_> {
    /// Returns whether the connection can take another request.
    fn next_request(&mut self) -> io::Result<bool> {
        let bytes = read_head(&mut self.source, Some(Instant::now() + 2 * PATIENCE))?;
        if bytes.is_empty() || !self.client.begin_request() {
            return Ok(false);
        }
        match Head::parse(&bytes) {
            Ok(head) if head.length.is_some_and(|length| length <= SMALL_BODY) => self.pass_small(&head),
            Ok(head) => self.pass_large(&head),
            Err(refusal) => self.refuse(&refusal),
        }
    }

    fn pass_small(&mut self, head: &Head) -> io::Result<bool> {
        let length = head.length.unwrap_or(0) as usize;
        if head.expects_continue {
            self.sink.write_all(CONTINUE)?;
        }
        let mut request = format!("{}content-length: {length}\r\n\r\n", self.passed_head(head)).into_bytes();
        let head_length = request.len();
        request.resize(head_length + length, 0);
        self.source.read_exact(&mut request[head_length..])?;
        let Some(mut line) = self.line()? else { return Ok(false) };
        line.get_mut().write_all(&request)?;
        let answer = Answer::read(&mut line)?;
        self.pass_back(answer, &mut line, head, head.keeps_alive)?;
        self.engine.keep(line);
        Ok(head.keeps_alive)
    }

    /// A large body goes on in chunks, so that tiny_http never learns a length to allocate, and only once
    /// the handler asks for it, so that a refusal is quick. The inner connection is not used again.
    fn pass_large(&mut self, head: &Head) -> io::Result<bool> {
        let Some(mut line) = self.line()? else { return Ok(false) };
        let framing = "transfer-encoding: chunked\r\nexpect: 100-continue\r\nconnection: close\r\n\r\n";
        line.get_mut().write_all((self.passed_head(head) + framing).as_bytes())?;
        let mut answer = Answer::read(&mut line)?;
        let mut is_body_read = false;
        if answer.status == 100 {
            if head.expects_continue {
                self.sink.write_all(CONTINUE)?;
            }
            is_body_read = match self.pass_body(head.length, &mut line) {
                Err(error) if error.kind() == io::ErrorKind::InvalidData => {
                    return self.refuse(&Refusal(400, error.to_string()));
                }
                other => other?,
            };
            answer = Answer::read(&mut line)?;
        }
        self.pass_back(answer, &mut line, head, head.keeps_alive && is_body_read)?;
        if is_body_read { Ok(head.keeps_alive) } else { self.linger() }
    }

    fn passed_head(&self, head: &Head) -> String {
        let length = head.length.map_or(String::new(), |length| format!("{GUARD_PREFIX}length: {length}\r\n"));
        format!("{}{}{length}", head.text, self.about)
    }

    fn line(&mut self) -> io::Result<Option<Line>> {
        self.engine.line().map(Some).or_else(|error| {
            tracing::error!("cannot reach the HTTP engine: {error}");
            self.refuse(&Refusal(503, "The box is overloaded. Try again in a moment.".to_owned())).map(|_| None)
        })
    }

    /// Returns false if the handler stopped reading. Only whole chunks are written, so a body that
    /// breaks off is an error to the handler, never a short body.
    fn pass_body(&mut self, length: Option<u64>, engine: &mut Line) -> io::Result<bool> {
        let mut piece = vec![0; PIECE];
        let mut remaining = match length {
            Some(length) => length,
            None => self.chunk_size()?,
        };
        while remaining > 0 {
            if !self.has_more(engine)? {
                return Ok(false);
            }
            let count = self.source.read(&mut piece[..remaining.min(PIECE as u64) as usize])?;
            if count == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            if engine
                .get_mut()
                .write_all(&[format!("{count:x}\r\n").as_bytes(), &piece[..count], b"\r\n"].concat())
                .is_err()
            {
                return Ok(false);
            }
            remaining -= count as u64;
            if remaining == 0 && length.is_none() {
                remaining = if self.short_line()? == b"\r\n" { self.chunk_size()? } else { Err(bad_chunk())? };
            }
        }
        // Trailers are dropped.
        for _ in 0..100 {
            if length.is_some() || self.short_line()? == b"\r\n" {
                engine.get_mut().write_all(b"0\r\n\r\n").ok();
                return Ok(true);
            }
        }
        Err(bad_chunk())
    }

    /// Waits for more of the body. False if the handler answers first, so a client that pauses still hears a refusal.
    fn has_more(&mut self, engine: &mut Line) -> io::Result<bool> {
        let deadline = Instant::now() + PATIENCE;
        self.sink.set_read_timeout(Some(GLANCE))?;
        let has_more = loop {
            match self.source.fill_buf().map(drop) {
                Ok(()) => break true,
                Err(error) if !is_wait(&error) || Instant::now() > deadline => return Err(error),
                Err(_) if has_answered(engine)? => break false,
                Err(_) => {}
            }
        };
        self.sink.set_read_timeout(Some(PATIENCE)).map(|()| has_more)
    }

    fn chunk_size(&mut self) -> io::Result<u64> {
        let line = self.short_line()?;
        match httparse::parse_chunk_size(&line) {
            Ok(httparse::Status::Complete((_, size))) if line[0].is_ascii_hexdigit() => Ok(size),
            _ => Err(bad_chunk()),
        }
    }

    fn short_line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        self.source.by_ref().take(1024).read_until(b'\n', &mut line)?;
        Ok(line)
    }

    fn pass_back(&mut self, answer: Answer, line: &mut Line, head: &Head, keeps_alive: bool) -> io::Result<()> {
        let mut remaining = if head.is_head || matches!(answer.status, 204 | 304) { 0 } else { answer.length };
        let mut out = answer.head;
        if !keeps_alive {
            out.splice(out.len() - 2.., *b"Connection: close\r\n\r\n");
        }
        loop {
            let wanted = remaining.min(PIECE as u64);
            if line.by_ref().take(wanted).read_to_end(&mut out)? as u64 != wanted {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            self.sink.write_all(&out)?;
            remaining -= wanted;
            if remaining == 0 {
                return Ok(());
            }
            out.clear();
        }
    }

    fn refuse(&mut self, Refusal(status, message): &Refusal) -> io::Result<bool> {
        let code = if matches!(status, 413 | 431) {
            "too_large"
        } else if *status == 503 {
            "unavailable"
        } else {
            "invalid"
        };
        let body = serde_json::json!({"error": {"code": code, "message": message}}).to_string();
        let reason = tiny_http::StatusCode(*status).default_reason_phrase();
        let headers = format!("Content-Type: application/json\r\nContent-Length: {}\r\nConnection: close", body.len());
        self.sink.write_all(format!("HTTP/1.1 {status} {reason}\r\n{headers}\r\n\r\n{body}").as_bytes())?;
        self.linger()
    }

    /// Closing on a client that is still sending would reset the connection, and lose it the answer.
    fn linger(&mut self) -> io::Result<bool> {
        self.sink.shutdown(Shutdown::Write)?;
        self.sink.set_read_timeout(Some(Duration::from_secs(2)))?;
        let deadline = Instant::now() + Duration::from_secs(30);
        let mut piece = vec![0; PIECE];
        while self.client.end_request() && Instant::now() < deadline && self.source.read(&mut piece)? > 0 {}
        Ok(false)
    }
}

fn is_wait(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut | io::ErrorKind::Interrupted)
}

fn has_answered(engine: &mut Line) -> io::Result<bool> {
    engine.get_ref().socket().set_nonblocking(true)?;
    let has_answered = engine.fill_buf().is_ok();
    engine.get_ref().socket().set_nonblocking(false).map(|()| has_answered)
}

fn bad_chunk() -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, "The chunked body is malformed.")
}

/// The head of the engine's response, which always states its length.
pub struct Answer {
    head: Vec<u8>,
    status: u16,
    length: u64,
}

impl Answer {
    pub fn read(line: &mut Line) -> io::Result<Self> {
        let mut head = Vec::new();
        while !head.ends_with(b"\r\n\r\n") {
            if line.read_until(b'\n', &mut head)? == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
        }
        let mut headers = [httparse::EMPTY_HEADER; 64];
        let mut response = httparse::Response::new(&mut headers);
        response.parse(&head).map_err(io::Error::other)?;
        let length = response.headers.iter().find(|header| header.name.eq_ignore_ascii_case("content-length"));
        let length = length.and_then(|header| str::from_utf8(header.value).ok()?.parse().ok()).unwrap_or(0);
        Ok(Self { status: response.code.unwrap_or(500), length, head })
    }
}
