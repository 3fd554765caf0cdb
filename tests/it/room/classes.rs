//! Classes and assignments, removing a learner, and carrying all of it to another box.

use serde_json::json;

use super::{enrol, get, lines, post, roster, waive};
use crate::spine::fixtures::{REMOTE, one_unit, upload};
use crate::support::{Server, new_id, text};

const LIST: &str = "id,name,class\n007,Ada,Morning\nA/2,Mei,morning\nA/2,Mei,Evening\n3,Olu,";

fn school() -> Server {
    let server = Server::start();
    roster(&server, LIST).expect(200);
    server
}

fn classes(server: &Server) -> String {
    lines(&get(server, "/classes"), "name learners").replace('"', "")
}

#[test]
fn classes_gain_and_lose_members_and_leave_their_learners_behind() {
    let server = school();
    assert_eq!(classes(&server), "Evening|[A/2]; Morning|[007,A/2]");
    let class = post(&server, "/classes", json!({"name": "Night", "learners": ["3"]}));
    assert_eq!(server.api("POST", "/classes").json(&json!({"name": " night "})).expect(200).json(), class);
    let path = format!("/classes/{}", class["id"]);
    for (method, rest, status, night) in [
        ("PUT", "/learners/A%2F2", 204, "; Night|[A/2,3]"),
        ("PUT", "/learners/A%2F2", 204, "; Night|[A/2,3]"),
        ("PUT", "/learners/nobody", 404, "; Night|[A/2,3]"),
        ("DELETE", "/learners/3", 204, "; Night|[A/2]"),
        ("DELETE", "", 204, ""),
        ("DELETE", "", 404, ""),
    ] {
        server.api(method, &format!("{path}{rest}")).expect(status);
        assert_eq!(classes(&server), format!("Evening|[A/2]; Morning|[007,A/2]{night}"), "{method} {rest}");
    }
    for (body, status) in [(json!({"name": " "}), 400), (json!({"name": "Noon", "learners": ["3", "nobody"]}), 404)] {
        server.api("POST", "/classes").json(&body).expect(status);
    }
    assert_eq!(lines(&get(&server, "/classes"), "name"), "Evening; Morning");
    assert_eq!(lines(&get(&server, "/learners"), "name"), "Ada; Mei; Olu");
}

#[test]
fn a_course_is_assigned_to_a_class_or_a_person_and_the_earliest_date_holds() {
    let server = school();
    let (course, morning) = (upload(&server, one_unit(REMOTE))["id"].take(), get(&server, "/classes")[1]["id"].take());
    let due = || lines(&get(&server, "/reports/progress"), "name due");
    let first = post(&server, "/assignments", json!({"course": course, "class": morning}));
    assert_eq!(due(), "Ada|null; Mei|null");
    let again = post(&server, "/assignments", json!({"course": course, "class": morning, "due": "2027-03-01"}));
    assert_eq!(again["id"], first["id"]);
    let own = post(&server, "/assignments", json!({"course": course, "learner": "007", "due": "2027-02-01"}));
    assert_eq!(due(), "Ada|2027-02-01; Mei|2027-03-01");
    for (body, status) in [
        (json!({"course": course}), 400),
        (json!({"course": course, "class": morning, "learner": "3"}), 400),
        (json!({"course": course, "learner": "3", "due": "01/03/2027"}), 400),
        (json!({"course": course, "learner": "3", "due": "2027-02-30"}), 400),
        (json!({"course": course, "learner": "nobody"}), 404),
        (json!({"course": course, "class": 99}), 404),
        (json!({"course": new_id(), "learner": "3"}), 404),
    ] {
        server.api("POST", "/assignments").json(&body).expect(status);
    }
    assert_eq!(get(&server, "/assignments"), json!([again, own]));
    server.api("DELETE", &format!("/classes/{morning}")).expect(204);
    assert_eq!(due(), "Ada|2027-02-01");
    for status in [204, 404] {
        server.api("DELETE", &format!("/assignments/{}", own["id"])).expect(status);
    }
    assert_eq!(get(&server, "/assignments"), json!([]));
}

#[test]
fn removing_a_learner_erases_the_name_and_keeps_the_record() {
    let server = school();
    let course = upload(&server, one_unit(REMOTE));
    let assignment = json!({"course": course["id"], "learner": "007"});
    post(&server, "/assignments", assignment.clone());
    waive(&server, &enrol(&server, &course, "007"));
    let statements = server.statements(&[]);
    server.api("DELETE", "/learners/007").expect(204);

    assert_eq!(lines(&get(&server, "/learners"), "name"), "Mei; Olu");
    assert_eq!(lines(&get(&server, "/reports/progress"), "learner_id name satisfied"), "007|007|yes");
    assert_eq!(server.statements(&[]), statements);
    assert!(!json!(statements).to_string().contains("Ada"));
    server.api("POST", "/assignments").json(&assignment).expect(404);
    server.api("POST", "/classes").json(&json!({"name": "Morning", "learners": ["007"]})).expect(404);
    assert_eq!((classes(&server), get(&server, "/assignments")), ("Evening|[A/2]; Morning|[A/2]".into(), json!([])));

    assert_eq!(roster(&server, LIST).expect(200).json()["added"], 1);
    assert_eq!(lines(&get(&server, "/reports/progress"), "name satisfied"), "Ada|yes");
}

#[test]
fn a_removed_learner_s_actor_loses_its_name_too() {
    let server = Server::start();
    let actor = json!({"name": "Ada King", "account": {"homePage": "https://example.org", "name": "7"}});
    let course = upload(&server, one_unit(REMOTE));
    let registration = post(&server, "/registrations", json!({"course": course["id"], "actor": actor}));
    let id = get(&server, "/learners")[0]["id"].take();
    server.api("DELETE", &format!("/learners/{}", text(&id))).expect(204);
    waive(&server, &registration);
    assert!(!json!(server.statements(&[])).to_string().contains("Ada"));
}

#[test]
fn a_bundle_s_roster_carries_classes_and_assignments() {
    let (headquarters, field) = (school(), Server::start());
    let course = upload(&headquarters, one_unit(REMOTE))["id"].take();
    let morning = get(&headquarters, "/classes")[1]["id"].take();
    post(&headquarters, "/assignments", json!({"course": course, "class": morning, "due": "2027-03-01"}));
    post(&headquarters, "/assignments", json!({"course": course, "learner": "3"}));
    // The same class has another number there.
    post(&field, "/classes", json!({"name": "Evening"}));
    let path = headquarters.folder.path("stick.kitbag").display().to_string();
    headquarters.folder.json(&["bundle", "export", &path, "--courses", "--roster"]);
    for _ in 0..2 {
        field.folder.json(&["bundle", "import", &path]);
        assert_eq!(classes(&field), classes(&headquarters));
        assert_eq!(get(&field, "/learners"), get(&headquarters, "/learners"));
        assert_eq!(lines(&get(&field, "/assignments"), "learner due"), "null|2027-03-01; 3|null");
        assert_eq!(lines(&get(&field, "/reports/progress"), "name due"), "Ada|2027-03-01; Mei|2027-03-01; Olu|null");
    }
}
