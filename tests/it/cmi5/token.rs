//! How far a unit's token reaches (6.3, 8.2.1, 10.2.1).

use serde_json::{Value, json};

use super::courses::{Dialect, OF_2013, OF_2015, QUARTZ, SANDSTONE, iri, lesson, unit_of_2013};
use super::player::{Registration, Session, accepting, actor, refusals, with};
use crate::support::{Request, Server, items, new_id, text};

#[test]
fn a_token_never_voids_whatever_the_generation_or_setting() {
    let server = Server::start();
    let lessons = [QUARTZ, SANDSTONE, OF_2015].map(|dialect| (dialect, lesson("a")));
    for (dialect, unit) in lessons.into_iter().chain([(OF_2013, unit_of_2013("a", "Basic"))]) {
        let registration = dialect.enrol(&server, &[unit]);
        let session = registration.start(0);
        let target = json!({"objectType": "StatementRef", "id": registration.only("initialized")["id"]});
        let voiding =
            with(session.statement("voided"), &["verb", "id"], json!("http://adlnet.gov/expapi/verbs/voided"));
        for repairs in [false, true] {
            registration.set("repairs_statements", repairs);
            session.post(&with(voiding.clone(), &["object"], target.clone())).expect(403);
        }
        refusals(&server).iter().for_each(|refusal| drop(accepting(&server, refusal).send()));
        assert_eq!(registration.verbs(), ["launched", "initialized"], "{}", dialect.name);
    }
}

/// Ada and Bo in one course. Bo has a bookmark and preferences.
fn two_learners(server: &Server) -> (Session, Session) {
    let course = QUARTZ.install(server, "course", &[lesson("a")]);
    let [ada, bo] = ["ada", "bo"].map(|learner| Registration::new(server, &course, learner).start(0));
    bo.state("PUT", "bookmark").body("text/plain", "secret").expect(204);
    (ada, bo)
}

#[test]
fn a_token_neither_reads_nor_writes_another_learners_documents() {
    let server = Server::start();
    let (ada, bo) = two_learners(&server);
    let requests = [
        bo.state("GET", "bookmark"),
        bo.state("HEAD", "bookmark"),
        bo.state("PUT", "bookmark").body("text/plain", "mine"),
        bo.state("POST", "notes").json(&json!({"a": 1})),
        bo.state("DELETE", "bookmark"),
        bo.states("GET"),
        bo.states("DELETE"),
        bo.preferences("GET"),
        bo.preferences("PUT").json(&json!({"languagePreference": "fr", "audioPreference": "on"})),
        bo.preferences("DELETE"),
        bo.request("GET", "agents/profile").query("agent", bo.actor()),
        bo.request("GET", "agents").query("agent", bo.actor()),
    ];
    for request in requests {
        request.header("Authorization", format!("Basic {}", ada.token)).expect(403);
    }
    assert_eq!(bo.state("GET", "bookmark").expect(200).text(), "secret");
}

#[test]
fn a_token_reads_its_own_learners_statements_and_no_others() {
    let server = Server::start();
    let (ada, bo) = two_learners(&server);
    // Each of these ties a statement of Bo's to Ada, as a filter sees it.
    let about_ada = with(bo.statement("mentored"), &["object"], ada.actor());
    let of_ada = server.statements(&[("agent", &ada.actor().to_string())]).remove(0);
    let reply = with(bo.statement("liked"), &["object"], json!({"objectType": "StatementRef", "id": of_ada["id"]}));
    bo.post(&json!([about_ada, reply])).expect(200);

    let get = || ada.request("GET", "statements");
    let own = get().query("agent", ada.actor()).expect(200).json();
    assert_eq!(items(&own["statements"]).len(), 2);
    let requests = [
        get(),
        get().query("agent", bo.actor()),
        get().query("agent", ada.actor()).query("related_agents", true),
        get().query("activity", ada.activity()),
        get().query("registration", &bo.parameters["registration"]),
        get().query("statementId", text(&reply["id"])),
    ];
    for request in requests {
        let response = request.send();
        assert!(matches!(response.status, 200 | 403 | 404), "{}", response.text());
        assert!(!response.text().contains(r#""bo""#), "{}", response.text());
    }

    let more = server.xapi("GET", "/statements").query("limit", 1).expect(200).json()["more"].clone();
    let next_page = Request::new("GET", format!("{}{}", server.content_url, text(&more))).version("1.0.3");
    assert!(!next_page.header("Authorization", format!("Basic {}", ada.token)).send().text().contains(r#""bo""#));
}

#[test]
fn a_token_keeps_to_its_registration() {
    let server = Server::start();
    let first = QUARTZ.enrol(&server, &[lesson("a")]);
    let (old, mut new) = (first.start(0), Registration::retake(&server, &first.course, "ada").start(0));
    old.state("PUT", "bookmark").body("text/plain", "old").expect(204);
    new.state("GET", "bookmark").expect(404);

    // A request that names no registration must not reach into every one.
    let unregistered = |method| new.request(method, "activities/state").query("activityId", new.activity());
    unregistered("PUT").query("agent", new.actor()).query("stateId", "note").body("text/plain", "a").expect(204);
    unregistered("DELETE").query("agent", new.actor()).send();
    assert_eq!(old.state("GET", "bookmark").expect(200).text(), "old");

    new.parameters.insert("registration".into(), first.id.clone());
    new.state("GET", "bookmark").expect(403);
    new.state("PUT", "bookmark").body("text/plain", "new").expect(403);
    new.saying("completed").expect(403);
    assert!(!first.is_satisfied());
}

/// 10.2.1.
#[test]
fn a_unit_cannot_change_or_delete_its_launch_data() {
    let server = Server::start();
    let session = QUARTZ.enrol(&server, &[lesson("a")]).start(0);
    session.state("PUT", "bookmark").body("text/plain", "7").expect(204);
    for method in ["PUT", "POST"] {
        session.state(method, "LMS.LaunchData").json(&json!({"masteryScore": 0})).expect(403);
    }
    session.state("DELETE", "LMS.LaunchData").expect(403);
    session.states("DELETE").expect(204);
    session.state("GET", "bookmark").expect(404);
    assert_eq!(session.state("GET", "LMS.LaunchData").expect(200).json(), session.data);
}

/// 12.0.
#[test]
fn a_unit_may_use_the_activity_profile_and_the_state_of_its_parts() {
    let server = Server::start();
    let session = QUARTZ.enrol(&server, &[lesson("a")]).start(0);
    let profile = |method| session.request(method, "activities/profile").query("activityId", session.activity());
    profile("PUT").query("profileId", "best").header("If-None-Match", "*").json(&json!({"score": 9})).expect(204);
    assert_eq!(profile("GET").query("profileId", "best").expect(200).json(), json!({"score": 9}));

    let part = session.request("PUT", "activities/state").query("activityId", iri("a/video")).query("stateId", "time");
    part.query("agent", session.actor()).body("text/plain", "12").expect(204);
}

#[test]
fn a_unit_cannot_speak_as_the_box() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[lesson("a")]);
    let session = registration.start(0);
    let extensions = registration.only("launched")["context"]["extensions"].clone();
    let own_keys = extensions.as_object().unwrap().iter().filter(|(key, _)| !key.contains("/cmi5/"));
    let disguises: Vec<_> = own_keys.map(|(key, value)| (key.as_str(), value.clone())).collect();
    assert!(!disguises.is_empty());
    for (key, value) in disguises {
        session.post(&with(session.statement("experienced"), &["context", "extensions", key], value)).expect(403);
    }
}

#[test]
fn a_unit_cannot_meet_another_unit_by_speaking_as_another_generation() {
    let server = Server::start();
    for dialect in [QUARTZ, SANDSTONE, OF_2015, OF_2013] {
        let unit = |name| if dialect.name == OF_2013.name { unit_of_2013(name, "Basic") } else { lesson(name) };
        let registration = dialect.enrol(&server, &[unit("a"), unit("b")]);
        registration.set("repairs_statements", true);
        let session = registration.start(0);
        let disguises: [&[&Dialect]; 5] =
            [&[QUARTZ], &[SANDSTONE], &[OF_2015], &[QUARTZ, SANDSTONE], &[SANDSTONE, OF_2015]];
        for disguise in disguises {
            for verb in disguise.iter().flat_map(|other| ["completed", "waived"].map(|verb| other.verb(verb))) {
                let mut statement = with(session.statement("experienced"), &["object", "id"], json!(iri("b")));
                statement["verb"]["id"] = verb.into();
                statement["context"] = json!({
                    "registration": registration.id,
                    "contextActivities": {"category": Value::from_iter(disguise.iter().map(|other| json!({"id": other.category("cmi5")})))},
                    "extensions": Value::from_iter(disguise.iter().map(|other| (other.session, session.id.as_str()))),
                });
                session.post(&statement).expect(200);
                assert_eq!(registration.item("b")["status"], "not attempted", "{}: {statement}", dialect.name);
            }
        }
    }
}

#[test]
fn a_token_opens_nothing_but_the_lrs_and_a_wrong_one_opens_nothing() {
    let server = Server::start();
    let mut session = QUARTZ.enrol(&server, &[lesson("a")]).start(0);
    let status =
        server.api("GET", "/learners").header("Authorization", format!("Basic {}", session.token)).send().status;
    assert!(matches!(status, 401 | 403));
    let fetch_secret = session.parameters["fetch"].rsplit('/').next().unwrap().to_owned();
    for wrong in [String::new(), new_id(), session.id.clone(), fetch_secret] {
        session.token = wrong;
        session.saying("completed").expect(401);
    }
}

#[test]
fn a_session_goes_on_after_the_box_is_killed() {
    let mut server = Server::start();
    let course = QUARTZ.install(&server, "course", &[lesson("a")]);
    let ada = Registration::new(&server, &course, "ada").start(0);
    let bo = Registration::new(&server, &course, "bo").launch(0);
    let cy = Registration::new(&server, &course, "cy").play(0, &[]);
    server.restart();

    assert_eq!(ada.fetch()["auth-token"], Value::Null);
    ada.saying("initialized").expect(403);
    ada.say("completed");
    bo.connect().say("initialized");
    cy.assert_ended();
    let registration = Registration { server: &server, id: ada.parameters["registration"].clone(), course };
    assert_eq!(registration.verbs(), ["launched", "initialized", "completed", "satisfied"]);
    assert_eq!(registration.only("completed")["actor"], actor("ada"));
}

#[test]
fn a_token_is_in_no_statement_and_not_on_disk() {
    let server = Server::start();
    let session = QUARTZ.enrol(&server, &[lesson("a")]).start(0);
    let fetch_secret = session.parameters["fetch"].rsplit('/').next().unwrap();
    for name in ["kitbag.db", "kitbag.db-wal"] {
        let bytes = std::fs::read(server.folder.data().join(name)).unwrap();
        for secret in [&session.token, fetch_secret] {
            assert!(memchr::memmem::find(&bytes, secret.as_bytes()).is_none(), "{name}");
        }
    }
}
