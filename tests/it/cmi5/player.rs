//! A learner's registration, and a unit that behaves as the standard asks.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::courses::{Dialect, OF_2013, QUARTZ, extension};
use crate::support::{Request, Server, items, new_id, text};

pub fn actor(name: &str) -> Value {
    json!({"objectType": "Agent", "account": {"homePage": "https://school.example", "name": name}})
}

pub struct Registration<'a> {
    pub server: &'a Server,
    pub id: String,
    pub course: String,
}

impl Dialect {
    /// Imports a course of `members`, and enrols Ada in it.
    #[track_caller]
    pub fn enrol<'a>(&self, server: &'a Server, members: &[String]) -> Registration<'a> {
        Registration::new(server, &self.install(server, &new_id(), members), "ada")
    }
}

impl<'a> Registration<'a> {
    #[track_caller]
    pub fn new(server: &'a Server, course: &str, learner: &str) -> Self {
        Self::create(server, &json!({"course": course, "actor": actor(learner)}))
    }

    #[track_caller]
    pub fn retake(server: &'a Server, course: &str, learner: &str) -> Self {
        Self::create(server, &json!({"id": new_id(), "course": course, "actor": actor(learner)}))
    }

    #[track_caller]
    fn create(server: &'a Server, body: &Value) -> Self {
        let created = server.api("POST", "/registrations").json(body).expect(201).json();
        Self { server, id: text(&created["id"]).into(), course: text(&created["course"]).into() }
    }

    /// The same registration, as another box knows it.
    pub fn on<'b>(&self, server: &'b Server) -> Registration<'b> {
        Registration { server, id: self.id.clone(), course: self.course.clone() }
    }

    pub fn launching(&self, body: &Value) -> Request {
        self.server.api("POST", &format!("/registrations/{}/launches", self.id)).json(body)
    }

    /// A session whose unit has done nothing yet.
    #[track_caller]
    pub fn launch(&self, unit: usize) -> Session {
        self.launch_in(unit, "Normal")
    }

    #[track_caller]
    pub fn launch_in(&self, unit: usize, mode: &str) -> Session {
        let course = self.server.api("GET", &format!("/courses/{}", self.course)).expect(200).json();
        let launch = self.launching(&json!({"unit": unit, "mode": mode})).expect(201).json();
        Session::at(text(&launch["unit_url"]), text(&launch["session"]), Dialect::of(text(&course["standard"])))
    }

    /// A session whose unit is initialized.
    #[track_caller]
    pub fn start(&self, unit: usize) -> Session {
        let session = self.launch(unit).connect();
        session.say("initialized");
        session
    }

    /// A whole session, with `verbs` between initialized and terminated.
    #[track_caller]
    pub fn play(&self, unit: usize, verbs: &[&str]) -> Session {
        let session = self.start(unit);
        verbs.iter().chain(&["terminated"]).for_each(|verb| session.say(verb));
        session
    }

    pub fn waiving(&self, unit: usize, reason: &str) -> Request {
        let path = format!("/registrations/{}/waivers", self.id);
        self.server.api("POST", &path).json(&json!({"unit": unit, "reason": reason}))
    }

    /// Changes the course's settings.
    #[track_caller]
    pub fn set(&self, setting: &str, value: bool) {
        let path = format!("/courses/{}", self.course);
        self.server.api("PATCH", &path).json(&json!({setting: value})).expect(200);
    }

    #[track_caller]
    pub fn progress(&self) -> Value {
        self.server.api("GET", &format!("/registrations/{}", self.id)).expect(200).json()
    }

    #[track_caller]
    pub fn is_satisfied(&self) -> bool {
        self.progress()["satisfied"].as_bool().unwrap()
    }

    /// The progress in the unit, block or objective called `name`.
    #[track_caller]
    pub fn item(&self, name: &str) -> Value {
        let id = super::courses::iri(name);
        items(&self.progress()["items"]).iter().find(|item| item["publisher_id"] == id).expect("no such item").clone()
    }

    pub fn statements(&self) -> Vec<Value> {
        self.server.statements(&[("registration", &self.id)])
    }

    /// The last word of each statement's verb, oldest first.
    pub fn verbs(&self) -> Vec<String> {
        self.statements().iter().map(|statement| verb_of(statement).to_owned()).collect()
    }

    pub fn all(&self, verb: &str) -> Vec<Value> {
        self.statements().into_iter().filter(|statement| verb_of(statement) == verb).collect()
    }

    #[track_caller]
    pub fn only(&self, verb: &str) -> Value {
        let mut found = self.all(verb);
        assert_eq!(found.len(), 1, "{verb} in {:?}", self.verbs());
        found.remove(0)
    }
}

pub struct Session {
    pub id: String,
    pub url: String,
    pub parameters: BTreeMap<String, String>,
    pub dialect: &'static Dialect,
    pub token: String,
    /// `LMS.LaunchData`.
    pub data: Value,
}

impl Session {
    pub fn at(url: &str, id: &str, dialect: &'static Dialect) -> Self {
        let parameters: BTreeMap<_, _> = url::Url::parse(url).unwrap().query_pairs().into_owned().collect();
        let token = parameters.get("auth").cloned().unwrap_or_default();
        Self { id: id.into(), url: url.into(), parameters, dialect, token, data: Value::Null }
    }

    pub fn actor(&self) -> Value {
        serde_json::from_str(&self.parameters["actor"]).unwrap()
    }

    pub fn activity(&self) -> &str {
        self.parameters.get("activityId").unwrap_or_else(|| &self.parameters["activity_id"])
    }

    #[track_caller]
    pub fn fetch(&self) -> Value {
        Request::new("POST", &self.parameters["fetch"]).expect(200).json()
    }

    /// Takes the token and reads the launch data (8.2, 10.2.1).
    #[track_caller]
    pub fn authorize(mut self) -> Self {
        if self.dialect.name != OF_2013.name {
            self.token = text(&self.fetch()["auth-token"]).into();
            self.data = self.state("GET", "LMS.LaunchData").expect(200).json();
        }
        self
    }

    /// All that a unit does before its first statement (11.0).
    #[track_caller]
    pub fn connect(self) -> Self {
        let session = self.authorize();
        assert!(matches!(session.preferences("GET").send().status, 200 | 404));
        session
    }

    pub fn request(&self, method: &str, path: &str) -> Request {
        let request = Request::new(method, format!("{}{path}", self.parameters["endpoint"])).version("1.0.3");
        request.header("Authorization", format!("Basic {}", self.token))
    }

    pub fn states(&self, method: &str) -> Request {
        let request = self.request(method, "activities/state").query("activityId", self.activity());
        request.query("agent", self.actor()).query("registration", &self.parameters["registration"])
    }

    pub fn state(&self, method: &str, id: &str) -> Request {
        self.states(method).query("stateId", id)
    }

    pub fn preferences(&self, method: &str) -> Request {
        self.request(method, "agents/profile").query("agent", self.actor()).query("profileId", self.dialect.preferences)
    }

    /// A conforming statement: cmi5 defined if cmi5 has the verb, and otherwise cmi5 allowed (7.1.3).
    pub fn statement(&self, verb: &str) -> Value {
        let mut statement = json!({
            "actor": self.actor(),
            "verb": {"id": self.dialect.verb(verb)},
            "object": {"objectType": "Activity", "id": self.activity()},
            "context": self.context(verb),
        });
        if self.dialect.name == QUARTZ.name {
            statement["id"] = new_id().into();
            statement["timestamp"] = jiff::Timestamp::now().to_string().into();
        }
        statement["result"] = match verb {
            "completed" => json!({"completion": true, "duration": "PT20S"}),
            "passed" => json!({"success": true, "score": {"scaled": 0.9}, "duration": "PT20S"}),
            "failed" => json!({"success": false, "score": {"scaled": 0.4}, "duration": "PT20S"}),
            "terminated" | "exited" => json!({"duration": "PT1M"}),
            _ => return statement,
        };
        if verb == "failed" && self.dialect.name != QUARTZ.name {
            statement["result"]["completion"] = false.into();
        }
        statement
    }

    fn context(&self, verb: &str) -> Value {
        let mut context = self.data["contextTemplate"].clone();
        context["registration"] = self.parameters["registration"].as_str().into();
        if self.dialect.name == OF_2013.name {
            context["extensions"]["session_id"] = self.parameters["session_id"].as_str().into();
            return context;
        }
        let categories: &[&str] = match verb {
            "completed" | "passed" | "failed" => &["cmi5", "moveon"],
            "initialized" | "terminated" | "launched" | "abandoned" | "waived" | "satisfied" => &["cmi5"],
            _ => return context,
        };
        let categories = categories.iter().map(|name| json!({"id": self.dialect.category(name)}));
        context["contextActivities"]["category"] = categories.collect();
        let mastery = &self.data["masteryScore"];
        if self.dialect.name == QUARTZ.name && matches!(verb, "passed" | "failed") && !mastery.is_null() {
            context["extensions"][extension("masteryscore")] = mastery.clone();
        }
        context
    }

    pub fn post(&self, statements: &Value) -> Request {
        self.request("POST", "statements").json(statements)
    }

    pub fn saying(&self, verb: &str) -> Request {
        self.post(&self.statement(verb))
    }

    #[track_caller]
    pub fn say(&self, verb: &str) {
        self.saying(verb).expect(200);
    }

    /// The token neither writes nor reads any more (8.2.1).
    #[track_caller]
    pub fn assert_ended(&self) {
        for request in [self.saying("experienced"), self.state("GET", "LMS.LaunchData")] {
            let response = request.send();
            assert!(matches!(response.status, 401 | 403), "{} {}", response.status, response.text());
        }
    }
}

pub fn verb_of(statement: &Value) -> &str {
    text(&statement["verb"]["id"]).rsplit('/').next().unwrap()
}

/// The ids in one list of a statement's context activities.
pub fn context_ids<'a>(statement: &'a Value, list: &str) -> Vec<&'a str> {
    let activities = statement["context"]["contextActivities"][list].as_array();
    activities.into_iter().flatten().map(|activity| text(&activity["id"])).collect()
}

/// `statement` with the value at `path` replaced, or removed if `value` is null.
pub fn with(mut statement: Value, path: &[&str], value: Value) -> Value {
    let (last, parents) = path.split_last().unwrap();
    let parent = parents.iter().fold(&mut statement, |parent, key| &mut parent[*key]);
    if value.is_null() {
        parent.as_object_mut().unwrap().remove(*last).expect("nothing to remove");
    } else {
        parent[*last] = value;
    }
    statement
}

pub fn refusals(server: &Server) -> Vec<Value> {
    items(&server.api("GET", "/refusals").expect(200).json()).to_vec()
}

pub fn accepting(server: &Server, refusal: &Value) -> Request {
    server.api("POST", &format!("/refusals/{}/accept", refusal["id"]))
}
