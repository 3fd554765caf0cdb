// The trainer's room. Set SCREENSHOTS to a folder to keep the pictures that the guide shows.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { LESSON, structure, unit } from "./courses.js";
import { Box, LAPTOP, PHONE, devices, follow, press, see, setUp, upload, violations, write, zip } from "./support.js";

const COURSE = { ...LESSON, "cmi5.xml": structure("First aid", [unit("Bleeding"), unit("Burns")]) };
const ROSTER = "March intake\n\nStaff no;Surname;First name\n007;Diallo;Amina\n008;Quispe;José\n009;Haddad;ليلى\n010;Wei;Chen\n;Nobody;No";

const picture = (page, name) => process.env.SCREENSHOTS && page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${name}.png`) });
const unfold = (page, text) => page.locator("summary", { hasText: text }).click();

async function takeUnit(page, button) {
  await press(page, button);
  await press(page, "Finish");
}

/** A box with a course and these learners, its administrator's page, and a learner's phone. */
async function room(t, names) {
  const [box, open] = [await new Box(t).serve(), await devices(t)];
  box.run(["course", "import", write(COURSE)]);
  for (const [id, name] of names.entries()) await box.call("/api/v1/learners", { id: `n${id}`, name });
  const [trainer, phone] = [await open(LAPTOP), await open(PHONE)];
  await setUp(trainer, box.setup_url);
  return { box, open, trainer, phone };
}

async function chooseSignIn(trainer, way) {
  await follow(trainer, "Settings");
  await trainer.getByLabel("How learners sign in").selectOption(way);
  await trainer.getByLabel("may add themselves").check();
  await trainer.locator("form[action$='sign-in'] button").click();
  await see(trainer, "Saved.");
}

test("from first start to a class at work, and on to its report and certificate", async (t) => {
  const [box, open] = [await new Box(t).serve(), await devices(t)];
  const [trainer, phone] = [await open(LAPTOP), await open(PHONE)];
  await setUp(trainer, box.setup_url);
  await upload(trainer, zip(COURSE));
  await follow(trainer, "Learners");
  await follow(trainer, "Import a roster");
  await trainer.getByLabel("A CSV or Excel").setInputFiles({ name: "roster.csv", mimeType: "text/csv", buffer: Buffer.from(ROSTER) });
  await trainer.getByLabel("Put everyone in this class").fill("Morning");
  await press(trainer, "Preview");
  await see(trainer, "Row 8: It has no id");
  await picture(trainer, "roster");
  assert.deepEqual(await violations(trainer), []);
  assert.deepEqual(await box.call("/api/v1/learners"), []);
  await press(trainer, "Import");
  await follow(trainer, "Morning");
  await trainer.getByLabel("Due date").fill("2031-03-01");
  await press(trainer, "Assign");
  await see(trainer, "Assigned.");
  await follow(trainer, "Live view");
  await see(trainer, "Not started: 4");

  await phone.goto(box.url);
  await press(phone, "José Quispe");
  await follow(phone, "First aid");
  await press(phone, "Start");
  await see(trainer, "Working: 1");
  await phone.goto(box.url);
  await press(phone, "Not you?");
  await press(phone, "Amina Diallo");
  await see(phone, "Due 1 Mar 2031");
  await follow(phone, "First aid");
  await takeUnit(phone, "Start");
  await takeUnit(phone, "Continue");
  await see(trainer, "Done: 1");
  await picture(trainer, "live");

  await follow(trainer, "Reports");
  await picture(trainer, "reports");
  const [download] = await Promise.all([trainer.waitForEvent("download"), follow(trainer, "Download as csv")]);
  assert.match(readFileSync(await download.path(), "utf8"), /007.*Amina Diallo,Morning,First aid,1,\w+,yes,2,2/);

  await follow(phone, "See your certificate");
  const code = await phone.locator(".certificate code").innerText();
  for (const format of ["A4", "Letter"]) assert.equal((await phone.pdf({ format })).toString("latin1").match(/\/Type \/Page\b/g).length, 1, format);
  for (const [typed, verdict] of [[code.toLowerCase(), "Genuine: Amina Diallo completed First aid"], ["0000", "no valid certificate"]]) {
    await phone.goto(`${box.url}/verify?code=${typed}`);
    await see(phone, verdict);
  }

  const { id } = await box.call("/api/v1/learners", { name: "Outsider" });
  await phone.goto(`${box.url}/who`);
  await press(phone, "Outsider");
  await see(phone, "There are no courses yet");
  assert.equal((await phone.goto(`${box.url}/courses/${box.run(["course", "list"])[0].id}`)).status(), 403, id);
});

test("an unclear roster gets a question", async (t) => {
  const { box, trainer } = await room(t, []);
  await trainer.goto(`${box.url}/trainer/roster`);
  await trainer.getByLabel("Or paste").fill("Diallo\tAmina\tRed\nWei\tChen\tBlue");
  await press(trainer, "Preview");
  await see(trainer, "What is in each column?");
  assert.deepEqual(await violations(trainer), []);
  for (const [index, column] of ["Family name", "First name", "Class"].entries()) await trainer.getByLabel(`Column ${index + 1}`).selectOption({ label: column });
  await press(trainer, "Preview");
  await press(trainer, "Import");
  await see(trainer, "New: 2.");
  assert.deepEqual((await box.call("/api/v1/learners")).map((learner) => learner.name), ["Amina Diallo", "Chen Wei"]);
});

test("a learner chooses a PIN, and a trainer resets it in one step", async (t) => {
  const { box, trainer, phone } = await room(t, ["Amina"]);
  const enter = async (pin) => {
    await phone.goto(`${box.url}/who`);
    await press(phone, "Amina");
    await phone.getByLabel("PIN").fill(pin);
    await press(phone, "Sign in");
  };
  await chooseSignIn(trainer, "pin");
  await enter("12345");
  await press(phone, "Not you?");
  await enter("54321");
  await see(phone, "That is not your PIN");
  await trainer.goto(`${box.url}/trainer/learner?id=n0`);
  await press(trainer, "Give a new PIN");
  await enter((await trainer.getByRole("status").innerText()).match(/\d{4}/)[0]);
  await see(phone, "My courses");
});

test("a card signs its learner in until it is replaced, and a walk-in adds themselves", async (t) => {
  const { box, trainer, phone } = await room(t, ["Amina"]);
  await chooseSignIn(trainer, "card");
  await trainer.goto(`${box.url}/trainer/cards`);
  const code = await trainer.locator(".cards code").innerText();
  await phone.goto(`${box.url}/card/${code}`);
  await see(phone, "My courses");
  await trainer.goto(`${box.url}/trainer/learner?id=n0`);
  await unfold(trainer, "Replace a lost card");
  await trainer.locator("form[action$='/card'] button").click();
  await see(trainer, "Sign-in cards");
  await phone.goto(box.url);
  assert.equal(await phone.getByText("Amina").count(), 0);
  assert.deepEqual(await violations(phone), []);
  await phone.getByLabel("The code on your card").fill(code);
  await press(phone, "Sign in");
  await see(phone, "No card has that code");
  await unfold(phone, "I am not on the list");
  await phone.getByLabel("Your name").fill("Tariq");
  await press(phone, "Add me");
  await see(phone, "My courses");
});

test("a merge adds two learners' work together, and a removal erases only the name", async (t) => {
  const { box, trainer, phone } = await room(t, ["Amina", "Amina D"]);
  for (const [name, title] of [["Amina", "Bleeding"], ["Amina D", "Burns"]]) {
    await phone.goto(`${box.url}/who`);
    await press(phone, name);
    await follow(phone, "First aid");
    await takeUnit(phone, `Open ${title}`);
    await see(phone, "1 of 2 done");
  }
  const before = await box.statements();
  await trainer.goto(`${box.url}/trainer/learner?id=n1`);
  await unfold(trainer, "Merge into another learner");
  await trainer.getByLabel("The learner to keep").fill("amina");
  await trainer.locator("form[action$='/merge'] button").click();
  await see(trainer, "2 of 2 done");
  box.run(["rebuild"]);
  assert.deepEqual((await box.call("/api/v1/learners")).map((learner) => learner.id), ["n0"]);

  await unfold(trainer, "Remove this learner");
  await trainer.locator("form[action$='learner/remove'] button").click();
  await see(trainer, "Removed.");
  assert.deepEqual((await box.call("/api/v1/reports/progress")).map((row) => [row.name, row.satisfied]), [["n0", "yes"]]);
  assert.deepEqual((await box.statements()).slice(0, before.length), before);
});

test("attendance names the trainer, and a wrong entry is voided", async (t) => {
  const { box, trainer } = await room(t, ["Amina", "Chen", "José"]);
  await follow(trainer, "Progress");
  await follow(trainer, "Attendance and skills");
  await trainer.getByLabel("Lesson or meeting").fill("Day one");
  await trainer.getByLabel("José").uncheck();
  await press(trainer, "Record");
  await trainer.getByRole("button", { name: "Void" }).first().click();
  await see(trainer, "The entry is voided.");
  const [kept, ...rest] = await box.statements();
  assert.deepEqual([kept.actor.account.name, kept.context.instructor.name, rest.length], ["n0", "Grace", 1]);
  assert.deepEqual(await box.verbs(), ["attended", "voided"]);
});

test("a language follows its person to another device", async (t) => {
  const { box, open, trainer, phone } = await room(t, ["Amina"]);
  const enter = async (page) => {
    await page.goto(box.url);
    await press(page, "Amina");
  };
  await enter(phone);
  await press(phone, "Français");
  await press(trainer, "Español");
  await Promise.all([phone.locator("html[lang=fr]").waitFor(), trainer.locator("html[lang=es]").waitFor()]);
  const tablet = await open(PHONE);
  await enter(tablet);
  await tablet.locator("html[lang=fr]").waitFor();
});
