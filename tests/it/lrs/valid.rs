//! Statements that keep the rules come back as they were sent (Data 2.2).

use serde_json::{Value, json};

use super::*;

fn variations() -> Vec<Value> {
    let account = json!({"account": {"homePage": iri("people"), "name": "أمل 7"}});
    let team = json!({"objectType": "Group", "name": "Blue", "openid": iri("blue")});
    let anything = json!({iri("a"): null, iri("b"): "", iri("c"): {"": [null, {}]}, "urn:x:d": u64::MAX});
    let languages = ["und", "zh-Hant-TW", "es-419", "sr-Latn", "de-CH-1996", "x-private", "i-klingon", "EN-us"];
    let changes = [
        ("/actor", account),
        ("/actor", json!({"objectType": "Agent", "name": "", "mbox_sha1sum": "0f".repeat(20)})),
        ("/actor", json!({"openid": iri("amal")})),
        ("/actor", group(&["amal", "ben"])),
        ("/actor", team.clone().with("/member", json!([agent("ben")]))),
        ("/verb/display", Value::from_iter(languages.map(|tag| (tag, "读 🎒 \u{0}\u{1f}")))),
        ("/verb/id", json!("tag:example.org,2026:読む")),
        ("/object", agent("ben").with("/objectType", json!("Agent"))),
        ("/object", team.clone()),
        ("/object", reference(&statement())),
        ("/object/id", json!("http://-abc_rise/course")),
        ("/object/definition", json!({})),
        ("/object/definition", json!({"type": iri("type"), "moreInfo": iri("more"), "extensions": anything})),
        ("/result", json!({})),
        ("/result", json!({"success": false, "completion": true, "response": "", "extensions": anything})),
        ("/result/score", json!({"scaled": -1, "raw": 0.123_456_789_012_345_67, "min": -5.5, "max": 1e300})),
        ("/result/score", json!({"scaled": 1, "raw": 10, "max": 10})),
        ("/context", json!({"registration": new_id(), "revision": "2", "platform": "radio", "language": "ar-JO"})),
        ("/context", json!({"instructor": group(&["ben"]), "team": team, "statement": reference(&statement())})),
        ("/context/extensions", anything),
        ("/context/contextActivities", json!({"parent": [activity("a")], "other": [activity("b"), activity("c")]})),
        ("/attachments", json!([attachments::describe(b"notes").with("/fileUrl", json!(iri("notes")))])),
    ];
    let durations = ["PT0S", "P4W", "P3Y1M29DT4H35M59.14S", "PT16559.14159S", "PT1.5H"];
    let durations = durations.map(|duration| ("/result/duration", json!(duration)));
    let all =
        changes.into_iter().chain(durations).chain(interactions().map(|definition| ("/object/definition", definition)));
    all.map(|(pointer, value)| statement().with(pointer, value)).collect()
}

fn interactions() -> impl Iterator<Item = Value> {
    let kinds: [(&str, &[&str]); 10] = [
        ("true-false", &[]),
        ("choice", &["choices"]),
        ("fill-in", &[]),
        ("long-fill-in", &[]),
        ("matching", &["source", "target"]),
        ("performance", &["steps"]),
        ("sequencing", &["choices"]),
        ("likert", &["scale"]),
        ("numeric", &[]),
        ("other", &[]),
    ];
    kinds.into_iter().map(|(kind, lists)| {
        let components = json!([{"id": "a", "description": {"en": "A"}}, {"id": "b"}]);
        let definition = json!({"interactionType": kind, "correctResponsesPattern": ["a[,]b"]});
        lists.iter().fold(definition, |definition, list| definition.with(&format!("/{list}"), components.clone()))
    })
}

#[test]
fn every_form_of_statement_is_returned_as_it_was_sent() {
    let server = Server::start();
    for version in VERSIONS {
        let nested = variations().into_iter().map(|inner| statement().with("/object", sub_statement(inner)));
        let sent: Vec<_> = variations().into_iter().chain(nested).collect();
        post(&server, &json!(sent)).version(version).expect(200);
        for sent in sent {
            let returned = get(&server, &sent).version(version).expect(200).json();
            let assigned = ["/stored", "/timestamp", "/authority", "/version"];
            assert_eq!(assigned.into_iter().fold(returned, Edit::without), sent);
        }
    }
}

/// Data 2.4.6.2.
#[test]
fn a_single_context_activity_comes_back_as_a_list() {
    let server = Server::start();
    let inner = statement().with("/context/contextActivities/parent", activity("course"));
    let outer = inner.clone().with("/object", sub_statement(inner));
    store(&server, &[&outer]);
    let returned = get(&server, &outer).expect(200).json();
    for level in [&returned, &returned["object"]] {
        assert_eq!(level["context"]["contextActivities"]["parent"], json!([activity("course")]));
    }
}

/// Data 4.5, IEEE 4.2.7.
#[test]
fn a_timestamp_keeps_its_instant_and_comes_back_in_utc() {
    let server = Server::start();
    for (sent, expected) in [
        ("2026-03-01T12:00:00.123Z", "2026-03-01T12:00:00.123Z"),
        ("2026-03-01T06:30:00.123456-05:30", "2026-03-01T12:00:00.123456Z"),
        ("2026-03-01T13:00:00+0100", "2026-03-01T12:00:00.000Z"),
        ("1970-01-01T00:00:00Z", "1970-01-01T00:00:00.000Z"),
        ("2999-01-01T00:00:00+00:00", "2999-01-01T00:00:00.000Z"),
    ] {
        let statement = statement().with("/timestamp", json!(sent));
        store(&server, &[&statement]);
        assert_eq!(get(&server, &statement).expect(200).json()["timestamp"], expected);
    }
}

/// Data 2.4.10, IEEE 4.2.4.3.
#[test]
fn a_statement_keeps_its_version_or_takes_that_of_its_request() {
    let server = Server::start();
    for (header, stated, expected) in [
        ("1.0.3", None, "1.0.0"),
        ("1.0.3", Some("1.0.9"), "1.0.9"),
        ("2.0.0", None, "2.0.0"),
        ("2.0.0", Some("1.0.3"), "1.0.3"),
    ] {
        let sent = stated.into_iter().fold(statement(), |sent, version| sent.with("/version", json!(version)));
        post(&server, &sent).version(header).expect(200);
        assert_eq!(get(&server, &sent).version(header).expect(200).json()["version"], expected);
    }
}

#[test]
fn a_2_0_0_statement_read_as_1_0_3_is_valid_1_0_3() {
    let (server, older) = (Server::start(), Server::start());
    let context = json!({
        "contextAgents": [{"objectType": "contextAgent", "agent": agent("coach"), "relevantTypes": [iri("coach")]}],
        "contextGroups": [{"objectType": "contextGroup", "group": group(&["ben"])}],
    });
    let inner = statement().with("/context", context.clone());
    let sent = inner.clone().with("/object", sub_statement(inner));
    post(&server, &sent).version("2.0.0").expect(200);

    let read = get(&server, &sent).expect(200).json();
    assert_eq!(read["version"], "1.0.0");
    assert!(read["context"]["extensions"].to_string().contains("coach@example.org"), "{read}");
    assert_eq!(server.statements(&[])[0], read);
    store(&older, &[&read]);
    assert_eq!(get(&server, &sent).version("2.0.0").expect(200).json()["context"], context);
}

/// A headquarters that speaks 1.0.3 may hand a statement back.
#[test]
fn the_1_0_3_form_of_a_statement_is_no_conflict_with_it() {
    let server = Server::start();
    let sent =
        statement().with("/context/contextAgents", json!([{"objectType": "contextAgent", "agent": agent("ben")}]));
    post(&server, &sent).version("2.0.0").expect(200);
    store(&server, &[&get(&server, &sent).expect(200).json()]);
    assert_finds(&server, &[], &[&sent]);
}
