//! From a package to an installed course.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use serde_json::Value;
use uuid::Uuid;

use super::unpack::{Unpacked, refusal};
use super::{Installed, courses, folders, sql};
use crate::course::{Named, derive_id};
use crate::error::{Kind, Result};
use crate::limits::COURSE_STRUCTURE;
use crate::package::{self, Files, Options, Reading, aicc, cmi5};
use crate::store::{Db, Query, Store, Tx, files};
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
    pub fn open(store: &Store, source: &Path, options: Options) -> Result<Self> {
        let name = source.file_name().and_then(|name| name.to_str()).unwrap_or_default();
        // Such a descriptor is nothing without the files beside it.
        let stands_for_folder = source.is_file()
            && (aicc::is_descriptor(name) || ["imsmanifest.xml", "tincan.xml"].contains(&&*file_key(name)));
        let unpacked =
            Unpacked::from(store, if stands_for_folder { files::parent_of(source) } else { source }, cmi5::DESCRIPTOR)?;
        let load = |path: &str| COURSE_STRUCTURE.read(File::open(unpacked.folder.path().join(path))?);
        let mut reading = if !unpacked.is_lone_file {
            package::read(&Files::new(&unpacked.files(), &load), options)?
        } else if starts_as_xml(source)? {
            // Problems name the file that the author knows. An upload's own name means nothing.
            let name = if file_key(name).ends_with(".xml") { name } else { cmi5::DESCRIPTOR };
            let Options { runtime, lenient, .. } = options;
            cmi5::read(&cmi5::Source { name, bytes: &load(cmi5::DESCRIPTOR)?, files: None, runtime, lenient })?
        } else {
            return Err(refusal(say!("error-not-a-package")));
        };
        reading.warnings.extend(stands_for_folder.then(|| say!("package-whole-folder", name = name)));
        reading.warnings.extend(unpacked.links.iter().map(|name| say!("package-link", name = excerpt(name))));
        Ok(Self { unpacked, reading })
    }

    /// The built-in course that teaches a trainer to use Kitbag.
    pub fn starter(store: &Store) -> Result<Self> {
        let folder = store.scratch.folder()?;
        for (name, file) in Starter::iter().filter_map(|name| Some((name.clone(), Starter::get(&name)?))) {
            std::fs::write(folder.path().join(&*name), file.data)?;
        }
        Self::open(store, folder.path(), Options::default())
    }

    /// Tools give unrelated AICC and SCORM courses the same default id and title, so there the files count too.
    fn id(&self) -> Uuid {
        let course = &self.reading.course;
        self.reading
            .carried_id
            .unwrap_or_else(|| if course.runtime.is_played() { self.id_with_files() } else { course.derived_id() })
    }

    fn id_with_files(&self) -> Uuid {
        let about = &self.reading.course.about;
        derive_id(&["course", about.publisher_id(), about.title.first(), &self.digest()])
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
                let id = self.id_with_files();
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
