//! State, activity profiles and agent profiles (Communication 2.2, 2.3, 2.6, 2.7, 3.1).

use sha1::{Digest, Sha1};

use super::*;

const JSON: &str = "application/json";

/// One of the three document resources, for one agent or activity.
#[derive(Clone)]
struct Resource<'a> {
    server: &'a Server,
    path: &'static str,
    owner: Vec<(&'static str, String)>,
    id: &'static str,
}

impl Resource<'_> {
    fn all(&self, method: &str) -> Request {
        self.owner.iter().fold(self.server.xapi(method, self.path), |request, (name, value)| request.query(name, value))
    }

    fn one(&self, method: &str, id: &str) -> Request {
        self.all(method).query(self.id, id)
    }

    fn create(&self, id: &str) -> Request {
        self.one("PUT", id).header("If-None-Match", "*")
    }

    fn content(&self, id: &str) -> String {
        self.one("GET", id).expect(200).text()
    }
}

fn resources(server: &Server) -> [Resource<'_>; 3] {
    let (activity, agent) = (("activityId", iri("map")), ("agent", agent("amal").to_string()));
    [
        Resource { server, path: "/activities/state", owner: vec![activity.clone(), agent.clone()], id: "stateId" },
        Resource { server, path: "/activities/profile", owner: vec![activity], id: "profileId" },
        Resource { server, path: "/agents/profile", owner: vec![agent], id: "profileId" },
    ]
}

fn etag(content: impl AsRef<[u8]>) -> String {
    format!("\"{}\"", hex::encode(Sha1::digest(content)))
}

#[test]
fn any_bytes_are_stored_returned_and_deleted() {
    let mut server = Server::start();
    let binary: Vec<u8> = (0..=255).collect();
    let documents =
        [("a/b ç&", "image/png", &binary[..]), ("empty", "text/plain; charset=utf-8", b""), ("json", JSON, b"{ }")];
    for resource in resources(&server) {
        for (id, content_type, content) in documents {
            resource.one("GET", id).expect(404);
            resource.create(id).body(content_type, content).expect(204);
        }
    }
    server.restart();
    for resource in resources(&server) {
        for (id, content_type, content) in documents {
            let found = resource.one("GET", id).expect(200);
            assert_eq!((found.header("Content-Type"), &found.bytes[..]), (content_type, content));
            assert_eq!(found.header("ETag"), etag(content));
            assert!(httpdate::parse_http_date(found.header("Last-Modified")).is_ok());
            resource.one("DELETE", id).expect(204);
            resource.one("GET", id).expect(404);
            resource.one("DELETE", id).expect(204);
        }
    }
}

/// Captivate and Rise do this.
#[test]
fn a_put_labelled_as_json_need_not_be_json() {
    let server = Server::start();
    for resource in resources(&server) {
        resource.create("a").body(JSON, "abc").expect(204);
        assert_eq!(resource.content("a"), "abc");
    }
}

/// The LRS also answers on the origin of the trainer's pages.
#[test]
fn a_document_cannot_run_as_a_page() {
    let server = Server::start();
    state(&server, "PUT").query("stateId", "a").body("text/html", "<script></script>").expect(204);
    let found = state(&server, "GET").query("stateId", "a").expect(200);
    assert!(found.header("Content-Security-Policy").contains("sandbox"));
    assert_eq!(found.header("X-Content-Type-Options"), "nosniff");
}

#[test]
fn post_merges_json_objects_one_level_deep() {
    let server = Server::start();
    for resource in resources(&server) {
        resource.one("POST", "a").json(&json!({"x": 1, "y": {"a": 1}, "z": 1})).expect(204);
        resource.one("POST", "a").body("application/json; charset=UTF-8", r#"{"y": {"b": 2}, "z": null}"#).expect(204);
        let merged = resource.one("GET", "a").expect(200);
        assert_eq!(merged.json(), json!({"x": 1, "y": {"b": 2}, "z": null}));
        assert_eq!(merged.header("ETag"), etag(&merged.bytes));
    }
}

#[test]
fn post_refuses_what_it_cannot_merge_and_changes_nothing() {
    let server = Server::start();
    let unmergeable = [("text/plain", "{}"), (JSON, "[1]"), (JSON, "{\"a\":")];
    for resource in resources(&server) {
        for (stored, posted) in unmergeable.into_iter().flat_map(|bad| [(bad, (JSON, "{}")), ((JSON, "{}"), bad)]) {
            let id = new_id();
            resource.create(&id).body(stored.0, stored.1).expect(204);
            resource.one("POST", &id).body(posted.0, posted.1).expect(400);
            assert_eq!(resource.content(&id), stored.1);
        }
        resource.one("POST", "new").body(JSON, "{\"a\":").expect(400);
        resource.one("POST", "new").body("text/plain", "words").expect(204);
    }
}

#[test]
fn merges_sent_at_once_lose_nothing() {
    let server = Server::start();
    let [state, ..] = resources(&server);
    let merges: Vec<_> = (0..8).map(|key| state.one("POST", "a").json(&json!({key.to_string(): true}))).collect();
    assert_eq!(at_once(&merges), [204; 8]);
    assert_eq!(state.one("GET", "a").expect(200).json().as_object().unwrap().len(), 8);
}

#[test]
fn a_failed_precondition_changes_nothing() {
    let server = Server::start();
    for (resource, version) in
        resources(&server).iter().flat_map(|resource| VERSIONS.map(|version| (resource, version)))
    {
        let send = |method, header, value: &str| resource.one(method, version).version(version).header(header, value);
        send("PUT", "If-Match", "*").body(JSON, "{}").expect(412);
        send("PUT", "If-None-Match", "*").body(JSON, "{}").expect(204);
        for method in ["PUT", "POST"] {
            send(method, "If-None-Match", "*").json(&json!({"a": 1})).expect(412);
            send(method, "If-None-Match", &etag("{}")).json(&json!({"a": 1})).expect(412);
            send(method, "If-Match", &etag("other")).json(&json!({"a": 1})).expect(412);
        }
        send("DELETE", "If-Match", &etag("other")).expect(412);
        assert_eq!(resource.content(version), "{}");

        send("PUT", "If-Match", &format!("{}, {}", etag("other"), etag("{}"))).json(&json!({"a": 1})).expect(204);
        send("POST", "If-Match", &etag(resource.content(version))).json(&json!({"b": 2})).expect(204);
        send("DELETE", "If-Match", &etag(r#"{"a":1,"b":2}"#)).expect(204);
        resource.one("GET", version).expect(404);
    }
}

/// Communication 3.1 lets state be overwritten; IEEE 4.1.4 does not.
#[test]
fn overwriting_without_a_precondition_is_a_conflict_except_for_state_in_1_0_3() {
    let server = Server::start();
    let [state, activity_profile, agent_profile] = &resources(&server);
    for (resource, version, status) in [
        (state, "1.0.3", 204),
        (state, "2.0.0", 409),
        (activity_profile, "1.0.3", 409),
        (activity_profile, "2.0.0", 409),
        (agent_profile, "1.0.3", 409),
        (agent_profile, "2.0.0", 409),
    ] {
        let put = |content| resource.one("PUT", version).version(version).body("text/plain", content);
        put("old").header("If-None-Match", "*").expect(204);
        let answer = put("new").expect(status);
        assert_eq!(answer.text().contains("If-Match"), status == 409);
        assert_eq!(resource.content(version), if status == 409 { "old" } else { "new" });
    }
}

#[test]
fn only_a_new_profile_in_1_0_3_needs_if_none_match() {
    let server = Server::start();
    for (resource, status) in resources(&server).iter().zip([204, 400, 400]) {
        let answer = resource.one("PUT", "a").json(&json!({})).expect(status);
        assert_eq!(answer.text().contains("If-None-Match"), status == 400);
        resource.one("PUT", "b").version("2.0.0").json(&json!({})).expect(204);
    }
}

#[test]
fn a_group_has_no_documents() {
    let server = Server::start();
    let team = agent("blue").with("/objectType", json!("Group"));
    assert_says(&server.xapi("GET", "/agents/profile").query("agent", team).expect(400), "Group");
}

#[test]
fn of_writers_that_hold_the_same_etag_one_wins() {
    let server = Server::start();
    let [state, ..] = resources(&server);
    state.create("a").body(JSON, "{}").expect(204);
    let writers: Vec<_> =
        (0..4).map(|n| state.one("PUT", "a").header("If-Match", etag("{}")).json(&json!(n))).collect();
    let mut statuses = at_once(&writers);
    statuses.sort();
    assert_eq!(statuses, [204, 412, 412, 412]);
}

#[test]
fn ids_are_listed_and_since_keeps_those_changed_after_it() {
    let server = Server::start();
    for resource in resources(&server) {
        assert_eq!(resource.all("GET").expect(200).json(), json!([]));
        let write = |id| resource.one("POST", id).json(&json!({new_id(): 1})).expect(204);
        write("a");
        write("b");
        let since = dividing_moment();
        write("b");
        write("c");
        let listed = resource.all("GET").expect(200);
        assert_eq!(listed.json(), json!(["a", "b", "c"]));
        assert_eq!(listed.header("ETag"), etag(&listed.bytes));
        assert_eq!(listed.header("Last-Modified"), resource.one("GET", "c").expect(200).header("Last-Modified"));
        assert_eq!(resource.all("GET").query("since", since).expect(200).json(), json!(["b", "c"]));
    }
}

#[test]
fn a_document_belongs_to_one_resource_agent_and_activity() {
    let server = Server::start();
    for resource in resources(&server) {
        resource.one("GET", "a").expect(404);
        resource.create("a").body("text/plain", resource.path).expect(204);
        for index in 0..resource.owner.len() {
            let mut other = resource.clone();
            other.owner[index].1 = other.owner[index].1.replace("example", "elsewhere");
            other.one("GET", "a").expect(404);
        }
    }
    let renamed = agent("amal").with("/name", json!("Amal")).with("/objectType", json!("Agent"));
    let found = server.xapi("GET", "/agents/profile").query("agent", renamed).query("profileId", "a").expect(200);
    assert_eq!(found.text(), "/agents/profile");
}

#[test]
fn state_is_kept_by_registration_and_all_of_it_can_be_deleted() {
    let server = Server::start();
    let [state, profile, _] = resources(&server);
    let [first, second] = [new_id(), new_id()].map(|id| {
        let mut registered = state.clone();
        registered.owner.push(("registration", id));
        registered
    });
    for (resource, id) in [(&state, "a"), (&first, "a"), (&first, "b"), (&second, "c"), (&profile, "a")] {
        resource.one("GET", id).expect(404);
        resource.create(id).body("text/plain", id).expect(204);
    }
    let listed = |resource: &Resource| resource.all("GET").expect(200).json();
    // With no registration, a list spans them all (Communication 2.3).
    assert_eq!([listed(&first), listed(&state)], [json!(["a", "b"]), json!(["a", "b", "c"])]);
    first.all("DELETE").expect(204);
    assert_eq!([listed(&first), listed(&state)], [json!([]), json!(["a", "c"])]);
    state.all("DELETE").expect(204);
    assert_eq!([listed(&second), listed(&state), listed(&profile)], [json!([]), json!([]), json!(["a"])]);
}

#[test]
fn missing_malformed_and_unknown_parameters_are_refused_by_name() {
    let server = Server::start();
    for resource in resources(&server) {
        for method in ["GET", "PUT", "POST", "DELETE"] {
            let refused = |request: Request, name| assert_says(&request.json(&json!({})).expect(400), name);
            for (index, (name, _)) in resource.owner.iter().enumerate() {
                let mut other = resource.clone();
                other.owner[index].1 = "true".into();
                refused(other.one(method, "a"), name);
                other.owner.remove(index);
                refused(other.one(method, "a"), name);
            }
            refused(resource.one(method, "a").query("registration", "7"), "registration");
            refused(resource.one(method, "a").query("since", "2026-01-01T00:00:00Z"), "since");
            refused(resource.one(method, "a").query("colour", "blue"), "colour");
            if method != "GET" && (method, resource.id) != ("DELETE", "stateId") {
                refused(resource.all(method), resource.id);
            }
        }
        assert_says(&resource.all("GET").query("since", "yesterday").expect(400), "since");
    }
}
