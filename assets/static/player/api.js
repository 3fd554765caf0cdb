/* global Model */
/* exported Api */

/** The objects that units look for: `API` (CMI001 7.4; SCORM 1.2) and `API_1484_11` (SCORM 2004). */
const Api = (() => {
  "use strict";

  /**
   * @typedef {object} Host
   * @property {(dialect: string) => boolean} begin False if the unit is already using another API.
   * @property {(name: string, value: string) => void} change
   * @property {() => void} finish
   *
   * @typedef {Record<string, (...parameters: any[]) => string>} Methods
   */

  /** @type {Record<string, number>} A fault has its own number, or one for each method or state that it meets. */
  const AICC_CODES = {
    argument: 201, state: 301, "Initialize running": 101, "Finish terminated": 101, noName: 201, noVersion: 201, noChildren: 202, notList: 203,
    noValue: 204, noRecord: 201, gap: 201, unknownElement: 401, unknownModel: 401, keyword: 402, readOnly: 403, writeOnly: 404,
    type: 405, range: 405,
  };
  const SCORM_2004_CODES = {
    "Initialize running": 103, "Initialize terminated": 104, "Finish new": 112, "Finish terminated": 113, "GetValue new": 122,
    "GetValue terminated": 123, "SetValue new": 132, "SetValue terminated": 133, "Commit new": 142, "Commit terminated": 143,
    argument: 201, noName: 301, "SetValue noName": 351, noChildren: 301, notList: 301, noRecord: 301, gap: 351, noValue: 401,
    unknownElement: 401, unknownModel: 401, unset: 403, keyword: 404, readOnly: 404, writeOnly: 405, type: 406, range: 407,
    dependency: 408, repeat: 351, noVersion: 301,
  };
  /** @type {Record<string, string>} */
  const AICC_TEXTS = {
    0: "No error", 101: "General exception", 102: "Server is busy", 201: "Invalid argument error", 202: "Element cannot have children",
    203: "Element not an array - cannot have count", 204: "Element cannot have a value", 301: "Not initialized",
    401: "Not implemented error", 402: "Invalid set value, element is a keyword", 403: "Element is read only",
    404: "Element is write only", 405: "Incorrect data type",
  };
  const SCORM_2004_TEXTS = {
    0: "No error", 101: "General exception", 102: "General initialization failure", 103: "Already initialized",
    104: "Content instance terminated", 111: "General termination failure", 112: "Termination before initialization",
    113: "Termination after termination", 122: "Retrieve data before initialization", 123: "Retrieve data after termination",
    132: "Store data before initialization", 133: "Store data after termination", 142: "Commit before initialization",
    143: "Commit after termination", 201: "General argument error", 301: "General get failure", 351: "General set failure",
    391: "General commit failure", 401: "Undefined data model element", 402: "Unimplemented data model element",
    403: "Data model element value not initialized", 404: "Data model element is read only", 405: "Data model element is write only",
    406: "Data model element type mismatch", 407: "Data model element value out of range",
    408: "Data model dependency not established",
  };
  /** @type {Record<Dialect["name"], {version: string, codes: Record<string, number>, texts: Record<string, string>}>} */
  const EDITIONS = {
    aicc: { version: "AICC CMI001 4.0", codes: AICC_CODES, texts: AICC_TEXTS },
    scorm12: { version: "3.4", codes: Object.assign({}, AICC_CODES, { noValue: 201, unknownElement: 201 }), texts: AICC_TEXTS },
    scorm2004: { version: "1.0", codes: SCORM_2004_CODES, texts: SCORM_2004_TEXTS },
  };

  /** Units pass numbers, and often nothing for "". Half a surrogate pair could not travel as JSON. @param {unknown} parameter */
  function asText(parameter) {
    const text = parameter === undefined || parameter === null ? "" : String(parameter);
    return text.replace(/[\ud800-\udfff]/gu, "\ufffd");
  }

  /** @param {Dialect} dialect @param {Record<string, string>} values @param {Host} host @returns {Methods} */
  function methods(dialect, values, host) {
    const { version, codes, texts } = EDITIONS[dialect.name];
    const model = new Model(dialect, values);
    let [state, error, diagnostic] = ["new", 0, ""];

    /** @param {string} method @param {string} needs The state that it needs. @param {(first: string, second: string) => Answer} run */
    const call = (method, needs, run) => (/** @type {unknown} */ first, /** @type {unknown} */ second) => {
      const { fault, value } = state === needs ? run(asText(first), asText(second)) : { fault: state, value: "" };
      error = fault ? codes[`${method} ${fault}`] || codes[fault] || codes.state : 0;
      diagnostic = fault ? `${method}(${asText(first).slice(0, 150)}): ${texts[error]}` : "";
      return method === "GetValue" ? value || "" : String(!fault);
    };
    /** @param {() => Answer | void} run @returns {(parameter: string) => Answer} */
    const bare = (run) => (parameter) => (parameter === "" ? run() || {} : { fault: "argument" });
    const describe = (/** @type {unknown} */ code) => (/^\d+$/.test(asText(code)) && texts[asText(code)]) || "";

    return {
      Initialize: call("Initialize", "new", bare(() => {
        if (!host.begin(dialect.name)) return { fault: "running" };
        state = "running";
      })),
      Finish: call("Finish", "running", bare(() => {
        state = "terminated";
        host.finish();
      })),
      GetValue: call("GetValue", "running", (name) => (name === "cmi._version" ? { value: version } : model.get(name))),
      SetValue: call("SetValue", "running", (asked, given) => {
        const { fault, name, value } = model.set(asked, given);
        if (name) host.change(name, value || "");
        return { fault };
      }),
      // Every change is on its way already.
      Commit: call("Commit", "running", bare(() => {})),
      GetLastError: () => String(error),
      GetErrorString: describe,
      GetDiagnostic: (code) => (["", String(error)].includes(asText(code)) ? diagnostic : describe(code)),
    };
  }

  /** Puts the dialect's object on this window, and returns it. @param {Dialect} dialect @param {Record<string, string>} values @param {Host} host */
  function install(dialect, values, host) {
    const plain = methods(dialect, values, host);
    const prefixed = Object.keys(plain).map((name) => ({ [`LMS${name}`]: plain[name] }));
    const objects = dialect.name === "scorm2004"
      ? { API_1484_11: Object.assign({ version: "1.0", Terminate: plain.Finish }, plain) }
      : { API: Object.assign({}, ...prefixed) };
    Object.assign(window, objects);
    return plain;
  }

  /**
   * The pipwerks wrapper, which many tools ship, takes SCORM 2004 if it can unless it is told a version. The
   * content around it goes on using the names of SCORM 1.2, and would lose its scores.
   * @param {() => any[]} unitWindows
   */
  function hide2004(unitWindows) {
    const api = Reflect.get(window, "API_1484_11");
    const isUndecided = (/** @type {any} */ { pipwerks }) => pipwerks && pipwerks.SCORM && pipwerks.SCORM.version !== "2004";
    Object.defineProperty(window, "API_1484_11", { get: () => (unitWindows().some(isUndecided) ? undefined : api) });
  }

  return { install, hide2004 };
})();
