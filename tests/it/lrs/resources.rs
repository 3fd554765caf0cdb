//! The Agents, Activities and About resources (Communication 2.4, 2.5, 2.8).

use super::*;

#[test]
fn a_person_has_every_name_that_its_agent_has_gone_by() {
    let server = Server::start();
    let named = |name| statement().with("/actor/name", json!(name));
    let member = statement().with("/actor", group(&["amal"]).with("/member/0/name", json!("Corporal Haddad")));
    store(&server, &[&named("Amal"), &named("أمل"), &named("Amal"), &member]);
    let person = server.xapi("GET", "/agents").query("agent", agent("amal")).expect(200).json();
    let names = ["Amal", "أمل", "Corporal Haddad"];
    assert_eq!(person, json!({"objectType": "Person", "name": names, "mbox": ["mailto:amal@example.org"]}));
}

#[test]
fn an_unknown_agent_is_a_person_of_what_was_asked() {
    let server = Server::start();
    for (key, value) in [
        ("mbox", json!("mailto:amal@example.org")),
        ("mbox_sha1sum", json!("0f".repeat(20))),
        ("openid", json!(iri("amal"))),
        ("account", json!({"homePage": iri("people"), "name": "7"})),
    ] {
        let person =
            server.xapi("GET", "/agents").query("agent", json!({key: value, "name": "Amal"})).expect(200).json();
        assert_eq!(person, json!({"objectType": "Person", "name": ["Amal"], key: [value]}));
    }
}

#[test]
fn definitions_of_an_activity_merge() {
    let server = Server::start();
    let first = json!({
        "name": {"en": "Mpa"}, "type": iri("question"), "extensions": {iri("a"): 1},
        "interactionType": "choice", "choices": [{"id": "n", "description": {"en": "North"}}],
    });
    let second = json!({
        "name": {"en": "Map", "fr": "Carte"}, "extensions": {iri("b"): 2},
        "interactionType": "choice", "choices": [{"id": "n", "description": {"fr": "Nord"}}],
    });
    let third = activity("map").with("/definition/description", json!({"en": "A map"}));
    store(&server, &[&statement().with("/object/definition", first)]);
    store(&server, &[&statement().with("/object/definition", second), &statement()]);
    store(&server, &[&says("amal", "read", "chart").with("/context/contextActivities/parent", third)]);

    let merged = json!({
        "name": {"en": "Map", "fr": "Carte"}, "description": {"en": "A map"}, "type": iri("question"),
        "extensions": {iri("a"): 1, iri("b"): 2},
        "interactionType": "choice", "choices": [{"id": "n", "description": {"en": "North", "fr": "Nord"}}],
    });
    let returned = server.xapi("GET", "/activities").query("activityId", iri("map")).expect(200).json();
    assert_eq!(returned, json!({"objectType": "Activity", "id": iri("map"), "definition": merged}));
}

#[test]
fn an_unknown_activity_is_still_an_activity() {
    let server = Server::start();
    let returned = server.xapi("GET", "/activities").query("activityId", iri("map")).expect(200).json();
    assert_eq!(returned, json!({"objectType": "Activity", "id": iri("map")}));
}

#[test]
fn agents_and_activities_need_their_one_parameter() {
    let server = Server::start();
    let team = agent("blue").with("/objectType", json!("Group"));
    for request in [
        server.xapi("GET", "/agents"),
        server.xapi("GET", "/agents").query("agent", "amal"),
        server.xapi("GET", "/agents").query("agent", json!({"mbox": "amal"})),
        server.xapi("GET", "/agents").query("agent", team),
        server.xapi("GET", "/agents").query("agent", agent("amal")).query("limit", 1),
        server.xapi("GET", "/activities"),
        server.xapi("GET", "/activities").query("activityId", "map"),
        server.xapi("GET", "/activities").query("activityid", iri("map")),
    ] {
        request.expect(400);
    }
}

#[test]
fn about_needs_no_credentials_and_no_version() {
    let server = Server::start();
    let about = || server.request("GET", "/xapi/about");
    for request in [about(), about().version("1.0.3"), about().version("2.0.0"), about().version("7")] {
        assert_eq!(request.expect(200).json()["version"], json!(["1.0.3", "2.0.0"]));
    }
}
