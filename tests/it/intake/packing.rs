//! However a course was packed, it is the course that a clean package gives.

use encoding_rs::{GBK, IBM866, SHIFT_JIS, WINDOWS_1252};

use super::*;

#[test]
fn wrappers_and_inner_zips_make_no_difference() {
    let (folder, descriptor) = (Folder::new(), tincan(ID, "Knots", "index.html"));
    let (clean, page) = (tincan_zip(&descriptor), "the lesson");
    let course = import(&folder, &clean, &[]);
    for (packing, bytes) in [
        ("a zip in a zip", zip(&[("Knots.ZIP", &clean)])),
        ("two deep, wrapped", zip(&[("out/a.zip", zip(&[("b.zip", &clean)])), ("__MACOSX/._a.zip", Vec::new())])),
        ("a zip beside a note", zip(&[("knots.zip", &clean[..]), ("read me.txt", b"Enjoy")])),
        ("a folder beside a note", zip(&[("k/tincan.xml", &*descriptor), ("k/index.html", page), ("read me.txt", "")])),
        ("an unmarked folder", zip(&[("k", ""), ("k\\tincan.xml", &descriptor), ("k\\index.html", page)])),
        ("capitals", zip(&[("TINCAN.XML", &*descriptor), ("INDEX.HTML", page)])),
    ] {
        assert_eq!(import(&folder, bytes, &[]), course, "{packing}");
    }
}

#[test]
fn a_zip_among_a_course_s_own_files_stays_a_file() {
    let files =
        [("tincan.xml", tincan(ID, "Knots", "a.zip").into_bytes()), ("a.zip", package(&one_unit("index.html"), ""))];
    assert_eq!(check(&Folder::new(), zip(&files))["title"], "Knots");
}

#[test]
fn a_cmi5_unit_whose_file_differs_in_case_imports_and_plays() {
    let server = Server::start();
    let course =
        upload(&server, zip(&[("cmi5.xml", &*one_unit("Unit/Start.html")), ("UNIT/start.HTML", "the lesson")]));
    assert_eq!(course["warnings"], json!([]));
    let url = file_url(&launch(&server, &register(&server, &course), 0));
    assert_eq!(Request::new("GET", url).expect(200).text(), "the lesson");
}

#[test]
fn the_code_page_of_file_names_is_told_by_the_files_that_name_them() {
    let folder = Folder::new();
    let encoded = [("урок", IBM866), ("表示", SHIFT_JIS), ("课程", GBK), ("leçon", WINDOWS_1252)];
    let encoded = encoded.map(|(name, encoding)| (name, encoding.encode(name).0.into_owned()));
    let of_dos = [("lição", b"li\x87\xc6o".to_vec()), ("łódź", b"\x88\xa2d\xab".to_vec())];
    for (name, raw) in encoded.into_iter().chain(of_dos) {
        let (descriptor, stand_in) = (tincan(ID, name, &format!("{name}.html")), "?".repeat(raw.len()) + ".html");
        let course = import(&folder, zip(&[("tincan.xml", &*descriptor), (&format!("{name}.html"), "")]), &[]);
        let mut legacy = zip(&[("tincan.xml", &*descriptor), (&stand_in, "")]);
        let places: Vec<_> = memchr::memmem::find_iter(&legacy, &stand_in).collect();
        places.into_iter().for_each(|at| legacy[at..at + raw.len()].copy_from_slice(&raw));
        assert_eq!(import(&folder, legacy, &[]), course, "{name}");
    }
}

#[test]
fn a_descriptor_in_any_encoding_gives_the_same_course() {
    let (folder, descriptor) = (Folder::new(), tincan(ID, "Sécurité à bord", "index.html"));
    let (marked, course) = (format!("\u{feff}{descriptor}"), check(&folder, tincan_zip(&descriptor)));
    let declared = format!(r#"<?xml version="1.0" encoding="windows-1252"?>{descriptor}"#);
    for bytes in [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        descriptor.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        WINDOWS_1252.encode(&declared).0.into_owned(),
    ] {
        assert_eq!(check(&folder, tincan_zip(bytes)), course);
    }
}
