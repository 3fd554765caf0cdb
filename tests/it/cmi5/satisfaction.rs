//! moveOn, and the satisfied statements that follow from it (9.3.9, 13.1.4).

use serde_json::{Value, json};

use super::courses::{QUARTZ, block, iri, lesson, quiz, texts, unit, unit_with};
use super::player::{Registration, actor, context_ids, with};
use crate::support::{Server, text};

/// The publisher's id of each thing that is stated to be satisfied, in order.
fn satisfied(registration: &Registration) -> Vec<String> {
    registration.all("satisfied").iter().map(|statement| context_ids(statement, "grouping").concat()).collect()
}

#[test]
fn each_move_on_is_met_by_its_own_verbs() {
    let sessions: [&[&str]; 5] = [&[], &["completed"], &["passed"], &["completed", "failed"], &["completed", "passed"]];
    let cases = [
        ("NotApplicable", [true, true, true, true, true]),
        ("Completed", [false, true, false, true, true]),
        ("Passed", [false, false, true, false, true]),
        ("CompletedOrPassed", [false, true, true, true, true]),
        ("CompletedAndPassed", [false, false, false, false, true]),
    ];
    let server = Server::start();
    for (move_on, expected) in cases {
        let course = QUARTZ.install(&server, move_on, &[unit(move_on, &format!(r#"moveOn="{move_on}""#))]);
        for (verbs, is_met) in sessions.into_iter().zip(expected) {
            let registration = Registration::retake(&server, &course, "ada");
            registration.play(0, verbs);
            let found = (registration.is_satisfied(), registration.all("satisfied").len());
            assert_eq!(found, (is_met, is_met.into()), "{move_on} after {verbs:?}");
        }
    }
}

#[test]
fn satisfaction_climbs_through_nested_blocks_once_each() {
    let server = Server::start();
    let outer = block("outer", &[block("inner", &[lesson("a"), lesson("b")]), block("beside", &[quiz("c")])]);
    let course = QUARTZ.install(&server, "course", &[outer, lesson("d")]);
    let registration = Registration::new(&server, &course, "ada");
    let steps: [(usize, &str, &[&str]); 5] = [
        (0, "completed", &[]),
        (3, "completed", &[]),
        (2, "passed", &["beside"]),
        (1, "completed", &["beside", "inner", "outer", "course"]),
        (1, "passed", &["beside", "inner", "outer", "course"]),
    ];
    for (unit, verb, names) in steps {
        registration.play(unit, &[verb]);
        assert_eq!(satisfied(&registration), names.iter().map(|name| iri(name)).collect::<Vec<_>>());
        assert_eq!(registration.item("outer")["satisfied"], names.contains(&"outer"));
    }
}

/// 9.3.9, 9.4 and 9.6.2.3.
#[test]
fn satisfied_names_an_object_made_by_the_lms_and_the_session_that_earned_it() {
    let server = Server::start();
    let course = QUARTZ.install(&server, "course", &[block("block", &[lesson("a")])]);
    let objects = ["ada", "bo"].map(|learner| {
        let registration = Registration::new(&server, &course, learner);
        let session = registration.play(0, &["completed"]);
        assert_eq!(
            registration.verbs(),
            ["launched", "initialized", "completed", "satisfied", "satisfied", "terminated"]
        );
        let statements = registration.all("satisfied");
        for (statement, kind) in statements.iter().zip(["block", "course"]) {
            assert_eq!(statement["verb"]["id"], QUARTZ.verb("satisfied"));
            assert_eq!(statement["actor"], actor(learner));
            assert_ne!(statement["object"]["id"], iri(kind));
            let kind_iri = format!("https://w3id.org/xapi/cmi5/activitytype/{kind}");
            assert_eq!(statement["object"]["definition"]["type"], kind_iri);
            assert_eq!(context_ids(statement, "grouping"), [iri(kind)]);
            assert_eq!(context_ids(statement, "category"), [QUARTZ.category("cmi5")]);
            assert_eq!(statement["context"]["extensions"][QUARTZ.session], session.id);
        }
        statements.iter().map(|statement| statement["object"].clone()).collect::<Vec<_>>()
    });
    assert_eq!(objects[0], objects[1]);
}

/// 9.6.1.
#[test]
fn move_on_is_evaluated_at_enrolment() {
    let server = Server::start();
    let course = QUARTZ.install(&server, "course", &[block("optional", &[unit("a", "")]), lesson("b")]);
    let registration = Registration::new(&server, &course, "ada");
    assert_eq!(satisfied(&registration), [iri("optional")]);
    let session_id = registration.only("satisfied")["context"]["extensions"][QUARTZ.session].clone();
    assert_ne!(text(&session_id), registration.play(0, &["completed"]).id);

    let again = server.api("POST", "/registrations").json(&json!({"course": course, "actor": actor("ada")}));
    assert_eq!(again.expect(200).json()["id"], registration.id);
    assert_eq!(satisfied(&registration), [iri("optional")]);
}

#[test]
fn status_score_and_time_add_up_across_sessions() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[unit("a", r#"moveOn="CompletedAndPassed""#)]);
    assert_eq!(registration.item("a")["status"], "not attempted");
    let steps: [(&[&str], &str, Option<f64>, bool); 4] = [
        (&[], "incomplete", None, false),
        (&["completed"], "completed", None, false),
        (&["failed"], "failed", Some(0.4), false),
        (&["passed"], "passed", Some(0.9), true),
    ];
    for (minutes, (verbs, status, score, is_satisfied)) in (1..).zip(steps) {
        registration.play(0, verbs);
        let item = registration.item("a");
        assert_eq!((text(&item["status"]), item["score"].as_f64()), (status, score));
        assert_eq!(item["satisfied"], is_satisfied);
        assert_eq!(item["seconds"].as_f64(), Some(60.0 * f64::from(minutes)));
    }
}

#[test]
fn a_raw_score_is_scaled_by_its_range() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[unit("a", r#"moveOn="Passed""#)]);
    let session = registration.start(0);
    let score = json!({"raw": 40, "min": 10, "max": 50});
    session.post(&with(session.statement("passed"), &["result", "score"], score)).expect(200);
    assert_eq!(registration.item("a")["score"], 0.75);
}

/// 13.1.3.
#[test]
fn an_objective_is_met_once_all_that_cites_it_is() {
    let server = Server::start();
    let declared = format!(r#"<objectives><objective id="{}">{}</objective></objectives>"#, iri("goal"), texts("goal"));
    let cites = format!(r#"<objectives><objective idref="{}"/></objectives>"#, iri("goal"));
    let citing_unit = unit_with("a", r#"moveOn="Completed""#, &format!("{cites}<url>index.html</url>"));
    let registration =
        QUARTZ.enrol(&server, &[declared, citing_unit, block("block", &[cites, lesson("b")]), lesson("c")]);
    for (unit, is_met) in [(0, false), (1, true)] {
        registration.play(unit, &["completed"]);
        let goal = registration.item("goal");
        assert_eq!((&goal["kind"], &goal["index"]), (&json!("objective"), &Value::Null));
        assert_eq!(goal["satisfied"], is_met);
    }
    assert!(!registration.is_satisfied());
}

/// 9.5.5.1.
#[test]
fn the_progress_extension_is_shown_and_satisfies_nothing() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[lesson("a")]);
    let session = registration.start(0);
    for (reported, shown) in [(40, 40), (20, 40), (100, 100)] {
        let path = ["result", "extensions", &QUARTZ.result_extension("progress")];
        session.post(&with(session.statement("progressed"), &path, json!(reported))).expect(200);
        assert_eq!(registration.item("a")["progress"], shown);
    }
    assert!(!registration.is_satisfied());
}

#[test]
fn cmi5_locks_no_unit_and_names_none_as_next() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[lesson("a"), lesson("b")]);
    assert_eq!(registration.item("b")["available"], true);
    registration.play(1, &["completed"]);
    assert_eq!(registration.progress()["next"], Value::Null);
}
