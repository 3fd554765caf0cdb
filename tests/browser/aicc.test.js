// AICC in a browser: the API in the player, chains of units, locks, and the editor's rules.
import assert from "node:assert/strict";
import { test } from "node:test";
import { enter } from "./courses.js";
import { Box, LAPTOP, PHONE, devices, eventually, follow, press, see, setUp, write } from "./support.js";

/** Both units show their name, and have a button for each way to end. */
const BUTTONS = `<!doctype html><h1></h1><div hidden>${["passed", "failed", "incomplete", "logout"].map((end) => `<button onclick="end('${end}')">${end}</button>`).join("")}</div>`;
const READY = `document.querySelector("h1").textContent = "In " + new URLSearchParams(location.search).get("name"); document.querySelector("div").hidden = false;`;
const UNITS = {
  "idle.html": "<h1>Idle</h1>",
  "closing.html": `<h1></h1><script>
    const launch = new URLSearchParams(location.search);
    function send(command, aicc_data = "") {
      const request = new XMLHttpRequest();
      request.open("POST", launch.get("aicc_url"), false);
      request.send(String(new URLSearchParams({ command, session_id: launch.get("aicc_sid"), aicc_data })));
      return request.responseText;
    }
    const page = Number(/Lesson_Location=(.*)/.exec(send("GetParam"))[1]) + 1;
    var AICC_USE_CUSTOM_COMMS = true;
    setInterval(() => (document.querySelector("h1").textContent = AICC_USE_CUSTOM_COMMS ? "Waiting for a relay" : "Page " + page), 20);
    onunload = () => send("PutParam", "[Core]\\r\\nLesson_Status=i,s\\r\\nScore=" + page + "\\r\\nLesson_Location=" + page) && send("ExitAU");</script>`,
  "api.html": `${BUTTONS}<script>
    const api = parent.API;
    api.LMSInitialize("");
    function end(how) {
      api.LMSSetValue("cmi.core.lesson_status", how === "logout" ? "failed" : how);
      api.LMSSetValue("cmi.core.exit", how === "logout" ? how : "");
      api.LMSFinish("");
    }
    ${READY}</script>`,
  "hacp.html": `${BUTTONS}<script>
    const launch = new URLSearchParams(location.search);
    const send = (command, aicc_data = "") => fetch(launch.get("aicc_url"), { method: "POST", body: new URLSearchParams({ command, session_id: launch.get("aicc_sid"), aicc_data }) });
    const end = (how) => send("PutParam", "[Core]\\r\\nLesson_Status=" + how).then(() => send("ExitAU"));
    send("GetParam").then(() => { ${READY} });</script>`,
};

/** @param units Each title, with its page. They are A1, A2 and so on. */
function course(units, { maxNormal = 99, ...more } = {}) {
  const rows = (row) => Object.entries(units).map(([title, page], index) => row(`A${index + 1}`, title, page));
  return write({
    ...UNITS,
    "c.crs": `[Course]\nCourse_ID=1\nCourse_Title=Flying\n[Course_Behavior]\nMax_Normal=${maxNormal}`,
    "c.au": ["system_id,file_name,web_launch,core_vendor", ...rows((id, title, page) => `${id},${page},name=${title},level=2`)].join("\n"),
    "c.des": ["system_id,title", ...rows((id, title) => `${id},${title}`)].join("\n"),
    "c.cst": `block,member\nroot,${rows((id) => id)}`,
    ...more,
  });
}

async function learnerIn(t, folder) {
  const [box, open] = [await new Box(t).serve(), await devices(t)];
  box.run(["course", "import", folder]);
  await box.call("/api/v1/learners", { id: "7", name: "Amina Diallo" });
  const page = await open(PHONE);
  await enter(page, box, "Amina Diallo", "Flying");
  return { box, page, open };
}

async function end(page, title, how) {
  const unit = page.frameLocator("iframe[title]");
  await unit.getByText(`In ${title}`).waitFor();
  await unit.getByRole("button", { name: how }).click();
}

/** Each row is a method, its parameters, its answer and the error code afterwards. */
async function check(page, rows) {
  await page.frameLocator("iframe[title]").getByText("Idle").waitFor();
  const call = (calls) => calls.map(([method, parameters]) => [method, parameters, globalThis.API[`LMS${method}`](...parameters), Number(globalThis.API.LMSGetLastError())]);
  assert.deepEqual(await page.evaluate(call, rows), rows);
}

const get = (name, value, code = 0) => ["GetValue", [name], value, code];
const set = (name, value, code = 0) => ["SetValue", [name, value], String(!code), code];

test("the API keeps its states, its data model and its error codes", async (t) => {
  const { box, page } = await learnerIn(t, course({ Theory: "idle.html" }));
  await press(page, "Start");
  await check(page, [
    get("cmi.core.student_id", "", 301), set("cmi.suspend_data", "x", 301), ["Commit", [""], "false", 301], ["Finish", [""], "false", 301],
    ["Initialize", ["x"], "false", 201], ["Initialize", [""], "true", 0], ["Initialize", [""], "false", 101],
    ["GetErrorString", ["403"], "Element is read only", 101],
    get("cmi._version", "AICC CMI001 4.0"), get("cmi.core.student_name", "Diallo, Amina"), get("cmi.core.entry", "ab-initio"),
    get("cmi.launch_data", "level=2"), get("cmi.core.score.raw", ""), get("cmi.objectives._count", "0"),
    get("cmi.core.credit._children", "", 202), get("cmi.core._count", "", 203), get("cmi.core", "", 204),
    get("cmi.core.Credit", "", 401), set("cmi.core._children", "x", 402), set("cmi.core.credit", "no-credit", 403),
    set("cmi.student_data.mastery_score", "1", 403), get("cmi.core.exit", "", 404), set("cmi.core.lesson_status", "P", 405),
    set("cmi.core.lesson_location", "x".repeat(256), 405), set("cmi.student_preference.audio", "101", 405),
    set("cmi.objectives.1.id", "gap", 201), set("cmi.objectives.0.id", "o1"), set("cmi.objectives.0.status", "passed"),
    set("cmi.comments", "One. "), set("cmi.comments", "Two."), get("cmi.comments", "One. Two."),
    set("cmi.interactions.0.id", "q1"), set("cmi.interactions.0.result", "wrong"), get("cmi.interactions._count", "1"),
    set("cmi.paths.0.location_id", "p1"), set("cmi.student_data.tries.0.status", "failed"), set("cmi.student_preference.windows.0", "wide"),
    set("cmi.core.lesson_status", "incomplete"), set("cmi.core.score.raw", "140"), set("cmi.suspend_data", "[a]\n\"b\""),
    set("cmi.core.exit", "suspend"), set("cmi.core.session_time", "00:01:30"), ["Commit", [""], "true", 0],
    get("cmi.core.lesson_status", "incomplete"), ["Finish", [""], "true", 0],
    ["Finish", [""], "false", 101], ["Initialize", [""], "false", 301], get("cmi.core.credit", "", 301),
  ]);
  await press(page, "Continue");
  await check(page, [
    ["Initialize", [""], "true", 0], get("cmi.core.entry", "resume"), get("cmi.core.total_time", "00:01:30"),
    get("cmi.core.score.raw", "140"), get("cmi.suspend_data", "[a]\n\"b\""), get("cmi.objectives.0.status", "passed"),
    get("cmi.student_preference.windows.0", "wide"), get("cmi.student_data.attempt_records.0.lesson_status", "incomplete"),
  ]);
  const verbs = await box.verbs();
  assert.deepEqual(["responded", "experienced", "commented", "suspended"].filter((verb) => !verbs.includes(verb)), []);
});

test("a HACP unit that reports only as it closes loses nothing, however the learner leaves", async (t) => {
  const { box, page } = await learnerIn(t, course({ Theory: "closing.html" }));
  const outline = page.url();
  const ways = [(tab) => press(tab, "Exit"), (tab) => tab.goto("about:blank"), (tab) => tab.close({ runBeforeUnload: true })];
  for (const [index, leave] of ways.entries()) {
    const tab = await page.context().newPage();
    await tab.goto(outline);
    await press(tab, "Open Theory");
    await tab.frameLocator("iframe[title]").getByText(`Page ${index + 1}`).waitFor();
    await leave(tab);
    await eventually(async () => (await box.verbs()).filter((verb) => verb === "suspended").length > index);
  }
});

test("a trainer's message reaches the learner's units", async (t) => {
  const { box, page, open } = await learnerIn(t, course({ Theory: "idle.html" }));
  const registration = await box.call("/api/v1/registrations", { course: box.run(["course", "list"])[0].id, learner: "7" });
  const trainer = await open(LAPTOP);
  await setUp(trainer, box.setup_url);
  await trainer.goto(`${box.url}/trainer/progress/${registration.id}`);
  await trainer.getByLabel("Message to the learner").fill("Mind the flaps");
  await trainer.locator("form", { hasText: "Message to the learner" }).getByRole("button").click();
  await see(trainer, "Saved");
  await press(page, "Start");
  await check(page, [["Initialize", [""], "true", 0], get("cmi.comments_from_lms", "<1>Mind the flaps<e.1>")]);
});

const REMEDIAL = {
  "c.pre": "structure_element,prerequisite\nA2,A1=p\nA3,A1=p",
  "c.cmp": "structure_element,requirement,result,next,return\nA1,A1=f,,A2,A1",
};

test("a locked unit says what opens it, and Next and Return follow with no menu between", async (t) => {
  const { page } = await learnerIn(t, course({ "Engine start": "api.html", Refresher: "hacp.html", Taxiing: "api.html" }, REMEDIAL));
  assert.equal(await page.getByText("Opens when you pass Engine start.").count(), 2);
  assert.equal(await page.getByRole("button", { name: "Open Taxiing" }).count(), 0);
  await press(page, "Start");
  await end(page, "Engine start", "failed");
  await end(page, "Refresher", "passed");
  await end(page, "Engine start", "passed");
  await press(page, "Open Taxiing");
  await end(page, "Taxiing", "passed");
  await see(page, "You have finished this course");
});

test("a chain outlasts a reload, and a logout until the next sign-in", async (t) => {
  const { box, page } = await learnerIn(t, course({ "Engine start": "api.html", Refresher: "api.html", Taxiing: "api.html" }, REMEDIAL));
  await press(page, "Start");
  await end(page, "Engine start", "logout");
  await press(page, "Amina Diallo");
  await enter(page, box, "Amina Diallo", "Flying");
  await press(page, "Continue");
  await eventually(async () => (await box.verbs()).filter((verb) => verb === "initialized").length === 2);
  await page.reload();
  await end(page, "Refresher", "passed");
  await end(page, "Engine start", "passed");
  await see(page, "2 of 3");
});

test("the learner is told before a launch that will not count", async (t) => {
  const { page } = await learnerIn(t, course({ Theory: "api.html", Weather: "hacp.html" }, { maxNormal: 1 }));
  await press(page, "Start");
  await end(page, "Theory", "incomplete");
  await page.getByRole("listitem").filter({ hasText: "Weather" }).getByText("This will not count until you finish what you have started.").waitFor();
  await press(page, "Open Weather");
  await see(page, "Does not count");
  await end(page, "Weather", "passed");
  await see(page, "0 of 2");
});

test("the editor checks prerequisites and rules as they are typed, and publishes them", async (t) => {
  const { box, page, open } = await learnerIn(t, course({ Theory: "api.html", Weather: "api.html" }));
  const trainer = await open(LAPTOP);
  await setUp(trainer, box.setup_url);
  await follow(trainer, "Flying");
  await follow(trainer, "Edit or preview");
  const prerequisite = async (title, steps) => {
    await follow(trainer, title);
    for (const [typed, verdict] of steps) {
      await trainer.getByLabel("Opens when").fill(typed);
      await see(trainer, verdict);
    }
    await press(trainer, "Save");
  };
  await prerequisite("Weather", [["A1 &", "ends where it needs an id"], ["A7", "no element “A7”"], ["a1=p | A1=f", "True when you pass Theory or you fail Theory."]]);
  await prerequisite("Theory", [["A2", "True when you finish Weather."]]);
  await see(trainer, "A1 can never open");
  await prerequisite("Theory", [["~A2=f", "True when you have not failed Weather."]]);

  await follow(trainer, "Completion rules");
  await trainer.getByLabel("When").fill("A1=x");
  await see(trainer, "needs a status");
  await press(trainer, "Add a rule");
  await trainer.getByRole("alert").getByText("needs a status").waitFor();
  await trainer.getByLabel("When").fill("A1=passed");
  await trainer.getByLabel("Then launch").selectOption("A2");
  await press(trainer, "Add a rule");
  await see(trainer, "Launches Weather");
  await follow(trainer, "Back to the outline");
  await press(trainer, "Publish");
  await eventually(() => box.run(["course", "list"])[0].version === 2);

  await page.reload();
  await see(page, "Opens when you pass Theory or you fail Theory.");
  await press(page, "Start");
  await end(page, "Theory", "passed");
  await end(page, "Weather", "passed");
  await see(page, "You have finished this course");
});
