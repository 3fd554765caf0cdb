// Making and changing a course with no XML in sight.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { LESSON, enter, structure, unit } from "./courses.js";
import { Box, LAPTOP, PHONE, devices, follow, press, see, setUp, upload, write, zip } from "./support.js";

async function editorOn(t) {
  const [box, open] = [await new Box(t).serve(), await devices(t)];
  const page = await open(LAPTOP);
  await setUp(page, box.setup_url);
  return { box, page, open };
}

async function add(page, kind, title, inside) {
  await page.getByLabel("Title", { exact: true }).fill(title);
  if (inside) await page.getByLabel("Inside").selectOption({ label: inside });
  await press(page, `Add a ${kind}`);
}

async function outline(page) {
  await page.getByRole("heading", { name: "Publishing" }).waitFor();
  return page.locator(".outline li").evaluateAll((rows) => rows.map((row) => "-".repeat(row.dataset.depth) + row.querySelector("a").textContent));
}

test("a trainer builds, previews, publishes and exports a course", async (t) => {
  const { box, page, open } = await editorOn(t);
  await page.getByLabel("Title").fill("Water");
  await press(page, "Create a course");
  await follow(page, "Title, languages and objectives");
  await page.getByLabel("New objective").fill("Make water safe");
  await press(page, "Add the objective");
  await follow(page, "Back to the outline");
  await add(page, "block", "Basics");
  await add(page, "unit", "Boiling", "– Basics");

  await upload(page, zip(LESSON), "The unit’s files");
  await see(page, "The files are in place");
  await page.getByLabel("To finish the unit").selectOption("Passed");
  await page.getByLabel("Pass mark").fill("157");
  await page.getByLabel("Make water safe").check();
  await page.getByText("Add a language").click();
  await page.getByLabel("Language", { exact: true }).last().fill("fr");
  await page.getByLabel("Title", { exact: true }).last().fill("Faire bouillir");
  await press(page, "Save");
  await see(page, "must be a number from 0 to 100");
  await page.getByLabel("Pass mark").fill("57");
  await page.getByText("Launch settings").click();
  await page.getByLabel("Launch parameters").fill("altitude=3000");
  await page.getByLabel("It needs a window of its own").check();
  await press(page, "Save");

  await add(page, "unit", "Filters");
  await follow(page, "Back to the outline");
  await see(page, "The unit “Filters” needs files or an address");
  await follow(page, "Filters");
  await page.getByLabel("Address").fill("javascript:alert(1)");
  await press(page, "Save");
  await see(page, "is not a URL that a unit can have");
  await page.getByLabel("Address").fill("https://example.org/filters");
  await press(page, "Save");
  await press(page, "Move Filters up");
  await page.waitForURL(/#item-0/);
  assert.deepEqual(await outline(page), ["Filters", "Basics", "-Boiling"]);
  await follow(page, "Filters");
  await page.getByLabel("Inside").selectOption({ label: "– Basics" });
  await page.getByLabel("Position").fill("2");
  await press(page, "Move");
  assert.deepEqual(await outline(page), ["Basics", "-Boiling", "-Filters"]);

  await follow(page, "Boiling");
  await press(page, "Preview");
  await press(page, "Finish");
  await follow(page, "Back to the outline");
  const status = await box.call("/api/v1/status");
  assert.deepEqual([status.statements, status.courses, status.learners], [0, 0, 0]);

  await press(page, "Publish");
  await see(page, "Version 1 is published");
  await page.getByLabel("File", { exact: true }).selectOption("xml");
  await press(page, "Download");
  await see(page, "An XML file holds no content");
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download")]);
  const xml = readFileSync(await download.path(), "utf8");
  for (const part of ['moveOn="Passed" masteryScore="0.57" launchMethod="OwnWindow"', 'lang="fr">Faire bouillir', "<objective idref=", ">altitude=3000<"]) {
    assert.ok(xml.includes(part), `${part} in ${xml}`);
  }

  await box.call("/api/v1/learners", { name: "Amina" });
  const phone = await open(PHONE);
  await enter(phone, box, "Amina", "Water");
  await press(phone, "Start");
  await press(phone, "Finish");
  await see(phone, "1 of 2 done");
});

test("a course of 1,500 units is edited a page at a time, and a stale form changes nothing", async (t) => {
  const { box, page } = await editorOn(t);
  const units = Array.from({ length: 1500 }, (_, index) => unit(`Unit ${index}`));
  const { id } = box.run(["course", "import", write({ ...LESSON, "cmi5.xml": structure("Long", units) })]);
  const stale = await page.context().newPage();
  for (const tab of [page, stale]) await tab.goto(`${box.url}/trainer/editor/${id}?page=15`);
  assert.equal((await outline(page)).length, 100);

  await follow(page, "Unit 1499");
  await page.getByText("Remove", { exact: true }).click();
  await press(page, "Yes, go ahead");
  await see(page, "Removed.");
  await press(stale, "Move Unit 1401 up");
  await see(stale, "The course changed after this page was shown");
  assert.equal((await box.call(`/api/v1/courses/${id}`)).units.length, 1500);

  await press(page, "Publish");
  await see(page, "Version 2 is published");
  const course = await box.call(`/api/v1/courses/${id}`);
  assert.deepEqual([course.units.length, course.units[1400].title], [1499, "Unit 1400"]);
});
