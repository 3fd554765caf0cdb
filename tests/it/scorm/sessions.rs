//! What the box makes of a unit's values. These tests stand in for the player's script.

use serde_json::{Value, json};

use super::packages::*;
use crate::support::{Request, Server, items, new_id, text};

const STATUS: &str = "cmi.core.lesson_status";
const RAW: &str = "cmi.core.score.raw";
const COMPLETION: &str = "cmi.completion_status";
const SUCCESS: &str = "cmi.success_status";

type Changes<'a> = &'a [(&'a str, &'a str)];

struct Learner<'a> {
    server: &'a Server,
    registration: String,
    dialect: &'static str,
}

struct Session {
    url: String,
    dialect: &'static str,
    sequence: u64,
    values: Value,
}

impl<'a> Learner<'a> {
    fn of(server: &'a Server, namespaces: &str, items: &str) -> Self {
        let bytes = package(manifest(namespaces, items).replace("pumps", &new_id()));
        let course = server.api("POST", "/courses").body("application/zip", bytes).expect(201).json();
        let learner = server.api("POST", "/learners").json(&json!({"name": "John Doe"})).expect(201).json();
        let body = json!({"course": course["id"], "learner": learner["id"]});
        let registration = text(&server.api("POST", "/registrations").json(&body).expect(201).json()["id"]).into();
        Self { server, registration, dialect: if namespaces == V12 { "scorm12" } else { "scorm2004" } }
    }

    fn ask(&self, unit: usize, mode: &str) -> Request {
        let path = format!("/registrations/{}/launches", self.registration);
        self.server.api("POST", &path).json(&json!({"unit": unit, "mode": mode}))
    }

    fn launch_in(&self, unit: usize, mode: &str) -> Session {
        self.start(self.ask(unit, mode).expect(201).json())
    }

    fn start(&self, launch: Value) -> Session {
        let url = text(&launch["url"]).to_owned();
        let values = Request::new("POST", format!("{url}/start")).expect(200).json()["values"].take();
        Session { url, dialect: self.dialect, sequence: 0, values }
    }

    fn launch(&self, unit: usize) -> Session {
        self.launch_in(unit, "Normal")
    }

    fn progress(&self) -> Value {
        self.server.api("GET", &format!("/registrations/{}", self.registration)).expect(200).json()
    }

    fn first(&self) -> Value {
        self.progress()["items"][0].take()
    }
}

impl Session {
    fn send(&mut self, changes: Changes, ending: Option<&str>) {
        self.sequence += 1;
        let changes: Value = changes.iter().copied().collect();
        let save = json!({"sequence": self.sequence, "dialect": self.dialect, "changes": changes, "ending": ending});
        Request::new("POST", format!("{}/save", self.url)).json(&save).expect(204);
    }

    fn finish(&mut self, changes: Changes) {
        self.send(changes, Some("finish"));
    }

    /// As the player does for a unit that never calls the API.
    fn close_unused(&self) {
        let save = json!({"sequence": 1, "dialect": null, "changes": {}, "ending": "leave"});
        Request::new("POST", format!("{}/save", self.url)).json(&save).expect(204);
    }
}

/// Each row is the item's settings, the changes of each of its sessions, and the status that follows.
fn expect_statuses(namespaces: &str, rows: &[(&str, &[Changes], &str)]) {
    let server = Server::start();
    for (settings, sessions, status) in rows {
        let learner = Learner::of(&server, namespaces, &sco("one", settings));
        sessions.iter().for_each(|changes| learner.launch(0).finish(changes));
        assert_eq!(learner.first()["status"], *status, "{settings} {sessions:?}");
        assert_eq!(learner.progress()["satisfied"], matches!(*status, "passed" | "completed"), "{sessions:?}");
    }
}

#[test]
fn a_status_in_scorm_12_follows_the_unit_and_the_mastery_score() {
    let (mastery, suspend) = ("<adlcp:masteryscore>80</adlcp:masteryscore>", ("cmi.core.exit", "suspend"));
    expect_statuses(
        V12,
        &[
            (mastery, &[&[(RAW, "90"), (STATUS, "completed")]], "passed"),
            (mastery, &[&[(RAW, "79"), (STATUS, "passed")]], "failed"),
            (mastery, &[&[(STATUS, "completed")]], "completed"),
            (mastery, &[&[(RAW, "10"), (STATUS, "incomplete")]], "incomplete"),
            (mastery, &[&[(RAW, "10"), (STATUS, "incomplete")], &[(STATUS, "completed")]], "failed"),
            (mastery, &[&[suspend], &[(RAW, "80")]], "passed"),
            ("", &[&[(STATUS, "passed")]], "passed"),
            ("", &[&[]], "completed"),
            ("", &[&[suspend]], "incomplete"),
            ("", &[&[suspend], &[]], "completed"),
            ("", &[&[(STATUS, "incomplete")], &[]], "incomplete"),
            ("", &[&[(RAW, "many"), (STATUS, "passed")]], "passed"),
        ],
    );
}

#[test]
fn a_status_in_scorm_2004_follows_the_unit_the_threshold_and_the_passing_score() {
    let threshold = "<adlcp:completionThreshold>0.5</adlcp:completionThreshold>";
    let passing = "<imsss:sequencing><imsss:objectives><imsss:primaryObjective satisfiedByMeasure='true'/>
        </imsss:objectives></imsss:sequencing>";
    let by_content = "<imsss:sequencing><imsss:deliveryControls completionSetByContent='true'/></imsss:sequencing>";
    expect_statuses(
        V2004,
        &[
            (threshold, &[&[("cmi.progress_measure", "0.5"), (COMPLETION, "incomplete")]], "completed"),
            (threshold, &[&[("cmi.progress_measure", "0.4"), (COMPLETION, "completed")]], "incomplete"),
            (passing, &[&[("cmi.score.scaled", "1"), (SUCCESS, "failed")]], "passed"),
            (passing, &[&[("cmi.score.scaled", "0.99"), (SUCCESS, "passed")]], "failed"),
            (by_content, &[&[]], "incomplete"),
            ("", &[&[]], "completed"),
            ("", &[&[("cmi.exit", "suspend")]], "incomplete"),
            ("", &[&[("adl.nav.request", "abandon")]], "incomplete"),
            ("", &[&[(COMPLETION, "completed")], &[(COMPLETION, "incomplete")]], "completed"),
            ("", &[&[(SUCCESS, "passed")], &[]], "passed"),
            ("", &[&[(SUCCESS, "failed")], &[]], "failed"),
        ],
    );
}

#[test]
fn a_pass_and_its_score_stand_until_the_unit_has_another_result() {
    let server = Server::start();
    for (namespaces, [success, completion, raw]) in
        [(V12, [STATUS, STATUS, RAW]), (V2004, [SUCCESS, COMPLETION, "cmi.score.raw"])]
    {
        let learner = Learner::of(&server, namespaces, &sco("one", ""));
        for (changes, wanted) in [
            ([(success, "passed"), (raw, "90")], json!(["passed", 0.9])),
            ([(completion, "incomplete"), (raw, "0")], json!(["passed", 0.9])),
            ([(success, "failed"), (raw, "40")], json!(["failed", 0.4])),
        ] {
            learner.launch(0).finish(&changes);
            assert_eq!(json!([learner.first()["status"], learner.first()["score"]]), wanted, "{changes:?}");
        }
    }
}

#[test]
fn a_review_that_leads_into_an_unfinished_unit_gives_credit_there() {
    let server = Server::start();
    let learner = Learner::of(&server, V2004, &["one", "two", "three"].map(|id| sco(id, "")).concat());
    (0..2).for_each(|unit| learner.launch(unit).finish(&[(COMPLETION, "completed")]));
    let mut session = learner.launch_in(0, "Review");
    for credit in ["no-credit", "credit"] {
        session.finish(&[("adl.nav.request", "continue")]);
        session = learner.start(Request::new("POST", format!("{}/onward", session.url)).expect(200).json());
        assert_eq!(session.values["cmi.credit"], credit);
    }
}

#[test]
fn an_attempt_goes_on_until_the_unit_ends_it() {
    let server = Server::start();
    for (last, ending, resumes) in [
        (("cmi.exit", "suspend"), Some("finish"), true),
        (("adl.nav.request", "suspendAll"), Some("finish"), true),
        (("cmi.exit", ""), None, true),
        (("cmi.exit", ""), Some("leave"), true),
        (("cmi.exit", "normal"), Some("finish"), false),
        (("cmi.exit", "time-out"), Some("finish"), false),
    ] {
        let learner = Learner::of(&server, V2004, &sco("one", ""));
        learner.launch(0).send(&[("cmi.location", "7"), ("cmi.session_time", "PT1M"), last], ending);
        let values = learner.launch(0).values;
        let found = json!([values["cmi.entry"], values["cmi.location"], values["cmi.total_time"]]);
        let wanted = if resumes { json!(["resume", "7", "PT60.00S"]) } else { json!(["ab-initio", null, "PT0.00S"]) };
        assert_eq!(found, wanted, "{last:?} {ending:?}");
    }
}

#[test]
fn a_session_that_ends_twice_adds_its_time_once() {
    let server = Server::start();
    let learner = Learner::of(&server, V2004, &sco("one", ""));
    for seconds in [60.0, 120.0] {
        let mut session = learner.launch(0);
        (0..2).for_each(|_| session.finish(&[("cmi.session_time", "PT1M"), ("cmi.exit", "suspend")]));
        assert_eq!(learner.first()["seconds"].as_f64(), Some(seconds));
    }
    assert_eq!(learner.launch(0).values["cmi.total_time"], "PT120.00S");
}

#[test]
fn a_review_leaves_the_result_and_the_bookmark_alone() {
    let server = Server::start();
    let learner = Learner::of(&server, V12, &sco("one", ""));
    learner.launch(0).finish(&[(STATUS, "passed"), ("cmi.suspend_data", "mine"), ("cmi.core.exit", "suspend")]);
    let mut review = learner.launch_in(0, "Review");
    assert_eq!([&review.values["cmi.core.credit"], &review.values["cmi.suspend_data"]], ["no-credit", "mine"]);
    review.finish(&[(STATUS, "failed"), ("cmi.suspend_data", "other")]);
    let values = learner.launch(0).values;
    assert_eq!([&values[STATUS], &values["cmi.suspend_data"], &values["cmi.core.entry"]], ["passed", "mine", "resume"]);
}

#[test]
fn an_asset_is_completed_by_being_seen_and_a_sco_that_never_started_is_not() {
    let server = Server::start();
    for (resource, is_satisfied) in [("asset", true), ("sco", false)] {
        let learner = Learner::of(&server, V12, &sco("one", "").replace("sco", resource));
        learner.launch(0).close_unused();
        assert_eq!(learner.first()["satisfied"], is_satisfied);
    }
}

#[test]
fn prerequisites_lock_units_and_blocks_roll_up() {
    let server = Server::start();
    let needs = |text: &str| format!("<adlcp:prerequisites type='aicc_script'>{text}</adlcp:prerequisites>");
    let parent = sco("parent", &sco("child", &needs("parent")));
    let learner = Learner::of(&server, V12, &(parent + &sco("exam", &needs("parent &amp; child=\"passed\""))));
    for (unit, status, locked) in [(0, "completed", 1), (1, "completed", 2), (1, "passed", 2)] {
        learner.ask(locked, "Normal").expect(409);
        learner.launch(unit).finish(&[(STATUS, status)]);
    }
    assert_eq!([&learner.first()["kind"], &learner.first()["status"]], ["block", "completed"]);
    assert_eq!(learner.progress()["satisfied"], false);
    learner.launch(2).finish(&[(STATUS, "passed")]);
    assert_eq!(learner.progress()["satisfied"], true);
}

#[test]
fn units_share_the_stores_that_their_manifest_allows() {
    let server = Server::start();
    let maps =
        |id: &str, right: &str| sco(id, &format!("<adlcp:data><adlcp:map targetID='notes' {right}/></adlcp:data>"));
    let units = maps("writer", "readSharedData='false'") + &maps("reader", "writeSharedData='false'");
    let learner = Learner::of(&server, V2004, &units);
    learner.launch(0).finish(&[("adl.data.0.store", "kept")]);
    learner.launch(1).finish(&[("adl.data.0.store", "not allowed")]);
    let stores = [0, 1].map(|unit| learner.launch(unit).values["adl.data.0.store"].take());
    assert_eq!(stores, [Value::Null, json!("kept")]);
}

#[test]
fn answers_that_break_the_rules_of_their_type_become_statements_all_the_same() {
    let server = Server::start();
    for (namespaces, field, response, stated) in [
        (V12, "student_response", "1,10,11", "1[,]10[,]11"),
        (V2004, "learner_response", "urn:scormdriver:An%20answer.", "urn:scormdriver:An%20answer."),
    ] {
        let learner = Learner::of(&server, namespaces, &sco("one", ""));
        let names =
            ["id", "type", field, "correct_responses.0.pattern"].map(|name| format!("cmi.interactions.0.{name}"));
        let values = ["What is it?", "choice", response, response];
        learner.launch(0).finish(&names.iter().map(String::as_str).zip(values).collect::<Vec<_>>());
        let filter = [("registration", &*learner.registration), ("verb", "http://adlnet.gov/expapi/verbs/responded")];
        let statement = &server.statements(&filter)[0];
        assert_eq!(statement["result"]["response"], stated);
        assert_eq!(items(&statement["object"]["definition"]["correctResponsesPattern"]), [stated]);
    }
}
