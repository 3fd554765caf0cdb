//! The trainer's page of statements.

use super::*;

/// The cookie of a trainer who has signed in.
fn sign_in(server: &Server) -> String {
    let password = server.folder.json(&["user", "add", "Grace", "--role", "admin"])["password"].clone();
    let cookie = |response: &Response| response.header("Set-Cookie").split(';').next().unwrap().to_owned();
    let page = server.request("GET", "/sign-in").expect(200);
    let html = page.text();
    let token = html.split("name=\"csrf\" value=\"").nth(1).unwrap().split('"').next().unwrap();
    let fields = [("csrf", token), ("name", "Grace"), ("password", text(&password))];
    cookie(&server.request("POST", "/sign-in").header("Cookie", cookie(&page)).form(&fields).expect(303))
}

/// The page's sentences, oldest first, as HTML and without the marks that set the direction of text.
fn sentences(server: &Server, cookie: &str, search: &[(&str, &str)]) -> Vec<String> {
    let html = server.request("GET", "/trainer/records").queries(search).header("Cookie", cookie).expect(200).text();
    let sentence = |rest: &str| rest.split("</summary>").next().unwrap().replace(['\u{2068}', '\u{2069}'], "");
    html.split("<summary dir=\"auto\">").skip(1).map(sentence).collect::<Vec<_>>().into_iter().rev().collect()
}

#[test]
fn any_statement_reads_as_a_sentence_and_is_found_by_its_words() {
    let server = Server::start();
    let named = |statement: Value, name| statement.with("/actor/name", json!(name));
    let passed = named(says("amal", "passed", "aid"), "Amal")
        .with("/object/definition/name", json!({"en": "First aid"}))
        .with("/result/score/scaled", json!(0.9));
    let planned = named(says("ben", "verbs#planned", ""), "Ben").with(
        "/object",
        sub_statement(named(says("ben", "x", "aid"), "Ben").with("/verb/display", json!({"en": "teaches"}))),
    );
    let liked = named(says("cai", "liked", ""), "<b>Cai</b>").with("/object", reference(&passed));
    store(&server, &[&passed, &planned, &liked]);

    let cookie = sign_in(&server);
    let all = [
        "Amal passed First aid with 90%",
        "Ben planned that Ben teaches First aid",
        &format!("&lt;b&gt;Cai&lt;/b&gt; liked the record {}", text(&passed["id"])),
    ];
    assert_eq!(sentences(&server, &cookie, &[]), all);
    assert_eq!(sentences(&server, &cookie, &[("who", "BEN")]), [all[1]]);
    assert_eq!(sentences(&server, &cookie, &[("did", "liked"), ("what", "first")]), [all[2]]);
}

#[test]
fn the_page_needs_a_trainers_cookie_and_the_lrs_never_takes_one() {
    let server = Server::start();
    server.request("GET", "/trainer/records").expect(303);
    server.request("GET", "/xapi/statements").version("1.0.3").header("Cookie", sign_in(&server)).expect(401);
}
