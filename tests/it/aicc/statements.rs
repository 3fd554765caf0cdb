//! Everything becomes xAPI, and progress follows from the log alone.

use serde_json::{Value, json};

use super::unit::{Set, Student};
use crate::support::{Server, items, text};

#[test]
fn a_session_is_told_in_the_verbs_of_the_scorm_profile() {
    let server = Server::start();
    let student = Set::single("mastery_score", "15").enrol(&server);
    let unit = student.launch("A1");
    assert_eq!(student.verbs(), "launched");
    unit.get();
    assert_eq!(student.verbs(), "launched initialized");
    unit.finish("Lesson_Status=i,s\nTime=00:00:10");
    student.play("A1", "Score=18,20,0\nTime=00:01:30.25");
    let second = "launched initialized resumed scored passed terminated satisfied";
    assert_eq!(student.verbs(), format!("launched initialized attempted suspended {second}"));

    let last = &student.all("terminated")[0];
    let score = json!({"raw": 18.0, "min": 0.0, "max": 20.0, "scaled": 0.9});
    assert_eq!(last["result"], json!({"success": true, "completion": true, "score": score, "duration": "PT90.25S"}));
    assert_eq!(last["object"]["definition"]["type"], "http://adlnet.gov/expapi/activities/lesson");
    assert_eq!(last["context"]["contextActivities"]["category"][0]["id"], "https://w3id.org/xapi/scorm");
    assert!(student.statements().iter().all(|statement| !statement.to_string().contains("127.0.0.1")));
}

/// 2.11, 9.
#[test]
fn each_interaction_is_a_statement_in_xapis_own_notation() {
    let server = Server::start();
    let student = Set::new("root,A1").enrol(&server);
    let cases = [
        ("T,t,0,w", "true-false", json!(["true"]), "false", json!(false)),
        (r#"C,"{a,c};b","{a,c}",C"#, "choice", json!(["a[,]c", "b"]), "a[,]c", json!(true)),
        (r#"m,"1.a,2.c","1.a,2.b",wrong"#, "matching", json!(["1[.]a[,]2[.]c"]), "1[.]a[,]2[.]b", json!(false)),
        (r#"S,"c,a","c,a",c"#, "sequencing", json!(["c[,]a"]), "c[,]a", json!(true)),
        (r#"F,flaps,"up, please",u"#, "fill-in", json!(["flaps"]), "up, please", Value::Null),
        ("L,,4,n", "likert", Value::Null, "4", Value::Null),
        ("N,2.5,2.4,.5", "numeric", json!(["2.5"]), "2.4", Value::Null),
        ("P,a,b,", "performance", json!(["a"]), "b", Value::Null),
    ];
    let rows: String = cases.iter().zip(1..).map(|((row, ..), n)| format!("q {n},00:00:03,2,{row}\n")).collect();
    let unit = student.launch("A1");
    let header = "interaction_id,latency,weighting,type_interaction,correct_response,student_response,result";
    unit.send("PutInteractions", &format!("{header}\n{rows}"));
    unit.finish("");
    let told = student.all("responded");
    assert_eq!(told.len(), cases.len());
    for (statement, (row, kind, pattern, response, success)) in told.iter().zip(&cases) {
        let (definition, result) = (&statement["object"]["definition"], &statement["result"]);
        let found = [
            &definition["interactionType"],
            &definition["correctResponsesPattern"],
            &result["response"],
            &result["success"],
        ];
        assert_eq!(json!(found), json!([kind, pattern, response, success]), "{row}");
        assert_eq!(result["duration"], "PT3.00S");
        assert_eq!(result["extensions"]["https://kitbag.invalid/xapi/cmi"]["weighting"], "2");
    }
}

/// 2.4, 2.5, 2.8, 2.9.2.
#[test]
fn comments_tries_and_objectives_are_statements_too() {
    let server = Server::start();
    let student = Set::new("root,A1").objectives(&["J1"], "A1,J1").enrol(&server);
    let results =
        |verb, field: &str| json!(student.all(verb).iter().map(|told| &told["result"][field]).collect::<Vec<_>>());
    let tries =
        "[Student_Data]\nTries_During_Lesson=2\nTry_Status.1=f\nTry_Time.1=00:00:05\nTry_Status.2=p\nTry_Score.2=9";
    student.play("A1", &format!("Lesson_Status=c\n[Comments]\n<1><L.page 2>Is 1 < 2?<e.1>\n<2>Thanks<2.e>\n{tries}"));
    assert_eq!(results("commented", "response"), json!(["Is 1 < 2?", "Thanks"]));
    assert_eq!(results("attempted", "success"), json!([false, true]));

    let unit = student.launch("A1");
    unit.send("PutComments", "location,comment\np3,Itemized");
    unit.send("PutObjectives", "objective_id,score,status,mastery_time\ndev-J1,\"3,4\",passed,00:02:00");
    unit.finish("[Comments]\nFree");
    assert_eq!(results("commented", "response"), json!(["Is 1 < 2?", "Thanks", "Itemized"]));
    assert_eq!(
        (results("passed", "duration"), &results("passed", "score")[0]["scaled"]),
        (json!(["PT120.00S"]), &json!(0.75))
    );
    assert_eq!(student.all("passed")[0]["object"]["definition"]["name"]["und"], "Title of J1");
}

fn copy(statements: &[Value], to: &Server) {
    to.xapi("POST", "/statements").json(&json!(statements)).expect(200);
}

#[test]
fn another_box_and_a_rebuild_find_the_same_progress_in_any_order() {
    let set = Set::new("root,B1,A3,A4\nB1,A1,A2").objectives(&["J1"], "A1,J1").prerequisites("A4,B1=f");
    let set = set.rules("A2,J1=p,p\nB1,A1=p,p\nB1,A1=f & A2,f");
    let server = Server::start();
    let student = set.enrol(&server);
    student.play("A1", "Lesson_Status=p\nScore=90\nTime=00:01:00\n[Objectives_Status]\nJ_ID.1=dev-J1\nJ_Status.1=p");
    student.play("A1", "Lesson_Status=f\nScore=30\nTime=00:02:00");
    student.launch_in("A3", "Browse").finish("Time=00:00:05");
    student.launch("A4").get();
    let (progress, log) = (student.progress(), student.statements());
    let statuses: Vec<_> = items(&progress["items"]).iter().map(|item| text(&item["status"])).collect();
    assert_eq!(statuses, ["failed", "failed", "passed", "browsed", "incomplete", "passed"]);

    let reversed: Vec<_> = log.iter().rev().cloned().collect();
    let interleaved: Vec<_> = log.iter().skip(1).step_by(2).chain(reversed.iter()).cloned().collect();
    for order in [reversed, interleaved] {
        let other = Server::start();
        order.chunks(3).for_each(|chunk| chunk.chunks(1).for_each(|one| copy(one, &other)));
        set.install(&other);
        let there = other.api("GET", &format!("/registrations/{}", student.registration)).expect(200).json();
        assert_eq!((&there["items"], other.statements(&[]).len()), (&progress["items"], log.len()));
    }
    server.folder.json(&["rebuild"]);
    assert_eq!((student.progress(), student.statements()), (progress, log));
}

/// 2.1.5.
#[test]
fn a_look_at_a_unit_on_one_box_never_undoes_a_pass_on_another() {
    let (set, boxes) = (Set::new("root,A1"), [Server::start(), Server::start()]);
    let [here, there] = boxes.each_ref().map(|server| {
        let (course, actor) =
            (set.install(server), json!({"account": {"homePage": "https://school.example", "name": "7"}}));
        let enrolled = server.api("POST", "/registrations").json(&json!({"course": course["id"], "actor": actor}));
        Student {
            server,
            course,
            learner: String::new(),
            registration: text(&enrolled.expect(201).json()["id"]).into(),
        }
    });
    here.earn("A1", "p");
    there.launch_in("A1", "Browse").finish("");
    copy(&there.statements(), here.server);
    copy(&here.statements(), there.server);
    assert_eq!([here.status("A1"), there.status("A1")], ["passed", "passed"]);
}
