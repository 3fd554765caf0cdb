/* global Cmi5 */
/* exported Shell */

/** What both units share: opening, messages about the connection, and the way out. */
const Shell = (() => {
  "use strict";

  const MESSAGES = {
    online: "",
    offline: "Kitbag cannot be reached. Keep this page open and check your Wi-Fi. Your work is sent as soon as the connection is back.",
    refused: "Kitbag could not save your latest work. Go back to the course and open this unit again.",
    unopened: "This unit could not start. Go back to the course and open it from there.",
    ended: "You have left this unit. Open it again from the course to carry on.",
  };
  let refused = false;

  const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));

  /** @param {keyof typeof MESSAGES} state */
  function notify(state) {
    // A refusal stays on show, since a later success does not bring the work back.
    refused = refused || state === "refused";
    const text = MESSAGES[refused && state === "online" ? "refused" : state];
    // Setting the same text again would make a screen reader repeat it.
    if (byId("notice").textContent !== text) byId("notice").textContent = text;
  }

  async function leave() {
    const returnUrl = await Cmi5.terminate();
    byId("unit").hidden = true;
    notify("ended");
    if (returnUrl) location.replace(returnUrl);
    else history.back();
  }

  /** @param {() => void} show Draws the unit once its session is open. */
  async function open(show) {
    byId("exit").addEventListener("click", leave);
    try {
      await Cmi5.start(notify);
    } catch (error) {
      console.error(error);
      return notify("unopened");
    }
    if (Cmi5.isEnded()) return notify("ended");
    byId("preview").hidden = Cmi5.isNormal();
    byId("unit").hidden = false;
    show();
  }

  return { byId, open, leave };
})();
