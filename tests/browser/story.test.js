// The main job: a course is taken offline, and its record reaches headquarters.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { once } from "node:events";
import { test } from "node:test";
import { STARTER, enter, firstAid, takeStarter } from "./courses.js";
import { Box, LAPTOP, PHONE, devices, eventually, follow, press, see, setUp, upload } from "./support.js";

test("a course taken while headquarters is away reaches it once and in order, across a kill", async (t) => {
  const [headquarters, box, open] = [await new Box(t).serve(), await new Box(t).serve(), await devices(t)];
  const key = headquarters.run(["key", "add", "field", "--scope", "lrs"]);
  await headquarters.kill();

  const trainer = await open(LAPTOP);
  await setUp(trainer, box.setup_url);
  await upload(trainer, firstAid());
  await see(trainer, "“First aid” is ready.");
  await follow(trainer, "Next, add your learners’ names.");
  await trainer.getByLabel("Names").fill("Amina Diallo\nJosé Quispe");
  await press(trainer, "Add learners");
  await follow(trainer, "Sync");
  await trainer.getByLabel("xAPI endpoint").fill(`${headquarters.url}/xapi`);
  await trainer.getByLabel("Key").fill(key.key);
  await trainer.getByLabel("Secret").fill(key.secret);
  await press(trainer, "Save");
  await see(trainer, "Headquarters cannot be reached");

  const phone = await open(PHONE);
  await enter(phone, box, "Amina Diallo", "First aid");
  await press(phone, "Start");
  await phone.getByRole("button", { name: "Finish", exact: true }).waitFor();
  assert.equal(new URL(phone.url()).origin, box.content_url);
  await box.kill();
  await box.serve();
  await press(phone, "Finish");
  await see(phone, "You have finished this course");

  await follow(trainer, "Progress");
  assert.match(await trainer.getByRole("row", { name: "Amina Diallo" }).innerText(), /First aid\s+Done\s+1 of 1 done\s+90%/);
  assert.deepEqual(await box.verbs(), ["launched", "initialized", "progressed", "passed", "completed", "satisfied", "terminated"]);
  await follow(trainer, "Sync");
  await see(trainer, "Safe on this box, waiting to be sent");

  await box.kill();
  await box.serve();
  await headquarters.serve();
  await eventually(async () => (await box.call("/api/v1/status")).upstreams[0].pending === 0);
  await see(trainer, "Every record has arrived");
  const ids = async (of) => (await of.statements()).map((statement) => statement.id);
  assert.deepEqual(await ids(headquarters), await ids(box));
});

test("the demo plays the starter course over a link that is cut and restored, and leaves nothing behind", async (t) => {
  const [demo, open] = [await new Box(t).start(["demo"]), await devices(t)];
  const [trainer, phone] = [await open(LAPTOP), await open(PHONE)];
  await setUp(trainer, demo.setup_url);
  await follow(trainer, "Sync");
  await press(trainer, "Cut the link");
  await see(trainer, "The link to headquarters is cut");

  await enter(phone, demo, "Mei Lin", STARTER);
  await takeStarter(phone);
  await see(trainer, "Headquarters cannot be reached");
  assert.equal((await demo.call("/api/v1/status")).upstreams[0].last_success, null);
  assert.deepEqual(await demo.call("/api/v1/refusals"), []);

  await press(trainer, "Restore the link");
  await see(trainer, "Every record has arrived");
  await setUp(trainer, demo.headquarters.setup_url);
  await follow(trainer, "Progress");
  assert.match(await trainer.getByRole("row", { name: "Mei Lin" }).innerText(), /Done\s+2 of 2 done\s+75%/);

  demo.process.kill("SIGINT");
  assert.deepEqual(await once(demo.process, "exit"), [0, null]);
  assert.equal(existsSync(demo.data), false);
});

test("the starter lesson survives a reload and a dropped network", async (t) => {
  const [demo, open] = [await new Box(t).start(["demo"]), await devices(t)];
  const phone = await open(PHONE);
  await enter(phone, demo, "Mei Lin", STARTER);
  await press(phone, "Start");
  await press(phone, "Next");
  await phone.reload();
  await see(phone, "Step 2 of 5");
  await phone.context().setOffline(true);
  for (let step = 0; step < 3; step++) await press(phone, "Next");
  await press(phone, "Finish");
  await see(phone, "Kitbag cannot be reached");
  await phone.context().setOffline(false);
  await see(phone, "1 of 2 done");
  assert.deepEqual((await demo.verbs()).filter((verb) => verb !== "progressed"), ["launched", "initialized", "completed", "terminated"]);
});
