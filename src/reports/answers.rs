//! What learners answered and commented, read from their statements whatever the course's standard.

use std::collections::HashMap;

use jiff::Timestamp;
use serde_json::{Value, json};
use uuid::Uuid;

use super::{Selection, Table};
use crate::catalog;
use crate::error::Result;
use crate::lrs::{self, Closeness, Condition, Filter, TermKind};
use crate::people::learners;
use crate::progress::Registration;
use crate::store::Db;
use crate::xapi::Statement;
use crate::xapi::format::choose_language;
use crate::xapi::json::items;
use crate::xapi::scalar::format_timestamp;

const ANSWERING: [&str; 2] = ["answered", "responded"];

/// A registration's statements with any of these ADL verbs, or given none all of them, oldest first.
pub fn statements(db: &Db, registration: Uuid, verbs: &[&str]) -> Result<Vec<Statement>> {
    let values = Vec::from_iter(verbs.iter().map(|verb| format!("http://adlnet.gov/expapi/verbs/{verb}")));
    let by_verb =
        (!verbs.is_empty()).then_some(Condition { kind: TermKind::Verb, values, closeness: Closeness::Direct });
    let conditions =
        [Condition::new(TermKind::Registration, registration, Closeness::Direct)].into_iter().chain(by_verb).collect();
    let (mut filter, mut found) = (Filter { conditions, ascending: true, ..Filter::default() }, Vec::new());
    loop {
        let page = lrs::search(db, &filter)?;
        found.extend(
            page.entries.into_iter().map(|entry| entry.statement).filter(|statement| statement.target().is_none()),
        );
        filter.cursor = page.next;
        if page.next.is_none() {
            return Ok(found);
        }
    }
}

pub struct Answer {
    activity: String,
    pub question: String,
    pub response: String,
    pub is_right: Option<bool>,
}

impl Answer {
    pub fn of(statement: &Statement, languages: &[String]) -> Option<Self> {
        let (activity, definition) = (statement.activity()?, &statement.json()["object"]["definition"]);
        let text = |map: &Value| {
            choose_language(map, languages).map(|(_, text)| text.trim().to_owned()).filter(|text| !text.is_empty())
        };
        let components =
            || ["choices", "scale", "source", "target", "steps"].into_iter().flat_map(|list| items(&definition[list]));
        let in_words = |id: &str| {
            components()
                .find(|choice| choice["id"] == id)
                .and_then(|choice| text(&choice["description"]))
                .unwrap_or_else(|| id.to_owned())
        };
        let response = statement.result()["response"].as_str().unwrap_or_default().split("[,]");
        let mut parts: Vec<_> =
            response.map(|part| part.split("[.]").map(in_words).collect::<Vec<_>>().join(" → ")).collect();
        // The order in which boxes were ticked is no part of the answer.
        if definition["interactionType"] == "choice" {
            parts.sort();
        }
        Some(Self {
            question: text(&definition["description"])
                .or_else(|| text(&definition["name"]))
                .unwrap_or_else(|| activity.to_owned()),
            activity: activity.to_owned(),
            response: parts.join(", "),
            is_right: statement.result()["success"].as_bool(),
        })
        .filter(|_| ANSWERING.iter().any(|verb| statement.verb().ends_with(verb)))
    }
}

pub struct Question {
    course: String,
    pub text: String,
    /// The most common first.
    pub responses: Vec<Response>,
}

pub struct Response {
    pub text: String,
    pub count: usize,
    pub is_right: Option<bool>,
}

pub struct Comment {
    course: String,
    pub learner_id: String,
    pub name: String,
    pub text: String,
    pub time: Timestamp,
}

/// The answers and comments of some registrations, made within the selection's dates.
#[derive(Default)]
pub struct Answers {
    pub questions: Vec<Question>,
    pub comments: Vec<Comment>,
}

impl Answers {
    /// Each attempt's last answer to a question counts.
    pub fn gather(
        db: &Db,
        selection: &Selection,
        registrations: &[Registration],
        languages: &[String],
    ) -> Result<Self> {
        let (mut all, mut indices) = (Self::default(), HashMap::new());
        for registration in registrations {
            let mut said = statements(db, registration.id, &[ANSWERING[0], ANSWERING[1], "commented"])?;
            said.retain(|statement| statement.timestamp().is_some_and(|time| selection.covers(time)));
            let installed = catalog::find(db, registration.course)?;
            let course = installed.as_ref().map_or("", |installed| installed.course().about.title.first());
            let mut last = HashMap::new();
            for answer in said.iter().filter_map(|statement| Answer::of(statement, languages)) {
                let index =
                    *indices.entry((registration.course, answer.activity.clone())).or_insert(all.questions.len());
                all.questions.extend((index == all.questions.len()).then(|| Question {
                    course: course.to_owned(),
                    text: answer.question.clone(),
                    responses: Vec::new(),
                }));
                last.insert(index, answer);
            }
            last.into_iter().for_each(|(index, answer)| all.questions[index].count(answer));
            for statement in said.iter().filter(|statement| statement.verb().ends_with("commented")) {
                all.comments.push(Comment::of(db, registration, course, statement)?);
            }
        }
        all.questions
            .iter_mut()
            .for_each(|question| question.responses.sort_by_key(|response| std::cmp::Reverse(response.count)));
        all.comments.sort_by_key(|comment| std::cmp::Reverse(comment.time));
        Ok(all)
    }

    pub fn question_table(&self) -> Table {
        let verdict = |is_right: Option<bool>| json!(is_right.map(|is_right| if is_right { "yes" } else { "no" }));
        let rows = self.questions.iter().flat_map(|question| {
            question.responses.iter().map(|response| {
                vec![
                    json!(question.course),
                    json!(question.text),
                    json!(response.text),
                    verdict(response.is_right),
                    json!(response.count),
                ]
            })
        });
        Table { headings: &["course", "question", "response", "correct", "count"], rows: rows.collect() }
    }

    pub fn comment_table(&self) -> Table {
        let row = |comment: &Comment| {
            [&comment.learner_id, &comment.name, &comment.course, &format_timestamp(comment.time), &comment.text]
                .map(|text| json!(text))
                .to_vec()
        };
        Table {
            headings: &["learner_id", "name", "course", "time", "comment"],
            rows: self.comments.iter().map(row).collect(),
        }
    }
}

impl Question {
    fn count(&mut self, answer: Answer) {
        match self
            .responses
            .iter_mut()
            .find(|known| (&known.text, known.is_right) == (&answer.response, answer.is_right))
        {
            Some(known) => known.count += 1,
            None => self.responses.push(Response { text: answer.response, count: 1, is_right: answer.is_right }),
        }
    }

    pub fn answers(&self) -> usize {
        self.responses.iter().map(|response| response.count).sum()
    }
}

impl Comment {
    fn of(db: &Db, registration: &Registration, course: &str, statement: &Statement) -> Result<Self> {
        let account = || registration.actor.short_form().to_owned();
        let (learner_id, name) = learners::by_actor(db, &registration.actor)?
            .map_or_else(|| (account(), account()), |learner| (learner.id, learner.name));
        let text = statement.result()["response"].as_str().unwrap_or_default().to_owned();
        Ok(Self { course: course.to_owned(), learner_id, name, text, time: statement.timestamp().unwrap_or_default() })
    }
}
