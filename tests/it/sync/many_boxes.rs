//! Learners who move between boxes, and a headquarters that sees them all.

use serde_json::json;

use super::upstream::add_upstream;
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
