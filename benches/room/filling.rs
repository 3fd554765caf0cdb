//! Fills a box through its API.

use serde_json::{Value, json};

use super::client::{Kitbag, Result, text};

pub const LEARNERS: usize = 5000;
pub const COURSES: usize = 200;
/// One each, for the learners who come first.
pub const ATTEMPTS: usize = 2000;
const LARGEST_CLASS: usize = 1000;
const CLASS: usize = 30;
const COURSES_FOR_CLASS: usize = 3;
const UNITS: usize = 10;
const QUESTIONS: usize = 3;
const WRITERS: usize = 4;
const CMI5: &str = "https://w3id.org/xapi/cmi5/context";

/// A learner who has finished a course.
pub struct Samples {
    pub learner: String,
    pub course: String,
    pub registration: String,
    /// The ids of a usual class and of the largest.
    pub classes: [Value; 2],
}

/// Class 0 is the largest.
fn class_of(learner: usize) -> usize {
    learner.checked_sub(LARGEST_CLASS).map_or(0, |rest| 1 + rest / CLASS)
}

pub fn fill(kitbag: &Kitbag) -> Result<Samples> {
    let post = |path: &str, body: Value| kitbag.api("POST", path, &body);
    let learners = post("/rosters", roster().into())?["learners"].take();
    let courses = (0..COURSES).map(|number| post("/courses", structure(number).into())).collect::<Result<Vec<_>>>()?;
    let course_of = |class: usize, turn: usize| &courses[(class * COURSES_FOR_CLASS + turn) % COURSES];
    let mut classes = Vec::new();
    for number in 0..=class_of(LEARNERS - 1) {
        let class = post("/classes", json!({"name": format!("Class {number}")}))?["id"].take();
        for turn in (0..COURSES_FOR_CLASS).rev() {
            post(
                "/assignments",
                json!({"course": course_of(number, turn)["id"], "class": class, "due": "2030-01-01"}),
            )?;
        }
        classes.push(class);
    }
    let write = |numbers: &[usize]| {
        numbers.chunks(50).try_for_each(|batch| {
            let said = batch.iter().map(|at| attempt(kitbag, *at, &learners[at], course_of(class_of(*at), 0)));
            post("/xapi/statements", said.collect::<Result<Vec<_>>>()?.concat().into()).map(drop)
        })
    };
    let numbers = Vec::from_iter(0..ATTEMPTS);
    std::thread::scope(|scope| {
        let writers: Vec<_> = numbers.chunks(ATTEMPTS / WRITERS).map(|share| scope.spawn(|| write(share))).collect();
        writers.into_iter().try_for_each(|writer| writer.join().map_err(|_| "a writer panicked")?)
    })?;
    // Only the box says that a course is satisfied, and a waiver has it look.
    let (course, mut registration) = (text(&course_of(1, 0)["id"])?, String::new());
    for at in (LARGEST_CLASS..LARGEST_CLASS + CLASS).rev() {
        registration = text(&post("/registrations", json!({"course": course, "learner": learners[at]["id"]}))?["id"])?;
        for unit in 1..UNITS {
            let path = format!("/registrations/{registration}/waivers");
            post(&path, json!({"unit": unit, "reason": "Tested Out"}))?;
        }
    }
    let learner = text(&learners[LARGEST_CLASS]["id"])?;
    Ok(Samples { learner, course, registration, classes: [classes[1].clone(), classes[0].clone()] })
}

/// Launches the first unit, and returns what it would say.
fn attempt(kitbag: &Kitbag, number: usize, learner: &Value, course: &Value) -> Result<Vec<Value>> {
    let body = json!({"course": course["id"], "learner": learner["id"]});
    let registration = text(&kitbag.api("POST", "/registrations", &body)?["id"])?;
    let launch = kitbag.api("POST", &format!("/registrations/{registration}/launches"), &json!({"unit": 0}))?;
    let url = url::Url::parse(&text(&launch["unit_url"])?)?;
    let (_, unit) = url.query_pairs().find(|(name, _)| name == "activityId").ok_or("no activity id")?;
    let statement = |verb: &str, object: String, result: Value| {
        json!({
            "actor": learner["actor"],
            "verb": {"id": format!("http://adlnet.gov/expapi/verbs/{verb}")},
            "object": {"id": object},
            "result": result,
            "context": {
                "registration": registration,
                "contextActivities": {"category": [{"id": format!("{CMI5}/categories/cmi5")}]},
                "extensions": {format!("{CMI5}/extensions/sessionid"): launch["session"]},
            },
        })
    };
    let answer = |question: usize| {
        let choice = (number + question) % 4;
        statement(
            "answered",
            format!("{unit}/{question}"),
            json!({"response": choice.to_string(), "success": choice == 0}),
        )
    };
    let score = json!({"success": true, "score": {"scaled": (50 + number % 50) as f64 / 100.0}, "duration": "PT9M"});
    Ok((0..QUESTIONS).map(answer).chain([statement("passed", unit.to_string(), score)]).collect())
}

fn roster() -> String {
    let given = ["Amina", "José", "Mei", "Olu", "Zoë", "Tariq", "Ingrid"];
    let family = ["Diallo", "Núñez", "Lin", "Okafor", "Haddad", "Berg", "Rao", "Silva", "Kamau"];
    let row = |at: usize| {
        format!("{at:05},{} {} {at},Class {}\n", given[at % given.len()], family[at % family.len()], class_of(at))
    };
    format!("id,name,class\n{}", (0..LEARNERS).map(row).collect::<String>())
}

fn structure(course: usize) -> String {
    let texts = |title: String| {
        let text = format!("<langstring lang='en-US'>{title}</langstring>");
        format!("<title>{text}</title><description>{text}</description>")
    };
    let id = format!("https://example.org/courses/{course}");
    let unit = |number: usize| {
        let (texts, url) = (texts(format!("Unit {number}")), "<url>https://content.example/unit.html</url>");
        format!("<au id='{id}/{number}' moveOn='Passed'>{texts}{url}</au>")
    };
    format!(
        "<courseStructure xmlns='https://w3id.org/xapi/profiles/cmi5/v1/CourseStructure.xsd'>\
         <course id='{id}'>{}</course>{}</courseStructure>",
        texts(format!("Course {course}")),
        (0..UNITS).map(unit).collect::<String>(),
    )
}
