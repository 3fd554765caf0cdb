//! The same course again: no change, a new version, or another course; and removal.

use serde_json::{Value, json};

use super::fixtures::*;
use crate::support::{Folder, Request, Server, items, text};

fn edition(page: &str) -> Vec<u8> {
    package(&one_unit("index.html"), page)
}

fn waive(server: &Server, registration: &Value, unit: usize) {
    let path = format!("/registrations/{}/waivers", text(&registration["id"]));
    server.api("POST", &path).json(&json!({"unit": unit, "reason": "Administrative"})).expect(204);
}

fn satisfied(server: &Server, registration: &Value) -> Value {
    let path = format!("/registrations/{}", text(&registration["id"]));
    each(&server.api("GET", &path).expect(200).json()["items"], "satisfied")
}

#[test]
fn the_same_files_again_change_nothing() {
    let folder = Folder::new();
    let course = import(&folder, edition("first"), &[]);
    let files = stored_files(&folder);
    for flags in [&[][..], &["--lenient"], &["--replace", text(&course["id"])]] {
        assert_eq!(import(&folder, edition("first"), flags), course);
        assert_eq!((folder.json(&["course", "list"]), &stored_files(&folder)), (json!([course]), &files));
    }
}

#[test]
fn imports_that_race_install_one_course() {
    let server = Server::start();
    let request = server.api("POST", "/courses").body("application/zip", edition("first"));
    let mut statuses: Vec<_> = std::thread::scope(|scope| {
        let uploads: Vec<_> = (0..4).map(|_| scope.spawn(|| request.send().status)).collect();
        uploads.into_iter().map(|upload| upload.join().unwrap()).collect()
    });
    statuses.sort();
    assert_eq!(statuses, [200, 200, 200, 201]);
    assert_eq!(stored_files(&server.folder).iter().filter(|name| *name == "index.html").count(), 1);
}

#[test]
fn other_files_under_a_known_name_need_replace_or_new() {
    let folder = Folder::new();
    let first = import(&folder, edition("first"), &[]);
    let error = refusal(&folder, edition("second"), &[]);
    assert_eq!(error["code"], "conflict");
    assert_mentions(&error["message"], &["--replace", "--new", text(&first["id"])]);
    assert_eq!(refusal(&folder, edition("second"), &["--replace", "absent"])["code"], "not_found");

    let second = import(&folder, edition("second"), &["--replace", text(&first["id"])]);
    assert_eq!([&second["id"], &first["version"], &second["version"]], [&first["id"], &json!(1), &json!(2)]);
    let other = import(&folder, edition("third"), &["--new"]);
    assert!(other["id"] != first["id"] && other["version"] == 1);
    for flags in [&["--new"][..], &[]] {
        assert_eq!(import(&folder, edition("third"), flags), other);
    }
    let retitled = import(&folder, package(&one_unit("index.html").replace("First aid", "Welding"), ""), &[]);
    assert_ne!(retitled["id"], first["id"]);
    assert_eq!(items(&folder.json(&["course", "list"])).len(), 3);
}

#[test]
fn boxes_that_have_never_met_give_a_course_the_same_id() {
    let id = |page, flags| import(&Folder::new(), edition(page), flags)["id"].clone();
    assert_eq!(id("first", &[]), id("second", &[]));
    assert_eq!(id("first", &["--new"]), id("first", &["--new"]));
    assert_ne!(id("first", &["--new"]), id("second", &["--new"]));
}

#[test]
fn progress_follows_the_units_that_remain_and_a_session_keeps_its_files() {
    let server = Server::start();
    let units = |names: [&str; 2]| structure(&names.map(|name| au(name, "index.html")));
    let course = upload(&server, package(&units(["dropped", "kept"]), "first"));
    let registration = register(&server, &course);
    waive(&server, &registration, 1);
    let started = Request::new("GET", file_url(&launch(&server, &registration, 0)));

    let renamed = units(["kept", "added"]).replace("First aid", "First aid, revised");
    import(&server.folder, package(&renamed, "second"), &["--replace", text(&course["id"])]);
    assert_eq!(satisfied(&server, &registration), json!([true, false]));
    assert_eq!(started.expect(200).text(), "first");
    assert_eq!(Request::new("GET", file_url(&launch(&server, &registration, 1))).expect(200).text(), "second");
}

#[test]
fn removing_a_course_frees_its_files_and_keeps_its_statements() {
    let server = Server::start();
    let course = upload(&server, edition("first"));
    let registration = register(&server, &course);
    waive(&server, &registration, 0);
    let statements = server.statements(&[]);
    assert!(!statements.is_empty());

    server.folder.json(&["course", "remove", text(&course["id"])]);
    assert!(!stored_files(&server.folder).contains(&"index.html".to_owned()));
    assert_eq!(server.statements(&[]), statements);
    upload(&server, edition("first"));
    assert_eq!(satisfied(&server, &registration), json!([true]));
}
