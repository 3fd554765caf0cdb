//! The data model (2), as a unit sees it from one session to the next.

use serde_json::json;

use super::unit::{Set, Student};
use crate::support::Server;

/// 2.1, 2.3, 2.7, 2.9, 6.6.1.
#[test]
fn a_first_session_is_given_every_mandatory_element_and_the_units_settings() {
    let server = Server::start();
    let columns = "mastery_score,max_time_allowed,time_limit_action,core_vendor";
    let student = Set::single(columns, r#"80,00:20:00,"E,n","a=1<cr>b, c""#).enrol(&server);
    let given = student.launch("A1").get();
    let core = "Student_Name=Diallo, Amina\nLesson_Location=\nCredit=credit\nLesson_Status=not attempted,ab-initio\n\
        Score=\nTime=00:00:00\nLesson_Mode=normal";
    let data = "Attempt_Number=0\nMastery_Score=80\nMax_Time_Allowed=00:20:00\nTime_Limit_Action=exit,no message";
    assert_eq!(given.group("Core"), format!("Student_ID={}\n{core}", student.learner));
    assert_eq!(
        [given.group("Core_Lesson"), given.group("Core_Vendor"), given.group("Student_Data")],
        ["", "a=1\nb, c", data]
    );
    given.has(&format!("Course_ID={}", student.course["publisher_id"].as_str().unwrap()));
}

/// 2.1.6, 2.1.10, 2.9.3.
#[test]
fn the_raw_score_against_the_mastery_score_decides_and_the_latest_report_counts() {
    let server = Server::start();
    let student = Set::single("mastery_score,max_score", "16,20").enrol(&server);
    for (report, status, score) in [
        ("Lesson_Status=completed", "completed", None),
        ("Lesson_Status=i\nScore=16", "passed", Some(0.8)),
        ("Lesson_Status=P\nScore=15.5,31,0", "failed", Some(0.5)),
        ("Lesson_Status=passed\nScore=0", "failed", Some(0.0)),
        ("Score=30, 50, 10", "passed", Some(0.5)),
        ("Lesson_Status=NA", "passed", Some(0.5)),
        ("Lesson_Location=7", "passed", Some(0.5)),
        ("Lesson_Status=Incomplete\nScore=", "incomplete", None),
    ] {
        student.play("A1", report);
        let item = student.item("A1");
        assert_eq!((item["status"].as_str(), item["score"].as_f64()), (Some(status), score), "{report}");
    }
}

/// 2.1.5, 2.1.13.
#[test]
fn a_session_without_credit_keeps_its_bookmark_and_changes_no_result() {
    let server = Server::start();
    let student = Set::single("mastery_score", "50").objectives(&["J1"], "A1,J1").enrol(&server);
    let report = "Lesson_Status=p\nScore=99\nLesson_Location=9\n[Objectives_Status]\nJ_ID.1=dev-J1\nJ_Status.1=p";
    let browsing = student.launch_in("A1", "Browse");
    browsing.get().has("Credit=no-credit\nLesson_Mode=browse");
    browsing.finish(report);
    assert_eq!([student.status("A1"), student.status("J1")], ["browsed", "not attempted"]);

    student.play("A1", "Score=20\nLesson_Location=2");
    let reviewing = student.launch_in("A1", "Review");
    reviewing.get().has("Credit=no-credit\nLesson_Mode=review");
    reviewing.finish(report);
    student.launch("A1").get().has("Lesson_Status=failed\nScore=20\nLesson_Location=9\nJ_Status.1=not attempted");
}

/// 2.1.7, 2.1.8, 2.1.11, 2.9.1, 2.9.7.
#[test]
fn entry_follows_the_last_exit_and_sessions_add_up_in_the_journal() {
    let server = Server::start();
    let student = Set::new("root,A1").enrol(&server);
    student.play("A1", "Lesson_Status=I, S\nTime=00:10:00.5\nScore=.8,1,0");
    let second = student.launch("A1");
    second.get().has("Lesson_Status=incomplete,resume\nTime=00:10:00.50\nAttempt_Number=1\nScore=0.8,1,0");
    second.put("Time=00:30:00");
    second.finish("Lesson_Status=f,time-out\nTime=0001:00:3\nScore=40");
    let third = student.launch("A1");
    third
        .get()
        .has("Lesson_Status=failed\nTime=01:10:03.50\nAttempt_Number=2")
        .has("Score.1=0.8,1,0\nLesson_Status.1=incomplete\nScore.2=40\nLesson_Status.2=failed");
    assert_eq!(student.item("A1")["seconds"], 4203.5);
    third.finish("Time=9999:59:59");
    student.launch("A1").get().has("Time=9999:59:59.99");
}

/// 2.1.4, 2.2.
#[test]
fn the_bookmark_and_suspend_data_come_back_as_they_went_to_that_learner_and_unit_alone() {
    let server = Server::start();
    let student = Set::new("root,A1,A2").enrol(&server);
    let data = format!("a=1&b=%41+é\n\n  ; kept\n x[1]={}", "y".repeat(80_000));
    student.play("A1", &format!("Lesson_Location = page=3; part 2 \n[CORE_LESSON]\n\n{data}\n"));
    student.earn("A1", "i");
    assert_eq!(student.launch("A1").get().has("Lesson_Location=page=3; part 2").group("Core_Lesson"), data);
    for other in [student.launch("A2"), Student::new(&server, &student.course).launch("A1")] {
        assert_eq!(other.get().has("Lesson_Location=").group("Core_Lesson"), "");
    }
    student.play("A1", "Lesson_Location=\n[Core_Lesson]\n");
    assert_eq!(student.launch("A1").get().has("Lesson_Location=").group("Core_Lesson"), "");
}

/// 2.8.
#[test]
fn objectives_are_shared_between_units_and_each_is_sent_only_its_own() {
    let server = Server::start();
    let student = Set::new("root,A1,A2,A3").objectives(&["J1", "J2"], "A1,J1,J2\nA2,J2").enrol(&server);
    let first = student.launch("A1");
    first.get().has("J_ID.1=dev-J1\nJ_Score.1=\nJ_Status.1=not attempted\nJ_ID.2=dev-J2");
    first.finish("[Objectives_Status]\nj_id.7=DEV-j2\nJ_Score.7=9,10;4,10\nJ_Status.7=P\nJ_ID.8=own\nJ_Status.8=f");
    assert_eq!((student.status("J2").as_str(), &student.item("J2")["score"]), ("passed", &json!(0.9)));
    let given = |unit| student.launch(unit).get();
    assert_eq!(given("A2").group("Objectives_Status"), "J_ID.1=dev-J2\nJ_Score.1=9,10\nJ_Status.1=passed");
    assert_eq!(given("A3").group("Objectives_Status"), "");
    given("A1").has("J_ID.3=own\nJ_Status.3=failed");

    student.play("A3", "[Objectives_Status]\nJ_ID.1=dev-J2\nJ_Score.1=7,10");
    given("A2").has("J_Score.1=7,10\nJ_Status.1=passed");
}

/// 2.10, 2.13.
#[test]
fn preferences_hold_for_the_whole_course_and_demographics_come_from_an_agent_profile() {
    let server = Server::start();
    let student = Set::new("root,A1,A2").enrol(&server);
    let chosen = "Audio=-1\nLanguage=Wolof\nLesson_Type=x\nSpeed=-20\nText=1\nText_Color=red\nText_Location=top\n\
        Text_Size=12\nVideo=dim\nWindow.1=wide";
    student.play("A1", &format!("[Student_Preferences]\n{chosen}"));
    let profile = server.xapi("PUT", "/agents/profile").header("If-None-Match", "*");
    let profile = profile.query("profileId", "https://kitbag.invalid/xapi/demographics");
    profile
        .query("agent", &student.statements()[0]["actor"])
        .json(&json!({"city": "Dakar", "title": "Pilot"}))
        .expect(204);
    let given = student.launch("A2").get();
    assert_eq!(given.group("Student_Preferences"), chosen);
    assert_eq!(given.group("Student_Demographics"), "City=Dakar\nFamiliar_Name=Amina\nJob_Title=Pilot");
}

#[test]
fn a_bad_value_costs_nothing_but_itself() {
    let server = Server::start();
    let student = Set::new("root,A1").enrol(&server);
    let unit = student.launch("A1");
    unit.send("PutInteractions", "interaction_id,type_interaction,result,latency\nq1,zz,1e999,never\n\"open,,\n,,,");
    unit.send("PutObjectives", "objective_id,score,status\no1,\"9,1,50\",p\no2,high,?");
    unit.send("PutPath", "no header at all");
    unit.finish(
        "Score=lots\nTime=-1:00\nnonsense\nLesson_Status=c,?\nLesson_Location=4\n\
         [Student_Preferences]\nAudio=101\nText=1\n[Student_Data]\nTry_Score.0=1\nTry_Score.1=NaN\n[Vendor]\nScore=1",
    );
    student
        .launch("A1")
        .get()
        .has("Lesson_Status=completed\nScore=\nLesson_Location=4\nAudio=0\nText=1\nJ_Status.1=passed");
}
