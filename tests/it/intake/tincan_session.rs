//! Tin Can's run time, spoken as real players speak it.

use super::*;

#[test]
fn the_launch_url_carries_the_whole_header_with_its_space_as_percent_20() {
    let server = Server::start();
    let unit = Unit::of_new_course(&server, ID);
    let url = text(&unit.launch["url"]);
    assert!(url.contains("&auth=Basic%20") && !url.contains('+'), "{url}");
    assert_eq!(Vec::from_iter(unit.parameters.keys()), ["activity_id", "actor", "auth", "endpoint", "registration"]);
    let token = unit.parameters["auth"].strip_prefix("Basic ").unwrap();
    for prefix in ["Basic ", "", "Basic+", "Basic%20", "Basic Basic "] {
        unit.state("GET").header("Authorization", format!("{prefix}{token}")).expect(404);
    }
    unit.state("GET").header("Authorization", "Basic+wrong").expect(401);
}

#[test]
fn state_that_is_labelled_as_json_and_is_not_is_stored_as_it_came() {
    let server = Server::start();
    let unit = Unit::of_new_course(&server, ID);
    for (method, body, stored) in [
        ("PUT", "abc", "abc"),
        ("POST", "def", "def"),
        ("POST", r#"{"a":1}"#, r#"{"a":1}"#),
        ("POST", r#"{"b":2}"#, r#"{"a":1,"b":2}"#),
        ("POST", "[1]", "[1]"),
    ] {
        unit.state(method).body("application/json", body).expect(204);
        assert_eq!(unit.state("GET").expect(200).text(), stored);
    }
}

#[test]
fn the_alternate_syntax_as_plain_text_with_the_names_of_0_9_saves_state() {
    let server = Server::start();
    let unit = Unit::of_new_course(&server, ID);
    let account = &unit.statement("attempted", json!({}))["actor"]["account"];
    let actor = json!({"account": [{"accountServiceHomePage": account["homePage"], "accountName": account["name"]}]});
    let form = [
        ("Authorization", &*unit.parameters["auth"]),
        ("Content-Type", "application/json"),
        ("actor", &actor.to_string()),
        ("activityId", ID),
        ("registration", &unit.parameters["registration"]),
        ("stateId", "bookmark"),
        ("content", "2a~b&c"),
        ("content_token", ""),
    ];
    let request = unit.bare("POST", "activities/state?method=PUT").form(&form);
    request.header("Content-Type", "text/plain;charset=UTF-8").expect(204);
    assert_eq!(unit.state("GET").query("registration", "undefined").query("_", 1).expect(200).text(), "2a~b&c");
}

#[test]
fn odd_requests_are_taken_from_a_unit_and_refused_from_a_key() {
    let server = Server::start();
    let unit = Unit::of_new_course(&server, ID);
    let statement = unit.statement("experienced", json!({}));
    let with = |key: &str, value: Value| {
        let mut changed = statement.clone();
        changed[key] = value;
        unit.request("POST", "statements").json(&changed)
    };
    let profile = unit.request("PUT", "activities/profile").query("activityId", ID).query("profileId", "scores");
    profile.clone().json(&json!([])).expect(204);
    for request in [
        unit.request("POST", "statements").body("text/plain", statement.to_string()),
        unit.request("POST", "/statements/").query("lang", "fr").json(&statement),
        unit.request("PUT", "statements").json(&statement),
        unit.request("POST", "statements").json(&statement).without("X-Experience-API-Version"),
        unit.request("POST", "statements").json(&statement).version("0.95"),
        unit.state("POST").body("application/json", "abc"),
        profile.json(&json!([1])),
        with("verb", json!("experienced")),
        with("verb", json!({"id": "looked at"})),
        with("id", json!("17")),
        with("object", json!({"id": "page 1"})),
        with("result", Value::Null),
        with("context", json!("none")),
    ] {
        assert!(matches!(request.clone().key(&server.admin).send().status, 400 | 409));
        let response = request.send();
        assert!(matches!(response.status, 200 | 204), "{}", response.text());
    }
}

#[test]
fn statements_of_0_9_and_0_95_are_converted_and_count() {
    let server = Server::start();
    let course = upload(&server, tincan_zip(tincan(ID, "Knots", "index.html")));
    for version in ["0.9", "0.95", "1.0.0"] {
        let unit = Unit::of_new_learner(&server, &course);
        let old =
            json!({"verb": "passed", "inProgress": false, "object": {"id": ID, "definition": {"type": "Course"}}});
        let stored = unit.stored(&unit.request("POST", "statements").version(version).json(&old).expect(200).json()[0]);
        assert_eq!(stored["verb"]["id"], "http://adlnet.gov/expapi/verbs/passed");
        assert_eq!(stored["context"]["registration"], unit.registration["id"]);
        assert_eq!(unit.progress()["status"], "passed");
    }
}

#[test]
fn a_faulty_statement_keeps_all_that_is_valid_and_carries_the_rest() {
    let server = Server::start();
    let unit = Unit::of_new_course(&server, ID);
    let mut sent = unit.statement("passed", json!({"success": "true", "score": {"scaled": "0.8"}, "duration": "1:30"}));
    sent["object"]["definition"] =
        json!({"name": "Knots", "description": {"": "x"}, "choices": [], "interactionType": "choice"});
    (sent["id"], sent["timestamp"]) = (json!("17"), json!("yesterday"));
    let stored = unit.send(&sent);
    assert_eq!(stored["result"], json!({"success": true, "score": {"scaled": 0.8}}));
    assert_eq!(stored["object"]["definition"]["name"], json!({"und": "Knots"}));
    assert_eq!(stored["object"]["definition"]["choices"], json!([]));
    assert_eq!(stored["context"]["extensions"]["https://kitbag.invalid/xapi/as-sent"], sent);
    assert_eq!(unit.send(&sent)["id"], stored["id"], "sent again, it is no second statement");
    assert_eq!(unit.progress()["score"], 0.8);
    for hopeless in [json!(1), json!({"verb": 1, "object": 2}), json!({"object": {"objectType": 1, "id": []}})] {
        unit.request("POST", "statements").json(&hopeless).expect(400);
    }
}

#[test]
fn an_id_that_is_no_iri_is_stored_under_a_derived_one() {
    let server = Server::start();
    let unit = Unit::of_new_course(&server, "[HOST]/knots");
    let derived = &unit.parameters["activity_id"];
    assert!(derived.starts_with("https://kitbag.invalid/"), "{derived}");
    let mut statement = unit.statement("completed", json!({}));
    statement["object"]["id"] = "[HOST]/knots".into();
    assert_eq!(unit.send(&statement)["object"]["id"], **derived);
    assert_eq!(unit.progress()["status"], "completed");
    let state = unit.request("PUT", "activities/state").query("activityId", "[HOST]/knots");
    state.query("stateId", "bookmark").query("agent", &unit.parameters["actor"]).body("text/plain", "3").expect(204);
    assert_eq!(unit.state("GET").expect(200).text(), "3");
}

#[test]
fn only_a_result_about_the_unit_earns_anything() {
    let server = Server::start();
    let course = upload(&server, tincan_zip(tincan(ID, "Knots", "index.html")));
    for (verb, result, status, satisfied) in [
        ("completed", json!({}), "completed", true),
        ("passed", json!({}), "passed", true),
        ("completed", json!({"success": true}), "passed", true),
        ("attempted", json!({"completion": true}), "completed", true),
        ("failed", json!({"completion": true}), "failed", false),
        ("completed", json!({"success": false}), "failed", false),
        ("completed", json!({"completion": false}), "incomplete", false),
        ("answered", json!({"success": true}), "incomplete", false),
        ("terminated", json!({}), "incomplete", false),
        ("exited", json!({}), "incomplete", false),
        ("launched", json!({}), "incomplete", false),
        ("satisfied", json!({}), "incomplete", false),
        ("waived", json!({"completion": true}), "incomplete", false),
    ] {
        let unit = Unit::of_new_learner(&server, &course);
        let mut about_part = unit.statement("passed", json!({"completion": true}));
        about_part["object"]["id"] = format!("{ID}/quiz").into();
        unit.send(&about_part);
        unit.send(&unit.statement(verb, result.clone()));
        let progress = unit.progress();
        assert_eq!((text(&progress["status"]), progress["satisfied"] == true), (status, satisfied), "{verb} {result}");
        let filter = [
            ("registration", &*unit.parameters["registration"]),
            ("verb", "https://w3id.org/xapi/adl/verbs/satisfied"),
        ];
        assert_eq!(server.statements(&filter).len(), usize::from(satisfied), "{verb} {result}");
    }
}

#[test]
fn a_session_outlasts_terminated_and_ends_at_the_next_launch() {
    let server = Server::start();
    let unit = Unit::of_new_course(&server, ID);
    for verb in ["terminated", "exited", "terminated", "completed"] {
        unit.send(&unit.statement(verb, json!({"duration": "PT1H"})));
        unit.state("PUT").body("text/plain", verb).expect(204);
    }
    let progress = unit.progress();
    assert_eq!(progress["status"], "completed");
    assert!((3600.0..7200.0).contains(&progress["seconds"].as_f64().unwrap()), "the hour counts once: {progress}");
    let next = Unit::launch(&server, &unit.registration);
    assert_eq!(next.state("GET").expect(200).text(), "completed");
    unit.state("GET").expect(401);
    server.folder.json(&["rebuild"]);
    assert_eq!(next.progress(), progress);
}

#[test]
fn a_retake_starts_without_the_state_of_the_last_attempt() {
    let server = Server::start();
    let unit = Unit::of_new_course(&server, ID);
    unit.state("PUT").body("text/plain", "the end").expect(204);
    let again = json!({"id": new_id(), "course": unit.registration["course"], "learner": unit.registration["learner"]});
    Unit::launch(&server, &server.api("POST", "/registrations").json(&again).expect(201).json())
        .state("GET")
        .expect(404);
}

#[test]
fn a_unit_still_speaks_only_for_its_own_learner() {
    let server = Server::start();
    let unit = Unit::of_new_course(&server, ID);
    let stranger = json!({"mbox": "mailto:other@example.org"});
    let mut statement = unit.statement("completed", json!({}));
    statement["actor"] = stranger.clone();
    unit.request("POST", "statements").json(&statement).expect(403);
    assert_eq!(items(&server.api("GET", "/refusals").expect(200).json()).len(), 1, "it is kept aside");
    let state = unit.request("GET", "activities/state").query("activityId", ID).query("stateId", "bookmark");
    state.query("actor", stranger).expect(403);
}
