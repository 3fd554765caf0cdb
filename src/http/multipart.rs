//! Multipart bodies (RFC 2046 §5.1), read and written as streams.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use memchr::memmem;

use crate::error::{Error, Result};

const PIECE: usize = 64 * 1024;
const LONGEST_HEAD: usize = 8 * 1024;

/// The value of `name` in a header such as `multipart/mixed; boundary="a b"`.
pub fn parameter(header: &str, name: &str) -> Option<String> {
    let mut is_quoted = false;
    let pieces = header.split(|c| {
        is_quoted ^= c == '"';
        c == ';' && !is_quoted
    });
    let mut pairs = pieces.filter_map(|piece| piece.split_once('='));
    pairs
        .find(|(key, _)| key.trim().eq_ignore_ascii_case(name))
        .map(|(_, value)| value.trim().trim_matches('"').to_owned())
}

pub struct PartHead(Vec<(String, String)>);

impl PartHead {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(field, _)| field.eq_ignore_ascii_case(name)).map(|(_, value)| value.as_str())
    }
}

/// Reads as the content of the current part.
pub struct Reader<R> {
    source: R,
    delimiter: Vec<u8>,
    buffer: Vec<u8>,
    /// `buffer[start..clear]` is known to be content.
    start: usize,
    clear: usize,
}

impl<R: Read> Reader<R> {
    pub fn new(source: R, content_type: &str) -> Result<Self> {
        let boundary = parameter(content_type, "boundary").filter(|boundary| (1..=200).contains(&boundary.len()));
        let boundary = boundary.ok_or_else(|| malformed("its Content-Type names no boundary"))?;
        // The first delimiter need not follow a line end; this lends it one.
        Ok(Self {
            source,
            delimiter: format!("\r\n--{boundary}").into_bytes(),
            buffer: b"\r\n".to_vec(),
            start: 0,
            clear: 0,
        })
    }

    /// Skips what is left of the current part. `None` after the last.
    pub fn next_part(&mut self) -> Result<Option<PartHead>> {
        io::copy(self, &mut io::sink())?;
        loop {
            let after = &self.buffer[self.start + self.delimiter.len()..];
            if after.starts_with(b"--") {
                return Ok(None);
            }
            match memmem::find(after, b"\r\n\r\n") {
                Some(end) if end <= LONGEST_HEAD => {
                    let text = String::from_utf8_lossy(&after[..end]);
                    let fields = text.lines().filter_map(|line| line.split_once(':'));
                    let head = PartHead(
                        fields.map(|(name, value)| (name.trim().to_owned(), value.trim().to_owned())).collect(),
                    );
                    self.start += self.delimiter.len() + end + 4;
                    self.clear = self.start;
                    return Ok(Some(head));
                }
                None if after.len() <= LONGEST_HEAD + 4 => self.fill()?,
                _ => return Err(malformed("a part's headers are too long")),
            }
        }
    }

    fn fill(&mut self) -> io::Result<()> {
        self.buffer.drain(..self.start);
        (self.clear, self.start) = (self.clear - self.start, 0);
        match self.source.by_ref().take(PIECE as u64).read_to_end(&mut self.buffer)? {
            0 => Err(malformed("it does not end with the boundary that its Content-Type names").into()),
            _ => Ok(()),
        }
    }
}

impl<R: Read> Read for Reader<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.start == self.clear {
            let unread = &self.buffer[self.start..];
            match memmem::find(unread, &self.delimiter) {
                Some(0) => return Ok(0),
                Some(length) => self.clear += length,
                // The buffer's end may be the start of a delimiter.
                None if unread.len() > self.delimiter.len() => self.clear += unread.len() - self.delimiter.len(),
                None => self.fill()?,
            }
        }
        let count = (&self.buffer[self.start..self.clear]).read(out)?;
        self.start += count;
        Ok(count)
    }
}

fn malformed(cause: &str) -> Error {
    Error::invalid(format!("The multipart body is malformed: {cause} (RFC 2046 §5.1.1)."))
}

/// A multipart/mixed body. Each file is opened only when its turn comes.
pub struct Body {
    pub content_type: String,
    pub length: u64,
    pieces: VecDeque<Piece>,
}

enum Piece {
    Waiting(PathBuf),
    Open(Box<dyn Read + Send>),
}

impl Body {
    /// A part of JSON, as xAPI's start with, and then each file under its headers.
    pub fn of(json: String, files: impl Iterator<Item = (String, PathBuf)>) -> io::Result<Self> {
        let boundary = uuid::Uuid::new_v4().simple();
        let mut body =
            Self { content_type: format!("multipart/mixed; boundary={boundary}"), length: 0, pieces: VecDeque::new() };
        body.push_text(format!("--{boundary}\r\nContent-Type: application/json\r\n\r\n"));
        body.push_text(json);
        for (headers, path) in files {
            body.push_text(format!("\r\n--{boundary}\r\n{headers}\r\n"));
            body.length += path.metadata()?.len();
            body.pieces.push_back(Piece::Waiting(path));
        }
        body.push_text(format!("\r\n--{boundary}--\r\n"));
        Ok(body)
    }

    fn push_text(&mut self, text: String) {
        self.length += text.len() as u64;
        self.pieces.push_back(Piece::Open(Box::new(io::Cursor::new(text))));
    }
}

impl Read for Body {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(piece) = self.pieces.front_mut().filter(|_| !out.is_empty()) {
            match piece {
                Piece::Waiting(path) => *piece = Piece::Open(Box::new(File::open(path)?)),
                Piece::Open(source) => match source.read(out)? {
                    0 => drop(self.pieces.pop_front()),
                    count => return Ok(count),
                },
            }
        }
        Ok(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parts(body: &[u8]) -> Result<Vec<(Option<String>, Vec<u8>)>> {
        let mut reader = Reader::new(body, "multipart/mixed; x=\"a;b\"; Boundary=\"edge\"")?;
        let mut parts = Vec::new();
        while let Some(head) = reader.next_part()? {
            let mut content = Vec::new();
            reader.read_to_end(&mut content)?;
            parts.push((head.get("name").map(str::to_owned), content));
        }
        Ok(parts)
    }

    #[test]
    fn a_delimiter_is_found_wherever_the_buffer_ends() {
        for length in PIECE - 60..PIECE + 10 {
            let content: Vec<u8> = b"\r\n--edg".iter().copied().cycle().take(length).collect();
            let body =
                [b"preamble\r\n--edge\r\nName: a\r\n\r\n", &content[..], b"\r\n--edge\r\n\r\n\r\n--edge--"].concat();
            assert_eq!(parts(&body).unwrap(), [(Some("a".to_owned()), content), (None, Vec::new())]);
        }
    }

    #[test]
    fn a_body_that_breaks_off_is_an_error() {
        let body = b"--edge\r\nName: a\r\n\r\ncontent\r\n--edge--";
        (0..body.len()).for_each(|length| assert!(parts(&body[..length]).is_err(), "{length}"));
    }
}
