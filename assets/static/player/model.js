/* global Responses */
/* exported Model */

/**
 * @typedef {{access: "read" | "write" | "both", type: {pattern: string, length: number, range: [number, number] | null}}} CmiElement
 * @typedef {{name: "aicc" | "scorm12" | "scorm2004", elements: Record<string, CmiElement>}} Dialect
 * @typedef {{value?: string, fault?: string}} Answer A fault is named here, and numbered by each API in its own way.
 */

/** The data model as a unit sees it. The table of elements comes from the box. */
class Model {
  /** @param {Dialect} dialect @param {Record<string, string>} values */
  constructor(dialect, values) {
    this.isAicc = dialect.name === "aicc";
    this.is2004 = dialect.name === "scorm2004";
    this.elements = new Map(Object.entries(dialect.elements));
    this.values = new Map(Object.entries(values));
    /** @type {Map<string, number>} The length of each list. */
    this.counts = new Map();
    this.values.forEach((_, name) => this.grow(name));
  }

  /** @param {string} name */
  static template(name) {
    return name.split(".").map((part) => (/^(0|[1-9]\d*)$/.test(part) ? "n" : part.replace(/^n$/, "?"))).join(".");
  }

  /** Each list that a name leads through, with its index there. @param {string} name @returns {[string, number][]} */
  static lists(name) {
    const parts = name.split(".");
    const steps = parts.map((part, at) => /** @type {[string, number]} */ ([parts.slice(0, at).join("."), Number(part)]));
    return steps.filter((_, at) => /^\d+$/.test(parts[at]));
  }

  /** @param {string} list */
  count(list) {
    return this.counts.get(list) || 0;
  }

  /** @param {string} name */
  grow(name) {
    Model.lists(name).forEach(([list, index]) => this.counts.set(list, Math.max(this.count(list), index + 1)));
  }

  /** The names directly inside a group, or inside a list's records. @param {string} template */
  children(template) {
    const inside = Array.from(this.elements.keys()).filter((name) => name.startsWith(`${template}.`));
    return Array.from(new Set(inside.map((name) => name.slice(template.length + 1).replace(/^n\./, "").split(".")[0])));
  }

  /** @param {string} template */
  isList(template) {
    return Array.from(this.elements.keys()).some((name) => `${name}.`.startsWith(`${template}.n.`));
  }

  /** AICC may leave out the index of a list's only member (CMI001 7.4.3), and SCORM may pad one with zeros. @param {string} name */
  withIndex(name) {
    if (!this.isAicc) return name.startsWith("cmi.") ? name.replace(/\.0+(?=\d+\.)/g, ".") : name;
    const parts = name.split(".");
    const spellings = parts.map((_, at) => parts.slice(0, at + 1).concat("0", parts.slice(at + 1)).join("."));
    const isKnown = (/** @type {string} */ spelling) => this.elements.has(Model.template(spelling.replace(/\._(children|count)$/, ".raw")));
    return isKnown(name) ? name : spellings.find((spelling) => isKnown(spelling) && !/\.0(\._\w+)?$/.test(spelling)) || name;
  }

  /** @param {string} name @returns {Answer} */
  unknown(name) {
    if (name === "") return { fault: "noName" };
    if (this.children(Model.template(name)).length) return { fault: "noValue" };
    return { fault: name.startsWith("cmi.") ? "unknownElement" : "unknownModel" };
  }

  /** @param {string} group @param {string} keyword @returns {Answer} */
  keyword(group, keyword) {
    const template = Model.template(group);
    const children = this.children(template).filter((child) => child !== "n");
    if (!this.elements.has(template) && !children.length && !this.isList(template)) return this.unknown(group);
    if (keyword === "_version") return { fault: "noVersion" };
    if (keyword === "_children") return children.length ? { value: children.join(",") } : { fault: "noChildren" };
    if (!this.isList(template)) return { fault: "notList" };
    return this.is2004 && this.isBeyond(group, 0) ? { fault: "noRecord" } : { value: String(this.count(group)) };
  }

  /** @param {string} name @param {number} room How many records may be added. */
  isBeyond(name, room) {
    return Model.lists(name).some(([list, index]) => index >= this.count(list) + room);
  }

  /** @param {string} asked @returns {Answer} */
  get(asked) {
    const name = this.withIndex(asked);
    const [, group, keyword] = /^(.*)\.(_children|_count|_version)$/.exec(name) || [];
    if (keyword) return this.keyword(group, keyword);
    const [, target] = /^adl\.nav\.request_valid\.(?:choice|jump)\.\{target=(.+)\}$/.exec(name) || [];
    if (target && this.is2004) return { value: String(this.values.has(`adl.nav.target.${target}`)) };
    const element = this.elements.get(Model.template(name));
    if (!element) return this.unknown(name);
    if (element.access === "write" || this.forbids(name, "can_read")) return { fault: "writeOnly" };
    if (this.isBeyond(name, 0)) return { fault: "noRecord" };
    const value = this.judged(name) || this.values.get(name);
    // A shared store is cleared by being set to nothing.
    return value === undefined || (value === "" && name.startsWith("adl.data.")) ? this.unset(name) : { value };
  }

  /** SCORM 2004 RTE 4.3: the manifest says who may read and write a shared store. @param {string} name @param {string} right */
  forbids(name, right) {
    return /^adl\.data\.\d+\.store$/.test(name) && this.values.get(name.replace(/store$/, right)) === "false";
  }

  /** @param {string} name @returns {Answer} */
  unset(name) {
    if (/^cmi\.objectives\.\d+\.\w*status$/.test(name)) return { value: this.is2004 ? "unknown" : "not attempted" };
    return this.is2004 ? { fault: "unset" } : { value: "" };
  }

  /** SCORM 2004 RTE 4.2.4.1 and 4.2.22.1: where the course sets a mark, the measure decides. @param {string} name */
  judged(name) {
    /** @type {Record<string, string[]>} */
    const rules = {
      "cmi.completion_status": ["cmi.progress_measure", "cmi.completion_threshold", "completed", "incomplete"],
      "cmi.success_status": ["cmi.score.scaled", "cmi.scaled_passing_score", "passed", "failed"],
    };
    const [measure, mark, yes, no] = rules[name] || [];
    if (!this.values.has(mark)) return undefined;
    if (!this.values.has(measure)) return "unknown";
    return Number(this.values.get(measure)) >= Number(this.values.get(mark)) ? yes : no;
  }

  /** @param {string} asked @param {string} given @returns {Answer & {name?: string}} What was stored, and under which name. */
  set(asked, given) {
    const name = this.withIndex(asked);
    const element = this.elements.get(Model.template(name));
    if (/\.(_children|_count|_version)$/.test(name)) return { fault: "keyword" };
    if (this.is2004 && name.startsWith("adl.nav.request_valid.")) return { fault: "readOnly" };
    if (!element) return this.unknown(name);
    if (element.access === "read" || this.forbids(name, "can_write")) return { fault: "readOnly" };
    if (this.isBeyond(name, name.startsWith("adl.data.") ? 0 : 1)) return { fault: "gap" };
    // Comments add up (CMI001 2.4).
    const value = name === "cmi.comments" ? (this.values.get(name) || "") + given : given;
    const fault = (this.is2004 && this.dependency(name)) || Model.mismatch(element, value) || (this.is2004 && this.conflict(name, value));
    if (fault) return { fault };
    this.values.set(name, value);
    this.grow(name);
    return { name, value };
  }

  /** @param {CmiElement} element @param {string} value */
  static mismatch({ type }, value) {
    if (value.length > type.length || (type.pattern && !new RegExp(`^(?:${type.pattern})$`).test(value))) return "type";
    return type.range && value !== "" && (Number(value) < type.range[0] || Number(value) > type.range[1]) ? "range" : undefined;
  }

  /** SCORM 2004 RTE 4.1.1.3: a record's id comes first, and an interaction's type before its responses. @param {string} name */
  dependency(name) {
    const [, record, field] = /^(cmi\.(?:objectives|interactions)\.\d+)\.(.+)$/.exec(name) || [];
    if (!record || field === "id") return undefined;
    const needed = /^(learner_response|correct_responses)/.test(field) ? ["id", "type"] : ["id"];
    return needed.every((part) => this.values.has(`${record}.${part}`)) ? undefined : "dependency";
  }

  /** What a value must be, given the others (SCORM 2004 RTE 4.2.9 and 4.2.17). @param {string} name @param {string} value */
  conflict(name, value) {
    const [, interaction, field, index] = /^(cmi\.interactions\.\d+)\.(learner_response|correct_responses\.(\d+)\.pattern)$/.exec(name) || [];
    if (field) {
      const type = this.values.get(`${interaction}.type`) || "";
      if (Number(index) > 0 && Responses.hasOneAnswer(type)) return "gap";
      if (!Responses.isValid(type, value, index !== undefined)) return "type";
      return index && type === "choice" && this.isTaken(name, value) ? "repeat" : undefined;
    }
    if (/\.(comment|description)$/.test(name) && !Responses.isLocalized(value)) return "type";
    if (!/\.objectives\.\d+\.id$/.test(name)) return undefined;
    const isRenamed = name.startsWith("cmi.objectives.") && this.values.has(name) && this.values.get(name) !== value;
    return isRenamed || this.isTaken(name, value) ? "repeat" : undefined;
  }

  /** Whether another record of the same list has this value. @param {string} name @param {string} value */
  isTaken(name, value) {
    const [, list, field] = /^(.+)\.\d+\.(\w+)$/.exec(name) || [];
    const names = Array.from({ length: this.count(list) }, (_, index) => `${list}.${index}.${field}`);
    return names.some((other) => other !== name && this.values.get(other) === value);
  }
}
