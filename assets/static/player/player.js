/* global Api, Outbox, Plain, UnitWindows */

// Runs one unit: starts it, carries its changes to the box, and leads on when it is over.
(async () => {
  "use strict";

  const HEARTBEAT_MS = 60000;
  const WATCH_MS = 1500;

  const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
  const { token = "", kind = "", return: returnUrl = "/" } = document.body.dataset;
  const stage = byId("stage");

  /** @param {string} delivery */
  function report(delivery) {
    byId("offline").hidden = delivery !== "offline";
    if (delivery === "refused") byId("refused").hidden = false;
  }

  /** Asks until the box answers. A session that it no longer has leads back to the course. @param {string} action */
  async function ask(action) {
    for (;;) {
      const response = (await Outbox.sendLeftovers()) && (await Outbox.post(`/player/${token}/${action}`));
      const answer = response && (response.ok ? await response.json().catch(() => undefined) : { url: returnUrl });
      report(answer ? "sent" : "offline");
      if (answer) return answer;
      await Outbox.pause(Outbox.RETRY_MS);
    }
  }

  byId("exit").onclick = () => location.replace(returnUrl);
  const start = await ask("start");
  if (start.url) return location.replace(start.url);

  const outbox = new Outbox.Session(token, start.sequence, report);
  const windows = new UnitWindows(stage, (isBlocked) => (byId("blocked").hidden = !isBlocked));
  let [isLoaded, isFinished, isClosing, isOver, hasLeft] = [false, false, false, false, false];
  /** @type {string | undefined} */
  let dialectInUse;
  /** @type {Record<string, string>} */
  const values = Object.assign({}, start.values);

  /** Takes the unit away, which may make it send its last values. Resolves once the box has them. */
  function leave() {
    isOver = true;
    windows.dismiss(() => isFinished);
    return outbox.add({ ending: "leave" });
  }

  /** @param {boolean} leadsOn Whether to follow the course into its next unit, if it names one. */
  async function end(leadsOn) {
    if (isOver) return;
    await leave();
    const { url } = leadsOn ? await ask("onward") : { url: returnUrl };
    hasLeft = true;
    location.replace(url);
  }

  const offerOnward = () => void (byId("ended").hidden = isOver);
  const asksNavigation = () => (values["adl.nav.request"] || "_none_") !== "_none_";

  /** Some units say nothing of their completion until the end, and keep only a bookmark. */
  function isHalfDone() {
    const status = values["cmi.completion_status"];
    return status === "incomplete" || (status !== "completed" && Boolean(values["cmi.location"] || values["cmi.suspend_data"]));
  }

  const host = {
    /** @param {string} dialect */
    begin(dialect) {
      dialectInUse = dialectInUse || dialect;
      windows.watch();
      outbox.add({ dialect: dialectInUse });
      return dialectInUse === dialect;
    },
    /** @param {string} name @param {string} value */
    change(name, value) {
      values[name] = value;
      outbox.add({ changes: { [name]: value } });
    },
    finish() {
      isFinished = true;
      // To leave a SCORM 2004 unit half done is to suspend it, or else its bookmark would go with the attempt.
      const isInterrupted = (isOver || isClosing) && dialectInUse === "scorm2004" && isHalfDone() && !values["cmi.exit"];
      if (isInterrupted && !asksNavigation()) host.change("adl.nav.request", "suspendAll");
      // A page that says all it has to say as it loads has yet to be read.
      const stays = kind === "scorm" && !isLoaded && !asksNavigation();
      outbox.add({ ending: "finish" }).then(() => (stays ? offerOnward() : end(true)));
    },
  };
  const [api] = start.dialects.map((/** @type {Dialect} */ dialect) => Api.install(dialect, start.values, host));
  if (start.dialects[0].name === "scorm12") Api.hide2004(() => windows.all());

  if (kind === "video" || kind === "audio") {
    Plain.recording(stage.appendChild(Object.assign(document.createElement(kind), { src: start.address })), api);
  } else {
    const attributes = { src: start.address, title: stage.dataset.title, allow: "autoplay; fullscreen; unload", allowFullscreen: true };
    stage.appendChild(Object.assign(document.createElement("iframe"), attributes)).addEventListener("load", () => {
      isLoaded = true;
      windows.watch();
    });
    windows.watch();
    if (kind === "document") Plain.confirmation(start.address, api);
  }

  // Many units' own exit button closes the top window.
  window.close = byId("onward").onclick = () => void setTimeout(() => end(true));
  // Leaving by the bar is the way out of a chain of forced units, which Continue takes up again.
  byId("exit").onclick = () => end(false);
  document.addEventListener("visibilitychange", () => document.hidden && outbox.beacon());
  addEventListener("beforeunload", () => (isClosing = true));
  addEventListener("pagehide", () => {
    if (hasLeft) return;
    leave();
    outbox.beacon();
  });
  addEventListener("pageshow", (event) => event.persisted && location.reload());
  setInterval(() => isOver || outbox.add({}), HEARTBEAT_MS);

  while (kind === "aicc" && !dialectInUse && !isOver) {
    await Outbox.pause(WATCH_MS);
    const state = await fetch(`/player/${token}/state`).then((response) => response.json()).catch(() => undefined);
    if (!dialectInUse) report(state ? "sent" : "offline");
    if (state && state.is_finished) end(true);
  }
})();
