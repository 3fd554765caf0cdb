//! Forwarding from one Kitbag to another.

use serde_json::{Value, json};

use super::upstream::{Link, Upstream, add_upstream, any_key, lrs};
use super::{attach, void_of};
use crate::spine::fixtures::*;
use crate::support::{Folder, Key, Server, eventually, text};

fn upstream_status(folder: &Folder) -> Value {
    folder.json(&["status"])["upstreams"][0].clone()
}

fn endpoint(server: &Server) -> String {
    format!("{}/xapi", server.url)
}

#[test]
fn headquarters_gets_everything_once_and_in_order_after_an_outage_and_a_kill() {
    let (mut field, headquarters, link) = (Server::start(), Server::start(), Link::down());
    let warning = add_upstream(&field.folder, "hq", &link.url, &headquarters.folder.add_key("field", "lrs"));
    assert_mentions(warning, &["reach"]);
    launch(&field, &register(&field, &upload(&field, one_unit(REMOTE))), 0);
    record(&field, 600);
    eventually(|| upstream_status(&field.folder)["error"].is_string());
    assert_eq!(upstream_status(&field.folder)["pending"], 601);

    field.restart();
    record(&field, 5);
    link.restore(&headquarters.url);
    eventually(|| upstream_status(&field.folder)["pending"] == 0);

    let meaning = |server: &Server| -> Vec<Value> {
        let parts = ["id", "actor", "verb", "object", "context", "timestamp"];
        server
            .statements(&[])
            .iter()
            .map(|statement| parts.iter().map(|part| statement[part].clone()).collect())
            .collect()
    };
    assert!(meaning(&headquarters) == meaning(&field));
    let status = upstream_status(&field.folder);
    assert!(status["error"].is_null() && status["last_success"].is_string() && status["set_aside"] == 0, "{status}");
}

#[test]
fn an_upstream_added_beside_the_server_gets_the_past_and_the_future_until_it_is_removed() {
    let (field, first, second) = (Server::start(), Upstream::start(lrs), Upstream::start(lrs));
    let mut expected = record(&field, 3);
    add_upstream(&field.folder, "first", &first.url, &any_key());
    eventually(|| first.ids() == expected);
    expected.extend(record(&field, 2));
    eventually(|| first.ids() == expected);

    field.folder.json(&["upstream", "remove", "first"]);
    let later = record(&field, 1);
    add_upstream(&field.folder, "second", &second.url, &any_key());
    eventually(|| second.ids() == [&expected[..], &later].concat());
    assert_eq!(first.ids(), expected);
}

#[test]
fn an_upstream_that_never_answers_does_not_hold_up_another() {
    let (field, sound) = (Server::start(), Upstream::start(lrs));
    let link = Link::down();
    add_upstream(&field.folder, "a-silent", &link.url, &any_key());
    let silent = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    link.restore(&silent.local_addr().unwrap().to_string());
    let mut expected = record(&field, 1);
    let _held = silent.accept().unwrap();
    add_upstream(&field.folder, "b-sound", &sound.url, &any_key());
    expected.extend(record(&field, 1));
    eventually(|| sound.ids() == expected);
    assert!(upstream_status(&field.folder)["error"].is_null(), "the first request has not timed out yet");
}

#[test]
fn an_upstream_that_never_answers_times_out_and_is_added_with_a_warning() {
    let (folder, silent) = (Folder::new(), std::net::TcpListener::bind("127.0.0.1:0").unwrap());
    let url = format!("http://{}/xapi", silent.local_addr().unwrap());
    assert_plain(&add_upstream(&folder, "hq", &url, &any_key()), &["reach", "timeout"]);
    assert_eq!(upstream_status(&folder)["name"], "hq");
}

#[test]
fn one_pass_exits_75_while_headquarters_is_unreachable_and_0_once_it_is_back() {
    let (mut field, headquarters, link) = (Server::start(), Server::start(), Link::down());
    let expected = record(&field, 3);
    field.kill();
    add_upstream(&field.folder, "hq", &link.url, &headquarters.admin);
    let report = field.folder.run(&["sync"]).expect(75).json();
    assert_has(&report[0], "name sent pulled pending set_aside missing error");
    assert_eq!((&report[0]["sent"], &report[0]["pending"]), (&json!(0), &json!(3)));
    assert_plain(text(&report[0]["error"]), &["reach"]);

    link.restore(&headquarters.url);
    for sent in [3, 0] {
        let report = &field.folder.json(&["sync", "hq"])[0];
        assert_eq!([&report["sent"], &report["pending"], &report["error"]], [&json!(sent), &json!(0), &Value::Null]);
    }
    assert_eq!(ids(&headquarters.statements(&[])), expected);
    assert_mentions(field.folder.run(&["sync", "other"]).expect(1).stdout, &["other"]);
}

#[test]
fn a_wrong_secret_gets_one_plain_sentence_and_loses_nothing() {
    let (mut field, headquarters, link) = (Server::start(), Server::start(), Link::down());
    let expected = record(&field, 2);
    field.kill();
    let wrong = Key { secret: "mistyped".into(), ..headquarters.admin.clone() };
    add_upstream(&field.folder, "hq", &link.url, &wrong);
    let url = link.url.clone();
    link.restore(&headquarters.url);
    let output = field.folder.run(&["sync"]).expect(1);
    let status = upstream_status(&field.folder);
    assert_plain(text(&status["error"]), &["secret"]);
    assert_eq!((&status["pending"], &status["set_aside"]), (&json!(2), &json!(0)));
    let shown = [output.stdout, output.stderr, status.to_string(), field.folder.run(&["upstream", "list"]).stdout];
    assert!(!shown.concat().contains("mistyped"));

    add_upstream(&field.folder, "hq", &url, &headquarters.admin);
    field.folder.json(&["sync"]);
    assert_eq!(ids(&headquarters.statements(&[])), expected);
}

#[test]
fn attachments_voids_and_statements_of_both_versions_arrive() {
    let (field, headquarters) = (Server::start(), Server::start());
    let content = "a signed\r\nform";
    let attached = attach(&field, statement(), content);
    let (mistake, mut newer) = (record(&field, 1).remove(0), statement());
    let void = void_of(&json!({"id": mistake}));
    newer["context"] = json!({"contextAgents": [{"objectType": "contextAgent", "agent": newer["actor"]}]});
    field.xapi("POST", "/statements").version("2.0.0").json(&json!([void, newer])).expect(200);

    add_upstream(&field.folder, "hq", &endpoint(&headquarters), &headquarters.admin);
    assert_eq!(field.api("POST", "/sync").expect(200).json()[0]["pending"], 0);
    let get = |name, id: &str| headquarters.xapi("GET", "/statements").version("2.0.0").query(name, id);
    assert!(get("statementId", &attached).query("attachments", true).expect(200).text().contains(content));
    get("voidedStatementId", &mistake).expect(200);
    assert_eq!(get("statementId", text(&newer["id"])).expect(200).json()["context"], newer["context"]);
}

#[test]
fn two_boxes_that_forward_to_each_other_come_to_rest() {
    let (one, other) = (Server::start(), Server::start());
    add_upstream(&one.folder, "other", &endpoint(&other), &other.admin);
    add_upstream(&other.folder, "one", &endpoint(&one), &one.admin);
    launch(&one, &register(&one, &upload(&one, one_unit(REMOTE))), 0);
    record(&other, 2);
    for server in [&one, &other] {
        eventually(|| server.statements(&[]).len() == 3 && upstream_status(&server.folder)["pending"] == 0);
        assert_eq!(upstream_status(&server.folder)["set_aside"], 0);
    }
}

#[test]
fn https_needs_a_certificate_that_the_box_trusts_for_that_address() {
    let mut field = Server::start();
    let expected = record(&field, 2);
    field.kill();
    for (name, is_valid) in [("127.0.0.1", true), ("other.example", false)] {
        let (upstream, certificate) = Upstream::start_secure(name, 2000..3000);
        add_upstream(&field.folder, name, &upstream.url, &any_key());
        let sync = || field.folder.command(&["--json", "sync", name]);
        let untrusted = sync().env_remove("SSL_CERT_FILE").output().unwrap();
        let report: Value = serde_json::from_slice(&untrusted.stdout).unwrap();
        assert_plain(text(&report[0]["error"]), &["certificate"]);
        assert!(!untrusted.status.success() && upstream.requests() == 0);

        let trusted = sync().env("SSL_CERT_FILE", field.folder.write("hq.pem", certificate)).output().unwrap();
        assert_eq!((trusted.status.success(), upstream.ids() == expected), (is_valid, is_valid));
    }
}
