//! The alternate request syntax, which 1.0.3 has and 2.0.0 does not (Communication 1.3).

use super::*;

/// A request with nothing in its headers, as from a browser that cannot set any.
fn alternate(server: &Server, method: &str, path: &str, fields: &[(&str, &str)]) -> Request {
    let headers = [("Authorization", &*server.admin.basic()), ("X-Experience-API-Version", "1.0.3")];
    server.request("POST", &format!("/xapi{path}")).query("method", method).form(&[&headers, fields].concat())
}

fn on_state(server: &Server, method: &str, fields: &[(&str, &str)]) -> Request {
    let address = [("activityId", &*iri("map")), ("agent", &agent("amal").to_string()), ("stateId", "a")];
    alternate(server, method, "/activities/state", &[&address, fields].concat())
}

#[test]
fn statements_are_written_and_read_through_a_form() {
    let server = Server::start();
    let (put, posted) = (statement().with("/result/response", json!("a+b & ç=d")), says("ben", "drew", "map"));
    alternate(&server, "PUT", "/statements", &[("statementId", text(&put["id"])), ("content", &put.to_string())])
        .expect(204);
    let fields = [("content", &*posted.to_string()), ("Content-Type", "application/json"), ("Content-Length", "7")];
    alternate(&server, "POST", "/statements", &fields).expect(200);

    let page = alternate(&server, "GET", "/statements", &[("verb", &iri("read"))]).expect(200).json();
    assert_eq!(page_ids(&page), ids([&put]));
    assert_eq!(page["statements"][0]["result"], put["result"]);
    assert_finds(&server, &[], &[&put, &posted]);
}

#[test]
fn a_more_link_from_a_form_holds_no_credentials() {
    let server = Server::start();
    store(&server, &[&statement(), &statement()]);
    let page = alternate(&server, "GET", "/statements", &[("limit", "1")]).expect(200).json();
    let next = server.request("GET", text(&page["more"])).version("1.0.3");
    next.expect(401);
    assert_eq!(page_ids(&next.key(&server.admin).expect(200).json()).len(), 1);
}

#[test]
fn form_fields_stand_in_for_a_documents_headers() {
    let server = Server::start();
    on_state(&server, "PUT", &[("content", "page 7"), ("Content-Type", "text/x-bookmark")]).expect(204);
    let found = on_state(&server, "GET", &[]).expect(200);
    assert_eq!((found.header("Content-Type"), &*found.text()), ("text/x-bookmark", "page 7"));
    on_state(&server, "PUT", &[("content", "page 8"), ("If-None-Match", "*")]).expect(412);
    on_state(&server, "DELETE", &[("If-Match", "\"other\"")]).expect(412);
    on_state(&server, "DELETE", &[("If-Match", found.header("ETag"))]).expect(204);
    on_state(&server, "GET", &[]).expect(404);
}

#[test]
fn a_form_field_cannot_add_a_header_to_an_answer() {
    let server = Server::start();
    on_state(&server, "PUT", &[("content", "a"), ("Content-Type", "text/plain\r\nSet-Cookie: a=b")]).expect(400);
    on_state(&server, "GET", &[]).expect(404);
}

/// Storyline does this.
#[test]
fn a_form_labelled_as_plain_text_is_still_a_form() {
    let server = Server::start();
    on_state(&server, "PUT", &[("content", "page 7")]).header("Content-Type", "text/plain;charset=UTF-8").expect(204);
    assert_eq!(state(&server, "GET").query("stateId", "a").expect(200).text(), "page 7");
}

#[test]
fn a_misused_alternate_syntax_is_refused() {
    let server = Server::start();
    let (id, content) = (new_id(), statement().without("/id").to_string());
    let fields = [("statementId", &*id), ("content", &content)];
    for request in [
        alternate(&server, "PUT", "/statements", &fields).query("statementId", &id),
        alternate(&server, "PUT", "/statements", &fields[..1]),
        server.xapi("PUT", "/statements").query("method", "PUT").form(&fields),
        server.xapi("POST", "/statements").query("method", "PUT").form(&fields).version("2.0.0"),
        server.xapi("POST", "/statements").query("method", "GET").form(&[("X-Experience-API-Version", "2.0.0")]),
        server.xapi("POST", "/statements").form(&fields),
    ] {
        request.expect(400);
    }
    alternate(&server, "TRACE", "/statements", &fields).expect(405);
    server.xapi("POST", "/statements").query("method", "PUT").form(&fields).without("Authorization").expect(401);
    assert_finds(&server, &[], &[]);
}
