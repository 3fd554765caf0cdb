//! Packages as they really come: Tin Can, plain material, odd zips, and what an import must survive.

mod attachments;
mod material;
mod offline;
mod packing;
mod safety;
mod tincan_package;
mod tincan_session;

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::spine::fixtures::*;
use crate::support::{Folder, Request, Server, eventually, items, new_id, text, zip};

const ID: &str = "https://example.org/knots";

fn tincan(id: &str, title: &str, url: &str) -> String {
    format!(
        r#"<tincan xmlns="http://projecttincan.com/tincan.xsd"><activities>
<activity id="{id}" type="http://adlnet.gov/expapi/activities/course">
<name lang="en">{title}</name><launch lang="en">{url}</launch></activity>
<activity id="{id}/quiz"><name>Quiz</name></activity>
</activities></tincan>"#
    )
}

fn tincan_zip(descriptor: impl AsRef<[u8]>) -> Vec<u8> {
    zip(&[("tincan.xml", descriptor.as_ref()), ("index.html", b"the lesson")])
}

/// What `course check` says of a file.
#[track_caller]
fn check(folder: &Folder, bytes: impl AsRef<[u8]>) -> Value {
    folder.write("package", bytes);
    folder.json(&["course", "check", "package"])
}

/// A launched Tin Can unit.
struct Unit<'a> {
    server: &'a Server,
    registration: Value,
    launch: Value,
    parameters: BTreeMap<String, String>,
}

impl<'a> Unit<'a> {
    fn of_new_course(server: &'a Server, id: &str) -> Self {
        Self::of_new_learner(server, &upload(server, tincan_zip(tincan(id, "Knots", "index.html"))))
    }

    fn of_new_learner(server: &'a Server, course: &Value) -> Self {
        Self::launch(server, &register(server, course))
    }

    fn launch(server: &'a Server, registration: &Value) -> Self {
        let launch = launch(server, registration, 0);
        let parameters = url::Url::parse(text(&launch["url"])).unwrap().query_pairs().into_owned().collect();
        Self { server, registration: registration.clone(), launch, parameters }
    }

    fn bare(&self, method: &str, path: &str) -> Request {
        Request::new(method, format!("{}{path}", self.parameters["endpoint"]))
    }

    fn request(&self, method: &str, path: &str) -> Request {
        self.bare(method, path).version("1.0.1").header("Authorization", &self.parameters["auth"])
    }

    fn state(&self, method: &str) -> Request {
        let request = self.request(method, "activities/state").query("stateId", "bookmark");
        request.query("activityId", &self.parameters["activity_id"]).query("agent", &self.parameters["actor"])
    }

    fn statement(&self, verb: &str, result: Value) -> Value {
        json!({
            "actor": serde_json::from_str::<Value>(&self.parameters["actor"]).unwrap(),
            "verb": {"id": format!("http://adlnet.gov/expapi/verbs/{verb}")},
            "object": {"id": self.parameters["activity_id"]},
            "result": result,
        })
    }

    /// Returns the statement as it was stored.
    #[track_caller]
    fn send(&self, statement: &Value) -> Value {
        self.stored(&self.request("POST", "statements").json(statement).expect(200).json()[0])
    }

    #[track_caller]
    fn stored(&self, id: &Value) -> Value {
        self.server.xapi("GET", "/statements").query("statementId", text(id)).expect(200).json()
    }

    #[track_caller]
    fn progress(&self) -> Value {
        let path = format!("/registrations/{}", text(&self.registration["id"]));
        self.server.api("GET", &path).expect(200).json()["items"][0].clone()
    }
}
