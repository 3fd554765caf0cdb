//! A unit that never says goodbye loses nothing.

use super::unit::{Set, Student};
use crate::support::{Folder, Server, eventually, text};

#[test]
fn an_acknowledged_report_survives_a_power_cut() {
    let mut server = Server::start();
    let student = Set::new("root,A1").enrol(&server);
    let unit = student.launch("A1");
    unit.send("PutInteractions", "interaction_id,result\nq1,c");
    unit.put("Lesson_Status=p\nScore=75\nTime=00:02:00\nLesson_Location=end");
    let Student { course, learner, registration, .. } = student;
    server.restart();

    let student = Student { server: &server, course, learner, registration };
    unit.get().has("Lesson_Location=end");
    student.launch("A1").get().has("Lesson_Status=passed\nScore=75\nTime=00:02:00\nLesson_Location=end");
    assert_eq!(
        student.verbs(),
        "launched initialized responded scored passed abandoned satisfied launched initialized"
    );
}

#[test]
fn a_silent_session_is_closed_by_the_box_and_a_later_report_supersedes_it() {
    let server = Server::start_on(Folder::new(), &["--abandon-after", "1"]);
    let student = Set::new("root,A1").enrol(&server);
    let unit = student.launch("A1");
    unit.put("Lesson_Status=f\nScore=40\nTime=00:01:00");
    eventually(|| student.status("A1") == "failed");
    assert_eq!(student.item("A1")["seconds"], 60);

    unit.finish("Lesson_Status=p\nScore=90\nTime=00:03:00");
    assert_eq!((student.status("A1").as_str(), student.item("A1")["seconds"].as_i64()), ("passed", Some(180)));
    student.launch("A1").get().has("Time=00:03:00\nAttempt_Number=1\nLesson_Status.1=passed");
}

#[test]
fn a_late_report_can_add_a_pass_but_undoes_no_later_session() {
    let server = Server::start();
    let student = Set::new("root,A1,A2").objectives(&["J1"], "A1,J1").enrol(&server);
    let report = |status, place| {
        format!(
            "Lesson_Status={status}\nLesson_Location={place}\n[Objectives_Status]\nJ_ID.1=dev-J1\nJ_Status.1={status}"
        )
    };
    for (id, newer, late) in [("A1", "p", "f"), ("A2", "i", "p")] {
        let old = student.launch(id);
        old.get();
        student.play(id, &report(newer, "new"));
        old.finish(&report(late, "old"));
        student.launch(id).get().has("Lesson_Status=passed\nLesson_Location=new");
        assert_eq!(student.status("J1"), "passed");
    }
}

/// 4.5.
#[test]
fn a_unit_that_never_speaks_is_incomplete_unless_it_is_marked_as_not_reporting() {
    let server = Server::start();
    let units = "system_id,file_name,kitbag_reports\nA1,index.html,\nA2,index.html,no";
    let student = Set::new("root,A1,A2").with("au", units).enrol(&server);
    for id in ["A1", "A2"] {
        let save = format!("{}/save", text(&student.launch(id).launch["url"]));
        let leaving = serde_json::json!({"sequence": 1, "changes": {}, "ending": "leave"});
        crate::support::Request::new("POST", save).json(&leaving).expect(204);
    }
    assert_eq!([student.status("A1"), student.status("A2")], ["incomplete", "completed"]);
    student.launch("A1").get().has("Lesson_Status=incomplete,ab-initio");
}
