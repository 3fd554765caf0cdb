//! The learner's preferences (11).

use serde_json::{Value, json};

use super::courses::{OF_2015, QUARTZ, SANDSTONE, lesson};
use super::player::Session;
use crate::support::{Request, Server};

/// A write over whatever is there.
pub fn saving(session: &Session, method: &str, preferences: &Value) -> Request {
    let (present, request) = (session.preferences("GET").send(), session.preferences(method).json(preferences));
    match present.status {
        200 => request.header("If-Match", present.header("ETag")),
        _ => request.header("If-None-Match", "*"),
    }
}

/// The older generations spell the document's name differently (2015 11).
#[test]
fn preferences_follow_the_learner_into_every_course_and_generation() {
    let server = Server::start();
    let sessions = [QUARTZ, SANDSTONE, OF_2015].map(|dialect| dialect.enrol(&server, &[lesson("a")]).start(0));
    for (writer, languages) in sessions.iter().zip(["fr-BE,en", "ar", "es-419"]) {
        let preferences = json!({"languagePreference": languages, "audioPreference": "off"});
        saving(writer, "PUT", &preferences).expect(204);
        for reader in &sessions {
            assert_eq!(reader.preferences("GET").expect(200).json(), preferences);
        }
    }
}

#[test]
fn malformed_preferences_are_forbidden_and_change_nothing() {
    let server = Server::start();
    let session = QUARTZ.enrol(&server, &[lesson("a")]).start(0);
    let good = json!({"languagePreference": "en", "audioPreference": "on"});
    saving(&session, "PUT", &good).expect(204);
    let malformed = [
        json!({"languagePreference": "en"}),
        json!({"audioPreference": "on"}),
        json!({"languagePreference": "", "audioPreference": "on"}),
        json!({"languagePreference": "en fr", "audioPreference": "on"}),
        json!({"languagePreference": ["en"], "audioPreference": "on"}),
        json!({"languagePreference": "en", "audioPreference": "loud"}),
        json!("en"),
    ];
    for preferences in malformed {
        session.preferences("PUT").json(&preferences).expect(403);
    }
    session.preferences("PUT").body("text/plain", good.to_string()).expect(403);
    saving(&session, "POST", &json!({"audioPreference": "loud"})).expect(403);
    assert_eq!(session.preferences("GET").expect(200).json(), good);
}

#[test]
fn one_preference_can_be_merged_into_the_others() {
    let server = Server::start();
    let session = QUARTZ.enrol(&server, &[lesson("a")]).start(0);
    saving(&session, "PUT", &json!({"languagePreference": "en", "audioPreference": "on"})).expect(204);
    saving(&session, "POST", &json!({"audioPreference": "off"})).expect(204);
    let merged = session.preferences("GET").expect(200).json();
    assert_eq!(merged, json!({"languagePreference": "en", "audioPreference": "off"}));
}
