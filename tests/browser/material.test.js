// Plain material: from the trainer's upload to the learner's completion.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { Box, LAPTOP, devices, eventually, press, see, setUp, upload, write, zip } from "./support.js";

const PDF = { name: "Fire drill.pdf", mimeType: "application/pdf", buffer: Buffer.from("%PDF-1.7\n") };
const SITE = zip({ "index.html": "<title>Water</title><h1>Boil it first</h1>" });

/** Eight-bit mono silence. */
function wave(seconds) {
  const samples = Buffer.alloc(8000 * seconds, 128);
  const numbers = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const format = numbers(16, 0x10001, 8000, 8000, 0x80001);
  return Buffer.concat(["RIFF", numbers(36 + samples.length), "WAVEfmt ", format, "data", numbers(samples.length), samples].map((part) => Buffer.from(part)));
}

/** A WebM as a browser records it, which does not state its length. */
async function film(page) {
  const bytes = await page.evaluate(async () => {
    const canvas = document.createElement("canvas");
    const [recorder, pieces] = [new MediaRecorder(canvas.captureStream(), { mimeType: "video/webm" }), []];
    const painter = setInterval(() => canvas.getContext("2d").fillRect(pieces.length, 0, 9, 9), 30);
    recorder.ondataavailable = ({ data }) => data.size && pieces.push(data) === 5 && recorder.stop();
    recorder.start(200);
    await new Promise((resolve) => (recorder.onstop = resolve));
    clearInterval(painter);
    return Array.from(new Uint8Array(await new Blob(pieces).arrayBuffer()));
  });
  return Buffer.from(bytes);
}

/** Enrols a learner in the box's only course. */
async function enrol(box, open) {
  const [[course], learner] = [await box.call("/api/v1/courses"), await box.call("/api/v1/learners", { name: "Amal" })];
  const route = `/api/v1/registrations/${(await box.call("/api/v1/registrations", { course: course.id, learner: learner.id })).id}`;
  return {
    course,
    progress: () => box.call(route),
    async launch(unit = 0) {
      const page = await open(LAPTOP);
      await page.goto((await box.call(`${route}/launches`, { unit })).url);
      return page;
    },
  };
}

/** Plays from `start`, or from where it stands, until `stop` or the end. */
function play(page, { start, stop = Infinity, rate = 16 }) {
  return page.locator("audio, video").evaluate(async (media, [start, stop, playbackRate]) => {
    while (media.readyState < 2 || media.seeking || media.duration === Infinity) await new Promise(requestAnimationFrame);
    Object.assign(media, { muted: true, playbackRate }, start === undefined ? {} : { currentTime: start });
    const from = media.currentTime;
    media.addEventListener("timeupdate", () => media.currentTime >= stop && media.pause());
    await Promise.all([media.play(), new Promise((resolve) => (media.onpause = resolve))]);
    return [from, media.currentTime];
  }, [start, stop, rate]);
}

test("audio resumes after its tab is closed, and completes by being played and not by being skipped", async (t) => {
  const [box, open] = [await new Box(t).serve(), await devices(t)];
  box.run(["course", "import", path.join(write({ "Talk.wav": wave(40) }), "Talk.wav"), "--as", "web"]);
  const { launch, progress } = await enrol(box, open);
  const first = await launch();
  await play(first, { start: 39 });
  const [, stopped] = await play(first, { start: 0, stop: 8, rate: 8 });
  await first.close({ runBeforeUnload: true });
  await eventually(async () => (await box.verbs()).some((verb) => ["suspended", "terminated"].includes(verb)));
  assert.equal((await progress()).items[0].status, "incomplete");

  const [resumed] = await play(await launch(), {});
  assert.ok(Math.abs(resumed - stopped) < 0.2, `${resumed} and ${stopped}`);
  await eventually(async () => (await progress()).satisfied);
});

test("a video that does not state its length completes by being played", async (t) => {
  const [box, open] = [await new Box(t).serve(), await devices(t)];
  box.run(["course", "import", path.join(write({ film: await film(await open(LAPTOP)) }), "film"), "--as", "web"]);
  const { launch, progress } = await enrol(box, open);
  await play(await launch(), { rate: 1 });
  await eventually(async () => (await progress()).satisfied);
});

test("an upload with no descriptor is offered as plain material, and completes on the learner's word", async (t) => {
  const [box, open] = [await new Box(t).serve(), await devices(t)];
  const trainer = await open(LAPTOP);
  await setUp(trainer, box.setup_url);
  await upload(trainer, SITE);
  await press(trainer, "Import as plain material");
  await see(trainer, "“Water”");
  const { launch, progress } = await enrol(box, open);
  const first = await launch();
  await first.frameLocator("iframe").getByText("Boil it first").waitFor();
  await first.locator("#exit").click();
  await first.waitForURL(`${box.url}/**`);
  assert.equal((await progress()).items[0].status, "incomplete");
  await (await launch()).locator("#confirm").click();
  await eventually(async () => (await progress()).satisfied);
});

test("a PDF and a site become units of a cmi5 course in the editor", async (t) => {
  const [box, open] = [await new Box(t).serve(), await devices(t)];
  const trainer = await open(LAPTOP);
  await setUp(trainer, box.setup_url);
  await trainer.getByLabel("Title").fill("Safety");
  await press(trainer, "Create a course");
  for (const file of [PDF, SITE]) {
    await trainer.getByRole("heading", { name: "Publishing" }).waitFor();
    await trainer.getByLabel("Title", { exact: true }).fill(file.name);
    await press(trainer, "Add a unit");
    await upload(trainer, file, "The unit’s files");
    await see(trainer, "The files are in place");
    assert.equal(await trainer.getByLabel("Plain material").isChecked(), file === PDF);
    await trainer.getByLabel("Plain material").check();
    await press(trainer, "Save");
  }
  await trainer.getByRole("button", { name: /^Publish/ }).click();
  await eventually(async () => (await box.call("/api/v1/courses")).length);
  const { course, launch, progress } = await enrol(box, open);
  assert.equal(course.standard, "cmi5");
  for (const unit of [0, 1]) {
    await (await launch(unit)).locator("#confirm").click();
    await eventually(async () => (await progress()).items[unit].status === "completed");
  }
  assert.ok((await progress()).satisfied);
});
