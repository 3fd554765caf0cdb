//! The launch URL, the fetch URL, the launch data and the launched statement (8, 9.3.1, 10).

use serde_json::{Value, json};

use super::courses::{QUARTZ, extension, iri, lesson, quiz, unit, unit_with};
use super::player::{Registration, actor, context_ids, refusals};
use crate::support::{Request, Server, new_id, text};

fn unit_with_every_setting() -> String {
    let attributes = r#"moveOn="CompletedAndPassed" masteryScore="0.75" activityType="https://types.example/drill""#;
    let elements = "<url>index.html?page=2</url>
        <launchParameters> <![CDATA[speed=<3>]]> </launchParameters><entitlementKey> key-1 </entitlementKey>";
    unit_with("drill", attributes, elements)
}

#[test]
fn the_launch_url_carries_the_five_parameters() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[lesson("a")]);
    let session = registration.launch(0);
    assert!(session.parameters.keys().eq(["activityId", "actor", "endpoint", "fetch", "registration"]));
    assert_eq!(session.parameters["endpoint"], format!("{}/xapi/", server.content_url));
    assert_eq!(session.parameters["registration"], registration.id);
    assert_eq!(session.actor(), actor("ada"));
    assert!(session.url.starts_with(&server.content_url));
    assert_eq!(Request::new("GET", &session.url).expect(200).text(), "first");
}

#[test]
fn launch_parameters_join_the_units_query_and_go_before_its_fragment() {
    let server = Server::start();
    let cases = [
        ("index.html#/start", "/index.html?endpoint=", "#/start"),
        ("index.html?page=2&amp;b=%20#top?x", "/index.html?page=2&b=%20&endpoint=", "#top?x"),
        ("index.html?", "/index.html?endpoint=", ""),
        ("https://far.example/a?b=c", "https://far.example/a?b=c&endpoint=", ""),
        ("simulator://engine/start?level=2", "simulator://engine/start?level=2&endpoint=", ""),
    ];
    let units = cases.map(|(url, ..)| unit_with(&new_id(), "", &format!("<url>{url}</url>")));
    let registration = QUARTZ.enrol(&server, &units);
    for (index, (_, joint, fragment)) in cases.into_iter().enumerate() {
        let session = registration.play(index, &[]);
        assert!(session.url.contains(joint) && session.url.ends_with(fragment), "{}", session.url);
    }
}

#[test]
fn a_space_in_a_launch_parameter_is_never_a_plus() {
    let server = Server::start();
    let course = QUARTZ.install(&server, "course", &[lesson("a")]);
    let session = Registration::new(&server, &course, "Ada & Bo+1 é").start(0);
    assert!(session.url.contains("Ada%20%26%20Bo%2B1%20%C3%A9"), "{}", session.url);
}

#[test]
fn launch_urls_use_the_host_that_the_browser_used() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[lesson("a")]);
    let port = |url: &str| url.rsplit(':').next().unwrap().to_owned();
    let request =
        registration.launching(&json!({"unit": 0})).header("Host", format!("localhost:{}", port(&server.url)));
    let url = text(&request.expect(201).json()["url"]).to_owned();
    assert!(url.starts_with(&format!("http://localhost:{}/", port(&server.content_url))), "{url}");
    assert!(!url.contains("127.0.0.1"), "{url}");
}

/// 8.1.5.
#[test]
fn a_units_activity_id_is_made_by_the_lms_and_the_same_everywhere() {
    let (here, there) = (Server::start(), Server::start());
    let activity = |server: &Server, course: &str, learner: &str, unit: usize| {
        Registration::retake(server, course, learner).launch(unit).activity().to_owned()
    };
    let units = [lesson("a"), lesson("b")];
    let course = QUARTZ.install(&here, "course", &units);
    let first = activity(&here, &course, "ada", 0);
    assert_ne!(first, iri("a"));
    assert_eq!(activity(&here, &course, "bo", 0), first);
    assert_eq!(activity(&there, &QUARTZ.install(&there, "course", &units), "ada", 0), first);
    assert_ne!(activity(&here, &course, "ada", 1), first);
    assert_ne!(activity(&here, &QUARTZ.install(&here, "other", &units), "ada", 0), first);
}

/// 8.2.
#[test]
fn the_fetch_url_gives_its_token_once_to_a_post_without_cookies() {
    let server = Server::start();
    let session = QUARTZ.enrol(&server, &[lesson("a")]).launch(0);
    let by_get = Request::new("GET", &session.parameters["fetch"]).send();
    assert!(!by_get.text().contains("auth-token"));

    let first = Request::new("POST", &session.parameters["fetch"]).header("Origin", "https://far.example").expect(200);
    assert!(first.header("Content-Type").starts_with("application/json"));
    assert!(matches!(first.header("Access-Control-Allow-Origin"), "*" | "https://far.example"));
    assert!(first.json()["auth-token"].is_string());

    let second = session.fetch();
    assert_eq!((&second["error-code"], &second["auth-token"]), (&json!("1"), &Value::Null));
    assert!(second["error-text"].is_string());
}

#[test]
fn of_many_fetches_at_once_one_gets_the_token() {
    let server = Server::start();
    let session = QUARTZ.enrol(&server, &[lesson("a")]).launch(0);
    let answers =
        std::thread::scope(|scope| [(); 8].map(|()| scope.spawn(|| session.fetch())).map(|fetch| fetch.join()));
    assert_eq!(answers.iter().flatten().filter(|answer| answer["auth-token"].is_string()).count(), 1);
}

/// 8.2.3.2.
#[test]
fn a_fetch_url_that_is_expired_or_unknown_gives_its_error_code() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[lesson("a")]);
    let (earlier, _later) = (registration.launch(0), registration.launch(0));
    assert_eq!(earlier.fetch()["error-code"], "1");
    let unknown = Request::new("POST", format!("{}/fetch/{}", server.content_url, new_id()));
    assert_eq!(unknown.expect(200).json()["error-code"], "2");
}

/// 10.2.
#[test]
fn the_launch_data_holds_the_units_settings() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[unit_with_every_setting(), unit("plain", "")]);
    let expected = |session: &str, name: &str, move_on: &str| {
        json!({
            "contextTemplate": {
                "contextActivities": {"grouping": [{"objectType": "Activity", "id": iri(name)}]},
                "extensions": {QUARTZ.session: session},
            },
            "launchMode": "Normal",
            "moveOn": move_on,
            "returnURL": format!("{}/courses/{}", server.url, registration.course),
        })
    };
    let session = registration.launch(0).connect();
    let mut full = expected(&session.id, "drill", "CompletedAndPassed");
    full["masteryScore"] = json!(0.75);
    full["launchParameters"] = json!("speed=<3>");
    full["entitlementKey"] = json!({"courseStructure": "key-1"});
    assert_eq!(session.data, full);

    let session = registration.launch(1).connect();
    assert_eq!(session.data, expected(&session.id, "plain", "NotApplicable"));
}

/// 9.3.1 and 9.6.3.
#[test]
fn launched_is_recorded_before_the_unit_opens_and_repeats_the_launch_data() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[unit_with_every_setting()]);
    let session = registration.launch(0);
    let launched = registration.only("launched");
    assert_eq!(launched["verb"]["id"], QUARTZ.verb("launched"));
    assert_eq!(launched["actor"], session.actor());
    assert_eq!(launched["object"]["id"], session.activity());
    assert_eq!(launched["object"]["definition"]["type"], "https://types.example/drill");
    assert_eq!(context_ids(&launched, "category"), [QUARTZ.category("cmi5")]);
    assert_eq!(context_ids(&launched, "grouping"), [iri("drill")]);
    assert!(text(&launched["timestamp"]).ends_with('Z'));
    let extensions = [
        ("sessionid", json!(session.id)),
        ("launchmode", json!("Normal")),
        ("launchurl", json!(session.url.split("&endpoint=").next())),
        ("moveon", json!("CompletedAndPassed")),
        ("masteryscore", json!(0.75)),
        ("launchparameters", json!("speed=<3>")),
    ];
    for (name, value) in extensions {
        assert_eq!(launched["context"]["extensions"][extension(name)], value, "{name}");
    }
}

/// 10.2.2.
#[test]
fn browse_and_review_record_no_result() {
    let server = Server::start();
    for mode in ["Browse", "Review"] {
        let registration = QUARTZ.enrol(&server, &[quiz("a")]);
        let session = registration.launch_in(0, mode).connect();
        assert_eq!(session.data["launchMode"], mode);
        assert_eq!(registration.only("launched")["context"]["extensions"][extension("launchmode")], mode);
        session.say("initialized");
        for verb in ["completed", "passed", "failed"] {
            session.saying(verb).expect(403);
        }
        session.say("experienced");
        session.say("terminated");
        assert_eq!(registration.verbs(), ["launched", "initialized", "experienced", "terminated"]);
        assert_eq!(registration.item("a")["status"], "browsed");
    }
}

#[test]
fn a_launch_that_cannot_be_is_refused_and_records_nothing() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[lesson("a")]);
    for body in [json!({"unit": 1}), json!({"unit": -1}), json!({"unit": 0, "mode": "Cheat"}), json!({})] {
        let response = registration.launching(&body).send();
        assert!(matches!(response.status, 400 | 404 | 422), "{body}: {}", response.status);
        assert!(response.json()["error"]["message"].is_string());
    }
    server.api("POST", &format!("/registrations/{}/launches", new_id())).json(&json!({"unit": 0})).expect(404);
    assert!(registration.verbs().is_empty());
}

#[test]
fn a_slash_added_to_the_endpoint_is_tolerated() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[lesson("a")]);
    let mut session = registration.launch(0);
    session.parameters.get_mut("endpoint").unwrap().push('/');
    session.connect().say("initialized");
    assert_eq!(registration.verbs(), ["launched", "initialized"]);
}

#[test]
fn a_reloaded_unit_records_one_initialized_and_the_learner_loses_nothing() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[unit("a", r#"moveOn="CompletedAndPassed""#)]);
    let session = registration.start(0);
    session.state("PUT", "bookmark").body("text/plain", "page 7").expect(204);
    session.saying("initialized").expect(403);
    session.say("completed");
    registration.only("initialized");
    assert_eq!(refusals(&server).len(), 1);

    let again = registration.start(0);
    assert_eq!(again.state("GET", "bookmark").expect(200).text(), "page 7");
    again.say("passed");
    assert!(registration.is_satisfied());
}

/// 6.1.
#[test]
fn the_last_of_more_than_a_thousand_units_launches_and_counts() {
    let server = Server::start();
    let units: Vec<_> = (0..1000).map(|index| unit(&index.to_string(), "")).chain([lesson("last")]).collect();
    let registration = QUARTZ.enrol(&server, &units);
    assert!(!registration.is_satisfied());
    registration.play(1000, &["completed"]);
    assert!(registration.is_satisfied());
}
