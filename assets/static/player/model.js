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

  /** The index may be left out of a list's only member (CMI001 7.4.3). @param {string} name */
  withIndex(name) {
    const parts = name.split(".");
    const spellings = parts.map((_, at) => parts.slice(0, at + 1).concat("0", parts.slice(at + 1)).join("."));
    const isKnown = (/** @type {string} */ spelling) => this.elements.has(Model.template(spelling.replace(/\._(children|count)$/, ".raw")));
    return this.is2004 || isKnown(name) ? name : spellings.find((spelling) => isKnown(spelling) && !/\.0(\._\w+)?$/.test(spelling)) || name;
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
    const [, group, keyword] = /^(.*)\.(_children|_count)$/.exec(name) || [];
    if (keyword) return this.keyword(group, keyword);
    const [, target] = /^adl\.nav\.request_valid\.(?:choice|jump)\.\{target=(.+)\}$/.exec(name) || [];
    if (target && this.is2004) return { value: String(this.values.has(`adl.nav.target.${target}`)) };
    const element = this.elements.get(Model.template(name));
    if (!element) return this.unknown(name);
    if (element.access === "write") return { fault: "writeOnly" };
    if (this.isBeyond(name, 0)) return { fault: "noRecord" };
    const value = this.judged(name) || this.values.get(name);
    return value === undefined ? this.unset(name) : { value };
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
    if (!this.values.has(measure) || !this.values.has(mark)) return undefined;
    return Number(this.values.get(measure)) >= Number(this.values.get(mark)) ? yes : no;
  }

  /** @param {string} asked @param {string} given @returns {Answer & {name?: string}} What was stored, and under which name. */
  set(asked, given) {
    const name = this.withIndex(asked);
    const element = this.elements.get(Model.template(name));
    if (/\.(_children|_count|_version)$/.test(name)) return { fault: "keyword" };
    if (this.is2004 && name.startsWith("adl.nav.request_valid.")) return { fault: "readOnly" };
    if (!element) return this.unknown(name);
    if (element.access === "read") return { fault: "readOnly" };
    if (this.isBeyond(name, 1)) return { fault: "gap" };
    // Comments add up (CMI001 2.4).
    const value = name === "cmi.comments" ? (this.values.get(name) || "") + given : given;
    const fault = (this.is2004 && this.dependency(name, value)) || Model.mismatch(element, value);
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

  /** SCORM 2004 RTE 4.1.1.3: a record's id comes first, and an objective's is unique. @param {string} name @param {string} value */
  dependency(name, value) {
    const [, record, list, field] = /^((cmi\.(?:objectives|interactions))\.\d+)\.(.+)$/.exec(name) || [];
    if (!record) return undefined;
    if (field !== "id" && !this.values.has(`${record}.id`)) return "dependency";
    if (/^(learner_response|correct_responses)/.test(field) && !this.values.has(`${record}.type`)) return "dependency";
    if (field !== "id" || list !== "cmi.objectives") return undefined;
    const ids = Array.from({ length: this.count(list) }, (_, index) => this.values.get(`${list}.${index}.id`));
    return (this.values.has(name) ? this.values.get(name) !== value : ids.includes(value)) ? "gap" : undefined;
  }
}
