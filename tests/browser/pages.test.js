// What holds for every page. Set SCREENSHOTS to a folder to keep a picture of each.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { LESSON, enter, structure, unit } from "./courses.js";
import { Box, LAPTOP, PHONE, devices, press, see, setUp, violations, write } from "./support.js";

const LEARNERS_PAGE_BYTES = 50_000;
const MARKUP = `<img src=x onerror=alert(1)>"'${"W".repeat(40)}`;

/** One address of each kind that links lead to. */
async function* crawl(page, starts) {
  const kindOf = (url) => url.replace(/[?#].*/, "").replace(/[0-9a-f-]{36}/, "id");
  const found = new Map(starts.map((url) => [kindOf(url), url]));
  for (const [kind, url] of found) {
    assert.equal((await page.goto(url)).status(), 200, url);
    for (const link of await page.locator("a[href^='/']:not([download])").evaluateAll((links) => links.map((link) => link.href))) {
      if (!found.has(kindOf(link))) found.set(kindOf(link), link);
    }
    yield new URL(kind).pathname;
  }
}

function faults() {
  const unlabelled = [...document.querySelectorAll("input:not([type=hidden]), select, textarea")].filter((field) => !field.labels.length);
  const ids = [...document.querySelectorAll("[id]")].map((element) => element.id);
  return {
    overflow: Math.max(0, document.documentElement.scrollWidth - innerWidth),
    unlabelled: unlabelled.map((field) => field.name),
    repeatedIds: ids.length - new Set(ids).size,
    injected: document.querySelectorAll("[onerror]").length,
    direction: document.dir,
    headings: document.querySelectorAll("h1").length,
  };
}

/** The page and all that it loads, as if nothing were cached. */
const weight = () => performance.getEntries().reduce((bytes, entry) => bytes + (entry.decodedBodySize ?? 0), 0);

test("every page fits from 320 px up, passes axe in English and Arabic, and shows users' markup as text", async (t) => {
  const [box, open] = [await new Box(t).serve(), await devices(t)];
  const escaped = MARKUP.replace("<", "&lt;");
  box.run(["init", "--name", `Box ${MARKUP}`]);
  box.run(["key", "add", MARKUP, "--scope", "lrs"]);
  box.run(["upstream", "add", MARKUP, `${box.content_url}/nowhere`, "--key", "k", "--secret-stdin"], "s");
  box.run(["course", "import", write({ ...LESSON, "cmi5.xml": structure(escaped, [unit(escaped), unit("Burns")]) })]);
  await box.call("/api/v1/learners", { id: MARKUP, name: MARKUP });
  const { id } = await box.call("/api/v1/classes", { name: MARKUP, learners: [MARKUP] });
  await box.call("/api/v1/assignments", { course: (await box.call("/api/v1/courses"))[0].id, class: id, due: "2031-03-01" });
  const page = await open(PHONE);
  await setUp(page, box.setup_url);
  box.run(["course", "import", write({ ...LESSON, "cmi5.xml": structure("Finished", [unit("Burns")]) })]);
  await enter(page, box, MARKUP, "Finished");
  await press(page, "Start");
  await press(page, "Finish");
  await see(page, "1 of 1 done");
  await enter(page, box, MARKUP, MARKUP);
  await press(page, "Start");
  await press(page, "Finish sloppily");
  await see(page, "0 of 2 done");

  const fill = async (route, fields) => page.request.post(box.url + route, { form: { csrf: await page.locator("[name=csrf]").first().inputValue(), back: "/trainer", ...fields } });
  await fill("/trainer/room/issuer", { issuer: MARKUP });
  await fill("/trainer/room/sign-in", { sign_in: "pin", walk_ins: "on" });
  await fill("/trainer/observe", { title: MARKUP, day: "2020-01-01", attended: MARKUP });

  const wrong = [];
  for (const [tag, direction] of [["en", "ltr"], ["ar", "rtl"]]) {
    await page.context().addCookies([{ name: "kitbag_language", value: tag, url: box.url }]);
    const seen = [];
    for await (const kind of crawl(page, ["/", "/sign-in", "/trainer/certificates", `/pin?learner=${encodeURIComponent(MARKUP)}`].map((route) => box.url + route))) {
      seen.push(kind);
      for (const viewport of [LAPTOP, PHONE]) {
        await page.setViewportSize(viewport);
        if (process.env.SCREENSHOTS) await page.screenshot({ path: path.join(process.env.SCREENSHOTS, `${tag}-${viewport.width}${kind.replaceAll("/", "-")}.png`), fullPage: true });
        const expected = { overflow: 0, unlabelled: [], repeatedIds: 0, injected: 0, headings: 1, direction };
        const found = await page.evaluate(faults);
        if (!isDeepStrictEqual(found, expected)) wrong.push(`${kind} at ${viewport.width} in ${tag}: ${JSON.stringify(found)}`);
      }
      if (!kind.startsWith("/trainer")) assert.ok((await page.evaluate(weight)) < LEARNERS_PAGE_BYTES, kind);
      wrong.push(...(await violations(page)).map((violation) => `${kind} in ${tag}: ${violation}`));
    }
    assert.ok(seen.length >= 28, seen.join(" "));
  }
  assert.deepEqual(wrong, []);
});

test("empty pages say what to do next", async (t) => {
  const [box, open] = [await new Box(t).serve(), await devices(t)];
  const page = await open(PHONE);
  await setUp(page, box.setup_url);
  const advice = { "/who": /Ask your trainer/, "/trainer/courses": /Upload/, "/trainer/learners": /Add the names/, "/trainer/progress": /as soon as/, "/trainer/sync": /Add your headquarters/ };
  for (const [route, words] of Object.entries(advice)) {
    await page.goto(box.url + route);
    assert.match(await page.locator(".empty").innerText(), words);
  }
});

test("a learner reaches a unit by keyboard alone, with scripts off", async (t) => {
  const [demo, open] = [await new Box(t).start(["demo"]), await devices(t)];
  const page = await open(PHONE, { javaScriptEnabled: false });
  await page.goto(demo.url);
  for (const name of ["José Quispe", "Getting started with Kitbag", "Start"]) {
    await see(page, name);
    for (let presses = 0; !(await page.locator(":focus").allInnerTexts()).includes(name); presses++) {
      assert.ok(presses < 10, `${name} is out of the keyboard's reach`);
      await page.keyboard.press("Tab");
    }
    await Promise.all([page.waitForEvent("load"), page.keyboard.press("Enter")]);
  }
  assert.equal(new URL(page.url()).origin, demo.content_url);
});
