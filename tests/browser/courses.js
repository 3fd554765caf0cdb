// Courses for the browser tests, and the moves of a learner in them.
import { readFileSync } from "node:fs";
import path from "node:path";
import { ROOT, follow, press, see, zip } from "./support.js";

export const STARTER = "Getting started with Kitbag";

const text = (name, words) => `<${name}><langstring lang="en">${words}</langstring></${name}>`;

export function unit(name, attributes = 'moveOn="CompletedAndPassed" masteryScore="0.8"', url = "index.html") {
  return `<au id="https://example.org/${encodeURIComponent(name)}" ${attributes}>${text("title", name)}${text("description", "")}<url>${url}</url></au>`;
}

export function structure(title, units) {
  return `<courseStructure xmlns="https://w3id.org/xapi/profiles/cmi5/v1/CourseStructure.xsd">
<course id="https://example.org/course">${text("title", title)}${text("description", "What to do first.")}</course>
${units.join("\n")}
</courseStructure>`;
}

/** A lesson on the @xapi/cmi5 client. Its sloppy button sends a "completed" that has no duration. */
export const LESSON = {
  "cmi5.js": readFileSync(path.join(ROOT, "node_modules/@xapi/cmi5/dist/Cmi5.umd.js")),
  "index.html": `<!doctype html><meta charset="utf-8"><title>Lesson</title><script src="cmi5.js"></script>
<div hidden><button id="finish">Finish</button> <button id="sloppy">Finish sloppily</button></div>
<script>
  const cmi5 = new Cmi5();
  const leave = () => cmi5.terminate().then(() => location.assign(cmi5.getLaunchData().returnURL));
  const transform = (statement) => ({ ...statement, result: { completion: true } });
  finish.onclick = () => cmi5.progress(50).then(() => cmi5.pass(0.9)).then(() => cmi5.complete()).then(leave);
  sloppy.onclick = () => cmi5.pass(0.9).then(() => cmi5.complete({ transform })).catch(() => {}).then(leave);
  cmi5.initialize().then(() => (finish.parentNode.hidden = false));
</script>`,
};

export const firstAid = (units = [unit("Bleeding")], more = {}) => zip({ ...LESSON, "cmi5.xml": structure("First aid", units), ...more });

export async function enter(page, box, name, course) {
  await page.goto(`${box.url}/who`);
  await press(page, name);
  await follow(page, course);
}

export async function takeStarter(page) {
  await press(page, "Start");
  for (let step = 0; step < 4; step++) await press(page, "Next");
  await press(page, "Finish");
  await press(page, "Continue");
  for (const answer of ["Under Courses", "The same Wi-Fi as the box", "They are lost", "By themselves"]) await page.getByLabel(answer).check();
  await press(page, "Submit answers");
  await see(page, "3 of 4 right");
  await press(page, "Back to the course");
  await see(page, "You have finished this course");
}
