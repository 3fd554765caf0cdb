//! Sessions and progress when a course is replaced or removed.

use super::courses::{OF_2013, QUARTZ, block, lesson, package, quiz, unit, unit_of_2013};
use super::player::Registration;
use crate::support::{Request, Server};

fn enrol<'a>(server: &'a Server, members: &[String]) -> Registration<'a> {
    Registration::new(server, &QUARTZ.install(server, "course", members), "ada")
}

fn replace_with(registration: &Registration, structure: &str, page: &str) {
    let import = registration.server.api("POST", "/courses").query("replace", &registration.course);
    let course = import.body("application/zip", package(structure, page)).expect(201).json();
    assert_eq!(course["id"], registration.course);
}

fn replace(registration: &Registration, members: &[String]) {
    replace_with(registration, &QUARTZ.structure("course", members), "second");
}

#[test]
fn progress_and_bookmarks_follow_the_units_that_remain() {
    let server = Server::start();
    let registration = enrol(&server, &[lesson("gone"), quiz("kept"), lesson("open")]);
    registration.play(0, &["completed"]);
    let before = registration.start(1);
    before.state("PUT", "bookmark").body("text/plain", "7").expect(204);
    ["passed", "terminated"].into_iter().for_each(|verb| before.say(verb));

    replace(&registration, &[lesson("new"), lesson("open"), block("block", &[quiz("kept")])]);
    let kept = registration.item("kept");
    assert_eq!((kept["index"].as_u64(), kept["score"].as_f64()), (Some(2), Some(0.9)));
    assert_eq!(registration.item("block")["satisfied"], true);
    assert_eq!(registration.item("new")["status"], "not attempted");
    let after = registration.start(2);
    assert_eq!(after.activity(), before.activity());
    assert_eq!(after.state("GET", "bookmark").expect(200).text(), "7");
}

#[test]
fn a_learner_in_mid_session_finishes_on_the_old_files_and_the_old_rules() {
    let mut server = Server::start();
    let registration = enrol(&server, &[quiz("a")]);
    let session = registration.start(0);
    replace(&registration, &[unit("a", r#"moveOn="Passed" masteryScore="0.95""#)]);
    let (id, course) = (registration.id, registration.course);
    server.restart();

    let registration = Registration { server: &server, id, course };
    assert_eq!(Request::new("GET", &session.url).expect(200).text(), "first");
    ["passed", "terminated"].into_iter().for_each(|verb| session.say(verb));
    assert!(registration.is_satisfied());
    let next = registration.start(0);
    assert_eq!(Request::new("GET", &next.url).expect(200).text(), "second");
    assert_eq!(next.data["masteryScore"], 0.95);
}

#[test]
fn a_session_in_a_unit_that_the_new_version_drops_still_ends_well() {
    let server = Server::start();
    let registration = enrol(&server, &[lesson("gone"), lesson("kept")]);
    let session = registration.start(0);
    replace(&registration, &[lesson("kept")]);
    ["completed", "terminated"].into_iter().for_each(|verb| session.say(verb));
    assert_eq!(registration.verbs(), ["launched", "initialized", "completed", "terminated"]);
    assert_eq!(registration.item("kept")["status"], "not attempted");
}

#[test]
fn a_version_that_drops_the_last_open_unit_states_the_satisfaction_once() {
    let server = Server::start();
    let registration = enrol(&server, &[lesson("done"), lesson("open")]);
    registration.play(0, &["completed"]);
    replace(&registration, &[lesson("done")]);
    assert!(registration.is_satisfied());
    registration.only("satisfied");
    registration.play(0, &[]);
    registration.only("satisfied");
}

#[test]
fn a_version_that_adds_a_unit_revokes_no_satisfaction() {
    let server = Server::start();
    let registration = enrol(&server, &[lesson("a")]);
    registration.play(0, &["completed"]);
    replace(&registration, &[lesson("a"), lesson("new")]);
    assert!(registration.is_satisfied());
    assert_eq!(registration.item("new")["satisfied"], false);
    registration.play(1, &["completed"]);
    registration.only("satisfied");
}

#[test]
fn progress_survives_a_version_in_another_generation() {
    let server = Server::start();
    let course = OF_2013.install(&server, "course", &[unit_of_2013("a", "Basic"), unit_of_2013("b", "Basic")]);
    let registration = Registration::new(&server, &course, "ada");
    registration.launch(0).say("passed");
    replace(&registration, &[quiz("a"), lesson("b")]);
    assert_eq!(registration.item("a")["status"], "passed");
    registration.play(1, &["completed"]);
    registration.only("satisfied");
}

/// 2013 6.2 writes them at enrolment, which is past.
#[test]
fn a_unit_added_to_a_2013_course_gets_its_state_documents() {
    let server = Server::start();
    let course = OF_2013.install(&server, "course", &[unit_of_2013("a", "Basic")]);
    let registration = Registration::new(&server, &course, "ada");
    let structure = OF_2013.structure("course", &[unit_of_2013("a", "Basic"), unit_of_2013("b", "Basic")]);
    replace_with(&registration, &structure, "second");
    assert_eq!(registration.launch(1).state("GET", "LMS.EntitlementData").expect(200).json(), "key-1");
}

#[test]
fn removing_a_course_keeps_its_statements_and_importing_it_again_restores_progress() {
    let server = Server::start();
    let members = [lesson("a"), lesson("b")];
    let registration = enrol(&server, &members);
    registration.play(0, &["completed"]);
    let record = (registration.progress(), registration.statements());
    server.api("DELETE", &format!("/courses/{}", registration.course)).expect(204);
    assert_eq!(registration.statements(), record.1);
    registration.launching(&serde_json::json!({"unit": 0})).expect(404);

    assert_eq!(QUARTZ.install(&server, "course", &members), registration.course);
    assert_eq!((registration.progress(), registration.statements()), record);
}

#[test]
fn a_learner_in_mid_session_finishes_a_course_that_is_removed() {
    let server = Server::start();
    let registration = enrol(&server, &[lesson("a")]);
    let session = registration.start(0);
    server.api("DELETE", &format!("/courses/{}", registration.course)).expect(204);
    assert_eq!(Request::new("GET", &session.url).expect(200).text(), "first");
    ["completed", "terminated"].into_iter().for_each(|verb| session.say(verb));
    QUARTZ.install(&server, "course", &[lesson("a")]);
    assert!(registration.is_satisfied());
    registration.only("satisfied");
}
