//! The 2013 draft. Clauses here cite its run-time document.

use serde_json::{Value, json};

use super::courses::{OF_2013, iri, unit_of_2013};
use super::player::{Registration, actor, with};
use crate::support::{Request, Server, new_id};

fn enrol(server: &Server) -> Registration<'_> {
    OF_2013.enrol(server, &[unit_of_2013("a", "Basic")])
}

#[test]
fn a_2013_course_plays_from_launched_to_exited() {
    let server = Server::start();
    let registration = enrol(&server);
    let session = registration.launch(0);
    assert!(session.parameters.keys().eq(["activity_id", "actor", "auth", "endpoint", "registration", "session_id"]));
    assert_eq!((session.activity(), &session.parameters["session_id"]), (&*iri("a"), &session.id));
    assert_eq!(session.actor(), actor("ada"));

    session.say("started");
    let progress = ["result", "extensions", "http://www.aicc.org/cmi5/extensions/result/progress"];
    session.post(&with(session.statement("juggled"), &progress, json!(50))).expect(200);
    assert_eq!(registration.item("a")["progress"], 50);
    assert!(!registration.is_satisfied());
    session.say("exited");
    session.assert_ended();

    assert_eq!(registration.verbs(), ["launched", "started", "juggled", "exited"]);
    for statement in registration.statements() {
        assert_eq!(statement["object"]["id"], iri("a"));
        assert_eq!(statement["context"]["extensions"][OF_2013.session], session.id);
    }
    assert_eq!(registration.item("a")["seconds"].as_f64(), Some(60.0));
    assert!(registration.is_satisfied());
}

/// 6.2.
#[test]
fn both_state_documents_are_written_at_enrolment_and_never_again() {
    let server = Server::start();
    let registration = enrol(&server);
    let state = |method, id| {
        let request = server.xapi(method, "/activities/state").query("stateId", id).query("activityId", iri("a"));
        request.query("agent", actor("ada")).query("registration", &registration.id)
    };
    for (id, content) in [("LMS.LaunchData", json!({"level": 2})), ("LMS.EntitlementData", json!("key-1"))] {
        let document = state("GET", id).expect(200);
        assert!(document.header("Content-Type").starts_with("application/json"));
        assert_eq!(document.json(), content);

        state("PUT", id).json(&json!("by an administrator")).expect(204);
        let session = registration.launch(0);
        session.state("PUT", id).json(&json!("by the unit")).expect(403);
        assert_eq!(session.state("GET", id).expect(200).json(), "by an administrator");
    }
}

/// 8.1.1 leaves the scheme open.
#[test]
fn the_auth_token_works_with_or_without_basic_and_for_its_learner_only() {
    let server = Server::start();
    let session = enrol(&server).launch(0);
    session.saying("started").header("Authorization", &session.token).expect(200);
    session.say("juggled");
    session.post(&with(session.statement("juggled"), &["actor"], actor("bo"))).expect(403);
}

/// The draft has no rule of completion, and Started is optional (9.1).
#[test]
fn any_sign_of_finishing_meets_a_2013_unit_unless_it_reports_otherwise() {
    let cases = [
        ("exited", json!({"duration": "PT1S"}), "completed", true),
        ("exited", json!({"success": true}), "passed", true),
        ("exited", json!({"completion": true}), "completed", true),
        ("exited", json!({"success": false}), "failed", false),
        ("exited", json!({"completion": false}), "incomplete", false),
        ("passed", json!({"duration": "PT1S"}), "passed", true),
        ("completed", json!({"duration": "PT1S"}), "completed", true),
        ("started", json!({"duration": "PT1S"}), "incomplete", false),
    ];
    let server = Server::start();
    for (verb, result, status, is_met) in cases {
        let registration = enrol(&server);
        let session = registration.launch(0);
        let statement = with(session.statement(verb), &["verb", "id"], json!(format!("https://vendor.example/{verb}")));
        session.post(&with(statement, &["result"], result.clone())).expect(200);
        let found = (registration.item("a")["status"].clone(), registration.is_satisfied());
        assert_eq!(found, (json!(status), is_met), "{verb} {result}");
    }
}

#[test]
fn leaving_after_a_failure_or_while_browsing_meets_nothing() {
    let server = Server::start();
    let (failing, browsing) = (enrol(&server), enrol(&server));
    let session = failing.launch(0);
    ["failed", "exited"].into_iter().for_each(|verb| session.say(verb));
    let session = browsing.launch_in(0, "Browse");
    ["passed", "exited"].into_iter().for_each(|verb| session.say(verb));
    assert_eq!([failing.item("a")["status"].clone(), browsing.item("a")["status"].clone()], ["failed", "browsed"]);
    assert!(!failing.is_satisfied() && !browsing.is_satisfied());
}

/// 2.0 cites xAPI 0.95, and 8.1.1 shows an actor of 0.9.
#[test]
fn statements_of_xapi_0_9_and_0_95_are_converted() {
    let server = Server::start();
    let account = json!({"accountServiceHomePage": "https://school.example", "accountName": "ada"});
    let old_actor = json!({"objectType": "Person", "name": ["Ada"], "account": [account]});
    let cases = [
        (None, old_actor.clone(), json!("passed")),
        (Some("0.9"), old_actor, json!("passed")),
        (Some("0.95"), actor("ada"), json!({"id": "http://adlnet.gov/expapi/verbs/passed"})),
    ];
    for (version, sent_actor, verb) in cases {
        let registration = enrol(&server);
        let session = registration.launch(0);
        let mut statement = session.statement("passed");
        (statement["actor"], statement["verb"], statement["voided"]) = (sent_actor.clone(), verb, json!(false));
        let in_version = |request: Request| match version {
            Some(version) => request.version(version),
            None => request.without("X-Experience-API-Version"),
        };
        in_version(session.post(&statement)).expect(200);
        let state =
            session.request("GET", "activities/state").query("stateId", "LMS.LaunchData").query("agent", sent_actor);
        in_version(state.query("activityId", iri("a")).query("registration", &registration.id)).expect(200);

        let stored = registration.only("passed");
        assert_eq!(stored["actor"]["account"], actor("ada")["account"]);
        assert_eq!(stored["verb"]["id"], "http://adlnet.gov/expapi/verbs/passed");
        assert_eq!(
            (&stored["voided"], &stored["context"]["extensions"][OF_2013.session]),
            (&Value::Null, &json!(session.id))
        );
        assert!(registration.is_satisfied());
    }
}

#[test]
fn a_statement_with_no_context_still_counts_and_one_about_a_part_does_not() {
    let server = Server::start();
    let registration = enrol(&server);
    let session = registration.launch(0);
    session.post(&with(session.statement("passed"), &["object", "id"], json!(iri("a/question")))).expect(200);
    assert!(!registration.is_satisfied());
    session.post(&with(session.statement("passed"), &["context"], Value::Null)).expect(200);
    assert!(registration.is_satisfied());
}

#[test]
fn a_relaunch_ends_a_2013_session_without_a_verb_that_the_draft_lacks() {
    let server = Server::start();
    let registration = enrol(&server);
    let first = registration.launch(0);
    registration.launch(0);
    first.assert_ended();
    assert_eq!(registration.verbs(), ["launched", "launched"]);
}

#[test]
fn a_2013_unit_cannot_waive_itself_but_a_trainer_can() {
    let server = Server::start();
    let registration = enrol(&server);
    let session = registration.launch(0);
    session.saying("waived").expect(403);
    registration.set("repairs_statements", true);
    let category = json!([{"id": OF_2013.category("cmi5")}]);
    session.post(&with(session.statement("waived"), &["context", "contextActivities", "category"], category)).send();
    assert!(!registration.is_satisfied());
    registration.waiving(0, "Administrative").expect(204);
    assert!(registration.is_satisfied());
}

#[test]
fn a_2013_statement_sent_again_is_no_duplicate_unless_it_changed() {
    let server = Server::start();
    let registration = enrol(&server);
    let session = registration.launch(0);
    let failed = with(session.statement("failed"), &["id"], json!(new_id()));
    session.post(&failed).expect(200);
    session.post(&failed).expect(200);
    session.post(&with(failed, &["verb", "id"], json!(OF_2013.verb("passed")))).expect(409);
    assert_eq!(registration.verbs(), ["launched", "failed"]);
}
