//! A course as a package again (cmi5 14; Sandstone structure 8).

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::{Installed, folders};
use crate::course::{Course, Location, Standard, Unit, named_enum};
use crate::error::{Error, Result};
use crate::package::{FileList, cmi5};
use crate::store::Store;
use crate::text::{Message, say};

named_enum! {
    Format {
        Cmi5 = "cmi5",
        Cmi5Sandstone = "cmi5-sandstone",
        Cmi5Of2013 = "cmi5-2013",
        /// The files as they were imported.
        Original = "original",
    }
}

named_enum! {
    Container {
        Zip32 = "zip32",
        Zip64 = "zip64",
        Xml = "xml",
    }
}

pub struct Export<'a> {
    pub format: Format,
    pub container: Container,
    /// Where this box serves course files, for the absolute URLs of a bare XML file.
    pub content_url: &'a str,
}

impl Export<'_> {
    /// Returns what the format cannot carry.
    pub fn write(&self, store: &Store, installed: &Installed, out: &mut File) -> Result<Vec<Message>> {
        let folder = folders::path(store, &installed.files);
        let mut files = folders::list(&folder)?;
        files.retain(|name| !name.eq_ignore_ascii_case(cmi5::DESCRIPTOR));
        let (descriptor, warnings) = self.descriptor(store, installed)?;
        match self.container {
            Container::Xml => out.write_all(&descriptor)?,
            _ => self.write_zip(out, &descriptor, &folder, &files)?,
        }
        Ok(warnings)
    }

    /// What `write` would warn of.
    pub fn losses(&self, store: &Store, installed: &Installed) -> Result<Vec<Message>> {
        Ok(self.descriptor(store, installed)?.1)
    }

    fn descriptor(&self, store: &Store, installed: &Installed) -> Result<(Vec<u8>, Vec<Message>)> {
        let standard = match self.format {
            Format::Cmi5 => Standard::Cmi5,
            Format::Cmi5Sandstone => Standard::Cmi5Sandstone,
            Format::Cmi5Of2013 => Standard::Cmi5Of2013,
            Format::Original => return self.original(store, installed),
        };
        let mut course = installed.course().clone();
        let base = format!("{}/files/{}/", self.content_url.trim_end_matches('/'), installed.files);
        let is_rebased = self.container == Container::Xml && make_urls_absolute(&mut course, &base);
        let (text, mut warnings) = cmi5::write(&course, installed.id, standard);
        warnings.extend(is_rebased.then(|| say!("loss-files", url = base)));
        Ok((text.into_bytes(), warnings))
    }

    fn original(&self, store: &Store, installed: &Installed) -> Result<(Vec<u8>, Vec<Message>)> {
        let path = folders::locate(store, &[installed.files.clone(), cmi5::DESCRIPTOR.to_owned()]);
        let path = path.ok_or_else(|| Error::invalid(say!("error-no-original")))?;
        let lacks_files =
            self.container == Container::Xml && installed.course().units().any(|(.., unit)| is_packaged(unit));
        let edits = installed.digest.is_none().then(|| say!("loss-edits"));
        Ok((fs::read(path)?, edits.into_iter().chain(lacks_files.then(|| say!("loss-original-files"))).collect()))
    }

    fn write_zip(&self, out: &mut File, descriptor: &[u8], folder: &Path, files: &FileList) -> Result<()> {
        let is_zip64 = self.container == Container::Zip64;
        let bytes = files.iter().map(|name| Ok(folder.join(name).metadata()?.len())).sum::<io::Result<u64>>()?;
        if !is_zip64 && (files.len() + 1 >= u16::MAX.into() || bytes + descriptor.len() as u64 >= u32::MAX.into()) {
            return Err(Error::invalid(say!("error-needs-zip64")));
        }
        let mut zip = ZipWriter::new(out);
        if is_zip64 {
            // Makes the writer end with Zip64's records, which it otherwise keeps for large archives.
            zip.set_raw_zip64_extensible_data_sector(Box::default());
        }
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Deflated).large_file(is_zip64);
        zip.start_file(cmi5::DESCRIPTOR, options).map_err(io::Error::from)?;
        zip.write_all(descriptor)?;
        for name in files {
            zip.start_file(name, options).map_err(io::Error::from)?;
            io::copy(&mut File::open(folder.join(name))?, &mut zip)?;
        }
        zip.finish().map_err(io::Error::from)?;
        Ok(())
    }
}

/// A structure with no package may have no relative URL (cmi5 14.2). Returns whether any changed.
fn make_urls_absolute(course: &mut Course, base: &str) -> bool {
    let units = course.items.iter_mut().filter_map(|item| item.unit.as_mut());
    units.filter(|unit| is_packaged(unit)).map(|unit| unit.url.insert_str(0, base)).count() > 0
}

fn is_packaged(unit: &Unit) -> bool {
    matches!(Location::of(&unit.url), Ok(Location::File(_)))
}
