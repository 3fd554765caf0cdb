//! Signed statements (Data 2.6).

use base64::prelude::{BASE64_URL_SAFE_NO_PAD as BASE64, Engine};

use super::attachments::{describe, json_part, part, post_parts, split};
use super::*;

/// One statement signed with RS256, RS384 and RS512, a line each, with a self-signed certificate in `x5c`.
const SIGNATURES: &str = include_str!("signatures.txt");

fn decoded(jws: &str, piece: usize) -> Value {
    serde_json::from_slice(&BASE64.decode(jws.split('.').nth(piece).unwrap()).unwrap()).unwrap()
}

fn signed(statement: &Value, jws: &str) -> Value {
    let usage = json!("http://adlnet.gov/expapi/attachments/signature");
    statement.clone().with("/attachments", json!([describe(jws.as_bytes()).with("/usageType", usage)]))
}

fn send(server: &Server, statement: &Value, jws: &str) -> Request {
    post_parts(server, &[json_part(&signed(statement, jws)), part(jws.as_bytes())])
}

/// A JWS whose signature is made up.
fn jws(header: &Value, payload: &str) -> String {
    [&header.to_string(), payload, "signature"].map(|piece| BASE64.encode(piece)).join(".")
}

#[test]
fn a_signature_that_matches_its_certificate_is_stored_and_still_valid_when_sent_on() {
    let (server, next) = (Server::start(), Server::start());
    for (jws, version) in SIGNATURES.lines().flat_map(|jws| VERSIONS.map(|version| (jws, version))) {
        let id = send(&server, &decoded(jws, 1), jws).version(version).expect(200).json()[0].clone();
        let (returned, parts) = split(&get(&server, &json!({"id": id})).query("attachments", true).expect(200));
        assert_eq!(parts, [part(jws.as_bytes())]);
        post_parts(&next, &[json_part(&returned), part(jws.as_bytes())]).expect(200);
    }
    assert_eq!(next.statements(&[]).len(), 6);
}

#[test]
fn without_a_certificate_the_payload_alone_is_checked() {
    let server = Server::start();
    let sent = statement();
    let payload = sent.clone().with("/verb/display", json!({"en": "read"}));
    send(&server, &sent, &jws(&json!({"alg": "RS256"}), &payload.to_string())).expect(200);
}

#[test]
fn a_malformed_signature_is_refused_with_the_cause() {
    let server = Server::start();
    let genuine = SIGNATURES.lines().next().unwrap();
    let (header, original) = (decoded(genuine, 0), decoded(genuine, 1));
    let (plain, payload) = (json!({"alg": "RS256"}), original.to_string());
    let altered = original.clone().with("/result/success", json!(false));
    let backdated = original.clone().with("/timestamp", json!("2020-01-01T00:00:00Z"));
    let named = original.clone().with("/id", json!(new_id()));
    for (statement, jws, cause) in [
        (&altered, genuine.to_owned(), "not the statement"),
        (&backdated, genuine.to_owned(), "not the statement"),
        (&named, jws(&plain, &named.clone().with("/id", json!(new_id())).to_string()), "not the statement"),
        (&original, jws(&header, &payload), "does not match its certificate"),
        (&original, jws(&header.clone().with("/x5c", json!(["AAAA"])), &payload), "certificate"),
        (&original, jws(&json!({"alg": "HS256"}), &payload), "RS256"),
        (&original, jws(&json!({"alg": "none"}), &payload), "RS256"),
        (&original, jws(&plain, &payload[1..]), "payload"),
        (&original, "signature".to_owned(), "compact"),
    ] {
        assert_says(&send(&server, statement, &jws).version("2.0.0").expect(400), cause);
    }
    let mislabelled = signed(&original, genuine).with("/attachments/0/contentType", json!("text/plain"));
    post_parts(&server, &[json_part(&mislabelled), part(genuine.as_bytes())]).expect(400);
    assert_finds(&server, &[], &[]);
}
