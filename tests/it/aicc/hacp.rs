//! The HTTP binding (6).

use super::unit::Set;
use crate::support::{Request, Server, text};

fn error_of(request: &Request) -> String {
    request.expect(200).text().lines().take(2).collect::<Vec<_>>().join(" ")
}

/// 6.3.1.
#[test]
fn the_launch_url_has_the_session_the_address_and_then_the_units_own_parameters() {
    let server = Server::start();
    let units = "system_id,file_name,web_launch\nA1,index.html?x=1#top,a=b%20c&d=e\nA2,https://units.example/a,";
    let student = Set::new("root,A1,A2").with("au", units).enrol(&server);
    let [local, remote] = ["A1", "A2"].map(|id| student.launch(id));
    let hacp = format!("{}/hacp", server.content_url).replace(':', "%3A").replace('/', "%2F");
    let address = text(&local.launch["unit_url"]);
    assert!(address.contains(&format!("/index.html?x=1&aicc_sid={}&aicc_url={hacp}&", local.sid)), "{address}");
    assert!(address.ends_with("&a=b%20c&d=e#top"), "{address}");
    assert_eq!(remote.launch["unit_url"], format!("https://units.example/a?aicc_sid={}&aicc_url={hacp}", remote.sid));
    assert_ne!(local.sid, remote.sid);
    assert!(text(&local.launch["url"]).starts_with(&format!("{}/player/", server.content_url)));
}

/// 6.4.1 to 6.4.3.
#[test]
fn requests_are_forms_in_any_case_and_order_and_answers_are_plain_text() {
    let server = Server::start();
    let unit = Set::new("root,A1").enrol(&server).launch("A1");
    let post =
        |body: String| Request::new("POST", &unit.url).body("application/x-www-form-urlencoded", body).expect(200);
    for (sent, read) in [("a+b%2Bc%2541", "a b+c%41"), ("%C3%A9", "é"), ("caf%E9", "café"), ("%E9%u0639", "éع")] {
        let put =
            post(format!("AICC_Data=%5Bcore%5D%0Alesson_location%3D{sent}&Session%5FID={}&COMMAND=putPARAM", unit.sid));
        assert_eq!(put.text(), "error=0\r\nerror_text=Successful\r\nversion=4.0\r\n");
        unit.get().has(&format!("Lesson_Location={read}"));
    }
    let got = post(format!("command=GETPARAM&version=2%2E0&session_id={}&aicc_data=ignored", unit.sid));
    assert!(got.text().starts_with("error=0\r\nerror_text=Successful\r\nversion=4.0\r\naicc_data=[Core]\r\n"));
    let headers = ["Content-Type", "Cache-Control", "Access-Control-Allow-Origin"].map(|name| got.header(name));
    assert_eq!(headers, ["text/plain; charset=utf-8", "no-store", "*"]);
    Request::new("GET", &unit.url).queries(&[("command", "getparam"), ("session_id", &unit.sid)]).expect(405);
}

/// 3.4.15, 6.4.8.
#[test]
fn the_session_the_password_and_the_command_are_checked_in_turn_and_a_refusal_changes_nothing() {
    let server = Server::start();
    let student = Set::single("au_password", "Open sesame").enrol(&server);
    let unit = student.launch("A1");
    let sending = |command, password| {
        error_of(&unit.request(command, &[("AU_Password", password), ("aicc_data", "[Core]\r\nLesson_Status=p")]))
    };
    let stranger = Request::new("POST", &unit.url).form(&[("command", "Dance"), ("session_id", "unknown")]);
    assert_eq!(error_of(&stranger), "error=3 error_text=Invalid Session ID");
    assert_eq!(error_of(&unit.request("GetParam", &[])), "error=2 error_text=Invalid AU-Password");
    for command in ["PutParam", "ExitAU", "Dance"] {
        assert_eq!(sending(command, "open sesame"), "error=2 error_text=Invalid AU-Password");
    }
    assert_eq!(sending("Dance", "Open sesame"), "error=1 error_text=Invalid Command");
    assert_eq!(student.verbs(), "launched");

    assert_eq!(sending("ExitAU", "Open sesame"), "error=0 error_text=Successful");
    for command in ["GetParam", "PutParam", "ExitAU"] {
        assert_eq!(sending(command, "Open sesame"), "error=3 error_text=Invalid Session ID");
    }
    assert_eq!(student.status("A1"), "incomplete");
}

/// 6.4.4, 6.4.5.
#[test]
fn only_the_last_report_is_judged_and_only_bookmarks_change_in_mid_session() {
    let server = Server::start();
    let student = Set::single("mastery_score", "80").enrol(&server);
    let unit = student.launch("A1");
    unit.put("Lesson_Status=p,s\nScore=90\nTime=00:05:00\nLesson_Location=2\n[Core_Lesson]\nstate");
    let given = unit.get();
    given.has("Lesson_Location=2\nLesson_Status=not attempted,ab-initio\nScore=\nTime=00:00:00");
    assert_eq!(given.group("Core_Lesson"), "state");
    unit.finish("Lesson_Status=i\nTime=00:06:00");
    assert_eq!(student.verbs(), "launched initialized attempted terminated");
    student.launch("A1").get().has("Lesson_Location=2\nLesson_Status=incomplete\nScore=\nTime=00:06:00\nstate");
}

/// 2.8, 6.4.6.
#[test]
fn the_optional_messages_add_up_without_their_duplicates() {
    let server = Server::start();
    let student = Set::new("root,A1").objectives(&["J1", "J2"], "A1,J1,J2").enrol(&server);
    let unit = student.launch("A1");
    for (command, header, first, second) in [
        ("PutComments", "course_id,location,comment\n", "c,p1,Too fast", "c,p2,\"Clear, thanks\""),
        ("PutInteractions", "Interaction_ID,student_response\n", "q1,a", "q1,b"),
        ("PutPath", "element_location,status\n", "p1,P", "p2,I"),
        ("PutPerformance", "", "roll=3", "roll=4"),
    ] {
        [first, second, first].iter().for_each(|row| drop(unit.send(command, &format!("{header}{row}"))));
    }
    unit.send("PutObjectives", "objective_id,score,status\ndev-J1,10,f");
    unit.put("[Objectives_Status]\nJ_ID.1=dev-J1\nJ_Status.1=p\nJ_ID.2=dev-J2\nJ_Status.2=p");
    unit.send("PutObjectives", "objective_id,score,status\ndev-J2,,f");
    unit.send("ExitAU", "");
    assert_eq!(["commented", "responded", "experienced", "interacted"].map(|verb| student.all(verb).len()), [2; 4]);
    assert_eq!([student.status("J1"), student.status("J2")], ["passed", "failed"]);
}

#[test]
fn a_session_id_is_no_key_to_the_lrs() {
    let server = Server::start();
    let unit = Set::new("root,A1").enrol(&server).launch("A1");
    server.xapi("GET", "/statements").header("Authorization", format!("Basic {}", unit.sid)).expect(401);
}
