/* exported Outbox */

/**
 * Changes on their way to the box. They wait in localStorage under their own session's token, and are
 * only ever sent with it, so on a shared device one learner's can never reach another.
 */
const Outbox = (() => {
  "use strict";

  /**
   * @typedef {"finish" | "leave"} Ending
   * @typedef {{sequence: number, dialect: string | null, changes: Record<string, string>, ending: Ending | null}} Letter
   * @typedef {"sent" | "offline" | "refused"} Delivery
   */

  const PREFIX = "kitbag-outbox:";
  const GATHER_MS = 200;
  const RETRY_MS = 2000;
  const TIMEOUT_MS = 15000;
  /** Browsers send no more than 64 KB from a page that is closing. */
  const BEACON_BYTES = 60000;

  /** @param {number} ms @returns {Promise<undefined>} */
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const pathOf = (/** @type {string} */ token) => `/player/${token}/save`;

  /** With storage switched off or full, changes still wait in memory. @template T @param {() => T} use */
  function safely(use) {
    try {
      return use();
    } catch (_) {
      return undefined;
    }
  }

  /** Undefined if the box gave no final answer. @param {string} url @param {string} [body] */
  async function post(url, body) {
    const response = await Promise.race([fetch(url, { method: "POST", body }).catch(() => undefined), pause(TIMEOUT_MS)]);
    if (!response || response.redirected || response.status >= 500 || [408, 429].includes(response.status)) return undefined;
    // A network's sign-in page answers too, but not in JSON.
    return response.status === 204 || /json/.test(response.headers.get("Content-Type") || "") ? response : undefined;
  }

  /** @param {string} token @param {Letter} letter @returns {Promise<Delivery>} */
  async function deliver(token, letter) {
    const response = await post(pathOf(token), JSON.stringify(letter));
    if (response && response.status >= 400) return "refused";
    return response && response.status === 204 ? "sent" : "offline";
  }

  /** Sends what earlier pages left waiting, and says whether the box could be reached. */
  async function sendLeftovers() {
    for (const key of (safely(() => Object.keys(localStorage)) || []).filter((key) => key.startsWith(PREFIX))) {
      const stored = localStorage.getItem(key);
      const letter = safely(() => JSON.parse(stored || ""));
      if (letter && (await deliver(key.slice(PREFIX.length), letter)) === "offline") return false;
      // Another tab may be at work in that session.
      if (localStorage.getItem(key) === stored) localStorage.removeItem(key);
    }
    return true;
  }

  class Session {
    /** @param {string} token @param {number} sequence @param {(delivery: Delivery) => void} report */
    constructor(token, sequence, report) {
      this.token = token;
      this.report = report;
      /** @type {Letter} */
      this.letter = { sequence, dialect: null, changes: {}, ending: null };
      /** @type {Promise<void> | undefined} */
      this.sending = undefined;
    }

    /** Every letter holds all that is unacknowledged, under a higher number than the last. @param {Partial<Letter>} news */
    add(news) {
      const changes = Object.assign(this.letter.changes, news.changes);
      const ending = this.letter.ending === "finish" ? "finish" : news.ending || this.letter.ending;
      Object.assign(this.letter, news, { changes, ending, sequence: this.letter.sequence + 2 });
      // A unit sets many values in a row, and storage is slow.
      const { sequence } = this.letter;
      Promise.resolve().then(() => sequence === this.letter.sequence && this.persist());
      this.sending = this.sending || pause(GATHER_MS).then(() => this.drain());
      return this.sending;
    }

    persist() {
      safely(() => localStorage.setItem(PREFIX + this.token, JSON.stringify(this.letter)));
    }

    async drain() {
      for (;;) {
        const letter = Object.assign({}, this.letter, { changes: Object.assign({}, this.letter.changes) });
        const delivery = await deliver(this.token, letter);
        this.report(delivery);
        if (delivery === "offline") {
          await pause(RETRY_MS);
          continue;
        }
        const acknowledged = Object.keys(letter.changes).filter((name) => letter.changes[name] === this.letter.changes[name]);
        if (delivery === "sent") acknowledged.forEach((name) => delete this.letter.changes[name]);
        if (letter.sequence === this.letter.sequence) break;
      }
      safely(() => localStorage.removeItem(PREFIX + this.token));
      this.sending = undefined;
    }

    /** For a page that may be about to go. What does not fit stays in storage, and is sent from a later page. */
    beacon() {
      if (!this.sending) return;
      this.persist();
      const { sequence, changes } = this.letter;
      const small = Object.keys(changes).filter((name) => changes[name].length < 1000);
      const essentials = { sequence: sequence - 1, changes: Object.assign({}, ...small.map((name) => ({ [name]: changes[name] }))) };
      const bodies = [this.letter, Object.assign({}, this.letter, essentials)].map((letter) => new Blob([JSON.stringify(letter)]));
      bodies.some((body) => body.size < BEACON_BYTES && navigator.sendBeacon(pathOf(this.token), body));
    }
  }

  // Loaded alone, it has only this to do.
  if (!document.body.dataset.token) sendLeftovers();

  return { Session, post, pause, sendLeftovers, RETRY_MS };
})();
