//! Times every page on a box of 5,000 learners and 200 courses: `cargo bench --bench room`.
//!
//! A time runs from the request to the page's last byte, over loopback. `KITBAG_BINARY` names another binary.

#[path = "room/client.rs"]
mod client;
#[path = "room/filling.rs"]
mod filling;

use std::time::{Duration, Instant};

use serde_json::json;

use client::{Browser, Kitbag, Result, between, text};
use filling::{ATTEMPTS, COURSES, LEARNERS, Samples};

const ROUTES: &str = include_str!("../src/web/routes.rs");
const TARGET_MILLIS: f64 = 100.0;
const RUNS: usize = 9;
/// A slow page gets fewer runs, so that the whole stays short.
const TIME_FOR_PAGE: Duration = Duration::from_millis(400);
const PASSWORD: &str = "a long enough password";

fn main() -> Result<()> {
    let (start, kitbag, headquarters) = (Instant::now(), Kitbag::start()?, Kitbag::start()?);
    // Paused, so that the pages have a backlog to count.
    let (key, secret) = &headquarters.key;
    kitbag.run(
        &["upstream", "add", "hq", &format!("{}/xapi", headquarters.url), "--key", key, "--secret-stdin"],
        secret,
    )?;
    kitbag.run(&["upstream", "pause", "hq"], "")?;
    let samples = filling::fill(&kitbag)?;
    println!("{LEARNERS} learners, {COURSES} courses and {ATTEMPTS} attempts, filled in {:.0?}", start.elapsed());
    println!("Median ms     KB  Page");

    let mut timer = Timer::default();
    timer.time(&mut Browser::new(&kitbag), kitbag.setup_url.trim_start_matches(&kitbag.url))?;
    kitbag.run(&["user", "add", "trainer", "--role", "admin", "--password-stdin"], PASSWORD)?;
    let mut trainer = Browser::new(&kitbag);
    trainer.post("/sign-in", &[("name", "trainer"), ("password", PASSWORD)])?;
    trainer.upload("/trainer/room/logo", "logo.png", b"\x89PNG\r\n\x1a\n")?;
    time_learner(&mut timer, &kitbag, &mut trainer, &samples)?;
    for path in [box_pages(&kitbag, &mut trainer)?, editor_pages(&mut trainer)?, room_pages(&samples)].concat() {
        timer.time(&mut trainer, &path)?;
    }
    timer.conclude()
}

fn time_learner(timer: &mut Timer, kitbag: &Kitbag, trainer: &mut Browser, samples: &Samples) -> Result<()> {
    let (Samples { learner, course, .. }, mut browser) = (samples, Browser::new(kitbag));
    for path in ["/sign-in", "/who", "/who?q=dia", "/logo"] {
        timer.time(&mut browser, path)?;
    }
    browser.post("/who", &[("learner", learner)])?;
    let (course, certificate) = (format!("/courses/{course}"), format!("/courses/{course}/certificate"));
    for path in ["/", "/preferences", &course, &certificate] {
        timer.time(&mut browser, path)?;
    }
    let code = |page: Vec<u8>| between(&String::from_utf8_lossy(&page), "<code dir=\"ltr\">", "<");
    let printed = code(browser.get(&certificate)?)?;
    timer.time(&mut browser, &format!("/verify?code={}", printed.replace(' ', "+")))?;
    let card = code(trainer.get(&format!("/trainer/cards?learner={learner}"))?)?;
    timer.time(&mut browser, &format!("/card/{}", card.replace(' ', "%20")))?;
    trainer.post("/trainer/room/sign-in", &[("sign_in", "pin")])?;
    timer.time(&mut Browser::new(kitbag), &format!("/pin?learner={learner}"))
}

fn box_pages(kitbag: &Kitbag, trainer: &mut Browser) -> Result<Vec<String>> {
    let plain = "/courses /learners /learners?q=dia /join /roster /progress /refusals /records /sync /upstream?name=hq \
        /bundles /settings";
    let mut paths: Vec<_> = [""].into_iter().chain(plain.split(' ')).map(|path| format!("/trainer{path}")).collect();
    paths.push(trainer.upload("/trainer/uploads", "cmi5.xml", b"<courseStructure")?);
    paths.push(format!("/trainer/bundles/receipts/{}", text(&kitbag.api("GET", "/status", &json!(null))?["box"])?));
    Ok(paths)
}

fn editor_pages(trainer: &mut Browser) -> Result<Vec<String>> {
    let draft = trainer.post("/trainer/editor", &[("title", "Draft"), ("kind", "aicc")])?;
    let mut edit = |action: &str, field: (&str, &str)| {
        let edits = between(&String::from_utf8(trainer.get(&draft)?)?, "name=\"edits\" value=\"", "\"")?;
        trainer.post(&format!("{draft}/{action}"), &[("edits", &edits), field])
    };
    let item = edit("add", ("title", "Unit"))?;
    edit("objectives", ("objective", "Aim"))?;
    let pages = ["", "/details", "/objectives/0", "/rules", "/check?expression=A1"];
    Ok(pages.iter().map(|page| format!("{draft}{page}")).chain([item]).collect())
}

/// Each for a usual class, for the largest, and where it can be for everyone.
fn room_pages(Samples { learner, course, registration, classes }: &Samples) -> Vec<String> {
    let mut paths = vec![
        format!("/trainer/courses/{course}"),
        format!("/trainer/learner?id={learner}"),
        format!("/trainer/progress/{registration}"),
        format!("/trainer/reports?course={course}"),
        format!("/trainer/reports?learner={learner}"),
        "/trainer/reports?from=2020-01-01".to_owned(),
    ];
    paths.extend(classes.iter().map(|class| format!("/trainer/classes/{class}")));
    for page in ["live", "cards", "observe", "reports", "reports/answers", "certificates", "transcripts"] {
        paths.push(format!("/trainer/{page}"));
        paths.extend(classes.iter().map(|class| format!("/trainer/{page}?class={class}")));
    }
    for file in ["progress/csv", "progress/xlsx", "questions/csv"] {
        paths.push(format!("/trainer/downloads/{file}?class={}", classes[0]));
    }
    paths
}

/// Each path that was timed, with its median in milliseconds.
#[derive(Default)]
struct Timer(Vec<(String, f64)>);

impl Timer {
    fn time(&mut self, browser: &mut Browser, path: &str) -> Result<()> {
        let (first, mut millis, mut size) = (Instant::now(), Vec::new(), 0);
        while millis.is_empty() || (millis.len() < RUNS && first.elapsed() < TIME_FOR_PAGE) {
            let start = Instant::now();
            size = browser.get(path)?.len();
            millis.push(start.elapsed().as_secs_f64() * 1000.0);
        }
        millis.sort_by(f64::total_cmp);
        let median = millis[millis.len() / 2];
        println!("{median:9.1} {:6}  {path}", size.div_ceil(1000));
        self.0.push((path.to_owned(), median));
        Ok(())
    }

    /// Fails if the box has a page that was not timed.
    fn conclude(&self) -> Result<()> {
        let slow = self.0.iter().filter(|(_, median)| *median >= TARGET_MILLIS).count();
        println!("{slow} of {} take {TARGET_MILLIS} ms or more", self.0.len());
        let routes = ROUTES.split("(\"GET\", \"").skip(1).filter_map(|rest| rest.split('"').next());
        let missed: Vec<_> = routes.filter(|route| !self.0.iter().any(|(path, _)| matches(route, path))).collect();
        if missed.is_empty() { Ok(()) } else { Err(format!("not timed: {missed:?}").into()) }
    }
}

fn matches(route: &str, path: &str) -> bool {
    let (wanted, found) = (route.split('/'), path.split('?').next().unwrap_or(path).split('/'));
    wanted.clone().count() == found.clone().count()
        && wanted.zip(found).all(|(wanted, found)| wanted.starts_with('{') || wanted == found)
}
