//! Reports: what they count, and how they reach a spreadsheet.

use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};
use serde_json::{Value, json};

use super::{enrol, get, lines, post, roster, waive};
use crate::spine::fixtures::{REMOTE, launch, one_unit, upload};
use crate::support::{Server, items};

const CMI5: &str = "https://w3id.org/xapi/cmi5/context";

/// Ada, Mei and Zoë are in a class that is assigned the course. Olu is not.
fn school() -> (Server, Value) {
    let server = Server::start();
    roster(&server, "id,name,class\n007,Ada,Morning\n2,Mei,Morning\n3,Zoë,Morning\n4,Olu,").expect(200);
    let course = upload(&server, one_unit(REMOTE));
    post(&server, "/assignments", json!({"course": course["id"], "class": get(&server, "/classes")[0]["id"]}));
    (server, course)
}

/// Launches the unit, and stores a statement for each of `said`, whose `verb` is a bare word.
fn take(server: &Server, course: &Value, learner: &str, said: &[Value]) {
    let registration = enrol(server, course, learner);
    let session = launch(server, &registration, 0)["session"].take();
    let launched = server.statements(&[("registration", registration["id"].as_str().unwrap())]).remove(0);
    for fields in said {
        let mut statement = json!({
            "actor": launched["actor"],
            "object": launched["object"],
            "context": {
                "registration": registration["id"],
                "contextActivities": {"category": [{"id": format!("{CMI5}/categories/cmi5")}]},
                "extensions": {format!("{CMI5}/extensions/sessionid"): session},
            },
        });
        statement.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
        statement["verb"] =
            json!({"id": format!("http://adlnet.gov/expapi/verbs/{}", fields["verb"].as_str().unwrap())});
        server.xapi("POST", "/statements").json(&statement).expect(200);
    }
}

fn answer(response: &str, day: &str) -> Value {
    let choices =
        [("a", "Airway"), ("b", "Breathing")].map(|(id, text)| json!({"id": id, "description": {"en": text}}));
    let definition = json!({"description": {"en": "What first?"}, "interactionType": "choice", "choices": choices});
    json!({
        "verb": "answered",
        "timestamp": format!("{day}T12:00:00Z"),
        "object": {"id": "https://example.org/question", "definition": definition},
        "result": {"response": response, "success": response == "a"},
    })
}

#[test]
fn progress_gives_completion_score_and_time_for_each_selection() {
    let (server, course) = school();
    let passed = json!({"verb": "passed", "result": {"success": true, "score": {"scaled": 0.875}}});
    let ended = json!({"verb": "terminated", "result": {"duration": "PT1M30S"}});
    take(&server, &course, "007", &[json!({"verb": "completed"}), passed, ended]);
    take(&server, &course, "2", &[]);
    waive(&server, &enrol(&server, &course, "4"));
    assert_eq!(
        lines(
            &get(&server, "/reports/progress"),
            "learner_id classes attempt satisfied units_done score_percent minutes"
        ),
        "007|Morning|1|yes|1|87.5|1.5; 2|Morning|1|no|0|null|0.0; 4||1|yes|1|null|0.0; 3|Morning|null|no|0|null|0.0"
    );
    for (name, value, expected) in [
        ("course", "First aid", "Ada; Mei; Olu; Zoë"),
        ("class", "morning", "Ada; Mei; Zoë"),
        ("learner", "3", "Zoë"),
        ("from", "2020-01-01", "Ada; Mei; Olu"),
        ("from", "2999-01-01", ""),
        ("to", "2020-01-01", ""),
    ] {
        let rows = server.api("GET", "/reports/progress").query(name, value).expect(200).json();
        assert_eq!(lines(&rows, "name"), expected, "{name} {value}");
        assert_eq!(server.folder.json(&["report", "progress", &format!("--{name}"), value]), rows);
    }
    for (query, status) in [("course=x", 404), ("class=x", 404), ("learner=x", 404), ("to=x", 400), ("format=x", 400)] {
        server.api("GET", &format!("/reports/progress?{query}")).expect(status);
    }
}

#[test]
fn each_attempt_s_last_answer_within_the_dates_counts() {
    let (server, course) = school();
    let comment = json!({"verb": "commented", "timestamp": "2024-03-10T12:00:00Z", "result": {"response": "Too fast"}});
    take(&server, &course, "007", &[answer("b", "2024-03-10"), answer("a", "2024-03-20"), comment]);
    take(&server, &course, "2", &[answer("b[,]a", "2024-03-10")]);
    take(&server, &course, "4", &[answer("a[,]b", "2024-03-10")]);
    for (query, responses, comments) in [
        ("", "Airway, Breathing|no|2; Airway|yes|1", 1),
        ("?learner=007&to=2024-03-15", "Breathing|no|1", 1),
        ("?from=2024-03-15", "Airway|yes|1", 0),
    ] {
        assert_eq!(lines(&get(&server, &format!("/reports/questions{query}")), "response correct count"), responses);
        assert_eq!(items(&get(&server, &format!("/reports/comments{query}"))).len(), comments, "{query}");
    }
    assert_eq!(lines(&get(&server, "/reports/questions?learner=2"), "course question"), "First aid|What first?");
    assert_eq!(
        lines(&get(&server, "/reports/comments"), "learner_id name course comment"),
        "007|Ada|First aid|Too fast"
    );
}

#[test]
fn a_merged_duplicate_s_work_counts_for_the_learner_who_is_kept() {
    let (server, course) = school();
    take(&server, &course, "007", &[]);
    take(&server, &course, "4", &[answer("a", "2024-03-10"), json!({"verb": "completed"})]);
    let learners = get(&server, "/learners");
    let mut kept = learners[0]["actor"].clone();
    kept["objectType"] = "Agent".into();
    let joined = json!({
        "actor": learners[2]["actor"],
        "verb": {"id": "https://kitbag.invalid/xapi/verbs/joined"},
        "object": kept,
        "context": {"extensions": {"https://kitbag.invalid/xapi/origin": {"box": get(&server, "/status")["box"]}}},
    });
    server.xapi("POST", "/statements").json(&joined).expect(200);
    for query in ["", "?class=Morning"] {
        let progress = get(&server, &format!("/reports/progress{query}"));
        assert_eq!(lines(&progress, "name satisfied"), "Ada|yes; Mei|no; Zoë|no", "{query}");
        assert_eq!(lines(&get(&server, &format!("/reports/questions{query}")), "response count"), "Airway|1");
    }
}

#[test]
fn the_command_and_the_api_write_the_same_csv_for_excel() {
    let (server, _) = school();
    let response = server.api("GET", "/reports/progress?format=csv&learner=3").expect(200);
    let expected = "\u{feff}learner_id,name,classes,course,attempt,status,satisfied,units_done,units,score_percent,\
        minutes,objectives_met,objectives,last_active,due\r\n3,Zoë,Morning,First aid,,not attempted,no,0,1,,0.0,0,0,,\r\n";
    assert_eq!((response.header("content-type"), response.text().as_str()), ("text/csv; charset=utf-8", expected));
    let command = ["report", "progress", "--learner", "3"];
    assert_eq!(server.folder.command(&command).output().unwrap().stdout, response.bytes);
    assert_eq!(server.folder.json(&[&command[..], &["--out", "out.csv"]].concat())["rows"], 1);
    assert_eq!(std::fs::read(server.folder.path("out.csv")).unwrap(), response.bytes);
    server.folder.run(&["report", "progress", "--out", "absent/out.csv"]).expect(1);
}

#[test]
fn users_text_is_never_a_formula() {
    let (server, course) = school();
    let table = [
        ("=1+1", "'=1+1"),
        ("+1", "'+1"),
        ("-1", "'-1"),
        ("@SUM(A1)", "'@SUM(A1)"),
        ("\t=1", "\t'=1"),
        ("a;=1", "a;'=1"),
        ("a\n=1", "a\n'=1"),
        ("a, \"b\" = c", "a, \"b\" = c"),
    ];
    let comment = |(at, (typed, _)): (usize, &(&str, &str))| json!({"verb": "commented", "timestamp": format!("2024-03-{}T12:00:00Z", 30 - at), "result": {"response": typed}});
    take(&server, &course, "007", &Vec::from_iter(table.iter().enumerate().map(comment)));
    let file = server.api("GET", "/reports/comments?format=csv").expect(200).bytes;
    let cells = csv::Reader::from_reader(&file[..]).into_records().map(|record| record.unwrap()[4].to_owned());
    assert_eq!(Vec::from_iter(cells), table.map(|(_, guarded)| guarded));

    let mut book =
        Xlsx::new(Cursor::new(server.api("GET", "/reports/comments?format=xlsx").expect(200).bytes)).unwrap();
    assert!(book.worksheet_formula("Sheet1").unwrap().is_empty());
    let cells = Vec::from_iter(book.worksheet_range("Sheet1").unwrap().rows().skip(1).map(|row| row[4].clone()));
    assert_eq!(cells, table.map(|(typed, _)| Data::String(typed.into())));
}

#[test]
fn a_workbook_holds_ids_as_text_and_figures_as_numbers() {
    let (server, _) = school();
    server.folder.json(&["report", "progress", "--out", "out.xlsx"]);
    let mut book: Xlsx<_> = calamine::open_workbook(server.folder.path("out.xlsx")).unwrap();
    let cells = book.worksheet_range("Sheet1").unwrap();
    assert_eq!([&cells[(1, 0)], &cells[(1, 8)]], [&Data::String("007".into()), &Data::Float(1.0)]);
    assert_eq!(cells.height(), 4);
}
