//! Statements that break a rule. Each is refused in both versions, with the JSON path and the clause.

use serde_json::{Value, json};

use super::*;

/// A statement, and the path that its refusal must name.
type Case = (Value, String);

/// The cases that `faults` give at each of `places` in `base`. A fault is a value, and the path within it.
fn at(base: &Value, places: &[&str], faults: &[(Value, &str)]) -> Vec<Case> {
    let step = |key: &str| if key.parse::<usize>().is_ok() { format!("[{key}]") } else { format!(".{key}") };
    let case = |place: &str, (value, rest): &(Value, &str)| {
        let path: String = place.split('/').skip(1).map(step).collect();
        (base.clone().with(place, value.clone()), format!("{path}{rest}"))
    };
    places.iter().flat_map(|place| faults.iter().map(|fault| case(place, fault))).collect()
}

/// Values that are wrong as a whole.
fn values_at(places: &[&str], values: Value) -> Vec<Case> {
    let faults: Vec<_> = items(&values).iter().map(|value| (value.clone(), "")).collect();
    at(&statement(), places, &faults)
}

#[track_caller]
fn assert_refused(versions: &[&str], cases: &[Case]) {
    let server = Server::start();
    for (version, (statement, path)) in
        versions.iter().flat_map(|version| cases.iter().map(move |case| (version, case)))
    {
        let response = post(&server, statement).version(version).send();
        assert_eq!(response.status, 400, "{version} took {statement}");
        let message = message(&response);
        assert!(message.starts_with(&format!("${path}: ")), "expected ${path} for {statement}: {message}");
        assert!(message.contains("(Data ") || message.contains("(IEEE "), "no clause in {message}");
    }
    assert_finds(&server, &[], &[]);
}

/// The cases, and each again as a sub-statement, to which the same rules apply (Data 2.4.4.3).
fn at_both_levels(cases: &[Vec<Case>]) -> Vec<Case> {
    let nest =
        |(inner, path): &Case| (statement().with("/object", sub_statement(inner.clone())), format!(".object{path}"));
    cases.iter().flatten().flat_map(|case| [case.clone(), nest(case)]).collect()
}

#[test]
fn a_statement_has_its_required_properties_and_no_others() {
    let missing = ["actor", "verb", "object"].map(|key| (statement().without(&format!("/{key}")), format!(".{key}")));
    let cases = [
        missing.to_vec(),
        values_at(&["/actor", "/verb", "/object", "/result", "/context"], json!([null, "text", 1, []])),
        values_at(&["/Actor", "/mood", "/verb/ID", "/object/ObjectType", "/result/Success"], json!(["text"])),
        values_at(&["/context/Platform", "/result/score/best", "/object/definition/title"], json!(["text"])),
        values_at(&["/timestamp", "/actor/name", "/verb/display", "/result/success", "/attachments"], json!([null])),
    ];
    assert_refused(&VERSIONS, &at_both_levels(&cases));
}

#[test]
fn what_the_lrs_assigns_is_checked_too() {
    let pair = |first: Value| json!({"objectType": "Group", "member": [first, agent("ben")]});
    let application = json!({"account": {"homePage": iri("oauth"), "name": "app"}});
    let authorities = json!([
        {},
        group(&["amal"]),
        group(&["amal", "ben", "cai"]),
        pair(agent("amal")),
        pair(application).with("/mbox", json!("mailto:pair@example.org")),
    ]);
    let cases = [
        values_at(&["/id"], json!([7, "", "7", new_id().replace('-', ""), format!("{{{}}}", new_id()), null])),
        values_at(&["/stored"], json!(["yesterday", 1_700_000_000])),
        values_at(&["/version"], json!(["0.9.9", "1.1.0", "1", "1.0.x", "2.1.0", 1.0])),
        values_at(&["/authority"], authorities),
    ];
    assert_refused(&VERSIONS, &cases.concat());
}

#[test]
fn an_agent_or_group_has_exactly_one_well_formed_identifier() {
    let account = json!({"homePage": iri("people"), "name": "amal"});
    let faults = [
        (json!({"mbox": "amal@example.org"}), ".mbox"),
        (json!({"mbox": "mailto:amal"}), ".mbox"),
        (json!({"mbox": "https://amal@example.org"}), ".mbox"),
        (json!({"mbox_sha1sum": "abc"}), ".mbox_sha1sum"),
        (json!({"mbox_sha1sum": {}}), ".mbox_sha1sum"),
        (json!({"openid": "example.org/amal"}), ".openid"),
        (json!({"account": {"name": "amal"}}), ".account.homePage"),
        (json!({"account": {"homePage": iri("people")}}), ".account.name"),
        (json!({"account": {"homePage": "example.org", "name": "amal"}}), ".account.homePage"),
        (json!({"account": {"homePage": iri("people"), "name": 7}}), ".account.name"),
        (agent("amal").with("/name", json!(["Amal"])), ".name"),
        (agent("amal").with("/account", account.clone()), ""),
        (json!({"openid": iri("amal"), "mbox_sha1sum": "a".repeat(40)}), ""),
        (json!({"openid": iri("amal"), "account": account}), ""),
    ];
    let of_type = |kind| faults.clone().map(|(value, path)| (value.with("/objectType", json!(kind)), path));
    let in_group = statement().with("/actor", group(&["ben"]));
    let cases = [
        at(&statement(), &["/actor", "/object", "/context/instructor"], &of_type("Agent")),
        at(&statement(), &["/actor", "/object", "/context/instructor", "/context/team"], &of_type("Group")),
        at(&in_group, &["/actor/member/0"], &faults),
    ];
    let authorities = at(&statement(), &["/authority"], &faults);
    assert_refused(&VERSIONS, &[at_both_levels(&cases), authorities].concat());
}

#[test]
fn a_group_is_made_of_agents() {
    let faults = [
        (json!({"objectType": "Group"}), ".member"),
        (group(&[]), ".member"),
        (json!({"objectType": "Group", "member": agent("ben")}), ".member"),
        (json!({"objectType": "Group", "member": [group(&["ben"])]}), ".member[0].objectType"),
    ];
    let agents = [
        (json!({"name": "Amal"}), ""),
        (agent("amal").with("/member", json!([agent("ben")])), ".member"),
        (agent("amal").with("/objectType", json!("agent")), ".objectType"),
        (agent("amal").with("/objectType", json!("Person")), ".objectType"),
    ];
    let teams = [(agent("amal"), ".objectType"), (agent("amal").with("/objectType", json!("Agent")), ".objectType")];
    let cases = [
        at(&statement(), &["/actor", "/object", "/context/instructor", "/context/team"], &faults),
        at(&statement(), &["/actor", "/context/instructor"], &agents),
        at(&statement(), &["/context/team"], &teams),
    ];
    assert_refused(&VERSIONS, &at_both_levels(&cases));
}

#[test]
fn iris_language_maps_and_extensions_follow_their_formats() {
    let iris = ["/verb/id", "/object/id", "/object/definition/type", "/object/definition/moreInfo"];
    let maps = ["/verb/display", "/object/definition/name", "/object/definition/description"];
    let extensions = ["/object/definition/extensions", "/result/extensions", "/context/extensions"];
    let bad_maps = [
        (json!("read"), ""),
        (json!({"en_US": "read"}), ".en_US"),
        (json!({"a12345678": "read"}), ".a12345678"),
        (json!({"en-": "read"}), "[\"en-\"]"),
        (json!({"en": 1}), ".en"),
        (json!({"en": null}), ".en"),
    ];
    let cases = [
        values_at(&iris, json!(["", "read", "example.org/read", "://example.org", "https://example.org/a b", 7])),
        at(&statement(), &["/verb", "/object"], &[(json!({}), ".id")]),
        at(&statement(), &maps, &bad_maps),
        at(&statement(), &extensions, &[(json!([]), ""), (json!(null), ""), (json!({"colour": 1}), ".colour")]),
        values_at(&["/context/language"], json!(["", "en_US", "not a language", 7])),
    ];
    assert_refused(&VERSIONS, &at_both_levels(&cases));
}

#[test]
fn an_object_is_of_a_known_type() {
    let objects = [
        (activity("map").with("/objectType", json!("activity")), ".objectType"),
        (activity("map").with("/objectType", json!(7)), ".objectType"),
        (agent("ben"), ".mbox"),
        (json!({"objectType": "StatementRef"}), ".id"),
        (json!({"objectType": "StatementRef", "id": iri("map")}), ".id"),
        (reference(&statement()).with("/definition", json!({})), ".definition"),
    ];
    let nested = statement().with("/object", sub_statement(statement()));
    let only_outside = [
        at(&nested, &["/object/id"], &[(json!(new_id()), "")]),
        at(&nested, &["/object/stored"], &[(json!("2026-01-01T00:00:00Z"), "")]),
        at(&nested, &["/object/version"], &[(json!("1.0.0"), "")]),
        at(&nested, &["/object/authority"], &[(agent("ben"), "")]),
        at(&nested, &["/object/object"], &[(sub_statement(statement()), "")]),
        // Data 2.3.2.
        at(&voiding(&statement()), &["/object"], &[(activity("map"), ""), (sub_statement(statement()), "")]),
    ];
    let cases = at_both_levels(&[at(&statement(), &["/object"], &objects)]);
    assert_refused(&VERSIONS, &[cases, only_outside.concat()].concat());
}

#[test]
fn an_interaction_has_a_type_and_distinct_components() {
    let choice = statement().with("/object/definition/interactionType", json!("choice"));
    let lists = ["choices", "scale", "source", "target", "steps"].map(|list| format!("/object/definition/{list}"));
    let components = [
        (json!({"id": "a"}), ""),
        (json!(["a"]), "[0]"),
        (json!([{}]), "[0].id"),
        (json!([{"id": "a"}, {"id": 2}]), "[1].id"),
        (json!([{"id": "a", "description": "A"}]), "[0].description"),
        (json!([{"id": "a"}, {"id": "a"}]), ""),
    ];
    let untyped = [json!({"choices": [{"id": "a"}]}), json!({"correctResponsesPattern": ["a"]})];
    let cases = [
        values_at(&["/object/definition/interactionType"], json!(["Choice", "essay", 7])),
        at(&choice, &lists.each_ref().map(String::as_str), &components),
        at(&choice, &["/object/definition/correctResponsesPattern"], &[(json!("a"), ""), (json!([1]), "[0]")]),
        at(&statement(), &["/object/definition"], &untyped.map(|definition| (definition, ".interactionType"))),
    ];
    assert_refused(&VERSIONS, &at_both_levels(&cases));
}

#[test]
fn a_result_holds_values_of_the_right_type_and_range() {
    let scores = [
        (json!({"scaled": 1.01}), ".scaled"),
        (json!({"scaled": -1.01}), ".scaled"),
        (json!({"scaled": "0.5"}), ".scaled"),
        (json!({"raw": "5"}), ".raw"),
        (json!({"raw": 11, "max": 10}), ".raw"),
        (json!({"raw": -1, "min": 0}), ".raw"),
        (json!({"min": 10, "max": 5}), ".min"),
        (json!({"max": true}), ".max"),
    ];
    let cases = [
        at(&statement(), &["/result/score"], &scores),
        values_at(&["/result/success", "/result/completion"], json!(["true", 1])),
        values_at(&["/result/response"], json!([7, {}])),
        values_at(
            &["/result/duration"],
            json!([90, "", "P", "PT", "00:01:30", "P4W1D", "PT1S1M", "P0000-00-01T00:00:00"]),
        ),
    ];
    assert_refused(&VERSIONS, &at_both_levels(&cases));
}

#[test]
fn a_timestamp_is_an_iso_8601_date_and_time() {
    let times = json!(["", "2026-03-01", "01/03/2026", "2026-02-30T12:00:00Z", "2026-03-01T25:00:00Z", 1_700_000_000]);
    let negative_zeros = ["-00", "-0000", "-00:00"].map(|offset| format!("2026-03-01T12:00:00{offset}"));
    let cases = [values_at(&["/timestamp"], times), values_at(&["/timestamp"], json!(negative_zeros))];
    assert_refused(&VERSIONS, &at_both_levels(&cases));
}

#[test]
fn a_context_suits_its_statement() {
    let lists = [
        (json!([]), ""),
        (json!({"sibling": [activity("map")]}), ".sibling"),
        (json!({"parent": iri("map")}), ".parent"),
        (json!({"grouping": [activity("map"), {"id": "map"}]}), ".grouping[1].id"),
        (json!({"other": [{"objectType": "Agent", "id": iri("map")}]}), ".other[0].objectType"),
    ];
    let references =
        [(json!({"id": new_id()}), ".objectType"), (json!({"objectType": "StatementRef", "id": "7"}), ".id")];
    let about = |object: Value| {
        at(&statement().with("/object", object), &["/context/revision", "/context/platform"], &[(json!("text"), "")])
    };
    let cases = [
        values_at(&["/context/registration"], json!(["", "class-7", 7])),
        values_at(&["/context/revision", "/context/platform"], json!([7, {}])),
        at(&statement(), &["/context/contextActivities"], &lists),
        at(&statement(), &["/context/statement"], &references),
        about(group(&["ben"])),
        about(reference(&statement())),
    ];
    assert_refused(&VERSIONS, &at_both_levels(&cases));
}

#[test]
fn context_agents_and_groups_are_checked_in_2_0_0() {
    let entry = json!({"objectType": "contextAgent", "agent": agent("ben")});
    let agents = [
        (entry.clone(), ""),
        (json!([entry.clone().without("/objectType")]), "[0].objectType"),
        (json!([entry.clone().without("/agent")]), "[0].agent"),
        (json!([entry.clone().with("/agent", group(&["ben"]))]), "[0].agent.objectType"),
        (json!([entry.clone().with("/relevantTypes", json!([]))]), "[0].relevantTypes"),
        (json!([entry.clone().with("/relevantTypes", json!(["coach"]))]), "[0].relevantTypes[0]"),
    ];
    let groups = [
        (json!([entry]), "[0].objectType"),
        (json!([{"objectType": "contextGroup", "group": agent("ben")}]), "[0].group.objectType"),
    ];
    let cases = [
        at(&statement(), &["/context/contextAgents"], &agents),
        at(&statement(), &["/context/contextGroups"], &groups),
    ];
    assert_refused(&["2.0.0"], &at_both_levels(&cases));
}

#[test]
fn what_2_0_0_added_is_refused_in_1_0_3() {
    let cases = [
        values_at(&["/context/contextAgents"], json!([[{"objectType": "contextAgent", "agent": agent("ben")}]])),
        values_at(&["/context/contextGroups"], json!([[{"objectType": "contextGroup", "group": group(&["ben"])}]])),
        values_at(&["/version"], json!(["2.0.0"])),
    ];
    assert_refused(&["1.0.3"], &cases.concat());
}

#[test]
fn an_attachment_is_fully_described() {
    let good = attachments::describe(b"notes").with("/fileUrl", json!(iri("notes")));
    let base = statement().with("/attachments", json!([good]));
    let missing = ["usageType", "display", "contentType", "length", "sha2"]
        .map(|key| (base.clone().without(&format!("/attachments/0/{key}")), format!(".attachments[0].{key}")));
    let wrong = [
        ("usageType", json!("notes")),
        ("display", json!("Notes")),
        ("description", json!("Notes")),
        ("contentType", json!("plain")),
        ("contentType", json!("text/plain\r\nX-Other: 1")),
        ("length", json!("5")),
        ("length", json!(5.5)),
        ("length", json!(-5)),
        ("sha2", json!("../kitbag.db")),
        ("fileUrl", json!("notes.txt")),
    ];
    let wrong =
        wrong.into_iter().flat_map(|(key, value)| at(&base, &[&format!("/attachments/0/{key}")], &[(value, "")]));
    let cases = [missing.to_vec(), wrong.collect(), values_at(&["/attachments"], json!([good, "notes"]))];
    assert_refused(&VERSIONS, &at_both_levels(&cases));
}

#[test]
fn a_body_that_is_not_one_statement_or_a_list_of_them_is_refused() {
    let server = Server::start();
    let good = statement().to_string();
    let repeated = good.replacen('{', &format!("{{\"actor\":{},", agent("ben")), 1);
    let not_utf8 = good.bytes().map(|byte| if byte == b'@' { 0xff } else { byte }).collect();
    let texts =
        ["", "null", "7", "[7]", &good[..good.len() - 1], &format!("{good}{good}"), &format!("[[{good}]]"), &repeated];
    for body in texts.map(|text| text.as_bytes().to_vec()).into_iter().chain([not_utf8]) {
        server.xapi("POST", "/statements").body("application/json", body).expect(400);
    }
    server.xapi("POST", "/statements").body("text/html", good).expect(400);
    assert_finds(&server, &[], &[]);
}
