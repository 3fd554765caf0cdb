//! A third party's LRS, really running. `tests/run` installs it, and runs this test with the ignored ones.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use serde_json::json;

use super::upstream::{add_upstream, any_key};
use super::void_of;
use crate::cmi5::courses::{QUARTZ, lesson};
use crate::cmi5::player::Registration;
use crate::spine::fixtures::*;
use crate::support::{Folder, Request, Server, eventually};

#[test]
#[ignore = "needs Ralph in target/ralph, where tests/run installs it"]
fn ralph_takes_a_course_s_records_heals_after_a_loss_and_hands_them_to_another_box() {
    let (home, key, root) = (Folder::new(), any_key(), env!("CARGO_MANIFEST_DIR"));
    let mut command = Command::new(format!("{root}/target/ralph/bin/python"));
    command.arg(format!("{root}/tests/it/sync/run_ralph.py")).args([&key.key, &key.secret]).current_dir(home.path(""));
    let mut ralph = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let port = BufReader::new(ralph.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let url = format!("http://127.0.0.1:{port}/xAPI");
    eventually(|| Request::new("GET", format!("{url}/statements")).key(&key).try_send().is_ok());

    let [mut north, south] = [Server::start(), Server::start()];
    let halves = [&north, &south]
        .map(|site| Registration::new(site, &QUARTZ.install(site, "course", &[lesson("a"), lesson("b")]), "ada"));
    halves[0].play(0, &["completed"]);
    halves[1].play(1, &["completed"]);
    let moved = halves[0].on(&south);
    north.xapi("POST", "/statements").json(&void_of(&json!({"id": record(&north, 150)[0]}))).expect(200);
    north.kill();
    let sync = |options: &[&str]| {
        let report = &north.folder.json(&[&["sync"], options].concat())[0];
        json!([report["sent"], report["missing"], report["pending"], report["set_aside"]])
    };
    for _ in 0..2 {
        assert_eq!(add_upstream(&north.folder, "hq", &url, &key), "");
        assert_eq!([sync(&[]), sync(&["--verify"])], [json!([155, 0, 0, 0]), json!([0, 0, 0, 0])]);
        north.folder.json(&["upstream", "remove", "hq"]);
    }

    let stored =
        || Vec::from_iter(std::fs::read_to_string(home.path("fs_lrs.jsonl")).unwrap().lines().map(str::to_owned));
    add_upstream(&north.folder, "hq", &url, &key);
    sync(&[]);
    home.write("fs_lrs.jsonl", stored()[..140].join("\n") + "\n");
    assert_eq!((sync(&["--verify"]), stored().len()), (json!([15, 15, 0, 0]), 155));

    add_upstream(&south.folder, "hq", &url, &key);
    assert_eq!(south.folder.json(&["sync", "--pull"])[0]["pulled"], 4);
    moved.only("satisfied");
    drop(ralph.stdin.take());
    ralph.wait().unwrap();
}
