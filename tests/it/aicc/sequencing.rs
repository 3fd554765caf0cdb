//! Expressions, prerequisites, default statuses and completion rules (4), mostly by the standard's own examples.

use super::unit::{Set, Student};
use crate::support::{Server, text};

/// Each step is a unit, the status that it reports, and what `observe` then gives.
#[track_caller]
fn walk<'a>(student: &Student<'a>, observe: fn(&Student<'a>) -> String, steps: &[(&str, &str, &str)]) {
    for (number, (id, status, expected)) in steps.iter().enumerate() {
        student.earn(id, status);
        assert_eq!(observe(student), *expected, "step {number}: {id} {status}");
    }
}

/// 4.2.3.
#[test]
fn expressions_mean_what_the_standard_says() {
    let cases = [
        ("A1", true),
        ("a2", true),
        ("A3", false),
        ("A1=C", false),
        ("A1 = Passed", true),
        ("A4=browsed", true),
        ("A5=not attempted", true),
        ("~A3=f", false),
        ("~(A1=F)", true),
        ("~A3 & A4", false),
        ("A3 & A4 | A1", true),
        ("A3 & (A4 | A1)", false),
        ("2*{A1, A2, A3}", true),
        ("2*(A1=p, A2=p, A3=p}", false),
        ("3*{A1,A2,A3,(A4|A1)}", true),
        ("10*{A1, A2}", false),
        ("{A1, A2}", true),
        ("{A1, A3}", false),
        ("", true),
    ];
    let gated = |number: usize| format!("A{}", number + 10);
    let members: Vec<_> = (0..cases.len()).map(gated).collect();
    let rows: String = cases.iter().zip(&members).map(|((text, _), id)| format!("{id}, {text}\n")).collect();
    let server = Server::start();
    let student = Set::new(&format!("root,A1,A2,A3,A4,A5,{}", members.join(","))).prerequisites(&rows).enrol(&server);
    [("A1", "p"), ("A2", "c"), ("A3", "f"), ("A4", "b")].iter().for_each(|(id, status)| student.earn(id, status));
    let open = student.open();
    for ((expression, holds), id) in cases.iter().zip(&members) {
        assert_eq!(open.contains(id), *holds, "{expression}");
    }
}

/// 3.4.17, 4.4.2.
#[test]
fn prerequisites_add_up_through_blocks_lock_again_and_hold_on_the_server() {
    let server = Server::start();
    let rows = "A1, ~(A1=p)\nA2, ~(A2=p)\nA3, ~A3=p\nB1, A1\nA4, B1=p & ~A4=p";
    let student = Set::new("root, A1, B1, A4\nB1, A2, A3").prerequisites(rows).enrol(&server);
    for mode in ["Normal", "Browse", "Review"] {
        let refusal = student.launching("A2", mode).expect(409).json();
        assert_eq!(
            text(&refusal["error"]["message"]),
            "“Title of A2” is locked. It opens when you finish Title of A1."
        );
    }
    assert_eq!((student.open().as_str(), student.verbs().as_str()), ("A1", ""));
    let steps = [("A1", "f", "A1"), ("A1", "p", "A2 A3"), ("A3", "p", "A2"), ("A2", "p", "A4"), ("A4", "p", "")];
    walk(&student, Student::open, &steps);
}

/// 4.2.1.
#[test]
fn blocks_and_objectives_take_their_status_from_their_members() {
    let server = Server::start();
    let student = Set::new("root,B1\nB1,B2\nB2,A1,A2").objectives(&["J1", "J2"], "J1,A1,A2\nJ2,J1").enrol(&server);
    let shared = |student: &Student| {
        let mut statuses = ["B1", "B2", "J1", "J2"].map(|id| student.status(id)).to_vec();
        statuses.dedup();
        format!("{} {}", statuses.join("/"), student.progress()["satisfied"])
    };
    assert_eq!(shared(&student), "not attempted false");
    let steps = [
        ("A1", "b", "incomplete false"),
        ("A2", "b", "browsed false"),
        ("A1", "f", "failed false"),
        ("A1", "p", "incomplete false"),
        ("A2", "c", "completed true"),
        ("A2", "p", "passed true"),
        ("A2", "i", "incomplete false"),
    ];
    walk(&student, shared, &steps);
}

/// 4.3, figure 4.3-1.
#[test]
fn next_links_units_once_for_each_cause() {
    let server = Server::start();
    let rules = "A7, A7=Failed, Failed, A17,\nA7, A7=Passed, Passed, A8,\nA17, A17=Passed, Passed, A8,";
    let course = Set::new("root,A7,A8,A17").rules(rules).install(&server);
    let passes = [("A7", "p", "A8"), ("A8", "p", ""), ("A8", "p", ""), ("A7", "p", "A8")];
    let remedial = [("A7", "f", "A17"), ("A17", "f", ""), ("A17", "p", "A8"), ("A8", "p", "")];
    for steps in [passes, remedial] {
        walk(&Student::new(&server, &course), Student::next, &steps);
    }
}

/// 4.4.3.
#[test]
fn the_standards_complex_course_plays_as_it_describes() {
    let server = Server::start();
    let structure =
        "root, A1, B1, B2, B3\nB1, A2, A3, A4, A5\nB2, A6, A7, A8, A9, A10\nB3, A11, A12, A13, A14, A15, A16";
    let skips: String = (7..=10).map(|n| format!("A{n}, A{n}=passed | J{}=passed, passed\n", n + 10)).collect();
    let student = Set::new(structure)
        .prerequisites("B1, A1\nA3, A2\nA4, A3\nA5, A4\nB2, B1\nA8, A7\nA9, A8\nA10, A9\nB3, B2")
        .objectives(&["J17", "J18", "J19", "J20"], "A6, J17, J18, J19, J20")
        .rules(&format!("A3, A3=passed, ,A4\n{skips}B2, A7=passed & A8=passed & A9=passed & A10=passed, passed"))
        .add("cmp", "A12, A12=failed, failed, A9, A12\nB3, 4*{A11, A12, A13, A14, A15, A16}, passed")
        .enrol(&server);
    walk(
        &student,
        Student::next,
        &[("A1", "p", ""), ("A2", "p", ""), ("A3", "p", "A4"), ("A4", "p", ""), ("A5", "c", "")],
    );
    assert_eq!(student.open(), "A1 A2 A3 A4 A5 A6 A7");

    let passed: String = [17, 18, 20].map(|n| format!("J_ID.{n}=dev-J{n}\nJ_Status.{n}=p\n")).concat();
    student.play("A6", &format!("Lesson_Status=f\n[Objectives_Status]\n{passed}"));
    let statuses = ["A7", "A8", "A9", "A10", "B2"].map(|id| student.status(id));
    assert_eq!(statuses, ["passed", "passed", "not attempted", "passed", "failed"]);
    student.launch("A7").get().has("Lesson_Status=passed,ab-initio");
    student.earn("A9", "p");
    assert_eq!(student.status("B2"), "passed");

    let twice = [("A12", "f", "A9"), ("A9", "p", "A12"), ("A12", "f", "A9"), ("A9", "p", "A12"), ("A12", "p", "")];
    walk(&student, Student::next, &twice);
    let block = |student: &Student| format!("{} {}", student.status("B3"), student.progress()["satisfied"]);
    walk(
        &student,
        block,
        &[("A11", "c", "incomplete false"), ("A13", "p", "incomplete false"), ("A16", "p", "passed true")],
    );
}

/// 4.3.2, rules 7, 9 and 12.
#[test]
fn next_and_return_override_locks_and_no_rule_runs_between_them() {
    let server = Server::start();
    let set = Set::new("root,A1,A2,A3,A4").prerequisites("A2,A4=f\nA3,A4=f");
    let student = set.rules("A1,A1=f,,A2,A3\nA4,A1=f,c").enrol(&server);
    let state = |student: &Student| format!("{}; {}", student.open(), student.status("A4"));
    let steps = [
        ("A1", "f", "A1 A2 A4; not attempted"),
        ("A2", "p", "A1 A3 A4; not attempted"),
        ("A3", "p", "A1 A4; completed"),
    ];
    walk(&student, state, &steps);
    student.launching("A2", "Normal").expect(409);
}

#[test]
fn a_chain_moves_on_only_when_its_unit_has_been_run() {
    let server = Server::start();
    let student = Set::new("root,A1,A2,A3").prerequisites("A2,A1=p").rules("A1,A1=f,,A2,A1").enrol(&server);
    student.earn("A1", "f");
    student.launch_in("A2", "Browse").finish("Lesson_Status=p");
    student.earn("A3", "i");
    student.launch("A2").put("Lesson_Status=i");
    let again = student.launch("A2");
    assert_eq!(student.next(), "A2");

    again.put("Lesson_Status=p\nTime=00:01:00");
    server.api("POST", &format!("/sessions/{}/abandon", text(&again.launch["session"]))).expect(204);
    assert_eq!(student.next(), "A1");
    again.finish("Lesson_Status=p\nTime=00:02:00");
    student.waive("A3");
    assert_eq!(student.next(), "A1");
}

/// 4.3.2, rules 3 to 6, 8, 10, 11, 13 and 14; 3.4.18.2.
#[test]
fn rules_run_once_in_order_on_current_statuses() {
    let server = Server::start();
    for (rules, reports, element, expected) in [
        ("B1,A1,failed\nB1,A1,passed", "p", "B1", "failed"),
        ("A2,A1,p\nA3,A2,p", "p", "A3", "passed"),
        ("A3,A2,p\nA2,A1,p", "p", "A3", "not attempted"),
        ("A3,A2,p\nA2,A1,p", "p p", "A3", "passed"),
        ("A1,A1=c,p", "c", "A1", "passed"),
        ("A1,A1=f,n", "f", "A1", "not attempted"),
        ("A2,A1,p\nA3,B2=p,c", "p", "A3", "completed"),
        ("B1,A1,f\nA2,A1,p", "p", "B1", "failed"),
        ("B1,A1=p,p", "p i", "B1", "incomplete"),
        ("A2,A1=p,p", "p i", "A2", "passed"),
        ("B1,A1", "p", "B1", "completed"),
        ("B1,A1|A2", "p", "B1", "incomplete"),
        ("A1,A1=f,", "f", "A1", "failed"),
        ("J1,A1=b,p", "b", "J1", "passed"),
    ] {
        let student = Set::new("root,B2,A3\nB2,B1\nB1,A1,A2").objectives(&["J1"], "").rules(rules).enrol(&server);
        reports.split(' ').for_each(|status| student.earn("A1", status));
        assert_eq!(student.status(element), expected, "{rules} after {reports}");
    }
}

/// 3.2.1.
#[test]
fn past_max_normal_further_units_launch_without_credit() {
    let server = Server::start();
    let student = Set::new("root,A1,A2,A3").max_normal("").rules("A1,A1=i,,A3").enrol(&server);
    let mode = |id| {
        let unit = student.launch(id);
        let given = unit.get().0;
        unit.finish("Lesson_Status=i");
        ["Credit=no-credit", "Lesson_Mode=browse"].map(|word| given.contains(word))
    };
    assert_eq!(["A1", "A2", "A3", "A1"].map(mode), [[false; 2], [true; 2], [false; 2], [false; 2]]);
    assert_eq!(student.status("A2"), "browsed");
    ["A1", "A3"].iter().for_each(|id| student.earn(id, "p"));
    assert_eq!(mode("A2"), [false; 2]);
}

#[test]
fn a_unit_in_two_blocks_is_one_unit_and_a_waiver_opens_what_a_pass_would() {
    let server = Server::start();
    let set = Set::new("root,B1,B2,A2,A3\nB1,A1\nB2,A1").max_normal("Max_Normal=2");
    let student = set.prerequisites("A3,A1=p & B2").enrol(&server);
    student.earn("A1", "i");
    student.launch("A2").get().has("Credit=credit");
    student.waive("A1");
    assert_eq!([student.status("B1"), student.status("B2"), student.open()], ["completed", "completed", "A1 A1 A2 A3"]);
}
