//! What holds for every resource: versions, HEAD, CORS and Consistent-Through (Communication 1, 3.3).

use super::*;

/// A good request to each resource that needs credentials.
fn each_resource(server: &Server, method: &str) -> Vec<Request> {
    vec![
        server.xapi(method, "/statements"),
        state(server, method),
        server.xapi(method, "/activities").query("activityId", iri("map")),
        server.xapi(method, "/activities/profile").query("activityId", iri("map")),
        server.xapi(method, "/agents").query("agent", agent("amal")),
        server.xapi(method, "/agents/profile").query("agent", agent("amal")),
    ]
}

#[test]
fn the_header_of_each_request_chooses_the_version() {
    let server = Server::start();
    for request in each_resource(&server, "GET") {
        for (asked, answered) in
            [("1.0", "1.0.3"), ("1.0.0", "1.0.3"), ("1.0.9", "1.0.3"), ("2.0", "2.0.0"), ("2.0.1", "2.0.0")]
        {
            assert_eq!(request.clone().version(asked).expect(200).header("X-Experience-API-Version"), answered);
        }
        let unknown = ["1", "1.1.0", "1.01", "2.1.0", "3.0.0", "latest"].map(|asked| (Some(asked), "2.0.0"));
        for (asked, answered) in unknown.into_iter().chain([(Some("0.95"), "0.95"), (None, "0.9")]) {
            let bare = request.clone().without("X-Experience-API-Version");
            let refusal = asked.into_iter().fold(bare, Request::version).expect(400);
            assert_says(&refusal, "X-Experience-API-Version");
            assert_eq!(refusal.header("X-Experience-API-Version"), answered);
        }
    }
}

#[test]
fn every_answer_about_statements_carries_the_version_and_consistent_through() {
    let server = Server::start();
    for (request, status) in [
        (post(&server, &statement()), 200),
        (post(&server, &json!({})), 400),
        (server.xapi("GET", "/statements"), 200),
        (server.xapi("GET", "/statements").query("limit", "many"), 400),
        (server.xapi("GET", "/statements").without("Authorization"), 401),
        (get(&server, &statement()), 404),
        (server.xapi("DELETE", "/statements"), 405),
    ] {
        let response = request.version("2.0.0").expect(status);
        assert_eq!(response.header("X-Experience-API-Version"), "2.0.0");
        assert!(response.header(CONSISTENT_THROUGH).parse::<Timestamp>().is_ok(), "{status}");
    }
}

#[test]
fn consistent_through_follows_the_present_with_nothing_written() {
    let server = Server::start();
    store(&server, &[&statement()]);
    let moment = dividing_moment();
    eventually(|| time(server.xapi("GET", "/statements").expect(200).header(CONSISTENT_THROUGH)) > moment);
}

/// Communication 2.1.3.
#[test]
fn no_statement_appears_later_with_a_stored_time_before_consistent_through() {
    let server = Server::start();
    let mut views = Vec::new();
    std::thread::scope(|scope| {
        let write = || (0..10).for_each(|_| drop(post(&server, &(0..10).map(|_| statement()).collect()).expect(200)));
        let writers = [scope.spawn(write), scope.spawn(write)];
        while !writers.iter().all(|writer| writer.is_finished()) {
            let view = server.xapi("GET", "/statements").query("limit", 1).expect(200);
            views.push((time(view.header(CONSISTENT_THROUGH)), page_ids(&view.json()).pop()));
        }
    });
    let log = server.statements(&[]);
    assert!(log.is_sorted_by_key(|statement| time(text(&statement["stored"]))));
    for (through, newest) in views {
        let seen = log.iter().position(|statement| statement["id"] == json!(newest)).map_or(0, |index| index + 1);
        assert!(log.get(seen).is_none_or(|next| time(text(&next["stored"])) >= through), "{through}: {}", log[seen]);
    }
}

/// IEEE 4.1.6.1.
#[test]
fn last_modified_is_the_latest_stored_time_returned() {
    let server = Server::start();
    let sent = statement();
    store(&server, &[&sent]);
    let one = get(&server, &sent).expect(200);
    let stored = time(text(&one.json()["stored"])).strftime("%a, %d %b %Y %H:%M:%S GMT").to_string();
    assert_eq!(one.header("Last-Modified"), stored);
    assert_eq!(server.xapi("GET", "/statements").expect(200).header("Last-Modified"), stored);
}

#[test]
fn head_answers_as_get_does_without_the_body() {
    let server = Server::start();
    store(&server, &[&statement()]);
    state(&server, "PUT").query("stateId", "a").body("text/plain", "page 7").expect(204);
    let requests = |method| {
        let documents = ["a", "absent"].map(|id| state(&server, method).query("stateId", id));
        each_resource(&server, method).into_iter().chain(documents).chain([server.xapi(method, "/about")])
    };
    for (get, head) in requests("GET").zip(requests("HEAD")) {
        let get = get.send();
        let head = head.expect(get.status);
        assert!(head.bytes.is_empty());
        for name in ["Content-Type", "Content-Length", "ETag", "Last-Modified", "X-Experience-API-Version"] {
            assert_eq!(head.header(name), get.header(name), "{name}");
        }
    }
}

#[test]
fn a_page_on_any_origin_may_call_the_lrs() {
    let server = Server::start();
    let question = server
        .request("OPTIONS", "/xapi/activities/state")
        .header("Origin", "https://example.org")
        .header("Access-Control-Request-Method", "PUT")
        .header("Access-Control-Request-Headers", "authorization,content-type,if-match,x-experience-api-version");
    let answer = question.expect(204);
    assert_eq!(answer.header("Access-Control-Allow-Origin"), "*");
    assert!(answer.header("Access-Control-Allow-Methods").contains("PUT"));
    assert!(answer.header("Access-Control-Allow-Headers").contains("x-experience-api-version"));

    for request in
        [server.xapi("GET", "/statements"), server.request("GET", "/xapi/statements"), server.xapi("GET", "/other")]
    {
        let response = request.header("Origin", "https://example.org").send();
        assert_eq!(response.header("Access-Control-Allow-Origin"), "*");
        assert_eq!(response.header("Access-Control-Allow-Credentials"), "");
        let exposed = response.header("Access-Control-Expose-Headers");
        assert!(exposed.contains("ETag") && exposed.contains(CONSISTENT_THROUGH), "{exposed}");
    }
}

#[test]
fn the_lrs_answers_on_both_ports_and_tolerates_a_doubled_slash() {
    let server = Server::start();
    let sent = statement();
    store(&server, &[&sent]);
    for url in [format!("{}/xapi/statements", server.content_url), format!("{}/xapi//statements/", server.url)] {
        let page = Request::new("GET", url).key(&server.admin).version("1.0.3").expect(200).json();
        assert_eq!(page_ids(&page), ids([&sent]));
    }
}

#[test]
fn an_unknown_resource_or_method_is_refused() {
    let server = Server::start();
    server.xapi("GET", "/statement").expect(404);
    for (method, path) in [("DELETE", "/statements"), ("PUT", "/agents"), ("POST", "/activities"), ("POST", "/about")] {
        server.xapi(method, path).expect(405);
    }
}
