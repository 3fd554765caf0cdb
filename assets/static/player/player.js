/* global Api, Outbox, Plain */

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
  let [isOver, hasLeft] = [false, false];

  /** @param {Window} frame @returns {Window[]} It and the frames inside it, where they are of this origin. */
  function framesOf(frame) {
    try {
      return frame.document ? [frame].concat(...Array.from({ length: frame.length }, (_, index) => framesOf(frame[index]))) : [];
    } catch (_) {
      return [];
    }
  }

  /**
   * Many units save only as their page goes, some by a synchronous request, which browsers forbid at that
   * time. So they are told that it is going while it still stands, and only then is it taken away.
   */
  function dismissUnit() {
    const targets = [...framesOf(window).slice(1), ...stage.querySelectorAll("video, audio")];
    for (const name of ["beforeunload", "pagehide", "unload"]) targets.forEach((target) => target.dispatchEvent(new Event(name)));
    stage.textContent = "";
  }

  /** @param {boolean} leadsOn Whether to follow the course into its next unit, if it names one. */
  async function end(leadsOn) {
    if (isOver) return;
    isOver = true;
    dismissUnit();
    await outbox.add({ ending: "leave" });
    const { url } = leadsOn ? await ask("onward") : { url: returnUrl };
    hasLeft = true;
    location.replace(url);
  }

  /** @type {string | undefined} */
  let dialectInUse;
  const host = {
    /** @param {string} dialect */
    begin(dialect) {
      dialectInUse = dialectInUse || dialect;
      outbox.add({ dialect: dialectInUse });
      return dialectInUse === dialect;
    },
    /** @param {string} name @param {string} value */
    change: (name, value) => void outbox.add({ changes: { [name]: value } }),
    finish: () => void outbox.add({ ending: "finish" }).then(() => end(true)),
  };
  const [api] = start.dialects.map((/** @type {Dialect} */ dialect) => Api.install(dialect, start.values, host));

  if (kind === "video" || kind === "audio") {
    Plain.recording(stage.appendChild(Object.assign(document.createElement(kind), { src: start.address })), api);
  } else {
    const attributes = { src: start.address, title: stage.dataset.title, allow: "autoplay; fullscreen; unload", allowFullscreen: true };
    stage.appendChild(Object.assign(document.createElement("iframe"), attributes));
    if (kind === "document") Plain.confirmation(start.address, api);
  }

  // Leaving by the bar is the way out of a chain of forced units, which Continue takes up again.
  byId("exit").onclick = () => end(false);
  document.addEventListener("visibilitychange", () => document.hidden && outbox.beacon());
  addEventListener("pagehide", () => {
    if (hasLeft) return;
    isOver = true;
    dismissUnit();
    outbox.add({ ending: "leave" });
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
