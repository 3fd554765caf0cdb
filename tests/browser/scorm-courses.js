// Small SCORM courses, and the means to launch them and to call the API as their units would.
import { randomUUID } from "node:crypto";
import { write } from "./support.js";

/** The unit's page. `script` runs with the SCORM 1.2 API as `api`. */
export const unitPage = (script = "") => `<!doctype html><p>Lesson</p><script>const api = (opener || window).top.API; ${script}</script>`;

export const item = (id, inside = "") => `<item identifier="${id}" identifierref="sco"><title>${id}</title>${inside}</item>`;

/** Imports a course and enrols a new learner in it. */
export async function enrol(box, { version = "1.2", items = item("one"), files = {}, name = "John Doe" } = {}) {
  const manifest = `<manifest identifier="${randomUUID()}"><metadata><schemaversion>${version}</schemaversion></metadata>
    <organizations><organization><title>Pumps</title>${items}</organization></organizations>
    <resources><resource identifier="sco" scormType="sco" href="unit.html"/></resources></manifest>`;
  const course = box.run(["course", "import", write({ "imsmanifest.xml": manifest, "unit.html": unitPage(), ...files })]);
  return register(box, course.id, name);
}

export async function register(box, course, name) {
  const learner = await box.call("/api/v1/learners", { name });
  const { id } = await box.call("/api/v1/registrations", { course, learner: learner.id });
  return {
    course,
    /** Returns the unit's frame. */
    async launch(page, unit = 0) {
      await page.goto((await box.call(`/api/v1/registrations/${id}/launches`, { unit })).url);
      return unitFrame(page);
    },
    item: async (index = 0) => (await box.call(`/api/v1/registrations/${id}`)).items.find((item) => item.index === index),
    verbs: async () => (await box.call(`/xapi/statements?ascending=true&registration=${id}`)).statements.map(({ verb }) => verb.display["en-US"]),
  };
}

export async function unitFrame(page) {
  await page.frameLocator("iframe").getByText("Lesson").waitFor();
  return page.frames()[1];
}

/** Makes calls, each `[method, ...parameters]`, and returns each one's answer and error code. */
export function call(frame, ...calls) {
  return frame.evaluate((calls) => calls.map(([method, ...parameters]) => {
    const [api, prefix] = method.startsWith("LMS") ? [parent.API, "LMS"] : [parent.API_1484_11, ""];
    return [api[method](...parameters), api[`${prefix}GetLastError`]()];
  }), calls);
}

export const answers = async (frame, ...calls) => (await call(frame, ...calls)).map(([answer]) => answer);
export const hasLeft = (page, box) => page.waitForURL((url) => url.origin === box.url);
