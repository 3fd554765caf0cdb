/* exported Plain */

/** Material that cannot speak for itself. The player reports for it, through the API of SCORM 1.2. */
const Plain = (() => {
  "use strict";

  /** How much of a recording must have been played. Many end in credits. */
  const ENOUGH = 0.9;
  const BOOKMARK_SECONDS = 5;
  /** A recording is told in this many parts, each of which has been played or not. */
  const PARTS = 100;

  /** @typedef {Record<string, (...parameters: string[]) => string>} Methods */

  /** A session that says nothing of its status would count as completed. @param {Methods} api */
  function begin(api) {
    api.Initialize("");
    if (api.GetValue("cmi.core.lesson_status") !== "completed") api.SetValue("cmi.core.lesson_status", "incomplete");
    api.SetValue("cmi.core.exit", "suspend");
  }

  /** Resumes where it stopped, and completes by being played, not by skipping to the end. @param {HTMLMediaElement} media @param {Methods} api */
  function recording(media, api) {
    begin(api);
    const heard = api.GetValue("cmi.suspend_data").padEnd(PARTS, "0").split("");
    let saved = Number(api.GetValue("cmi.core.lesson_location")) || 0;
    const note = () => {
      if (!media.played.length || !isFinite(media.duration)) return;
      for (let range = 0; range < media.played.length; range++) {
        const part = (/** @type {number} */ seconds) => Math.round((PARTS * seconds) / media.duration);
        heard.fill("1", part(media.played.start(range)), part(media.played.end(range)));
      }
      saved = media.currentTime;
      api.SetValue("cmi.suspend_data", heard.join(""));
      api.SetValue("cmi.core.lesson_location", media.ended ? "0" : saved.toFixed(1));
      if (heard.filter((part) => part === "1").length >= PARTS * ENOUGH) api.SetValue("cmi.core.lesson_status", "completed");
    };
    media.controls = true;
    media.setAttribute("playsinline", "");
    const resume = () => {
      if (isFinite(media.duration)) return void (media.currentTime = saved < media.duration ? saved : 0);
      // What a browser recorded does not state its length, which a seek past the end reveals.
      media.addEventListener("durationchange", resume, { once: true });
      media.currentTime = Number.MAX_SAFE_INTEGER;
    };
    media.addEventListener("loadedmetadata", resume, { once: true });
    media.addEventListener("timeupdate", () => Math.abs(media.currentTime - saved) >= BOOKMARK_SECONDS && note());
    // The player sends the last of these as it closes.
    ["pause", "ended", "unload"].forEach((event) => media.addEventListener(event, note));
  }

  /** Completes on the learner's word. Phones show no PDF in a frame, so there is a link as well. @param {string} address @param {Methods} api */
  function confirmation(address, api) {
    const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
    begin(api);
    byId("outside").setAttribute("href", address);
    byId("confirmation").hidden = false;
    byId("confirm").addEventListener("click", () => {
      api.SetValue("cmi.core.lesson_status", "completed");
      api.Finish("");
    });
  }

  return { recording, confirmation };
})();
