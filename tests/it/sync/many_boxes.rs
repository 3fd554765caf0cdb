//! Learners who move between boxes, and a headquarters that sees them all.

use serde_json::json;
use sha2::{Digest, Sha256};

use super::upstream::{Upstream, add_upstream, any_key, json_reply, lrs, reply};
use super::{attach, carry, void_of};
use crate::cmi5::courses::{QUARTZ, lesson};
use crate::cmi5::player::{Registration, actor};
use crate::spine::fixtures::*;
use crate::support::{Server, eventually, items};

fn site(name: &str) -> (Server, String) {
    let server = Server::start();
    server.folder.json(&["init", "--name", name]);
    let course = QUARTZ.install(&server, "course", &[lesson("a"), lesson("b")]);
    (server, course)
}

fn point(from: &Server, to: &Server) {
    add_upstream(&from.folder, "hq", &format!("{}/xapi", to.url), &to.admin);
}

#[test]
fn half_a_course_on_each_of_two_boxes_is_finished_once_their_sticks_meet_in_either_order() {
    for first in [0, 1] {
        let (sites, (headquarters, _)) = ([site("North"), site("South")], site("Headquarters"));
        let halves = [0, 1].map(|at| Registration::new(&sites[at].0, &sites[at].1, "ada"));
        for (unit, half) in halves.iter().enumerate() {
            half.play(unit, &["completed"]);
        }
        let (here, there) = (&sites[first].0.folder, &sites[1 - first].0.folder);
        carry(here, &headquarters.folder, &[]);
        carry(there, &headquarters.folder, &[]);
        let seen = halves[0].on(&headquarters);
        assert!(seen.is_satisfied() && seen.all("satisfied").is_empty(), "headquarters states nothing");
        for (from, to) in [(here, there), (here, there), (there, here)] {
            carry(from, to, &[]);
        }
        assert_eq!(halves[0].only("satisfied")["id"], halves[1].only("satisfied")["id"]);
    }
}

#[test]
fn a_pull_brings_only_this_box_s_learners_and_headquarters_shows_every_box() {
    let ((north, course), (south, _), (headquarters, _)) = (site("North"), site("South"), site("Headquarters"));
    let (begun, moved) = (Registration::new(&north, &course, "ada"), Registration::new(&south, &course, "ada"));
    begun.play(0, &["completed"]);
    Registration::new(&north, &course, "bob").play(0, &["completed"]);
    let mut form = statement();
    form["actor"] = actor("ada");
    let form = attach(&north, form, "a signed form");
    moved.play(1, &["completed"]);
    for field in [&north, &south] {
        point(field, &headquarters);
        field.folder.json(&["sync"]);
    }
    let pull = || south.folder.json(&["sync", "--pull"])[0].clone();
    let report = pull();
    assert_eq!([&report["pulled"], &report["pending"], &pull()["pulled"]], [5, 0, 0]);
    assert_eq!(moved.only("satisfied")["id"], moved.on(&headquarters).only("satisfied")["id"]);
    assert!(south.statements(&[("agent", &actor("bob").to_string())]).is_empty());
    let fetched = south.xapi("GET", "/statements").query("statementId", form).query("attachments", true);
    assert!(fetched.expect(200).text().contains("a signed form"));

    let mistake = begun.only("initialized");
    headquarters.xapi("POST", "/statements").json(&void_of(&mistake)).expect(200);
    assert_eq!((&pull()["pulled"], moved.all("initialized").len()), (&json!(1), 1));

    let boxes = headquarters.folder.json(&["status"])["boxes"].clone();
    let mut heard: Vec<_> = items(&boxes).iter().map(|peer| json!([peer["name"], peer["route"]]).to_string()).collect();
    heard.sort();
    assert_eq!(heard, [r#"["North","network"]"#, r#"["South","network"]"#]);
    assert_eq!(each(&south.folder.json(&["status"])["boxes"], "route"), json!(["relayed"]));
}

#[test]
fn boxes_that_pull_from_each_other_by_themselves_come_to_rest() {
    let sites = [site("North"), site("South")];
    let halves = [0, 1].map(|at| Registration::new(&sites[at].0, &sites[at].1, "ada"));
    for at in [0, 1] {
        halves[at].play(at, &["completed"]);
    }
    point(&sites[0].0, &sites[1].0);
    sites[0].0.folder.json(&["upstream", "set", "hq", "--pull"]);
    eventually(|| halves[1].all("satisfied").len() == 1);
    point(&sites[1].0, &sites[0].0);
    sites[1].0.folder.json(&["sync", "--pull"]);
    for (server, _) in &sites {
        let report = &server.folder.json(&["sync", "--pull", "--verify"])[0];
        assert_eq!([&report["sent"], &report["pulled"], &report["missing"], &report["pending"]], [0; 4]);
        assert_eq!(server.statements(&[]).len(), 9);
    }
}

#[test]
fn a_statement_whose_attachment_does_not_come_holds_up_no_other_and_comes_with_a_later_pull() {
    let (mut field, mut theirs) = (Server::start(), [statement(), statement()]);
    Registration::new(&field, &QUARTZ.install(&field, "course", &[lesson("a")]), "ada");
    field.kill();
    let hash = hex::encode(Sha256::digest("a form"));
    theirs[0]["attachments"] = json!([{
        "usageType": "https://example.org/form", "display": {"en": "Form"},
        "contentType": "text/plain", "length": 6, "sha2": hash,
    }]);
    for (one, stored) in theirs.iter_mut().zip(["2024-05-01T10:00:00.000Z", "2024-06-01T10:00:00.000Z"]) {
        (one["actor"], one["stored"]) = (actor("ada"), json!(stored));
    }
    let whole = format!("--b\r\n\r\n{}\r\n--b\r\nX-Experience-API-Hash: {hash}\r\n\r\na form\r\n--b--\r\n", theirs[0]);
    let upstream = Upstream::start(lrs);
    add_upstream(&field.folder, "hq", &upstream.url, &any_key());
    for (download, pulled) in [
        (json_reply(501, json!("no")), 1),
        (reply(200, "Content-Type: text/html\r\n", "<h1>Welcome to the hotel</h1>"), 0),
        (reply(200, "Content-Type: multipart/mixed; boundary=b\r\n", &whole), 1),
    ] {
        let theirs = theirs.clone();
        upstream.behave(move |request, stored| {
            let query = request.target().split_once('?').unwrap_or_default().1;
            let value = |name| url::form_urlencoded::parse(query.as_bytes()).find(|(key, _)| key == name);
            let since = value("since").unwrap_or_default().1;
            let listed = Vec::from_iter(theirs.iter().filter(|one| one["stored"].as_str() > Some(&*since)));
            let consistent = "X-Experience-API-Consistent-Through: 2025-01-01T00:00:00Z\r\n";
            match (value("attachments"), value("agent")) {
                (Some(_), _) => download.clone(),
                (_, Some(_)) => reply(200, consistent, &json!({"statements": listed}).to_string()),
                _ => lrs(request, stored),
            }
        });
        assert_eq!(field.folder.json(&["sync", "--pull"])[0]["pulled"], pulled);
    }
}
