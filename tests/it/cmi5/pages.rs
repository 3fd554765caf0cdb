//! What the standard asks of the pages from which a learner launches.

use serde_json::json;

use super::courses::{OF_2013, QUARTZ, iri, lesson, unit, unit_of_2013, unit_with};
use super::player::{Registration, Session};
use crate::support::{Request, Server, text};

/// A learner's browser, without scripts.
struct Browser<'a> {
    registration: &'a Registration<'a>,
    cookie: String,
    csrf: String,
}

impl<'a> Browser<'a> {
    fn of(registration: &'a Registration) -> Self {
        let learner = registration.progress()["learner"].clone();
        let picked = Self::holding(registration, "").submit("/who", &[("learner", text(&learner))]).expect(303);
        Self::holding(registration, picked.header("Set-Cookie"))
    }

    /// With this cookie, or the one that a first page gives, and the token that goes with it.
    fn holding(registration: &'a Registration, cookie: &str) -> Self {
        let picker = registration.server.request("GET", "/who").header("Cookie", cookie).expect(200);
        let cookie = if cookie.is_empty() { picker.header("Set-Cookie") } else { cookie };
        let csrf = between(&picker.text(), r#"name="csrf" value=""#, '"');
        Self { registration, cookie: cookie.split(';').next().unwrap().to_owned(), csrf }
    }

    fn submit(&self, path: &str, fields: &[(&str, &str)]) -> Request {
        let request = self.registration.server.request("POST", path).header("Cookie", &self.cookie);
        request.form(&[fields, &[("csrf", &self.csrf)]].concat())
    }

    fn outline(&self, languages: &str) -> String {
        let request = self.registration.server.request("GET", &format!("/courses/{}", self.registration.course));
        request.header("Cookie", &self.cookie).header("Accept-Language", languages).expect(200).text()
    }

    fn press(&self, button: &str) -> Request {
        self.submit(&format!("/courses/{}/launch", self.registration.course), &[(button, "0")])
    }
}

fn between(page: &str, start: &str, end: char) -> String {
    page.split_once(start).unwrap_or_else(|| panic!("no {start} in {page}")).1.split(end).next().unwrap().to_owned()
}

/// 11.1; Sandstone structure 7.1.1.
#[test]
fn titles_are_in_the_learners_language_and_the_unit_is_told_of_it() {
    let server = Server::start();
    let titles = r#"<langstring lang="en-US">Knots</langstring><langstring lang="fr-FR">Nœuds</langstring>
        <langstring lang="es">Nudos</langstring>"#;
    let texts = format!("<title>{titles}</title><description>{titles}</description>");
    let registration = QUARTZ.enrol(&server, &[format!(r#"<au id="{}">{texts}<url>index.html</url></au>"#, iri("a"))]);
    let browser = Browser::of(&registration);
    let shown = |languages| {
        let page = browser.outline(languages);
        ["Knots", "Nœuds", "Nudos"].into_iter().filter(|title| page.contains(title)).collect::<Vec<_>>()
    };
    assert_eq!(shown("de, fr-BE;q=0.8, en;q=0.5"), ["Nœuds"]);
    assert_eq!(shown("ja"), ["Knots"]);

    browser.submit("/preferences", &[("languages", "es-MX, fr")]).expect(303);
    assert_eq!(shown("en"), ["Nudos"]);
    let preferences = registration.start(0).preferences("GET").expect(200).json();
    assert_eq!(preferences, json!({"languagePreference": "es-MX,fr", "audioPreference": "off"}));
}

/// 13.1.4.
#[test]
fn a_units_activity_type_is_shown_before_launch() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[unit("a", r#"activityType="https://types.example/simulation""#)]);
    assert!(Browser::of(&registration).outline("en").to_lowercase().contains(">simulation<"));
}

/// 8.1; 2013 6.1.
#[test]
fn a_unit_takes_over_the_window_unless_the_2013_draft_asks_for_a_new_one() {
    let server = Server::start();
    let existing = unit_of_2013("a", "Basic");
    let cases = [
        (QUARTZ, unit("a", r#"launchMethod="OwnWindow""#), false),
        (QUARTZ, unit("a", r#"launchMethod="AnyWindow""#), false),
        (OF_2013, existing.replace("ExistingWindow", "New Window"), true),
        (OF_2013, existing, false),
    ];
    for (dialect, unit, is_new_window) in cases {
        let registration = dialect.enrol(&server, &[unit]);
        let browser = Browser::of(&registration);
        assert_eq!(browser.outline("en").contains(r#"formtarget="_blank""#), is_new_window);
        let entry = browser.press("unit").expect(303);
        assert_eq!(Request::new("GET", entry.header("Location")).expect(200).text(), "first");
    }
}

/// 13.1.4.
#[test]
fn a_unit_with_an_apps_own_scheme_opens_by_a_link() {
    let server = Server::start();
    let registration =
        QUARTZ.enrol(&server, &[unit_with("a", r#"moveOn="Completed""#, "<url>simulator://engine</url>")]);
    let page = Browser::of(&registration).press("unit").expect(200).text();
    let url = format!("simulator:{}", between(&page, r#"href="simulator:"#, '"').replace("&amp;", "&"));
    let session = Session::at(&url, "", QUARTZ).connect();
    ["initialized", "completed"].into_iter().for_each(|verb| session.say(verb));
    assert!(registration.is_satisfied());
}

#[test]
fn a_unit_whose_address_is_not_ascii_is_entered_by_an_escaped_one() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[unit_with("a", "", "<url>index.html?leçon=1#début</url>")]);
    let entry = Browser::of(&registration).press("unit").expect(303);
    let url = entry.header("Location");
    assert!(url.contains("/index.html?le%C3%A7on=1&endpoint=") && url.ends_with("#d%C3%A9but"), "{url}");
}

/// 10.2.2 and 10.2.6.
#[test]
fn a_finished_unit_can_be_reviewed_and_returns_to_its_course() {
    let server = Server::start();
    let registration = QUARTZ.enrol(&server, &[lesson("a")]);
    let browser = Browser::of(&registration);
    assert!(!browser.outline("en").contains(r#"name="review""#));
    registration.play(0, &["completed"]);
    assert!(browser.outline("en").contains(r#"name="review""#));
    let session = Session::at(browser.press("review").expect(303).header("Location"), "", QUARTZ).connect();
    assert_eq!(session.data["launchMode"], "Review");
    Request::new("GET", text(&session.data["returnURL"])).header("Cookie", &browser.cookie).expect(200);
}
