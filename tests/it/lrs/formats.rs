//! `format=ids`, `exact` and `canonical` (Communication 2.1.3).

use super::*;

#[test]
fn ids_keeps_only_what_identifies_each_agent_verb_and_activity() {
    let server = Server::start();
    let named = |value: Value| value.with("/name", json!("Name"));
    let defined = |name| activity(name).with("/definition/name", json!({"en": "Name"}));
    let team = agent("blue").with("/objectType", json!("Group"));
    let inner = says("ben", "read", "").with("/actor", named(agent("ben"))).with("/object", defined("map"));
    let sent = statement()
        .with("/actor", named(group(&[]).with("/member", json!([named(agent("amal"))]))))
        .with("/verb/display", json!({"en": "read"}))
        .with("/object", sub_statement(inner))
        .with("/result/response", json!("kept"))
        .with("/context/team", named(team.clone()).with("/member", json!([agent("cai")])))
        .with("/context/contextActivities/parent", json!([defined("course")]));
    store(&server, &[&sent]);

    let returned = get(&server, &sent).query("format", "ids").expect(200).json();
    assert_eq!(returned["actor"], group(&["amal"]));
    assert_eq!(returned["verb"], json!({"id": iri("read")}));
    assert_eq!(returned["object"], sub_statement(says("ben", "read", "map")));
    assert_eq!(returned["context"], json!({"team": team, "contextActivities": {"parent": [activity("course")]}}));
    assert_eq!(returned["result"], sent["result"]);
    assert_eq!(server.statements(&[("format", "ids")]), [returned]);
}

#[test]
fn exact_is_the_default_and_ignores_later_definitions_and_languages() {
    let server = Server::start();
    let first = statement().with("/object/definition/name", json!({"en": "Map", "fr": "Carte"}));
    store(&server, &[&first, &statement().with("/object/definition/name", json!({"en": "Atlas"}))]);
    for request in [get(&server, &first), get(&server, &first).query("format", "exact")] {
        assert_eq!(request.header("Accept-Language", "fr").expect(200).json()["object"], first["object"]);
    }
}

#[test]
fn canonical_gives_what_the_lrs_knows_with_one_language_in_each_map() {
    let server = Server::start();
    let definition = json!({
        "name": {"en-US": "Map", "fr": "Carte", "ar": "خريطة"},
        "description": {"de": "Eine Karte", "en-US": "A map"},
        "interactionType": "choice",
        "choices": [{"id": "n", "description": {"en-US": "North", "fr": "Nord"}}],
        "extensions": {iri("words"): {"en-US": "kept", "fr": "gardé"}},
    });
    let full = statement().with("/object/definition", definition.clone());
    let bare = statement().with("/actor/name", json!("Amal")).with("/context/contextActivities/other", activity("map"));
    store(&server, &[&bare, &full.with("/verb/display", json!({"en-US": "read", "fr": "a lu"}))]);
    let canonical = || get(&server, &bare).query("format", "canonical");

    let returned = canonical().header("Accept-Language", "fr, en;q=0.5").expect(200).json();
    let expected = definition
        .with("/name", json!({"fr": "Carte"}))
        .with("/description", json!({"en-US": "A map"}))
        .with("/choices/0/description", json!({"fr": "Nord"}));
    assert_eq!(returned["object"]["definition"], expected);
    assert_eq!(returned["context"]["contextActivities"]["other"][0]["definition"], expected);
    assert_eq!(returned["verb"]["display"], json!({"fr": "a lu"}));
    assert_eq!(returned["actor"], bare["actor"]);

    for (header, tag) in
        [("en;q=0.2, ar;q=0.9", "ar"), ("FR", "fr"), ("fr-CA", "fr"), ("en", "en-US"), ("ja, ar;q=0.1", "ar")]
    {
        let returned = canonical().header("Accept-Language", header).expect(200).json();
        assert_eq!(languages(&returned["object"]["definition"]["name"]), [tag], "{header}");
    }
    for request in
        [canonical(), canonical().header("Accept-Language", "ja"), canonical().header("Accept-Language", ";;,")]
    {
        assert_eq!(languages(&request.expect(200).json()["object"]["definition"]["name"]).len(), 1);
    }
}

fn languages(map: &Value) -> Vec<&str> {
    map.as_object().unwrap().keys().map(String::as_str).collect()
}
