//! Which of a unit's statements Quartz takes, and which it refuses (6.3, 7.1, 9).

use serde_json::{Value, json};

use super::courses::{QUARTZ, extension, iri, lesson, quiz};
use super::player::{Session, actor, refusals, with};
use crate::support::{Server, items, new_id, text};

/// Statements that each break one rule, with its clause. Each would be taken after initialized, but for that.
pub fn faulty_statements(session: &Session) -> Vec<(&'static str, Value)> {
    let change = |verb, path: &[&str], value| with(session.statement(verb), path, value);
    let remove = |verb, path: &[&str]| change(verb, path, Value::Null);
    let categories = |verb, names: &[&str]| {
        let list = names.iter().map(|name| json!({"id": QUARTZ.category(name)})).collect();
        change(verb, &["context", "contextActivities", "category"], list)
    };
    let mastery = extension("masteryscore");
    vec![
        ("7.1.3", categories("experienced", &["cmi5"])),
        ("9.1", remove("experienced", &["id"])),
        ("9.2", change("passed", &["actor", "objectType"], json!("Group"))),
        ("9.2", change("passed", &["actor"], json!({"mbox": "mailto:ada@school.example"}))),
        ("9.2", change("experienced", &["actor"], actor("bo"))),
        ("9.3.1", session.statement("launched")),
        ("9.3.2", session.statement("initialized")),
        ("9.3.4", change("passed", &["result", "score", "scaled"], json!(0.7999))),
        ("9.3.5", change("failed", &["result", "score", "scaled"], json!(0.8))),
        ("9.3.6", session.statement("abandoned")),
        ("9.3.7", session.statement("waived")),
        ("9.3.9", session.statement("satisfied")),
        ("9.4", change("passed", &["object", "id"], json!(iri("a")))),
        ("9.4", change("completed", &["object"], actor("bo"))),
        ("9.5.1", change("completed", &["result", "score"], json!({"scaled": 1}))),
        ("9.5.1", change("passed", &["result", "score"], json!({"raw": 9, "min": 0}))),
        ("9.5.1", change("passed", &["result", "score"], json!({"raw": 9, "max": 10}))),
        ("9.5.2", remove("passed", &["result", "success"])),
        ("9.5.2", change("passed", &["result", "success"], json!(false))),
        ("9.5.2", change("failed", &["result", "success"], json!(true))),
        ("9.5.2", change("completed", &["result", "success"], json!(true))),
        ("9.5.3", remove("completed", &["result", "completion"])),
        ("9.5.3", change("completed", &["result", "completion"], json!(false))),
        ("9.5.3", change("passed", &["result", "completion"], json!(true))),
        ("9.5.3", change("failed", &["result", "completion"], json!(false))),
        ("9.5.4.1", remove("completed", &["result", "duration"])),
        ("9.5.4.1", remove("passed", &["result", "duration"])),
        ("9.5.4.1", remove("failed", &["result", "duration"])),
        ("9.5.4.1", remove("terminated", &["result"])),
        ("9.6", remove("passed", &["context"])),
        ("9.6.1", remove("passed", &["context", "registration"])),
        ("9.6.1", change("passed", &["context", "registration"], json!(new_id()))),
        ("9.6.1", change("experienced", &["context", "registration"], json!(new_id()))),
        ("9.6.2", remove("passed", &["context", "contextActivities", "grouping"])),
        ("9.6.2.2", categories("completed", &["cmi5"])),
        ("9.6.2.2", categories("terminated", &["cmi5", "moveon"])),
        ("9.6.2.2", categories("experienced", &["moveon"])),
        ("9.6.3.1", remove("experienced", &["context", "extensions", QUARTZ.session])),
        ("9.6.3.1", change("passed", &["context", "extensions", QUARTZ.session], json!(new_id()))),
        ("9.6.3.2", remove("passed", &["context", "extensions", &mastery])),
        ("9.6.3.2", change("passed", &["context", "extensions", &mastery], json!(0.5))),
        ("9.7", remove("experienced", &["timestamp"])),
        ("9.7", change("experienced", &["timestamp"], json!("2026-01-01T10:00:00-06:00"))),
    ]
}

#[test]
fn a_statement_that_breaks_a_rule_is_refused_and_kept_with_its_reason() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[quiz("a")]);
    let session = registration.start(0);
    let faulty = faulty_statements(&session);
    for (clause, statement) in &faulty {
        let response = session.post(statement).send();
        assert_eq!(response.status, 403, "{clause}: {statement}");
    }
    assert_eq!(registration.verbs(), ["launched", "initialized"]);
    assert_eq!(server.statements(&[]).len(), 2);
    let kept = refusals(&server);
    assert_eq!(kept.len(), faulty.len());
    assert!(kept.iter().all(|refusal| refusal["session"] == session.id && !items(&refusal["reasons"]).is_empty()));
}

#[test]
fn what_the_standard_allows_is_taken() {
    type Make = fn(&Session) -> Value;
    let cases: [(&str, Make); 7] = [
        ("a pass at the mastery score", |unit| {
            with(unit.statement("passed"), &["result", "score", "scaled"], json!(0.8))
        }),
        ("a pass with no score and no mastery score", |unit| {
            let unscored = with(unit.statement("passed"), &["result", "score"], Value::Null);
            with(unscored, &["context", "extensions", &extension("masteryscore")], Value::Null)
        }),
        ("a raw score with its range", |unit| {
            with(unit.statement("failed"), &["result", "score"], json!({"raw": 1, "min": 0, "max": 10}))
        }),
        ("UTC as an offset", |unit| {
            with(unit.statement("completed"), &["timestamp"], json!("2026-01-01T10:00:00+00:00"))
        }),
        ("an actor with a name", |unit| with(unit.statement("completed"), &["actor", "name"], json!("Ada"))),
        ("a category that is no list", |unit| {
            let category = json!({"id": QUARTZ.category("cmi5")});
            with(unit.statement("terminated"), &["context", "contextActivities", "category"], category)
        }),
        ("any verb about anything", |unit| with(unit.statement("juggled"), &["object", "id"], json!(iri("balls")))),
    ];
    let server = Server::start();
    for (case, make) in cases {
        let registration = QUARTZ.enrol(&server, &[quiz("a")]);
        let session = registration.start(0);
        let statement = make(&session);
        let response = session.post(&statement).send();
        assert_eq!(response.status, 200, "{case}: {}", response.text());
        assert_eq!(registration.statements()[2]["id"], statement["id"], "{case}");
    }
}

/// 7.1.3. A video inside a unit has an initialized, a completed and a terminated of its own.
#[test]
fn a_cmi5_verb_without_the_category_counts_for_nothing() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[lesson("a")]);
    let session = registration.start(0);
    for verb in ["initialized", "completed", "completed", "terminated"] {
        let statement = with(session.statement(verb), &["context", "contextActivities", "category"], Value::Null);
        session.post(&statement).expect(200);
    }
    assert_eq!(registration.item("a")["status"], "incomplete");
    session.say("completed");
    assert!(registration.is_satisfied());
}

/// 9.3. Each case is the earlier sessions, the present one, and the verb to be refused.
#[test]
fn verbs_keep_their_order_in_a_session_and_in_a_registration() {
    let cases: [(&[&str], &[&str], &str); 9] = [
        (&[], &[], "experienced"),
        (&[], &[], "completed"),
        (&[], &["initialized", "completed"], "completed"),
        (&[], &["initialized", "failed"], "failed"),
        (&[], &["initialized", "failed"], "passed"),
        (&[], &["initialized", "passed"], "failed"),
        (&["completed"], &["initialized"], "completed"),
        (&["passed"], &["initialized"], "passed"),
        (&["failed", "failed", "passed"], &["initialized"], "failed"),
    ];
    let server = Server::start();
    for (earlier, present, refused) in cases {
        let registration = QUARTZ.enrol(&server, &[quiz("a")]);
        earlier.iter().for_each(|verb| drop(registration.play(0, &[verb])));
        let session = registration.launch(0).connect();
        present.iter().for_each(|verb| session.say(verb));
        assert_eq!(session.saying(refused).send().status, 403, "{refused} after {earlier:?} and {present:?}");
    }
}

/// 11.0.
#[test]
fn initialized_waits_until_the_preferences_are_read() {
    let server = Server::start();
    let session = QUARTZ.enrol(&server, &[lesson("a")]).launch(0).authorize();
    session.saying("initialized").expect(403);
    session.preferences("GET").send();
    session.say("initialized");
}

#[test]
fn a_batch_is_judged_statement_by_statement_and_may_be_empty() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[quiz("a")]);
    let session = registration.launch(0).connect();
    let batch = |verbs: &[&str]| verbs.iter().map(|verb| session.statement(verb)).collect::<Value>();
    assert_eq!(session.post(&json!([])).expect(200).json(), json!([]));
    session.post(&batch(&["initialized", "passed", "passed"])).expect(403);
    session.post(&batch(&["initialized", "terminated", "experienced"])).expect(403);
    assert_eq!(registration.verbs(), ["launched"]);

    let whole = batch(&["initialized", "passed", "terminated"]);
    let ids: Value = items(&whole).iter().map(|statement| statement["id"].clone()).collect();
    assert_eq!(session.post(&whole).expect(200).json(), ids);
    assert_eq!(registration.verbs(), ["launched", "initialized", "passed", "satisfied", "terminated"]);
}

/// 9.3 orders a session by timestamp.
#[test]
fn a_batch_that_is_in_order_by_its_timestamps_is_taken() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[lesson("a")]);
    let session = registration.launch(0).connect();
    let at =
        |verb, second| with(session.statement(verb), &["timestamp"], json!(format!("2026-01-01T10:00:0{second}Z")));
    let batch = json!([at("terminated", 3), at("completed", 2), at("initialized", 1)]);
    let ids: Value = items(&batch).iter().map(|statement| statement["id"].clone()).collect();
    assert_eq!(session.post(&batch).expect(200).json(), ids);
    assert!(registration.is_satisfied());
}

#[test]
fn a_statement_sent_again_is_no_duplicate_unless_it_changed() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[quiz("a")]);
    let session = registration.start(0);
    let passed = session.statement("passed");
    let put =
        |statement| session.request("PUT", "statements").query("statementId", text(&passed["id"])).json(statement);
    put(&passed).expect(204);
    put(&passed).expect(204);
    session.post(&json!([passed, session.statement("completed")])).expect(200);
    put(&with(passed.clone(), &["result", "score", "scaled"], json!(1))).expect(409);
    assert_eq!(registration.verbs(), ["launched", "initialized", "passed", "satisfied", "completed"]);
    assert!(refusals(&server).is_empty());
}

#[test]
fn of_many_passes_at_once_one_is_recorded() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[quiz("a")]);
    let session = registration.start(0);
    std::thread::scope(|scope| (0..8).for_each(|_| drop(scope.spawn(|| session.saying("passed").send()))));
    assert_eq!(registration.verbs(), ["launched", "initialized", "passed", "satisfied"]);
}

/// 9.3.8.
#[test]
fn terminated_ends_the_session_at_once() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[lesson("a")]);
    registration.play(0, &[]).assert_ended();
    registration.launch(0);
    assert_eq!(registration.verbs(), ["launched", "initialized", "terminated", "launched"]);
}

#[test]
fn a_statement_that_is_not_xapi_is_a_bad_request() {
    let server = Server::start();
    let session = QUARTZ.enrol(&server, &[lesson("a")]).start(0);
    session.post(&with(session.statement("completed"), &["verb"], json!("completed"))).expect(400);
    session.saying("completed").without("X-Experience-API-Version").expect(400);
    session.saying("completed").version("0.95").expect(400);
    session.saying("completed").version("2.0.0").expect(200);
}
