/* exported Cmi5 */

/**
 * A small cmi5 (Quartz) client. Every write joins an outbox in sessionStorage and leaves it,
 * in order, once the LRS has it, so neither a reload nor a dropped network loses or repeats one.
 */
const Cmi5 = (() => {
  "use strict";

  /**
   * @typedef {object} LaunchData
   * @property {{contextActivities?: Record<string, object[]>, extensions?: object}} contextTemplate
   * @property {string} launchMode
   * @property {number} [masteryScore]
   * @property {string} [returnURL]
   *
   * @typedef {object} Session What outlasts a reload.
   * @property {{path: string, body: object}[]} outbox
   * @property {string[]} issued The cmi5 defined verbs used so far.
   * @property {Record<string, any>} documents State documents by id, as last read or written.
   * @property {number} startedAt
   * @property {string} [token]
   * @property {LaunchData} [launch]
   * @property {string[]} [answers]
   *
   * @typedef {"online" | "offline" | "refused"} Connection
   * @typedef {{id: string, definition: object, response: string, success: boolean}} Answer
   */

  const CMI5 = "https://w3id.org/xapi/cmi5/";
  const RETRY_MS = 2000;
  const TIMEOUT_MS = 15000;

  const query = new URLSearchParams(location.search);
  const param = (/** @type {string} */ name) => query.get(name) || "";
  // The fetch URL is unique to a launch, so a new launch never inherits a session.
  const storageKey = `cmi5:${param("fetch")}`;
  const session = restore();
  let delivery = Promise.resolve();
  /** @type {(connection: Connection) => void} */
  let report = () => {};

  /** @returns {Session} */
  function restore() {
    const fresh = { outbox: [], issued: [], documents: {}, startedAt: 0 };
    try {
      return JSON.parse(sessionStorage.getItem(storageKey) || "null") || fresh;
    } catch (_) {
      return fresh;
    }
  }

  function persist() {
    try {
      sessionStorage.setItem(storageKey, JSON.stringify(session));
    } catch (_) {
      // With storage switched off the unit still works, until a reload.
    }
  }

  /** crypto.randomUUID is absent on plain http. */
  function uuid() {
    const bytes = crypto.getRandomValues(new Uint8Array(16));
    bytes[6] = (bytes[6] & 0x0f) | 0x40;
    bytes[8] = (bytes[8] & 0x3f) | 0x80;
    const hex = Array.from(bytes, (byte) => (byte + 0x100).toString(16).slice(1)).join("");
    return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  }

  function duration() {
    return `PT${(Math.max(0, Date.now() - session.startedAt) / 1000).toFixed(2)}S`;
  }

  /** @param {number} ms @returns {Promise<void>} */
  function pause(ms) {
    return new Promise((resolve) => setTimeout(resolve, ms));
  }

  /** Tries until the server gives a final answer. @param {string} url @param {RequestInit} init */
  async function request(url, init) {
    for (;;) {
      const attempt = fetch(url, init)
        .then(async (response) => ({ ok: response.ok, status: response.status, text: await response.text() }))
        .catch(() => undefined);
      const reply = await Promise.race([attempt, pause(TIMEOUT_MS)]);
      if (reply && reply.status < 500 && ![408, 429].includes(reply.status)) {
        report("online");
        return reply;
      }
      report("offline");
      await pause(RETRY_MS);
    }
  }

  /** @param {string} method @param {string} path @param {object} [body] */
  function xapi(method, path, body) {
    /** @type {Record<string, string>} */
    const headers = { Authorization: `Basic ${session.token}`, "X-Experience-API-Version": "1.0.3" };
    if (body) headers["Content-Type"] = "application/json";
    const url = param("endpoint").replace(/\/*$/, "/") + path;
    return request(url, { method, headers, body: JSON.stringify(body), cache: "no-store" });
  }

  /** @param {string} resource @param {Record<string, string>} params */
  function pathTo(resource, params) {
    const pairs = Object.keys(params).map((name) => `${name}=${encodeURIComponent(params[name])}`);
    return `${resource}?${pairs.join("&")}`;
  }

  /** @param {string} stateId */
  function statePath(stateId) {
    const scope = { activityId: param("activityId"), agent: param("actor"), registration: param("registration") };
    return pathTo("activities/state", Object.assign({ stateId }, scope));
  }

  /** @param {string} stateId */
  async function readState(stateId) {
    const reply = await xapi("GET", statePath(stateId));
    if (reply.status === 404) return undefined;
    if (!reply.ok) throw new Error(`Reading ${stateId} gave status ${reply.status}`);
    return JSON.parse(reply.text);
  }

  /** @param {string} stateId @param {object} body */
  function queueState(stateId, body) {
    session.documents[stateId] = body;
    session.outbox.push({ path: statePath(stateId), body });
  }

  /** @param {string[]} categories @param {object} [extensions] */
  function context(categories, extensions) {
    const { contextTemplate } = /** @type {LaunchData} */ (session.launch);
    const activities = Object.assign({}, contextTemplate.contextActivities);
    /** @type {object[]} */
    const added = categories.map((name) => ({ id: `${CMI5}context/categories/${name}` }));
    if (added.length) activities.category = added.concat(activities.category || []);
    return Object.assign({}, contextTemplate, {
      registration: param("registration"),
      contextActivities: activities,
      extensions: Object.assign({}, extensions, contextTemplate.extensions),
    });
  }

  /** @param {string} verb @param {object} parts Properties that add to or replace the defaults. */
  function queueStatement(verb, parts, id = uuid()) {
    const defaults = {
      id,
      timestamp: new Date().toISOString(),
      actor: JSON.parse(param("actor")),
      verb: { id: `http://adlnet.gov/expapi/verbs/${verb}`, display: { en: verb } },
      object: { objectType: "Activity", id: param("activityId") },
      context: context([]),
    };
    session.outbox.push({ path: pathTo("statements", { statementId: id }), body: Object.assign(defaults, parts) });
  }

  /** @param {"initialized" | "terminated"} verb @param {object} [result] */
  function queueBoundary(verb, result) {
    if (session.issued.includes(verb)) return;
    session.issued.push(verb);
    queueStatement(verb, { result, context: context(["cmi5"]) });
  }

  /** @param {"completed" | "passed" | "failed"} verb @param {object} result @param {object} [extensions] */
  function queueOutcome(verb, result, extensions) {
    const id = uuid();
    // Noted before it is sent, so that a later launch can always find out whether it arrived.
    if (verb !== "failed") queueState("outcome", { statementId: id });
    session.issued.push(verb);
    const timed = Object.assign({ duration: duration() }, result);
    queueStatement(verb, { result: timed, context: context(["cmi5", "moveon"], extensions) }, id);
  }

  /** The registration's "completed" or "passed" statement, unless it never reached the LRS. */
  async function readOutcome() {
    const outcome = await readState("outcome");
    const lost = outcome && (await xapi("GET", pathTo("statements", outcome))).status === 404;
    return lost ? undefined : outcome;
  }

  async function drain() {
    while (session.outbox.length) {
      const { path, body } = session.outbox[0];
      const reply = await xapi("PUT", path, body);
      // 409: an earlier try arrived, and only its answer was lost.
      if (!reply.ok && reply.status !== 409) report("refused");
      session.outbox.shift();
      persist();
    }
  }

  /** Resolves once everything queued so far has been answered. */
  function flush() {
    persist();
    delivery = delivery.then(drain);
    return delivery;
  }

  async function fetchToken() {
    if (!param("fetch")) throw new Error("The address has no launch parameters");
    const reply = JSON.parse((await request(param("fetch"), { method: "POST" })).text);
    if (!reply["auth-token"]) throw new Error(reply["error-text"]);
    session.token = reply["auth-token"];
    persist();
  }

  async function initialize() {
    session.launch = await readState("LMS.LaunchData");
    if (!session.launch) throw new Error("LMS.LaunchData is missing");
    // cmi5 requires this read, though the course has one language and no sound.
    await xapi("GET", pathTo("agents/profile", { profileId: "cmi5LearnerPreferences", agent: param("actor") }));
    session.documents = { bookmark: await readState("bookmark"), outcome: await readOutcome() };
    session.startedAt = Date.now();
    queueBoundary("initialized");
  }

  /** Opens the session, or carries on after a reload. @param {(connection: Connection) => void} listener */
  async function start(listener) {
    report = listener;
    if (!session.token) await fetchToken();
    if (!session.issued.includes("initialized")) await initialize();
    await flush();
  }

  const isEnded = () => session.issued.includes("terminated");
  const isNormal = () => Boolean(session.launch && session.launch.launchMode === "Normal");
  const isRecording = () => isNormal() && !isEnded();
  /** Whether this registration already has its "completed" or "passed". */
  const isAchieved = () => Boolean(session.documents.outcome);
  /** @returns {{page: number, furthest: number}} */
  const bookmark = () => session.documents.bookmark || { page: 0, furthest: 0 };
  /** The responses handed in during this session, if any. */
  const answers = () => session.answers;

  /** Bookmarks a page, and reports progress on first reaching it. @param {number} page @param {number} pages */
  function visit(page, pages) {
    if (!isRecording()) return;
    const { furthest } = bookmark();
    queueState("bookmark", { page, furthest: Math.max(page, furthest) });
    if (page > furthest && !isAchieved()) {
      const extensions = { [`${CMI5}result/extensions/progress`]: Math.round((100 * page) / pages) };
      queueStatement("progressed", { result: { extensions } });
    }
    flush();
  }

  function complete() {
    if (!isRecording()) return;
    if (!isAchieved()) queueOutcome("completed", { completion: true });
    // A finished lesson reopens at its beginning.
    queueState("bookmark", { page: 0, furthest: bookmark().furthest });
    flush();
  }

  /** The LMS may set another pass mark than the course's, or none. */
  function passMark() {
    const given = session.launch && session.launch.masteryScore;
    return typeof given === "number" ? given : 0.75;
  }

  /** @param {Answer} answer */
  function queueAnswer({ id, definition, response, success }) {
    const within = context([]);
    within.contextActivities.parent = within.contextActivities.parent || [{ id: param("activityId") }];
    const object = { objectType: "Activity", id, definition };
    queueStatement("answered", { object, result: { response, success }, context: within });
  }

  /** @param {number} raw @param {number} max */
  function queueVerdict(raw, max) {
    const { masteryScore } = /** @type {LaunchData} */ (session.launch);
    const score = { scaled: raw / max, raw, min: 0, max };
    const success = score.scaled >= passMark();
    const extensions = typeof masteryScore === "number" ? { [`${CMI5}context/extensions/masteryscore`]: masteryScore } : {};
    queueOutcome(success ? "passed" : "failed", { score, success }, extensions);
  }

  /** Hands in the session's one attempt at a quiz. @param {Answer[]} given */
  function submit(given) {
    if (session.answers) return;
    session.answers = given.map((answer) => answer.response);
    if (isRecording()) {
      given.forEach(queueAnswer);
      if (!isAchieved()) queueVerdict(given.filter((answer) => answer.success).length, given.length);
    }
    flush();
  }

  /** Ends the session and gives the address to return to, if the LMS named one. */
  async function terminate() {
    if (session.issued.includes("initialized")) queueBoundary("terminated", { duration: duration() });
    await flush();
    return session.launch && session.launch.returnURL;
  }

  return { start, isNormal, isEnded, isAchieved, bookmark, visit, complete, passMark, answers, submit, terminate };
})();
