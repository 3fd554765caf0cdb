//! A bad set is refused with file, row and cause.

use super::unit::Set;
use crate::support::{Folder, items, text};

fn base() -> Set {
    Set::new("root,A1,B1\nB1,A2")
}

#[test]
fn each_fault_is_named_with_its_file_and_row() {
    let (folder, deep) = (Folder::new(), format!("A2,{}A1", "~".repeat(500)));
    for (set, place, cause) in [
        (base().without("c.au"), "c.au, line 1", "is missing"),
        (base().without("c.des"), "c.des, line 1", "is missing"),
        (base().without("c.cst"), "c.cst, line 1", "is missing"),
        (base().without("index.html"), "c.au, line 3", "index.html"),
        (base().with("au", "id,url\nA1,index.html"), "c.au, line 1", "system_id, file_name"),
        (base().add("au", "a1,index.html"), "c.au, line 4", "a1"),
        (base().add("au", "A3,../secret.html"), "c.au, line 4", "secret.html"),
        (Set::single("mastery_score", "high"), "c.au, line 2", "mastery_score is “high”"),
        (base().add("cst", "B1,A01"), "c.cst, line 4", "no element “A01”"),
        (base().add("cst", "B1,B2\nB2,B1"), "c.cst, line 5", "B1 contains itself"),
        (base().add("cst", "B7,B8\nB8,B7"), "c.cst, line 4", "cannot be reached"),
        (base().with("cst", "block,member\nB1,A1"), "c.cst, line 1", "“root”"),
        (base().objectives(&["J1", "J2"], "J1,J2\nJ2,J1"), "c.ort, line 2", "J1 contains itself"),
        (base().objectives(&["J1"], "A1,J9"), "c.ort, line 2", "no element “J9”"),
        (base().objectives(&["J1"], "").prerequisites("J1,A1"), "c.pre, line 2", "Only a block or a unit"),
        (base().prerequisites("\nA2,A1 &"), "c.pre, line 3", "ends where it needs an id"),
        (base().prerequisites("A2,(A1"), "c.pre, line 2", "needs )"),
        (base().prerequisites("A2,A1=x"), "c.pre, line 2", "a status"),
        (base().prerequisites(&deep), "c.pre, line 2", "nests more than"),
        (base().prerequisites("A2,A1|A9"), "c.pre, line 2", "no element “A9”"),
        (base().prerequisites("A2,A1,B1"), "c.pre, line 2", "more fields than the header"),
        (base().prerequisites("A2,A1\nA2,~A1"), "c.pre, line 3", "already has a prerequisite"),
        (base().prerequisites("A1,A2\nB1,A1=p"), "c.pre, line 3", "B1 can never open"),
        (base().prerequisites("B1,A2"), "c.pre, line 2", "cycle"),
        (base().rules("A1,A1 A2,p"), "c.cmp, line 2", "needs & or |"),
        (base().rules("A1,A1,won"), "c.cmp, line 2", "result is “won”"),
        (base().rules("A1,A1,p,B1"), "c.cmp, line 2", "Only a unit can be launched"),
    ] {
        folder.write("c.zip", set.zip());
        let said = folder.run(&["course", "import", "c.zip"]).expect(1).json()["error"]["message"].to_string();
        assert!(said.split("\\n").any(|line| line.contains(place) && line.contains(cause)), "{place}: {cause}: {said}");
    }
    assert!(items(&folder.json(&["course", "list"])).is_empty());
}

#[test]
fn a_missing_file_is_one_problem_and_all_others_are_reported_at_once() {
    let folder = Folder::new();
    for (set, count) in [(base().without("c.au"), 1), (base().prerequisites("A2,&").rules("A9,A1\nA1,A1,z"), 3)] {
        folder.write("c.zip", set.zip());
        let said = folder.run(&["course", "check", "c.zip"]).expect(1).json();
        assert_eq!(text(&said["error"]["message"]).matches(", line ").count(), count, "{said}");
    }
}

#[test]
fn what_a_launch_does_not_need_only_warns() {
    let folder = Folder::new();
    for (set, warning) in [
        (base().with("crs", "[Course]\nCourse_ID=1\nCourse_Title=T\nTotal_AUs=5"), "Total_AUs is 5, but there are 2"),
        (base().with("crs", "[Course]\nCourse_ID=1"), "has no Course_Title"),
        (base().max_normal("Max_Normal=2 ; two"), "Max_Normal is “2 ; two”"),
        (base().add("au", "A3,index.html"), "No block lists the unit A3"),
        (base().add("des", "J1,x,Start, then taxi"), "more fields than the header"),
        (base().add("des", "J1,x,Start\nJ2,X,Taxi"), "c.des, line 6"),
    ] {
        folder.write("c.zip", set.zip());
        let warnings = folder.json(&["course", "check", "c.zip"])["warnings"].to_string();
        assert!(warnings.contains(warning), "{warning}: {warnings}");
    }
}
