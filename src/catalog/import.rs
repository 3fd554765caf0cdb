//! From a package to an installed course.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use serde_json::Value;
use uuid::Uuid;

use super::unpack::{Unpacked, refusal};
use super::{Installed, courses, folders, sql};
use crate::course::{Named, Runtime, derive_id};
use crate::error::{Kind, Result};
use crate::limits::COURSE_STRUCTURE;
use crate::package::{Reading, cmi5};
use crate::store::{Db, Query, Store, Tx};
use crate::text::{Message, encoding, excerpt, file_key, say};

#[derive(rust_embed::Embed)]
#[folder = "assets/starter"]
struct Starter;

/// What to do about a course that the box already has.
#[derive(Clone, Copy, PartialEq)]
pub enum Placement {
    Ask,
    /// Make a new version of this course.
    Replace(Uuid),
    /// Keep both.
    New,
}

pub struct Imported {
    pub installed: Installed,
    /// False if the box already had these very files.
    pub is_changed: bool,
}

impl Imported {
    pub fn verdict(&self) -> Message {
        let title = self.installed.course().about.title.first();
        if self.is_changed { say!("course-imported", title = title) } else { say!("course-unchanged", title = title) }
    }
}

/// A valid package, unpacked and read. Dropping it leaves nothing behind.
pub struct Package {
    unpacked: Unpacked,
    reading: Reading,
}

impl Package {
    pub fn open(store: &Store, source: &Path, lenient: bool, runtime: Option<Runtime>) -> Result<Self> {
        let unpacked = Unpacked::from(store, source, cmi5::DESCRIPTOR)?;
        let files = unpacked.files();
        let name = files.iter().find(|name| name.eq_ignore_ascii_case(cmi5::DESCRIPTOR));
        let name = name.ok_or_else(|| refusal(say!("error-no-descriptor")))?;
        let descriptor = unpacked.folder.path().join(name);
        if unpacked.is_lone_file && !starts_as_xml(&descriptor)? {
            return Err(refusal(say!("error-not-a-package")));
        }
        let bytes = COURSE_STRUCTURE.read(File::open(descriptor)?)?;
        // Problems name the file that the author knows. An upload's own name means nothing.
        let own_name =
            source.file_name().and_then(|name| name.to_str()).filter(|name| file_key(name).ends_with(".xml"));
        let (name, packaged) =
            if unpacked.is_lone_file { (own_name.unwrap_or(name), None) } else { (&**name, Some(&files)) };
        let mut reading = cmi5::read(&cmi5::Source { name, bytes: &bytes, files: packaged, runtime, lenient })?;
        let others = files.iter().filter(|name| is_descriptor_of_another_standard(name));
        reading.warnings.extend(others.map(|name| say!("package-several-standards", name = name)));
        reading.warnings.extend(unpacked.links.iter().map(|name| say!("package-link", name = excerpt(name))));
        Ok(Self { unpacked, reading })
    }

    /// The built-in course that teaches a trainer to use Kitbag.
    pub fn starter(store: &Store) -> Result<Self> {
        let folder = store.scratch.folder()?;
        for (name, file) in Starter::iter().filter_map(|name| Some((name.clone(), Starter::get(&name)?))) {
            std::fs::write(folder.path().join(&*name), file.data)?;
        }
        Self::open(store, folder.path(), false, None)
    }

    fn id(&self) -> Uuid {
        self.reading.carried_id.unwrap_or_else(|| self.reading.course.derived_id())
    }

    /// The same files under another run time are another thing.
    fn digest(&self) -> String {
        format!("{} {}", self.unpacked.digest(), self.reading.course.runtime.name())
    }

    pub fn to_json(&self) -> Value {
        courses::describe(self.id(), 1, &self.reading.course, &self.reading.warnings)
    }

    /// The installed course that this one looks like.
    pub fn look_alike(&self, db: &Db) -> Result<Option<Installed>> {
        let about = &self.reading.course.about;
        let namesake = db.value(sql::BY_PUBLISHER, [about.publisher_id(), about.title.first()])?;
        courses::find(db, self.id())?.map(Ok).or(namesake.map(|id| courses::get(db, id))).transpose()
    }

    pub fn install(&self, store: &Store, placement: Placement) -> Result<Imported> {
        folders::make_durable(self.unpacked.folder.path())?;
        let digest = self.digest();
        store.write(|tx| {
            let id = self.destination(tx, placement, &digest)?;
            if let Some(installed) = courses::find(tx, id)?.filter(|known| known.digest.as_ref() == Some(&digest)) {
                return Ok(Imported { installed, is_changed: false });
            }
            let files = folders::place(store, tx, &self.unpacked.folder)?;
            let Reading { course, warnings, .. } = &self.reading;
            Ok(Imported {
                installed: courses::save_version(tx, id, course, &files, Some(&digest), warnings)?,
                is_changed: true,
            })
        })
    }

    fn destination(&self, tx: &Tx, placement: Placement, digest: &str) -> Result<Uuid> {
        match (placement, tx.value(sql::BY_DIGEST, [digest])?) {
            (Placement::Replace(id), _) => courses::get(tx, id).map(|known| known.id),
            (_, Some(same_files)) => Ok(same_files),
            (Placement::New, None) => {
                let about = &self.reading.course.about;
                let id = derive_id(&["course", about.publisher_id(), about.title.first(), digest]);
                // It is taken if these files were imported so before, and that course has since changed.
                Ok(if courses::find(tx, id)?.is_some() { Uuid::new_v4() } else { id })
            }
            (Placement::Ask, None) => match self.look_alike(tx)? {
                Some(known) => {
                    let (title, id) = (known.course().about.title.first(), known.id.to_string());
                    Err(Kind::Conflict.because(say!("error-course-known", title = title, id = id)))
                }
                None => Ok(self.id()),
            },
        }
    }
}

fn starts_as_xml(path: &Path) -> Result<bool> {
    let mut start = Vec::new();
    File::open(path)?.take(1024).read_to_end(&mut start)?;
    Ok(encoding::decode(&start, None).text.trim_start().starts_with('<'))
}

/// SCORM, Tin Can or AICC.
fn is_descriptor_of_another_standard(path: &str) -> bool {
    let path = file_key(path);
    matches!(&*path, "imsmanifest.xml" | "tincan.xml") || (path.ends_with(".crs") && !path.contains('/'))
}
