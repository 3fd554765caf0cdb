// The player keeps a learner's work through closed tabs, lost networks and shared devices.
import assert from "node:assert/strict";
import { test } from "node:test";
import { answers, call, enrol, hasLeft, register, unitFrame, unitPage } from "./scorm-courses.js";
import { Box, PHONE, devices, eventually, press, see } from "./support.js";

const START = ["LMSInitialize", ""];
const BOOKMARK = ["LMSGetValue", "cmi.core.lesson_location"];
const bookmark = (place) => ["LMSSetValue", "cmi.core.lesson_location", place];
const savesOn = (event, extra = "") => `api.LMSInitialize("");
  addEventListener("${event}", () => { ${extra} api.LMSSetValue("cmi.core.lesson_status", "passed"); api.LMSFinish(""); });`;
const reaches = (learner, status) => eventually(async () => (await learner.item()).status === status);

test("the player", async (t) => {
  const [box, open] = [await new Box(t).serve(), await devices(t)];
  const device = (await open(PHONE)).context();
  const page = device.pages()[0];
  const enrolWith = (script) => enrol(box, { files: { "unit.html": unitPage(script) } });

  await t.test("saves a unit that reports only as its tab closes", async () => {
    for (const event of ["unload", "beforeunload", "pagehide"]) {
      const [learner, tab] = [await enrolWith(savesOn(event)), await device.newPage()];
      await learner.launch(tab);
      await tab.close({ runBeforeUnload: true });
      await reaches(learner, "passed");
      assert.deepEqual(await learner.verbs(), ["launched", "initialized", "passed", "terminated", "satisfied"]);
    }
  });

  await t.test("sends at once what a closing tab can carry, and the rest from the next page", async () => {
    const learner = await enrolWith(savesOn("unload", `api.LMSSetValue("cmi.suspend_data", "x".repeat(80000));`));
    const tab = await device.newPage();
    await learner.launch(tab);
    await tab.close({ runBeforeUnload: true });
    await reaches(learner, "passed");
    assert.equal((await answers(await learner.launch(page), ["LMSGetValue", "cmi.suspend_data"]))[0].length, 80_000);
  });

  await t.test("saves values as they change, with no commit", async () => {
    const learner = await enrol(box);
    await call(await learner.launch(page), START, bookmark("4"), ["LMSSetValue", "cmi.core.lesson_status", "completed"]);
    await reaches(learner, "completed");
    assert.deepEqual(await answers(await learner.launch(await open(PHONE)), START, BOOKMARK), ["true", "4"]);
  });

  await t.test("tells the learner when the box is away, and sends what waited when it is back", async () => {
    const learner = await enrol(box);
    const frame = await learner.launch(page);
    await box.kill();
    await call(frame, START, ["LMSSetValue", "cmi.core.lesson_status", "passed"]);
    await see(page, "The box cannot be reached");
    await box.serve();
    await page.getByText("The box cannot be reached").waitFor({ state: "hidden" });
    assert.equal((await learner.item()).status, "passed");
  });

  await t.test("keeps waiting changes through a reload", async () => {
    const frame = await (await enrol(box)).launch(page);
    const address = page.url();
    await box.kill();
    await call(frame, START, bookmark("9"));
    await Promise.all([page.waitForEvent("load"), assert.rejects(page.reload())]);
    await box.serve();
    await page.goto(address);
    assert.deepEqual(await answers(await unitFrame(page), START, BOOKMARK), ["true", "9"]);
  });

  await t.test("sends one learner's waiting changes to that learner alone", async () => {
    const first = await enrol(box, { name: "Amina Diallo" });
    const [second, tab] = [await register(box, first.course, "José Quispe"), await device.newPage()];
    const frame = await first.launch(tab);
    await box.kill();
    await call(frame, START, bookmark("hers"), ["LMSSetValue", "cmi.core.lesson_status", "passed"]);
    await see(tab, "The box cannot be reached");
    await tab.close();
    await box.serve();
    assert.deepEqual(await answers(await second.launch(page), START, BOOKMARK), ["true", ""]);
    await see(page, "José Quispe");
    assert.deepEqual([(await first.item()).status, (await second.item()).satisfied], ["passed", false]);
  });

  await t.test("follows a unit into its pop-up, whichever window is closed", async () => {
    for (const close of [(popUp) => popUp.close({ runBeforeUnload: true }), () => press(page, "Exit")]) {
      const files = { "unit.html": unitPage(`open("inner.html", "lesson", "width=300")`), "inner.html": unitPage(savesOn("unload")) };
      const learner = await enrol(box, { files });
      const [popUp] = await Promise.all([page.waitForEvent("popup"), learner.launch(page)]);
      await eventually(async () => (await learner.verbs()).includes("initialized"));
      await close(popUp);
      await hasLeft(page, box);
      assert.equal((await learner.item()).status, "passed");
      await eventually(() => popUp.isClosed());
    }
  });

  await t.test("leaves a unit that finishes as it loads on show, until the learner goes on", async () => {
    const learner = await enrolWith(`api.LMSInitialize(""); api.LMSFinish("");`);
    await learner.launch(page);
    await page.getByRole("button", { name: "Continue" }).waitFor();
    await unitFrame(page);
    await press(page, "Continue");
    await hasLeft(page, box);
    assert.equal((await learner.item()).status, "completed");
  });

  await t.test("keeps the learner signed in when a SCORM unit ends with a logout", async () => {
    const [learner, own] = [await enrol(box, { name: "Mei Lin" }), await open(PHONE)];
    await own.goto(`${box.url}/who`);
    await press(own, "Mei Lin");
    await own.waitForURL((url) => url.pathname !== "/who");
    await own.goto(`${box.url}/courses/${learner.course}`);
    await press(own, "Continue");
    await call(await unitFrame(own), START, ["LMSSetValue", "cmi.core.exit", "logout"], ["LMSFinish", ""]);
    await see(own, "You have finished this course");
  });

  await t.test("ends a unit that closes the top window", async () => {
    const learner = await enrolWith(savesOn("unload"));
    await (await learner.launch(page)).evaluate(() => top.close());
    await hasLeft(page, box);
    assert.equal((await learner.item()).status, "passed");
  });
});
