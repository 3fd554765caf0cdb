//! A zip, as the tools of thirty years have written it.

use std::collections::HashSet;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use zip::ZipArchive;
use zip::result::ZipError;

use super::unpack::refusal;
use crate::error::{Error, Result};
use crate::limits::MB;
use crate::package::CodePage;
use crate::text::{encoding, excerpt, say};

/// How much of a package's text is searched for the names of its files.
const EVIDENCE: u64 = 4 * MB;
/// The files that name others, the likeliest first.
const NAMING: [&str; 7] = [".xml", ".au", ".html", ".htm", ".css", ".json", ".js"];

type Zip = ZipArchive<BufReader<File>>;

pub struct Archive {
    zip: Zip,
    /// Of each entry. It is empty for a link, and for a folder that the zip did not mark as one.
    pub names: Vec<String>,
    /// As declared. An entry gives no more.
    pub sizes: Vec<u64>,
    pub links: Vec<String>,
}

impl Archive {
    pub fn open(path: &Path) -> Result<Self> {
        let damaged = |error: ZipError| refusal(say!("error-zip", cause = error.to_string()));
        let mut zip = ZipArchive::new(BufReader::new(File::open(path)?)).map_err(damaged)?;
        let (mut raw_names, mut sizes, mut link_indexes) = (Vec::new(), Vec::new(), Vec::new());
        for index in 0..zip.len() {
            let entry = zip.by_index_raw(index).map_err(damaged)?;
            raw_names.push(entry.name_raw().to_vec());
            sizes.push(entry.size());
            link_indexes.extend(entry.is_symlink().then_some(index));
        }
        let mut names = decode_names(&mut zip, &raw_names);
        let links = link_indexes.into_iter().map(|index| std::mem::take(&mut names[index])).collect();
        let folders: HashSet<_> = names.iter().filter_map(|name| Some(name.rsplit_once('/')?.0.to_owned())).collect();
        let unmarked = names.iter_mut().zip(&sizes).filter(|(name, size)| **size == 0 && folders.contains(*name));
        unmarked.for_each(|(name, _)| name.clear());
        Ok(Self { zip, names, sizes, links })
    }

    pub fn entry(&mut self, index: usize) -> Result<impl Read> {
        let name = &self.names[index];
        let source = self.zip.by_index(index).map_err(|error| damaged_entry(name, error))?;
        Ok(Entry { name, source, left: self.sizes[index] })
    }
}

fn decode_names(zip: &mut Zip, names: &[Vec<u8>]) -> Vec<String> {
    let is_legacy = names.iter().any(|name| str::from_utf8(name).is_err());
    let code_page = CodePage::of(names, &if is_legacy { evidence(zip, names) } else { String::new() });
    names.iter().map(|name| code_page.decode(name).replace('\\', "/")).collect()
}

/// An entry that cannot be read is passed over here, and refused when it is unpacked.
fn evidence(zip: &mut Zip, names: &[Vec<u8>]) -> String {
    let ending_in = |ending: &'static str| {
        (0..names.len()).filter(move |index| names[*index].to_ascii_lowercase().ends_with(ending.as_bytes()))
    };
    let (mut text, mut room) = (String::new(), EVIDENCE);
    for index in NAMING.into_iter().flat_map(ending_in) {
        let mut bytes = Vec::new();
        if room > 0 && zip.by_index(index).is_ok_and(|entry| entry.take(room).read_to_end(&mut bytes).is_ok()) {
            text += &encoding::decode(&bytes, None).text;
        }
        room -= bytes.len() as u64;
    }
    text
}

/// Tells a fault in the zip's data from a fault of the disk that it is copied to.
struct Entry<'a, R> {
    name: &'a str,
    source: R,
    left: u64,
}

impl<R: Read> Read for Entry<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer).map_err(|error| damaged_entry(self.name, error))?;
        let overlong = || damaged_entry(self.name, "it is longer than the zip declares");
        self.left = self.left.checked_sub(count as u64).ok_or_else(overlong)?;
        Ok(count)
    }
}

fn damaged_entry(name: &str, cause: impl Display) -> Error {
    refusal(say!("error-zip", cause = format!("{}: {cause}", excerpt(name))))
}
