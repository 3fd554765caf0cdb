//! Export in each format and container. `src/package/cmi5/properties.rs` holds the round trip in depth.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::Path;

use serde_json::{Value, json};

use super::fixtures::*;
use crate::support::{Folder, Request, Server, items, text, zip};

const FORMATS: [&str; 3] = ["cmi5", "cmi5-sandstone", "cmi5-2013"];

pub fn unzip(path: &Path) -> BTreeMap<String, String> {
    let mut archive = ::zip::ZipArchive::new(File::open(path).unwrap()).unwrap();
    let indexes = 0..archive.len();
    let read = |index| {
        let file = archive.by_index(index).unwrap();
        (String::from_utf8(file.name_raw().to_vec()).unwrap(), std::io::read_to_string(file).unwrap())
    };
    indexes.map(read).collect()
}

/// Returns the warnings.
#[track_caller]
fn export(folder: &Folder, course: &Value, format: &str, out: &[&str]) -> Value {
    let done = folder.json(&[&["course", "export", text(&course["id"]), "--format", format, "--out"], out].concat());
    assert!(text(&done["path"]).ends_with(out[0]));
    done["warnings"].clone()
}

#[test]
fn every_format_imports_again_from_every_container() {
    let folder = Folder::new();
    let course = import(&folder, structure(&[block("part", &au("one", REMOTE)), au("two", "simulator://engine")]), &[]);
    for format in FORMATS {
        for out in [&["32.zip"][..], &["64.zip", "--zip64"], &["bare.xml"]] {
            export(&folder, &course, format, out);
            let bytes = fs::read(folder.path(out[0])).unwrap();
            let is_zip64 = memchr::memmem::find(&bytes, b"PK\x06\x06").is_some();
            assert_eq!((bytes.starts_with(b"PK"), is_zip64), (out[0] != "bare.xml", out.len() == 2), "{out:?}");
            let again = import(&Folder::new(), bytes, &[]);
            assert_eq!(again["standard"], format);
            ["id", "publisher_id", "title", "units"].iter().for_each(|field| assert_eq!(again[field], course[field]));
        }
    }
}

#[test]
fn a_zip_holds_the_course_s_files_and_one_descriptor() {
    let (folder, descriptor) = (Folder::new(), one_unit("index.html"));
    let files = [("cmi5.xml", descriptor.as_str()), ("index.html", "page"), ("media/café.txt", "sound")];
    let course = import(&folder, zip(&files), &[]);
    let mut expected = BTreeMap::from(files.map(|(name, content)| (name.to_owned(), content.to_owned())));
    assert_eq!(export(&folder, &course, "original", &["out.zip"]), json!([]));
    assert_eq!(unzip(&folder.path("out.zip")), expected);

    assert_eq!(export(&folder, &course, "cmi5", &["out.zip"]), json!([]));
    let mut exported = unzip(&folder.path("out.zip"));
    assert!(exported.remove("cmi5.xml") != expected.remove("cmi5.xml") && exported == expected);
}

#[test]
fn a_course_keeps_its_id_through_a_new_title_and_an_export() {
    let folder = Folder::new();
    let first = import(&folder, one_unit(REMOTE), &[]);
    let renamed = import(&folder, one_unit(REMOTE).replace("First aid", "Rescue"), &["--replace", text(&first["id"])]);
    export(&folder, &renamed, "cmi5", &["out.zip"]);
    assert_eq!(import(&Folder::new(), fs::read(folder.path("out.zip")).unwrap(), &[])["id"], first["id"]);
}

/// Sandstone structure 8.2.
#[test]
fn bare_xml_points_at_the_box_for_packaged_files_and_warns() {
    let server = Server::start();
    let course = upload(&server, package(&one_unit("index.html?page=2#top"), "the lesson"));
    let warnings = export(&server.folder, &course, "cmi5", &["out.xml", "--content-url", &server.content_url]);
    assert_mentions(warnings, &[&server.content_url]);
    let again = server.folder.json(&["course", "check", "out.xml"]);
    let url = text(&again["units"][0]["url"]);
    assert!(url.starts_with(&server.content_url) && url.ends_with("/index.html?page=2#top"), "{url}");
    assert_eq!(Request::new("GET", url).expect(200).text(), "the lesson");
    assert_mentions(export(&server.folder, &course, "original", &["out.xml"]), &["zip"]);
}

/// 13.1.5.
#[test]
fn vendor_extensions_are_kept_and_never_read_as_the_course() {
    let extended = one_unit(REMOTE)
        .replace("<courseStructure ", "<courseStructure xmlns:v='https://vendor.example/ns' v:build='build-41' ")
        .replace("</course>", "<v:title>course-note</v:title></course>")
        .replace("moveOn=", "v:moveOn='vendor-rule' moveOn=")
        .replace("</au>", "<v:tags><v:tag weight='3'>unit-tag</v:tag></v:tags></au><v:au>root-note</v:au>");
    let folder = Folder::new();
    let course = import(&folder, extended, &[]);
    assert_eq!((&course["title"], items(&course["units"]).len()), (&json!("First aid"), 1));
    for format in &FORMATS[..2] {
        export(&folder, &course, format, &["out.xml"]);
        let kept = [
            "https://vendor.example/ns",
            "build-41",
            "course-note",
            "vendor-rule",
            "weight=\"3\"",
            "unit-tag",
            "root-note",
        ];
        assert_mentions(fs::read_to_string(folder.path("out.xml")).unwrap(), &kept);
        folder.json(&["course", "check", "out.xml"]);
    }
    assert_mentions(export(&folder, &course, "cmi5-2013", &["out.xml"]), &["extension"]);
}

#[test]
fn what_a_format_cannot_carry_is_named() {
    let quartz =
        one_unit(REMOTE).replace("moveOn", "masteryScore='0.8' activityType='https://example.org/quiz' moveOn");
    let sandstone = quartz.replace(QUARTZ, SANDSTONE).replace("moveOn", "passIsFinal='false' moveOn");
    let sandstone = sandstone.replace("</course>", "<languages>en</languages></course>");
    for (descriptor, format, lost) in [
        (&quartz, "cmi5", &[][..]),
        (&sandstone, "cmi5-sandstone", &[]),
        (&structure_of_2013(REMOTE), "cmi5-2013", &[]),
        (&quartz, "cmi5-2013", &["moveOn", "mastery", "activity type", "language", "block"]),
        (&sandstone, "cmi5", &["passIsFinal", "languages"]),
        (&structure_of_2013(REMOTE), "cmi5", &["OAuth", "IRI"]),
    ] {
        let folder = Folder::new();
        let warnings = export(&folder, &import(&folder, descriptor, &[]), format, &["out.xml"]);
        assert_eq!(items(&warnings).is_empty(), lost.is_empty(), "{format}: {warnings}");
        assert_mentions(warnings, lost);
    }
}

#[test]
fn an_export_that_cannot_be_written_says_why_and_leaves_nothing() {
    let folder = Folder::new();
    let course = import(&folder, one_unit(REMOTE), &[]);
    let before = snapshot(&folder.path(""));
    for (out, cause) in [("out.pdf", ".zip"), ("absent/out.zip", "absent")] {
        let output = folder.run(&["course", "export", text(&course["id"]), "--format", "cmi5", "--out", out]).expect(1);
        assert_plain(text(&output.json()["error"]["message"]), &[cause]);
    }
    assert!(snapshot(&folder.path("")).keys().eq(before.keys()));
}
