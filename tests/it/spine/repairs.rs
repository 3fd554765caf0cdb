//! `--lenient`: each repair is refused without it, listed with it, and gives the course that was meant.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::fixtures::*;
use crate::support::{Folder, items, text, zip};

fn packed(descriptor: &str) -> Vec<u8> {
    zip(&[("cmi5.xml", descriptor), ("index.html", ""), ("My unit/start.html", "")])
}

/// The course that an import gave, and its descriptor as Kitbag writes it.
fn imported(descriptor: &str, flags: &[&str]) -> (Value, String) {
    let folder = Folder::new();
    let course = import(&folder, packed(descriptor), flags);
    let id = text(&course["id"]);
    folder.json(&["course", "export", id, "--format", "cmi5", "--out", "out.zip"]);
    let written = super::export::unzip(&folder.path("out.zip")).remove("cmi5.xml").unwrap();
    (course, written)
}

#[test]
fn each_repair_gives_the_course_that_the_author_meant() {
    let plain = one_unit("index.html");
    let description = r#"<description><langstring lang="en">About it</langstring></description><url>"#;
    let title = r#"<title><langstring lang="en">one</langstring></title>"#;
    let move_on = r#" moveOn="Completed">"#;
    // What is replaced, by what the author wrote, and by what the author meant.
    for (place, written, meant, line) in [
        ("First aid", "Health & safety", "Health &amp; safety", 2),
        ("index.html", "index.html?a=1&b=2", "index.html?a=1&amp;b=2", 3),
        (QUARTZ, "", QUARTZ, 1),
        (QUARTZ, "http://w3id.org/xapi/profiles/cmi5/v1/CourseStructure.xsd", QUARTZ, 1),
        (move_on, "><moveOn>Passed</moveOn>", " moveOn='Passed'>", 3),
        (move_on, " moveon='Passed'>", " moveOn='Passed'>", 3),
        (move_on, " moveOn='completed or passed'>", " moveOn='CompletedOrPassed'>", 3),
        (move_on, " launchMethod='ownwindow'>", " launchMethod='OwnWindow'>", 3),
        (move_on, " masteryScore='80'>", " masteryScore='0.8'>", 3),
        (move_on, " masteryScore='7.5%'>", " masteryScore='0.075'>", 3),
        (move_on, " masteryScore='0,75'>", " masteryScore='0.75'>", 3),
        (move_on, " masteryScore=''>", ">", 3),
        (move_on, " colour='red'>", ">", 3),
        (move_on, " passIsFinal='true'>", ">", 3),
        ("<url>index.html</url>", "<URL>index.html</URL>", "<url>index.html</url>", 3),
        ("<url>", "<duration>5</duration><url>", "<url>", 3),
        ("<url>", "stray words<url>", "<url>", 3),
        (
            "<url>index.html</url>",
            "<entitlementKey>k</entitlementKey><url>index.html</url>",
            "<url>index.html</url><entitlementKey>k</entitlementKey>",
            3,
        ),
        (description, "<url>", "<description><langstring/></description><url>", 3),
        (title, "<title>one</title>", "<title><langstring>one</langstring></title>", 3),
        (r#""en">one"#, r#""en_GB">one"#, r#""en-GB">one"#, 3),
        ("index.html", "My unit/start.html", "My%20unit/start.html", 3),
        ("index.html", r"My%20unit\start.html", "My%20unit/start.html", 3),
        ("index.html", "index.html?zoom=100%#a#b", "index.html?zoom=100%25#a%23b", 3),
    ] {
        let sloppy = plain.replace(place, written);
        let error = refusal(&Folder::new(), packed(&sloppy), &[]);
        assert_eq!(each(&error["problems"], "line"), json!([line]), "{written}");
        let (repaired, result) = imported(&sloppy, &["--lenient"]);
        assert_eq!(result, imported(&plain.replace(place, meant), &[]).1, "{written}");
        assert_eq!(items(&repaired["warnings"]).len(), 1, "{written}");
        let problem = &error["problems"][0];
        assert_mentions(
            text(&repaired["warnings"][0]),
            &["cmi5.xml", text(&problem["message"]), text(&problem["repair"])],
        );
    }
}

#[test]
fn a_refusal_offers_repairs_only_when_they_would_be_enough() {
    let folder = Folder::new();
    for (url, is_offered) in [("index.html?100%", true), ("absent.html", false)] {
        folder.write("course.zip", packed(&one_unit(url).replace("First aid", "A & B")));
        let said = folder.command(&["course", "import", "course.zip"]).output().unwrap().stderr;
        assert_eq!(String::from_utf8(said).unwrap().contains("--lenient"), is_offered);
    }
}

#[test]
fn ids_that_are_no_iris_become_iris_that_every_box_agrees_on() {
    let sloppy =
        one_unit("index.html").replace("https://example.org/course", "").replace("https://example.org/one", "1");
    assert_eq!(each(&refusal(&Folder::new(), packed(&sloppy), &[])["problems"], "line"), json!([2, 3]));
    let ids = |descriptor: &str| {
        let course = import(&Folder::new(), packed(descriptor), &["--lenient"]);
        assert_eq!(items(&course["warnings"]).len(), 2);
        [&course["id"], &course["publisher_id"], &course["units"][0]["publisher_id"]].map(|id| text(id).to_owned())
    };
    let first = ids(&sloppy);
    assert!(first[1..].iter().all(|id| url::Url::parse(id).is_ok()), "{first:?}");
    assert_eq!(ids(&sloppy.replace(">one<", ">Renamed<").replace('\n', "\n\n")), first);
    assert_eq!(ids(&sloppy.replace("First aid", "First\n  aid"))[1..], first[1..]);
    assert_eq!(ids(&sloppy.replace("id=\"1\"", "id='https://example.org/100%'"))[1], first[1]);
    let other_course = ids(&sloppy.replace("First aid", "Welding"));
    assert!(other_course.iter().all(|id| !first.contains(id)));
}

#[test]
fn a_slip_in_each_of_ten_thousand_units_is_repaired() {
    let pages: Vec<_> = (0..10_000).map(|number| format!("page{number}.html")).collect();
    let descriptor = structure(&Vec::from_iter(pages.iter().map(|page| au("same", &page.to_uppercase()))));
    let files = pages.iter().map(|page| (page.as_str(), "")).chain([("cmi5.xml", descriptor.as_str())]);
    let folder = Folder::new();
    folder.write("course.zip", zip(&Vec::from_iter(files)));
    let course = folder.json(&["course", "check", "course.zip", "--lenient"]);
    let ids: HashSet<_> = items(&course["units"]).iter().map(|unit| text(&unit["publisher_id"])).collect();
    assert!(ids.len() == 10_000 && course["units"][9_999]["url"] == "PAGE9999.HTML");
}

#[test]
fn units_that_share_an_id_are_kept_apart() {
    let sloppy = structure(&[au("one", "index.html"), au("one", "index.html"), au("one", "index.html")]);
    assert_eq!(each(&refusal(&Folder::new(), packed(&sloppy), &[])["problems"], "line"), json!([4, 5]));
    let ids = each(&imported(&sloppy, &["--lenient"]).0["units"], "publisher_id");
    assert!(ids[0] == "https://example.org/one" && ids[1] != ids[0] && ids[2] != ids[0] && ids[2] != ids[1], "{ids}");
}
