//! Sandstone and the 2015 draft, each by its own rules.

use serde_json::{Value, json};

use super::courses::{Dialect, OF_2015, QUARTZ, SANDSTONE, block, iri, lesson, package, quiz, unit, unit_with};
use super::player::{Registration, Session, context_ids, verb_of, with};
use crate::support::{Server, text};

/// Fails, then completes and passes, a unit with every setting. Returns the second session.
fn play_whole_course<'a>(server: &'a Server, dialect: &Dialect) -> (Registration<'a>, Session) {
    let data = "<url>index.html</url><launchParameters>fast</launchParameters><entitlementKey>key-1</entitlementKey>";
    let unit = unit_with("a", r#"moveOn="CompletedAndPassed" masteryScore="0.8""#, data);
    let course = dialect.install(server, "course", &[block("block", &[unit])]);
    let registration = Registration::new(server, &course, "ada");
    registration.play(0, &["failed"]);
    assert!(!registration.is_satisfied());
    let session = registration.play(0, &["juggled", "completed", "passed"]);
    session.assert_ended();
    assert!(registration.is_satisfied());
    assert!(session.parameters.keys().eq(["activityId", "actor", "endpoint", "fetch", "registration"]));
    assert_eq!(session.activity(), iri("a"));
    for statement in registration.statements() {
        assert_eq!(statement["verb"]["id"], dialect.verb(verb_of(&statement)));
        assert!(statement["id"].is_string() && statement["context"]["extensions"][dialect.session].is_string());
        assert!(!statement["context"].to_string().contains("w3id.org"), "{statement}");
    }
    let launched = &registration.all("launched")[1];
    assert_eq!(launched["object"]["id"], iri("a"));
    assert_eq!(context_ids(launched, "category"), [dialect.category("cmi5")]);
    (registration, session)
}

fn launch_data(registration: &Registration, session: &Session) -> Value {
    json!({
        "contextTemplate": {"extensions": {session.dialect.session: session.id}},
        "launchMode": "Normal",
        "launchParameters": "fast",
        "masteryScore": 0.8,
        "moveOn": "CompletedAndPassed",
        "returnURL": format!("{}/courses/{}", registration.server.url, registration.course),
        "entitlementKey": {"courseStructure": "key-1"},
    })
}

#[test]
fn a_sandstone_course_plays_to_satisfaction_under_the_authors_ids() {
    let server = Server::start();
    let (registration, session) = play_whole_course(&server, SANDSTONE);
    assert_eq!(session.data, with(launch_data(&registration, &session), &["passIsFinal"], json!(true)));
    let verbs = ["launched", "initialized", "juggled", "completed", "passed", "satisfied", "satisfied", "terminated"];
    assert_eq!(registration.verbs()[4..], verbs);
    let satisfied: Vec<_> = registration.all("satisfied").iter().map(|found| found["object"]["id"].clone()).collect();
    assert_eq!(satisfied, [iri("block"), iri("course")]);
}

#[test]
fn a_2015_course_plays_to_satisfaction_with_no_satisfied_statement() {
    let server = Server::start();
    let (registration, session) = play_whole_course(&server, OF_2015);
    assert_eq!(session.data, with(launch_data(&registration, &session), &["ContentSpecific"], json!("fast")));
    assert_eq!(registration.verbs()[4..], ["launched", "initialized", "juggled", "completed", "passed", "terminated"]);
    let activity_type = &registration.all("launched")[0]["object"]["definition"]["type"];
    assert_eq!(activity_type, "http://www.aicc.org/cmi5/activitytypes/tutorial");
}

/// Sandstone structure 7.1.4.
#[test]
fn pass_is_final_decides_whether_a_result_may_follow_a_pass() {
    let server = Server::start();
    for (is_final, status) in [(true, 403), (false, 200)] {
        let unit = unit("a", &format!(r#"moveOn="Passed" passIsFinal="{is_final}""#));
        let registration = SANDSTONE.enrol(&server, &[unit]);
        registration.play(0, &["passed"]);
        let session = registration.start(0);
        assert_eq!(session.data["passIsFinal"], is_final);
        session.post(&with(session.statement("passed"), &["result", "score", "scaled"], json!(1))).expect(status);
        session.saying("failed").expect(status);
        let item = registration.item("a");
        assert_eq!((text(&item["status"]), item["score"].as_f64()), ("passed", Some(if is_final { 0.9 } else { 1.0 })));
        registration.only("satisfied");
    }
}

/// 2015 9.3 to 9.6, which Sandstone repeats.
#[test]
fn the_older_generations_refuse_what_their_own_rules_forbid() {
    let server = Server::start();
    for dialect in [SANDSTONE, OF_2015] {
        let registration = dialect.enrol(&server, &[quiz("a")]);
        let session = registration.launch(0).authorize();
        session.saying("juggled").expect(403);
        session.say("initialized");
        let change = |verb, path: &[&str], value| with(session.statement(verb), path, value);
        let faulty = [
            session.statement("initialized"),
            session.statement("waived"),
            change("passed", &["result", "score", "scaled"], json!(0.7)),
            change("failed", &["result", "score", "scaled"], json!(0.8)),
            change("passed", &["result", "duration"], Value::Null),
            change("passed", &["object", "id"], json!(iri("b"))),
            change("passed", &["context", "contextActivities"], Value::Null),
            change("passed", &["context", "extensions"], Value::Null),
        ];
        for statement in faulty {
            assert_eq!(session.post(&statement).send().status, 403, "{}: {statement}", dialect.name);
        }
        // Neither forbids a pass after a failure in the same session, and a failure undoes no completion.
        ["completed", "failed", "passed"].into_iter().for_each(|verb| session.say(verb));
        for verb in ["completed", "passed", "failed"] {
            session.saying(verb).expect(403);
        }
        assert!(registration.is_satisfied());
    }
}

/// 2015 9.5.3.
#[test]
fn a_failure_that_says_incomplete_undoes_no_completion() {
    let server = Server::start();
    let registration = OF_2015.enrol(&server, &[lesson("a")]);
    registration.play(0, &["completed", "failed"]);
    assert!(registration.is_satisfied());
}

/// 2015 9.3.6, 9.3.7, 9.5.2, 9.5.3 and 9.6.2.
#[test]
fn abandoned_and_waived_speak_each_generations_vocabulary() {
    let server = Server::start();
    for dialect in [SANDSTONE, OF_2015] {
        let registration = dialect.enrol(&server, &[lesson("a"), lesson("b")]);
        let session = registration.start(0);
        registration.start(1);
        session.assert_ended();
        registration.waiving(0, "Tested Out").expect(204);
        for (verb, outcome) in [("abandoned", false), ("waived", true)] {
            let statement = registration.only(verb);
            assert_eq!(statement["verb"]["id"], dialect.verb(verb));
            assert_eq!(statement["object"]["id"], iri("a"));
            assert_eq!([&statement["result"]["success"], &statement["result"]["completion"]], [outcome; 2]);
            assert_eq!(context_ids(&statement, "category"), ["cmi5", "moveon"].map(|name| dialect.category(name)));
        }
        assert_eq!(
            registration.only("waived")["result"]["extensions"][dialect.result_extension("reason")],
            "Tested Out"
        );
        assert_eq!(registration.item("a")["status"], "waived");
    }
}

/// 2015 7.2.1.
#[test]
fn a_2015_unit_may_name_its_session_by_a_bare_key() {
    let server = Server::start();
    let registration = OF_2015.enrol(&server, &[lesson("a")]);
    let session = registration.start(0);
    let completed = with(session.statement("completed"), &["context", "extensions"], json!({"sessionId": session.id}));
    session.post(&completed).without("X-Experience-API-Version").expect(200);
    assert_eq!(registration.only("completed")["context"]["extensions"], json!({OF_2015.session: session.id}));
    assert!(registration.is_satisfied());
}

/// 2015 10.
#[test]
fn there_is_one_launch_document_however_often_a_unit_is_launched() {
    let server = Server::start();
    let registration = OF_2015.enrol(&server, &[lesson("a")]);
    registration.play(0, &[]);
    let session = registration.start(0);
    assert_eq!(session.states("GET").expect(200).json(), json!(["LMS.LaunchData"]));
    assert_eq!(session.data["contextTemplate"]["extensions"][OF_2015.session], session.id);
}

#[test]
fn an_administrator_can_run_a_course_by_another_generations_rules() {
    let server = Server::start();
    let package = package(&SANDSTONE.structure("course", &[lesson("a")]), "page");
    let import = server.api("POST", "/courses").query("runtime", "quartz").body("application/zip", package);
    let registration = Registration::new(&server, text(&import.expect(201).json()["id"]), "ada");
    let session = Session { dialect: QUARTZ, ..registration.launch(0) }.connect();
    assert_ne!(session.activity(), iri("a"));
    ["initialized", "completed"].into_iter().for_each(|verb| session.say(verb));
    assert_eq!(registration.only("satisfied")["verb"]["id"], QUARTZ.verb("satisfied"));
}

#[test]
fn two_courses_that_share_an_authors_id_keep_their_progress_apart() {
    let server = Server::start();
    let [first, second] = [(); 2].map(|()| SANDSTONE.enrol(&server, &[lesson("a")]));
    first.play(0, &["completed"]);
    assert_eq!(second.item("a")["status"], "not attempted");
    second.play(0, &["completed"]);
    assert!(second.is_satisfied());
}

#[test]
fn a_sandstone_block_with_its_courses_id_is_not_the_course() {
    let server = Server::start();
    let course = SANDSTONE.install(&server, "course", &[block("course", &[lesson("a")]), lesson("b")]);
    let registration = Registration::new(&server, &course, "ada");
    for (unit, verb, stated, is_met) in [(0, "completed", 1, false), (1, "completed", 2, true), (0, "passed", 2, true)]
    {
        registration.play(unit, &[verb]);
        assert_eq!((registration.all("satisfied").len(), registration.is_satisfied()), (stated, is_met));
    }
}
