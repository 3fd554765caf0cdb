//! Lists of learners, however they were saved.

use rust_xlsxwriter::{Format, Workbook};
use serde_json::Value;

use super::{get, lines, roster};
use crate::spine::fixtures::assert_mentions;
use crate::support::{Folder, Server, items, zip};

const PLAIN: &str = "id,name\n007,José Núñez\n0042,Chloé Lefèvre\n";
const BOTH: &str = "007|José Núñez; 0042|Chloé Lefèvre";

#[track_caller]
fn preview(server: &Server, file: impl AsRef<[u8]>) -> Value {
    roster(server, file).query("dry_run", true).expect(200).json()
}

fn counts(result: &Value) -> [u64; 3] {
    ["added", "updated", "unchanged"].map(|name| result[name].as_u64().unwrap())
}

#[test]
fn every_layout_gives_the_same_learners() {
    let server = Server::start();
    for file in [
        PLAIN,
        "\u{feff}ID;Name\r\n007;José Núñez\r\n0042;Chloé Lefèvre",
        "Full name\tStudent ID\rJosé Núñez\t007\rChloé Lefèvre\t0042\r",
        "learner_id|NAME\n007|José Núñez\n0042|Chloé Lefèvre",
        "id,name\n--,----\n007,José Núñez\n0042,Chloé Lefèvre",
        "sep=;\nid;name\n007;José Núñez\n0042;Chloé Lefèvre",
        "Intake of March, 2027\n\nId;Name\n;\n007;José Núñez\n\n0042;Chloé Lefèvre\n;\n",
        "Class,Morning\nId,Name,Notes\n007,José Núñez,\"late,\nagain\"\n0042,Chloé Lefèvre,",
        "Surname,First Name,Employee No.\nNúñez,José,007\nLefèvre,Chloé,0042",
        "Matricule;Nom;Prénom\n007;Núñez;José\n0042;Lefèvre;Chloé",
        "Código;Nombre;Apellidos\n007;José;Núñez\n0042;Chloé;Lefèvre",
        "المعرف,الاسم\n\u{200f}007,José Núñez\n0042\u{200b},Chloé Lefèvre",
        "#,Email,Id,Name\n1,j@example.org,007,José Núñez\n2,c@example.org,0042,Chloé Lefèvre",
        "id,name\n=\"007\",  Jose\u{301}\u{a0}Núñez \n'0042,\"Chloé Lefèvre\"",
        "id,name\n007,José Núñez\nid,name\n0042,Chloé Lefèvre\n007,José Núñez",
        "id,name\n007,\"José Núñez\n0042,Chloé Lefèvre\n",
    ] {
        let result = preview(&server, file);
        assert_eq!(lines(&result["learners"], "id name"), BOTH, "{file}");
        assert_eq!([items(&result["problems"]).len(), items(&result["warnings"]).len()], [0, 0], "{file}: {result}");
    }
    assert_eq!(lines(&get(&server, "/learners"), "id"), "", "a preview changed something");
}

#[test]
fn every_encoding_is_read_and_a_guess_is_owned_up_to() {
    let server = Server::start();
    let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
    let arabic = "id,name\n1,أمينة عبد الرحمن\n2,محمد إبراهيم الحسن\n";
    for (file, learners, warning) in [
        (wide(&format!("\u{feff}{PLAIN}"), u16::to_le_bytes), BOTH, None),
        (wide(PLAIN, u16::to_be_bytes), BOTH, None),
        (encoding_rs::WINDOWS_1252.encode(PLAIN).0.to_vec(), BOTH, Some("windows-1252")),
        (encoding_rs::WINDOWS_1256.encode(arabic).0.to_vec(), "1|أمينة عبد الرحمن; 2|محمد إبراهيم الحسن", Some("1256")),
        ([PLAIN.as_bytes(), b"9,Zo\xeb"].concat(), &format!("{BOTH}; 9|Zo\u{fffd}"), Some("UTF-8")),
    ] {
        let result = preview(&server, file);
        assert_eq!(lines(&result["learners"], "id name"), learners);
        assert_eq!(items(&result["warnings"]).len(), usize::from(warning.is_some()), "{result}");
        assert_mentions(&result["warnings"], warning.as_slice());
    }
}

#[test]
fn a_workbook_s_ids_are_read_as_they_are_shown() {
    let mut book = Workbook::new();
    book.add_worksheet();
    let sheet = book.add_worksheet();
    sheet.write(0, 1, "Intake of March").unwrap().write_row(2, 1, ["Name", "Id"]).unwrap();
    sheet.write_row(3, 1, ["José Núñez", "007", "a note under no heading"]).unwrap();
    sheet.write(5, 1, "Chloé Lefèvre").unwrap();
    sheet.write_with_format(5, 2, 42, &Format::new().set_num_format("0000")).unwrap();
    sheet.write(6, 1, "Mei Lin").unwrap().write(6, 2, 123_456_789_012.0).unwrap().write(7, 2, 9).unwrap();
    let result = preview(&Server::start(), book.save_to_buffer().unwrap());
    assert_eq!(lines(&result["learners"], "id name"), format!("{BOTH}; 123456789012|Mei Lin"));
    assert_eq!(lines(&result["problems"], "row"), "8");
}

#[test]
fn a_list_needs_no_ids() {
    let server = Server::start();
    for file in ["Ada\nMei", "Name\nAda\nMei", "No.,Name\n1,Ada\n2,Mei", "Name,Phone\nAda,0712\nMei,0713"] {
        let result = roster(&server, file).expect(200).json();
        assert_eq!(lines(&result["learners"], "name"), "Ada; Mei", "{file}");
        assert_eq!(lines(&get(&server, "/learners"), "name"), "Ada; Mei", "{file}");
    }
}

#[test]
fn an_ambiguous_file_is_refused_until_its_columns_are_named() {
    let server = Server::start();
    for (file, columns) in [
        ("007,José Núñez\n0042,Chloé Lefèvre", "id,name"),
        ("007,José Núñez,Student\n0042,Chloé Lefèvre,Student", "id,name,skip"),
        ("007,José Núñez,Cook\n0042,Chloé Lefèvre,Trainee", "id,name,skip"),
        ("Pers.-Nr.,Name\n007,José Núñez\n0042,Chloé Lefèvre", "id,name"),
        ("Id,Name,Name\n007,José,Núñez\n0042,Chloé,Lefèvre", "id,first,last"),
        ("Orodha\nNambari,Jina\n007,José Núñez\n0042,Chloé Lefèvre", "header,id,name"),
    ] {
        assert_mentions(roster(&server, file).expect(400).text(), &["--columns"]);
        let result = roster(&server, file).query("columns", columns).query("dry_run", true).expect(200).json();
        assert_eq!(lines(&result["learners"], "id name"), BOTH, "{file}");
    }
    for columns in ["id", "name,name", "id,nickname"] {
        roster(&server, PLAIN).query("columns", columns).expect(400);
    }
    assert_eq!(lines(&get(&server, "/learners"), "id"), "");
}

#[test]
fn a_bad_row_gets_its_number_and_cause_and_the_rest_go_in() {
    let server = Server::start();
    let long = format!("8,{}", "a".repeat(1000));
    for (row, cause) in [
        ("8,", "name is empty"),
        (",Mei", "no id"),
        ("1,Mei", "row 3"),
        ("1.2E+11,Mei", "rounded"),
        ("8,Lin, Mei", "more cells"),
        (&long, "name"),
    ] {
        let file = format!("Intake\r\nid,name\r\n1,\"Ada\r\nKing\"\r\n\r\n{row}\r\n2,Olu\r\n");
        let result = roster(&server, file).expect(200).json();
        assert_eq!(lines(&result["problems"], "row"), "5", "{row}");
        assert_mentions(&result["problems"], &[cause]);
        assert_eq!(lines(&get(&server, "/learners"), "id name"), "1|Ada King; 2|Olu");
    }
}

#[test]
fn what_is_no_roster_is_refused_with_a_remedy() {
    let server = Server::start();
    let (archive, old_workbook) = (zip(&[("a.txt", "a")]), b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0\0\0\x3e");
    for (file, remedy) in [(&b" \n,,\n"[..], "Choose a file"), (&archive, "Save it"), (old_workbook, "save it")] {
        assert_mentions(roster(&server, file).expect(400).text(), &[remedy]);
    }
}

#[test]
fn importing_again_updates_and_never_duplicates() {
    let folder = Folder::new();
    for (file, flags, expected, total) in [
        (PLAIN, &["--dry-run"][..], [2, 0, 0], 0),
        (PLAIN, &[], [2, 0, 0], 2),
        (PLAIN, &[], [0, 0, 2], 2),
        (PLAIN, &["--class", "Morning"], [0, 2, 0], 2),
        (PLAIN, &["--class", "MORNING"], [0, 0, 2], 2),
        ("id,name\n7,José Núñez\n42,Chloé Lefèvre", &[], [0, 0, 2], 2),
        ("name\nJosé Núñez", &[], [0, 0, 1], 2),
        ("id,name\n007,José Ruiz\n42,Mei Lin", &[], [1, 1, 0], 3),
    ] {
        folder.write("list.csv", file);
        let result = folder.json(&[&["roster", "import", "list.csv"], flags].concat());
        assert_eq!(counts(&result), expected, "{file} {flags:?}");
        assert_eq!(folder.json(&["status"])["learners"], total, "{file} {flags:?}");
    }
    assert_mentions(folder.run(&["roster", "import", "absent.csv"]).expect(1).stdout, &["absent.csv"]);
}

#[test]
fn ids_that_look_like_addresses_get_a_warning() {
    let folder = Folder::new();
    folder.write("list.csv", "E-mail,Name\nada@example.org,Ada");
    let output = folder.run(&["roster", "import", "list.csv"]).expect(0);
    assert_eq!(lines(&output.json()["learners"], "id"), "ada@example.org");
    assert_mentions(output.stderr, &["mail"]);
}
