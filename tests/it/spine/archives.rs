//! What a course comes in: zips as various tools make them, and folders.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::fixtures::*;
use crate::support::{Folder, Request, Server, zip};

fn zip_with(options: SimpleFileOptions, finish: impl FnOnce(&mut ZipWriter<Cursor<Vec<u8>>>)) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [("cmi5.xml", one_unit("index.html").as_str()), ("index.html", "the lesson")] {
        archive.start_file(name, options).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    finish(&mut archive);
    archive.finish().unwrap().into_inner()
}

/// Puts bytes into a zip that its writer would not.
fn patched(mut bytes: Vec<u8>, from: &str, to: &[u8]) -> Vec<u8> {
    let places: Vec<_> = memchr::memmem::find_iter(&bytes, from).collect();
    assert!(!places.is_empty());
    places.into_iter().for_each(|at| bytes[at..at + from.len()].copy_from_slice(to));
    bytes
}

fn stored() -> SimpleFileOptions {
    SimpleFileOptions::default().compression_method(CompressionMethod::Stored)
}

#[test]
fn zip32_zip64_and_a_folder_of_the_same_files_are_the_same_course() {
    let folder = Folder::new();
    let course = import(&folder, zip_with(SimpleFileOptions::default(), |_| ()), &[]);
    let zip64 = zip_with(stored().large_file(true), |archive| archive.set_raw_zip64_extensible_data_sector([].into()));
    assert!(memchr::memmem::find(&zip64, b"PK\x06\x06").is_some());
    assert_eq!(import(&folder, zip64, &[]), course);
    folder.write("unpacked/cmi5.xml", one_unit("index.html"));
    folder.write("unpacked/index.html", "the lesson");
    folder.write("unpacked/.DS_Store", "");
    assert_eq!(folder.json(&["course", "import", "unpacked"]), course);
}

#[test]
fn zips_as_windows_and_macos_make_them_import_and_play() {
    let descriptor = one_unit("unit/caf%C3%A9.html");
    let with = |name| zip(&[("cmi5.xml", descriptor.as_str()), (name, "the lesson")]);
    let finder = [
        ("cmi5.xml", descriptor.as_str()),
        ("unit/cafe\u{301}.html", "the lesson"),
        ("__MACOSX/._cmi5.xml", "\0\u{5}\u{16}\u{7}"),
        ("unit/.DS_Store", ""),
    ];
    let server = Server::start();
    for (maker, bytes) in [
        ("PowerShell", with("unit\\café.html")),
        ("Explorer, in code page 437", patched(with("unit/caf?.html"), "caf?.html", b"caf\x82.html")),
        ("a tool that does not flag UTF-8", patched(with("unit/caf??.html"), "caf??.html", "café.html".as_bytes())),
        ("tar", zip(&[("./cmi5.xml", descriptor.as_str()), ("./unit/café.html", "the lesson")])),
        ("Finder", zip(&finder)),
    ] {
        let course = import(&server.folder, bytes, &[]);
        let url = file_url(&launch(&server, &register(&server, &course), 0));
        assert_eq!(Request::new("GET", url).expect(200).text(), "the lesson", "{maker}");
        server.folder.json(&["course", "remove", crate::support::text(&course["id"])]);
    }
}

#[test]
fn a_zip_of_the_course_s_folder_is_the_same_course() {
    let (folder, descriptor) = (Folder::new(), one_unit("index.html"));
    let wrapped =
        zip(&[("My course/cmi5.xml", descriptor.as_str()), ("My course/index.html", ""), ("__MACOSX/._x", "")]);
    assert_eq!(import(&folder, wrapped, &[]), import(&folder, package(&descriptor, ""), &[]));
    let shouted = zip(&[("CMI5.XML", descriptor.as_str()), ("index.html", "")]);
    assert_eq!(import(&Folder::new(), shouted, &[])["title"], "First aid");
}

#[test]
fn a_data_folder_inside_the_course_s_folder_is_left_out() {
    let folder = Folder::new();
    folder.write("cmi5.xml", one_unit("index.html"));
    folder.write("index.html", "");
    folder.json(&["course", "import", "."]);
    let names = stored_files(&folder);
    assert!(names.contains(&"index.html".into()) && !names.contains(&"kitbag.db".into()), "{names:?}");
}

#[test]
fn a_file_that_is_neither_a_zip_nor_xml_is_told_so() {
    let folder = Folder::new();
    for bytes in ["", "%PDF-1.7\n1 0 obj << /Type /Catalog >>\0", "# Notes on <courses>"] {
        assert_mentions(&refusal(&folder, bytes, &[])["message"], &["neither a zip nor"]);
    }
}

#[test]
fn a_broken_zip_is_refused_with_its_cause_and_leaves_nothing() {
    let (folder, descriptor) = (Folder::new(), one_unit("index.html"));
    let with = |name| zip(&[("cmi5.xml", descriptor.as_str()), ("index.html", ""), (name, "other")]);
    let whole = zip_with(stored(), |_| ());
    let outside = folder.path("outside.txt");
    for (bytes, cause) in [
        (whole[..whole.len() / 2].to_vec(), "zip"),
        (patched(whole, "the lesson", b"bit rotted"), "index.html"),
        (zip(&[("index.html", "")]), "cmi5.xml"),
        (zip(&[("", ""); 0]), "cmi5.xml"),
        (zip(&[("a/cmi5.xml", &descriptor), ("b/cmi5.xml", &descriptor)]), "cmi5.xml"),
        (zip(&[("imsmanifest.xml", "<manifest/>")]), "imsmanifest.xml"),
        (with("../../../../outside.txt"), "outside.txt"),
        (with("..\\..\\..\\..\\outside.txt"), "outside.txt"),
        (with("index.html/inside.txt"), "index.html"),
        (with("./index.html"), "index.html"),
        (with(&"long".repeat(100)), "longlong"),
    ] {
        let error = refusal(&folder, bytes, &["--lenient"]);
        assert_eq!(error["code"], "invalid_package", "{error}");
        assert_mentions(error, &[cause]);
        folder.run(&["course", "check", "course.zip", "--lenient"]).expect(1);
        assert!(!outside.exists());
    }
}

#[cfg(unix)]
#[test]
fn a_link_never_brings_in_a_file_from_outside_the_package() {
    let folder = Folder::new();
    let outside = folder.write("outside.txt", "private words");
    folder.write("unpacked/cmi5.xml", one_unit("index.html"));
    folder.write("unpacked/index.html", "");
    std::os::unix::fs::symlink(&outside, folder.path("unpacked/link.txt")).unwrap();
    let link =
        |archive: &mut ZipWriter<_>| archive.add_symlink("link.txt", outside.to_str().unwrap(), stored()).unwrap();
    folder.write("linked.zip", zip_with(stored(), link));
    for path in ["unpacked", "linked.zip"] {
        assert_mentions(folder.run(&["course", "import", path, "--new"]).stdout, &["link.txt"]);
        assert!(!snapshot(&folder.path("data/courses")).values().any(|bytes| bytes == b"private words"));
    }
}

#[test]
fn cmi5_is_taken_from_a_package_of_several_standards_and_the_import_says_so() {
    let descriptor = one_unit("index.html");
    let files = [("imsmanifest.xml", "<manifest/>"), ("cmi5.xml", &descriptor), ("index.html", "")];
    let course = import(&Folder::new(), zip(&files), &[]);
    assert_eq!(course["standard"], "cmi5");
    assert_mentions(&course["warnings"], &["cmi5"]);
}
