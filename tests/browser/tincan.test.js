// A Tin Can course on TinCanJS, the library that most authoring tools ship.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { Box, PHONE, ROOT, devices, press, see, write } from "./support.js";

/** It says `terminated` on every page, where its version has the word. */
const course = (id, version) => ({
  "tincan.xml": `<tincan xmlns="http://projecttincan.com/tincan.xsd"><activities><activity id="${id}">
    <name>Knots ${version}</name><launch>index.html?theme=dark</launch></activity></activities></tincan>`,
  "tincan.js": readFileSync(path.join(ROOT, "node_modules/tincanjs/build/tincan-min.js")),
  "index.html": `<!doctype html><title>Knots</title><script src="tincan.js"></script>
<p id="shown"></p><button id="next">Next</button><button id="finish">Finish</button>
<script>
  const tincan = new TinCan({ url: location.href });
  tincan.recordStores[0].version = "${version}";
  tincan.activity = new TinCan.Activity({ id: "${id}" });
  let page = Number(tincan.getState("page").state?.contents ?? 1);
  const say = (verb, result) => tincan.sendStatement({ verb, result }).results[0].err;
  const show = (...errors) => (shown.textContent = errors.find(Boolean) ?? "Page " + page);
  next.onclick = () => show(say("${version === "0.9" ? "interacted" : "terminated"}"), tincan.setState("page", String(++page)).err);
  finish.onclick = () => show(say("passed", { score: { scaled: 0.9 } }), "Done");
  show(say("attempted"));
</script>`,
});

test("a course starts, reports, resumes after its tab is closed, and completes", async (t) => {
  const [box, open] = [await new Box(t).serve(), await devices(t)];
  const learner = await box.call("/api/v1/learners", { name: "Amal" });
  for (const [id, version] of [["https://example.org/knots", "1.0.2"], ["urn:knots", "0.95"], ["knots 1", "0.9"]]) {
    await t.test(`in xAPI ${version}, as ${id}`, async () => {
      const imported = box.run(["course", "import", write(course(id, version))]);
      const route = `/api/v1/registrations/${(await box.call("/api/v1/registrations", { course: imported.id, learner: learner.id })).id}`;
      const launch = async () => {
        const page = await open(PHONE);
        await page.goto((await box.call(`${route}/launches`, { unit: 0 })).url);
        return page;
      };
      const first = await launch();
      await see(first, "Page 1");
      await press(first, "Next");
      await see(first, "Page 2");
      await first.close();
      assert.equal((await box.call(route)).items[0].status, "incomplete");

      const second = await launch();
      await see(second, "Page 2");
      await press(second, "Finish");
      await see(second, "Done");
      const { satisfied, items } = await box.call(route);
      assert.deepEqual([satisfied, items[0].status, items[0].score], [true, "passed", 0.9]);
    });
  }
});
