//! The file binding (5), with real child processes.

use std::fs;

use serde_json::Value;

use super::unit::{Given, Set, Student};
use crate::support::{Server, text};

/// Each unit runs `script`, in which `named KEYWORD` prints a value of the startup file.
fn program(set: Set, script: &str) -> Set {
    let units = set.0["c.au"].replace("file_name", "file_name,command_line").replace("index.html", "unit.sh,");
    let mut set = set.with("au", &units);
    let preamble = r#"startup=$(tr -d '\r' < "$1"); named() { echo "$startup" | sed -n "s/^$1=//p"; }"#;
    set.0.insert("unit.sh".into(), format!("#!/bin/sh\n{preamble}\n{script}"));
    set
}

fn arguments<'a>(student: &'a Student, unit: &'a str) -> [&'a str; 5] {
    ["run", text(&student.course["id"]), unit, "--learner", &student.learner]
}

#[track_caller]
fn run(student: &Student, unit: &str) -> Value {
    student.server.folder.json(&arguments(student, unit))
}

/// 5.3, 5.6.
#[test]
fn a_program_reads_the_startup_file_and_its_finish_and_evaluation_files_are_collected() {
    let server = Server::start();
    let copy = server.folder.path("startup");
    let script = format!(
        r#"cp "$1" {copy:?}; rm "$1"; echo noise; echo x >> "$(named Path)/visits"
        printf 'interaction_id,result\r\nq1,c\r\n' >> "$(named Interactions_File)"
        printf 'location,comment\r\np1,Tr\350s bien\r\n' >> "$(named Comments_File)"
        printf 'element_location\r\np1\r\n' >> "$(named Path_File)"
        printf 'roll=3' >> "$(named Performance_File)"
        printf 'objective_id,status\r\ndev-J1,f\r\ndev-J2,f\r\n' >> "$(named Objectives_Status_File)"
        printf '[Core]\r\nLesson_Status=p,s\r\nScore=80\r\nTime=00:01:00\r\nLesson_Location=9\r\n' > "$(named Output_File)"
        printf '[Objectives_Status]\r\nJ_ID.1=dev-J1\r\nJ_Status.1=p\r\n' >> "$(named Output_File)"; exit 3"#
    );
    let student = program(Set::new("root,A1").objectives(&["J1", "J2"], "A1,J1,J2"), &script).enrol(&server);
    let startup = || Given(fs::read_to_string(&copy).unwrap());
    assert_eq!(run(&student, "0"), student.progress());
    startup().has("Lesson_Status=not attempted,ab-initio");
    assert_eq!(["A1", "J1", "J2"].map(|id| student.status(id)), ["passed", "passed", "failed"]);
    assert_eq!(["responded", "experienced", "interacted"].map(|verb| student.all(verb).len()), [1; 3]);
    assert_eq!(student.all("commented")[0]["result"]["response"], "Très bien");

    run(&student, "a1");
    let core = startup().has("Lesson_Status=passed,resume\nScore=80\nTime=00:01:00\nLesson_Location=9").group("Core");
    let path = |keyword| core.lines().find_map(|line| line.strip_prefix(keyword)).unwrap();
    assert_eq!(fs::read_to_string(format!("{}visits", path("Path="))).unwrap(), "x\nx\n");
    assert!(!fs::exists(path("Output_File=")).unwrap());
}

/// 3.4.6, 5.4.1. A shell may drop a variable that has `$` in its name, so `printenv` reads that one.
#[test]
fn the_startup_file_is_offered_as_an_argument_as_a_variable_and_in_windir() {
    let server = Server::start();
    let units = r#"system_id,file_name,command_line
        A1,,printenv PARAM$CMI
        A2,index.html,sh -c 'test "$0" = "$windir/PARAM.CMI" && test -s "$0" && echo "offered: %greeting%" >&2'"#;
    let student = Set::new("root,A1,A2").with("au", units).enrol(&server);
    let said =
        |unit| server.folder.command(&arguments(&student, unit)).env("GREETING", "hello").output().unwrap().stderr;
    assert!(String::from_utf8(said("0")).unwrap().contains("/PARAM.CMI\n"));
    assert!(String::from_utf8(said("1")).unwrap().contains("offered: hello\n"));
    assert_eq!(student.status("A1"), "incomplete", "it wrote no finish file");
}

#[test]
fn programs_obey_locks_and_follow_a_chain() {
    let server = Server::start();
    let set = Set::new("root,A1,A2,A3").prerequisites("A2,A3\nA3,A2=f").rules("A1,A1,,A2");
    let student = program(set, r#"printf '[Core]\nLesson_Status=c' > "$(named Output_File)""#).enrol(&server);
    assert!(server.folder.run(&arguments(&student, "1")).expect(1).stdout.contains("is locked"));
    run(&student, "0");
    assert_eq!(["A1", "A2", "A3"].map(|id| student.status(id)), ["completed", "completed", "not attempted"]);
}

#[test]
fn what_cannot_be_started_says_why_and_is_still_to_be_entered() {
    let server = Server::start();
    let units = "system_id,file_name,command_line\nA1,index.html,\nA2,,./not-installed";
    let student = Set::new("root,A1,A2").with("au", units).enrol(&server);
    for (unit, cause) in [("0", "is not a program"), ("1", "./not-installed cannot be started"), ("A9", "A9")] {
        let said = server.folder.run(&arguments(&student, unit)).expect(1).stdout;
        assert!(said.contains(cause), "{said}");
    }
    assert_eq!(student.verbs(), "launched attempted abandoned");
}

#[test]
fn nothing_from_the_network_starts_a_program() {
    let server = Server::start();
    let mark = server.folder.path("started");
    let set = program(Set::new("root,A1,A2").rules("A1,A1,,A2"), &format!("touch {mark:?}"));
    let units = "system_id,file_name,command_line\nA1,index.html,unit.sh\nA2,unit.sh,";
    let student = set.with("au", units).enrol(&server);
    let page = student.launch("A1");
    page.finish("Lesson_Status=p");
    assert_eq!(student.next(), "A2");
    assert!(student.launching("A2", "Normal").expect(409).text().contains("kitbag run"));
    let onward = crate::support::Request::new("POST", format!("{}/onward", text(&page.launch["url"]))).expect(200);
    assert_eq!(onward.json()["url"], format!("{}/courses/{}", server.url, text(&student.course["id"])));
    assert!(!mark.exists());
    run(&student, "1");
    assert!(mark.exists());
}
