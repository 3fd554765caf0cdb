//! Who may do what: keys, their scopes, and the tokens of units.

use super::attachments::{carrying, json_part, multipart, part, post_parts, split};
use super::*;
use crate::support::Key;

#[test]
fn missing_or_wrong_credentials_are_refused() {
    let server = Server::start();
    let request = || server.xapi("GET", "/statements");
    for request in [
        request().without("Authorization"),
        request().key(&Key { secret: "wrong".into(), ..server.admin.clone() }),
        request().key(&Key { key: "unknown".into(), ..server.admin.clone() }),
        request().key(&Key { key: String::new(), secret: String::new() }),
        request().header("Authorization", "Basic !!!"),
        request().header("Authorization", format!("Bearer {}", server.admin.secret)),
    ] {
        request.expect(401);
    }
}

#[test]
fn a_scope_decides_what_a_key_may_do() {
    let server = Server::start();
    for (scope, reads, writes, manages) in [
        ("admin", true, true, true),
        ("lrs", true, true, false),
        ("read", true, false, false),
        ("write", false, true, false),
        ("unit", false, false, false),
    ] {
        let key = server.folder.add_key(scope, scope);
        for (request, is_allowed) in [
            (server.xapi("GET", "/statements"), reads),
            (server.xapi("HEAD", "/statements"), reads),
            (server.xapi("POST", "/statements").query("method", "GET").form(&[]), reads),
            (server.xapi("GET", "/agents").query("agent", agent("amal")), reads),
            (state(&server, "GET"), reads),
            (post(&server, &statement()), writes),
            (state(&server, "PUT").query("stateId", "a").body("text/plain", "a"), writes),
            (state(&server, "DELETE"), writes),
            (server.api("GET", "/status"), manages),
        ] {
            let response = request.key(&key).send();
            let expected: &[u16] = if is_allowed { &[200, 204] } else { &[403] };
            assert!(expected.contains(&response.status), "{scope}: {} {}", response.status, response.text());
        }
    }
}

#[test]
fn keys_are_listed_without_secrets_and_a_revoked_one_stops_at_once() {
    let server = Server::start();
    let key = server.folder.add_key("app", "lrs");
    let request = post(&server, &statement()).key(&key);
    request.expect(200);
    let listed = server.folder.json(&["key", "list"]);
    assert!(items(&listed).iter().any(|entry| entry["name"] == "app" && entry["scope"] == "lrs"), "{listed}");
    assert!(!listed.to_string().contains(&key.secret));

    server.folder.json(&["key", "revoke", "app"]);
    request.expect(401);
    assert!(!server.folder.json(&["key", "list"]).to_string().contains(&key.key));
    assert_eq!(server.statements(&[]).len(), 1);
    server.folder.run(&["key", "revoke", "app"]).expect(1);
}

/// A learner's open session in the starter course.
struct Unit {
    launch: std::collections::HashMap<String, String>,
    token: String,
    actor: Value,
}

impl Unit {
    fn launch(server: &Server, name: &str) -> Self {
        let course = server.folder.json(&["course", "import", concat!(env!("CARGO_MANIFEST_DIR"), "/assets/starter")]);
        let actor = json!({"objectType": "Agent", "account": {"homePage": iri("people"), "name": name}});
        let enrolment = json!({"course": course["id"], "actor": actor});
        let registration = server.api("POST", "/registrations").json(&enrolment).expect(201).json();
        let launches = format!("/registrations/{}/launches", text(&registration["id"]));
        let url = server.api("POST", &launches).json(&json!({"unit": 0})).expect(201).json()["unit_url"].clone();
        // Captivate does not read `+` as a space.
        assert!(!text(&url).contains('+'), "{url}");
        let launch: std::collections::HashMap<_, _> =
            url::Url::parse(text(&url)).unwrap().query_pairs().into_owned().collect();
        let token = text(&Request::new("POST", &launch["fetch"]).expect(200).json()["auth-token"]).to_owned();
        Self { launch, token, actor }
    }

    fn request(&self, method: &str, path: &str) -> Request {
        let request = Request::new(method, format!("{}{path}", self.launch["endpoint"]));
        request.header("Authorization", format!("Basic {}", self.token)).version("1.0.3")
    }

    fn state_of(&self, owner: &Self, method: &str) -> Request {
        let request = self.request(method, "activities/state").query("agent", &owner.actor);
        request.query("activityId", &owner.launch["activityId"]).query("registration", &owner.launch["registration"])
    }

    /// A statement that cmi5 allows in this session, once it is initialized.
    fn statement(&self) -> Value {
        let data = self.state_of(self, "GET").query("stateId", "LMS.LaunchData").expect(200).json();
        statement()
            .with("/actor", self.actor.clone())
            .with("/timestamp", json!(Timestamp::now().to_string()))
            .with("/context", data["contextTemplate"].clone())
            .with("/context/registration", json!(self.launch["registration"]))
    }

    fn initialized(self) -> Self {
        let preferences = self.request("GET", "agents/profile").query("profileId", "cmi5LearnerPreferences");
        assert!([200, 404].contains(&preferences.query("agent", &self.actor).send().status));
        let category = json!([{"id": "https://w3id.org/xapi/cmi5/context/categories/cmi5"}]);
        let statement = self
            .statement()
            .with("/verb/id", json!("http://adlnet.gov/expapi/verbs/initialized"))
            .with("/object/id", json!(self.launch["activityId"]))
            .with("/context/contextActivities/category", category);
        self.request("POST", "statements").json(&statement).expect(200);
        self
    }
}

#[test]
fn a_units_token_never_voids() {
    let server = Server::start();
    let unit = Unit::launch(&server, "Amal Haddad").initialized();
    let own = unit.statement();
    unit.request("POST", "statements").json(&own).expect(200);
    let voider = unit.statement().with("/verb/id", json!(VOIDED)).with("/object", reference(&own));
    unit.request("POST", "statements").json(&voider).expect(403);
    unit.request("PUT", "statements").query("statementId", text(&voider["id"])).json(&voider).expect(403);
    get(&server, &own).expect(200);
}

#[test]
fn a_units_token_reaches_no_other_learners_documents() {
    let server = Server::start();
    let (amal, ben) = (Unit::launch(&server, "amal"), Unit::launch(&server, "ben"));
    ben.state_of(&ben, "PUT").query("stateId", "a").json(&json!({"page": 7})).expect(204);
    for method in ["GET", "HEAD", "PUT", "POST", "DELETE"] {
        amal.state_of(&ben, method).query("stateId", "a").json(&json!({})).expect(403);
        amal.request(method, "agents/profile")
            .query("agent", &ben.actor)
            .query("profileId", "a")
            .json(&json!({}))
            .expect(403);
    }
    amal.state_of(&ben, "GET").expect(403);
    amal.state_of(&ben, "DELETE").expect(403);
    amal.request("GET", "agents").query("agent", &ben.actor).expect(403);
    assert_eq!(ben.state_of(&ben, "GET").query("stateId", "a").expect(200).json(), json!({"page": 7}));
}

#[test]
fn a_unit_may_create_a_profile_blindly_and_cannot_wipe_other_registrations() {
    let server = Server::start();
    let unit = Unit::launch(&server, "amal");
    let profile = unit.request("PUT", "agents/profile").query("agent", &unit.actor).query("profileId", "a");
    profile.json(&json!({})).expect(204);

    let owner = [("agent", &*unit.actor.to_string()), ("activityId", &unit.launch["activityId"])];
    let earlier = [("registration", &*new_id()), ("stateId", "a")];
    server.xapi("PUT", "/activities/state").queries(&owner).queries(&earlier).body("text/plain", "page 7").expect(204);
    assert_eq!(unit.request("GET", "activities/state").queries(&owner).expect(200).json(), json!([]));
    unit.request("DELETE", "activities/state").queries(&owner).expect(204);
    server.xapi("GET", "/activities/state").queries(&owner).queries(&earlier).expect(200);
}

#[test]
fn a_units_token_reads_and_writes_no_other_learners_statements() {
    let server = Server::start();
    let (amal, ben) = (Unit::launch(&server, "amal").initialized(), Unit::launch(&server, "ben").initialized());
    let (own, secret, withdrawn) = (amal.statement(), ben.statement(), ben.statement());
    // These name Amal, or target her statement, and are still Ben's.
    let about_her = ben.statement().with("/object", amal.actor.clone());
    let comment = amal.statement().with("/actor", ben.actor.clone()).with("/object", reference(&own));
    store(&server, &[&own, &secret, &withdrawn, &voiding(&withdrawn), &about_her, &comment]);

    amal.request("POST", "statements").json(&ben.statement()).expect(403);
    let read = || amal.request("GET", "statements");
    read().query("statementId", text(&own["id"])).expect(200);
    for (name, hidden) in [("statementId", &secret), ("statementId", &comment), ("voidedStatementId", &withdrawn)] {
        assert!([403, 404].contains(&read().query(name, text(&hidden["id"])).send().status));
    }
    assert!(page_ids(&read().expect(200).json()).contains(&text(&own["id"]).to_owned()));
    for request in [
        read(),
        read().query("agent", &amal.actor).query("related_agents", true),
        read().query("agent", &ben.actor),
        read().query("registration", &ben.launch["registration"]),
    ] {
        let response = request.send();
        if response.status != 403 {
            assert!(items(&response.json()["statements"]).iter().all(|statement| statement["actor"] == amal.actor));
        }
    }
}

#[test]
fn a_units_token_cannot_fetch_another_learners_attachment_by_its_hash() {
    let server = Server::start();
    let unit = Unit::launch(&server, "amal").initialized();
    let private = carrying(b"medical record");
    post_parts(&server, &[json_part(&private), part(b"medical record")]).expect(200);
    let claim = unit.statement().with("/attachments", private["attachments"].clone());
    unit.request("POST", "statements").body(attachments::MULTIPART, multipart(&[json_part(&claim)])).expect(400);

    let linked = claim.with("/attachments/0/fileUrl", json!(iri("elsewhere")));
    unit.request("POST", "statements").json(&linked).expect(200);
    let (_, parts) = split(&unit.request("GET", "statements").query("attachments", true).expect(200));
    assert_eq!(parts, []);
}
