/* exported Responses */

/**
 * The formats of SCORM 2004's responses and correct patterns (RTE 4.2.9.1 and 4.2.9.2). Tools put an answer's
 * own words where an identifier belongs, so any text counts as one, and only the structure is checked.
 */
const Responses = (() => {
  "use strict";

  const isReal = (/** @type {string} */ text) => /^-?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$/.test(text);
  const isId = (/** @type {string} */ text) => text.trim() !== "" && !/\[[,.]\]/.test(text);
  const items = (/** @type {string} */ text) => (text === "" ? [] : text.split("[,]"));

  /** RTE 4.1.1.6: text may open with its language. @param {string} text */
  function isLocalized(text) {
    const [, language] = /^\{lang=([^}]*)\}/.exec(text) || [];
    return language === undefined || /^[a-z]{1,3}(-[a-z0-9]{1,8})*$/i.test(language);
  }

  /** @param {string} text @param {(first: string, second: string) => boolean} isValid */
  function isPair(text, isValid) {
    const parts = text.split("[.]");
    return parts.length === 2 && isValid(parts[0], parts[1]);
  }

  /** Either end may be open. Tools also give a lone number. @param {string} text */
  function isRange(text) {
    const ends = text.split("[:]");
    const given = ends.filter((end) => end !== "");
    return text !== "" && ends.length <= 2 && given.every(isReal) && !(Number(given[0]) > Number(given[1]));
  }

  /** @type {Record<string, (text: string, isPattern: boolean) => boolean>} */
  const FORMATS = {
    "true-false": (text) => text === "true" || text === "false",
    choice: (text) => items(text).every(isId) && new Set(items(text)).size === items(text).length,
    "fill-in": (text) => items(text).every(isLocalized),
    "long-fill-in": isLocalized,
    likert: isId,
    matching: (text) => items(text).every((item) => isPair(item, (source, target) => isId(source) && isId(target))),
    performance: (text) => items(text).every((item) => isPair(item, (step, answer) => step + answer !== "")),
    sequencing: (text) => items(text).every(isId),
    numeric: (text, isPattern) => (isPattern ? isRange(text) : isReal(text)),
    other: () => true,
  };

  /** @param {string} type @param {string} text @param {boolean} isPattern Whether it is a correct response, which may open with options. */
  function isValid(type, text, isPattern) {
    const hasOptions = isPattern && ["fill-in", "long-fill-in", "performance"].includes(type);
    const opening = hasOptions ? (/^(\{(case|order)_matters=[^}]*\})*/.exec(text) || [""])[0] : "";
    const options = opening.match(/\{[^}]*\}/g) || [];
    return options.every((option) => /=(true|false)\}$/.test(option)) && FORMATS[type](text.slice(opening.length), isPattern);
  }

  const hasOneAnswer = (/** @type {string} */ type) => ["true-false", "likert", "numeric", "other"].includes(type);

  return { isValid, isLocalized, hasOneAnswer };
})();
