//! Waivers, retakes and credit from another course.

use serde_json::json;

use super::courses::{QUARTZ, SANDSTONE, block, iri, lesson, quiz, unit};
use super::player::{Registration, actor, context_ids};
use crate::support::{Server, text};

/// 9.3.7 and 9.5.5.2.
#[test]
fn a_waiver_gives_its_reason_in_a_session_of_its_own_and_meets_the_unit() {
    let server = Server::start();
    for reason in ["Tested Out", "Equivalent AU", "Equivalent Outside Activity", "Administrative", "Seen at work"] {
        let registration = QUARTZ.enrol(&server, &[block("block", &[quiz("a")])]);
        let session = registration.play(0, &["failed"]);
        registration.waiving(0, reason).expect(204);
        assert_eq!(registration.verbs()[4..], ["waived", "satisfied", "satisfied"]);

        let waived = registration.only("waived");
        assert_eq!(waived["verb"]["id"], QUARTZ.verb("waived"));
        assert_eq!(waived["object"]["id"], session.activity());
        let extensions = json!({QUARTZ.result_extension("reason"): reason});
        assert_eq!(waived["result"], json!({"success": true, "completion": true, "extensions": extensions}));
        assert_eq!(context_ids(&waived, "category"), ["cmi5", "moveon"].map(|name| QUARTZ.category(name)));
        assert_eq!(context_ids(&waived, "grouping"), [iri("a")]);
        let own_session = text(&waived["context"]["extensions"][QUARTZ.session]);
        assert_ne!(own_session, session.id);
        for satisfied in registration.all("satisfied") {
            assert_eq!(satisfied["context"]["extensions"][QUARTZ.session], own_session);
        }
        assert_eq!(registration.item("a")["status"], "waived");
    }
}

/// 9.3.
#[test]
fn a_unit_is_waived_once_and_each_waiver_has_another_session() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[lesson("a"), lesson("b")]);
    registration.waiving(0, "Administrative").expect(204);
    assert!(matches!(registration.waiving(0, "Tested Out").send().status, 204 | 409));
    registration.waiving(1, "Administrative").expect(204);
    assert_eq!(registration.verbs(), ["waived", "waived", "satisfied"]);
    let waivers = registration.all("waived");
    assert_ne!(
        waivers[0]["context"]["extensions"][QUARTZ.session],
        waivers[1]["context"]["extensions"][QUARTZ.session]
    );
}

#[test]
fn a_waiver_needs_a_reason_and_a_unit() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[lesson("a")]);
    for (unit, reason) in [(0, ""), (0, "  "), (1, "Administrative")] {
        assert!(matches!(registration.waiving(unit, reason).send().status, 400 | 404 | 422));
    }
    assert!(registration.verbs().is_empty());
}

#[test]
fn a_waiver_leaves_an_open_session_to_finish() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[quiz("a")]);
    let session = registration.start(0);
    registration.waiving(0, "Administrative").expect(204);
    ["passed", "terminated"].into_iter().for_each(|verb| session.say(verb));
    assert_eq!(registration.verbs(), ["launched", "initialized", "waived", "satisfied", "passed", "terminated"]);
}

#[test]
fn a_retake_starts_afresh_while_the_old_registration_stays_on_record() {
    let server = Server::start();
    let old = QUARTZ.enrol(&server, &[quiz("a")]);
    old.set("takes_credit", true);
    let session = old.start(0);
    session.state("PUT", "bookmark").body("text/plain", "7").expect(204);
    ["passed", "terminated"].into_iter().for_each(|verb| session.say(verb));
    let record = (old.progress(), old.statements());

    let new = Registration::retake(&server, &old.course, "ada");
    assert_eq!(new.item("a")["status"], "not attempted");
    let current = server.api("POST", "/registrations").json(&json!({"course": old.course, "actor": actor("ada")}));
    assert_eq!(current.expect(200).json()["id"], new.id);
    let session = new.start(0);
    session.state("GET", "bookmark").expect(404);
    session.say("passed");
    new.only("satisfied");
    assert_eq!((old.progress(), old.statements()), record);
}

#[test]
fn a_registrations_id_cannot_be_given_to_another_learner_or_course() {
    let server = Server::start();
    let [first, second] = [(); 2].map(|()| QUARTZ.enrol(&server, &[lesson("a")]));
    for (course, learner, status) in
        [(&first.course, "ada", 200), (&first.course, "bo", 409), (&second.course, "ada", 409)]
    {
        let body = json!({"id": first.id, "course": course, "actor": actor(learner)});
        server.api("POST", "/registrations").json(&body).expect(status);
    }
}

/// A course that takes credit, with nobody in it yet.
fn crediting_course(server: &Server, members: &[String]) -> String {
    let course = QUARTZ.install(server, "advanced", members);
    server.api("PATCH", &format!("/courses/{course}")).json(&json!({"takes_credit": true})).expect(200);
    course
}

#[test]
fn a_unit_met_in_one_course_is_waived_on_enrolment_in_another() {
    let server = Server::start();
    SANDSTONE.enrol(&server, &[quiz("shared")]).play(0, &["passed"]);
    let course = crediting_course(&server, &[block("block", &[quiz("shared")]), lesson("own")]);
    let ada = Registration::new(&server, &course, "ada");
    assert_eq!(ada.verbs(), ["waived", "satisfied"]);
    let waived = ada.only("waived");
    assert_eq!(context_ids(&waived, "grouping"), [iri("shared")]);
    assert_eq!(waived["result"]["extensions"][QUARTZ.result_extension("reason")], "Equivalent Outside Activity");
    assert!(Registration::new(&server, &course, "bo").verbs().is_empty());
}

#[test]
fn credit_reaches_a_course_that_the_learner_is_already_in() {
    let server = Server::start();
    let advanced = Registration::new(&server, &crediting_course(&server, &[quiz("shared")]), "ada");
    let basic = QUARTZ.enrol(&server, &[quiz("shared")]);
    basic.set("takes_credit", true);
    basic.play(0, &["passed"]);
    basic.play(0, &["completed"]);
    assert_eq!(advanced.verbs(), ["waived", "satisfied"]);
    assert!(basic.all("waived").is_empty());
}

#[test]
fn credit_waits_until_the_course_is_set_to_take_it() {
    let server = Server::start();
    let [basic, advanced] = [(); 2].map(|()| QUARTZ.enrol(&server, &[quiz("shared")]));
    basic.play(0, &["passed"]);
    assert!(advanced.verbs().is_empty());
    advanced.set("takes_credit", true);
    assert_eq!(advanced.verbs(), ["waived", "satisfied"]);
}

/// 2015 9.3.5 bases credit on Passed and Completed.
#[test]
fn credit_is_given_only_for_what_the_taking_course_would_accept() {
    let server = Server::start();
    let easy_quiz = unit("easy", r#"moveOn="Passed" masteryScore="0.5""#);
    let basic = QUARTZ.enrol(&server, &[unit("free", ""), lesson("read"), quiz("failed"), quiz("waived"), easy_quiz]);
    basic.play(1, &["completed"]);
    basic.play(2, &["failed"]);
    basic.waiving(3, "Administrative").expect(204);
    basic.play(4, &["passed"]);
    let hard_quiz = unit("easy", r#"moveOn="Passed" masteryScore="0.95""#);
    let course = crediting_course(&server, &[lesson("free"), quiz("read"), quiz("failed"), quiz("waived"), hard_quiz]);
    assert_eq!(Registration::new(&server, &course, "ada").verbs(), [""; 0]);
}

#[test]
fn a_retake_takes_no_credit() {
    let server = Server::start();
    QUARTZ.enrol(&server, &[quiz("shared")]).play(0, &["passed"]);
    let course = crediting_course(&server, &[quiz("shared")]);
    assert!(Registration::new(&server, &course, "ada").is_satisfied());
    assert!(!Registration::retake(&server, &course, "ada").is_satisfied());
}

#[test]
fn credit_leaves_a_superseded_registration_as_it_was() {
    let server = Server::start();
    let old = Registration::new(&server, &crediting_course(&server, &[quiz("shared")]), "ada");
    Registration::retake(&server, &old.course, "ada");
    QUARTZ.enrol(&server, &[quiz("shared")]).play(0, &["passed"]);
    assert!(old.verbs().is_empty());
}
