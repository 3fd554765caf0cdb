// What a trainer does about sloppy courses, new versions and learners' results.
import assert from "node:assert/strict";
import { test } from "node:test";
import { LESSON, enter, firstAid, structure, unit } from "./courses.js";
import { Box, LAPTOP, PHONE, devices, follow, press, see, setUp, upload, zip } from "./support.js";

async function room(t) {
  const [box, open] = [await new Box(t).serve(), await devices(t)];
  const [trainer, phone] = [await open(LAPTOP), await open(PHONE)];
  await setUp(trainer, box.setup_url);
  await box.call("/api/v1/learners", { name: "Amina" });
  return { box, trainer, phone, open };
}

async function install(trainer, file) {
  await follow(trainer, "Courses");
  await upload(trainer, file);
  await see(trainer, "is ready.");
}

test("a refused upload names each fault, and offers repairs only where they are plain", async (t) => {
  const { box, trainer } = await room(t);
  await upload(trainer, firstAid([unit("Bleeding", "", "missing.html")]));
  await see(trainer, "cmi5.xml, line 3: The package has no file “missing.html”.");
  assert.equal(await trainer.getByRole("button", { name: "Import with repairs" }).count(), 0);
  assert.deepEqual(box.run(["course", "list"]), []);

  await trainer.goto(`${box.url}/trainer/courses`);
  await upload(trainer, firstAid([unit("Cuts & burns", 'moveOn="passed"')]));
  await see(trainer, "The package has 2 problems");
  await press(trainer, "Import with repairs");
  await see(trainer, "Repair: it is read as “Passed”.");
  assert.equal(box.run(["course", "list"])[0].units[0].title, "Cuts & burns");
});

test("an upload that looks like a known course asks which it is, with scripts off too", async (t) => {
  const { box, open } = await room(t);
  const trainer = await open(LAPTOP, { javaScriptEnabled: false });
  await trainer.goto(`${box.url}/sign-in`);
  await trainer.getByLabel("Your name").fill("Grace");
  await trainer.getByLabel("Password").fill("correct horse");
  await trainer.keyboard.press("Enter");
  await install(trainer, firstAid());
  await upload(trainer, firstAid([unit("Bleeding"), unit("Burns")]));
  await press(trainer, "Make it the new version");
  await see(trainer, "2 units · cmi5 · version 2");
  await upload(trainer, firstAid([unit("Shock")]));
  await press(trainer, "Keep both");
  await see(trainer, "1 unit · cmi5 · version 1");
  assert.equal(box.run(["course", "list"]).length, 2);
});

test("a result that breaks a rule waits for the trainer, who accepts it and has the course repair the next", async (t) => {
  const { box, trainer, phone } = await room(t);
  await install(trainer, firstAid([unit("Bleeding"), unit("Burns")]));
  await enter(phone, box, "Amina", "First aid");
  await press(phone, "Start");
  await press(phone, "Finish sloppily");
  await see(phone, "Passed, not completed yet");

  await follow(trainer, "Progress");
  await trainer.getByRole("link", { name: "1 record from a course was kept aside" }).click();
  await see(trainer, "Amina completed Bleeding");
  await see(trainer, "“completed” needs a duration");
  await trainer.getByLabel("This departs from the cmi5 standard").check();
  await press(trainer, "Accept all 1");
  await see(trainer, "Nothing is kept aside");

  await phone.reload();
  await see(phone, "1 of 2 done");
  await press(phone, "Continue");
  await press(phone, "Finish sloppily");
  await see(phone, "You have finished this course");
});

test("a trainer ends a session, waives a unit, gives credit and starts a new attempt", async (t) => {
  const { box, trainer, phone } = await room(t);
  await install(trainer, firstAid());
  await install(trainer, zip({ ...LESSON, "cmi5.xml": structure("Rescue", [unit("Ropes"), unit("Bleeding")]) }));
  await enter(phone, box, "Amina", "First aid");
  await press(phone, "Start");
  await press(phone, "Finish");
  await see(phone, "You have finished this course");
  await enter(phone, box, "Amina", "Rescue");
  await press(phone, "Start");
  await see(phone, "Finish sloppily");

  await follow(trainer, "Progress");
  await trainer.getByRole("row", { name: "Rescue" }).getByRole("link").click();
  await trainer.getByText("End this session").click();
  await press(trainer, "Yes, go ahead");
  await trainer.getByLabel("Reason").fill("Tested Out");
  await press(trainer, "Waive");
  await press(trainer, "Give the credit");
  await see(trainer, "2 of 2 done");
  assert.deepEqual((await box.verbs()).slice(-4), ["abandoned", "waived", "waived", "satisfied"]);

  await trainer.getByText("Start a new attempt").click();
  await press(trainer, "Yes, go ahead");
  await see(trainer, "0 of 2 done");
  await follow(trainer, "See the learner");
  await trainer.getByRole("row", { name: "Attempt 2" }).waitFor();
  assert.equal(await trainer.getByRole("row", { name: "Rescue" }).count(), 2);
});

test("records read as sentences whatever the verb, with their JSON one click away", async (t) => {
  const { box, trainer } = await room(t);
  const [{ actor }] = await box.call("/api/v1/learners");
  const stranger = { mbox: "mailto:bo@example.org" };
  const knots = { id: "https://example.org/knots", definition: { name: { en: "Knots" } } };
  const verb = (word) => ({ id: `https://example.org/verbs/${word}` });
  await box.call("/xapi/statements", [
    { actor, verb: verb("passed"), object: knots, result: { score: { scaled: 0.9 } } },
    { actor: stranger, verb: verb("untied"), object: { id: knots.id } },
    { actor: { objectType: "Group", member: [actor, stranger] }, verb: verb("planned"), object: { objectType: "SubStatement", actor, verb: verb("met"), object: { objectType: "Agent", ...stranger } } },
  ]);
  const sentences = () => trainer.locator(".statement summary").allInnerTexts();
  const search = async (fields) => {
    await trainer.goto(`${box.url}/trainer/records`);
    for (const [label, words] of Object.entries(fields)) await trainer.getByLabel(label).fill(words);
    await press(trainer, "Search");
    await trainer.waitForURL(/who=/);
    return sentences();
  };
  const all = ["Amina, bo@example.org planned that Amina met bo@example.org", "bo@example.org untied Knots", "Amina passed Knots with 90%"];
  assert.deepEqual(await search({}), all);
  assert.deepEqual(await search({ "Received on": "2001-01-01" }), []);
  assert.deepEqual(await search({ "Did what": "UNTIED" }), [all[1]]);
  assert.deepEqual(await search({ Who: "amin", "With what": "knot" }), [all[2]]);
  await trainer.getByText(all[2]).click();
  assert.equal(JSON.parse(await trainer.locator("pre").innerText()).result.score.scaled, 0.9);
});

test("a learner sees titles in their own language, a unit's type, and a link to a unit in another app", async (t) => {
  const { box, trainer, phone } = await room(t);
  const simulator = unit("Engine", 'activityType="http://adlnet.gov/expapi/activities/simulation"', "simulator://engine?level=2");
  await install(trainer, firstAid([simulator.replace("</title>", '<langstring lang="fr">Moteur</langstring></title>')]));
  await enter(phone, box, "Amina", "First aid");
  await see(phone, "simulation");
  await follow(phone, "My courses");
  await follow(phone, "Language and sound");
  await phone.getByLabel("Languages you read").fill("fr-CA, en");
  await press(phone, "Save");
  await follow(phone, "First aid");
  await press(phone, "Ouvrir Moteur");
  assert.match(await phone.getByRole("link", { name: "Ouvrir l’application" }).getAttribute("href"), /^simulator:\/\/engine\?level=2&endpoint=/);
});

test("a unit of the 2013 draft gets a new window or the same one, as it asks", async (t) => {
  const { box, trainer, phone } = await room(t);
  const au = (name) => `<AU><ActivityID>urn:${name}</ActivityID><Title>${name}</Title><URL>index.html</URL><LaunchParameters/>
    <LaunchMethod>${name}</LaunchMethod><AuthenticationMethod/><EntitlementKey/><Description/></AU>`;
  const xml = `<CourseStructure xmlns="http://aicc.org/CMI5/CourseStructure.xsd"><Course><Title>Old</Title><Description/>
    <CourseIdentifier>old</CourseIdentifier></Course><Block><Title>All</Title><Description/>${au("NewWindow")}${au("ExistingWindow")}</Block></CourseStructure>`;
  await install(trainer, zip({ "cmi5.xml": xml, "index.html": "<p>The unit" }));
  await enter(phone, box, "Amina", "Old");
  const [opened] = await Promise.all([phone.context().waitForEvent("page"), press(phone, "Open NewWindow")]);
  await see(opened, "The unit");
  await press(phone, "Open ExistingWindow");
  await see(phone, "The unit");
});
