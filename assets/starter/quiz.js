/* global Cmi5, Shell */
(() => {
  "use strict";

  const { byId } = Shell;
  const questions = Array.from(document.querySelectorAll("fieldset"));

  /** @param {Element} question @param {string} selector */
  const part = (question, selector) => /** @type {HTMLElement} */ (question.querySelector(selector));
  const choices = (/** @type {Element} */ question) => Array.from(question.querySelectorAll("input"));
  const textOf = (/** @type {Node | null} */ node) => ({ en: ((node && node.textContent) || "").trim() });

  /** The question as an xAPI interaction. @param {HTMLFieldSetElement} question */
  function definition(question) {
    return {
      type: "http://adlnet.gov/expapi/activities/cmi.interaction",
      name: textOf(part(question, "legend")),
      description: textOf(part(question, "legend")),
      interactionType: "choice",
      correctResponsesPattern: [question.dataset.answer],
      choices: choices(question).map((input) => ({ id: input.value, description: textOf(input.parentNode) })),
    };
  }

  /** @param {HTMLFieldSetElement} question */
  function answerTo(question) {
    const response = /** @type {HTMLInputElement} */ (part(question, ":checked")).value;
    const id = `https://kitbag.invalid/starter/quiz/${question.id}`;
    return { id, definition: definition(question), response, success: response === question.dataset.answer };
  }

  /** Locks a question and shows its feedback. @param {HTMLFieldSetElement} question @param {string} response */
  function mark(question, response) {
    const right = response === question.dataset.answer;
    choices(question).forEach((input) => (input.checked = input.value === response));
    question.disabled = true;
    question.classList.add(right ? "right" : "wrong");
    part(question, ".feedback strong").textContent = right ? "Right." : "Not quite.";
    part(question, ".feedback").hidden = false;
    return right;
  }

  /** @param {boolean} passed */
  function advice(passed) {
    if (!Cmi5.isNormal()) return "This was practice, so it does not count.";
    if (passed) return "You passed. You are ready to run a class.";
    if (Cmi5.isAchieved()) return "You passed this quiz before, and that result stands.";
    return "Not passed yet. Read the notes below, then go back to the course and open the quiz again.";
  }

  function show() {
    byId("needed").textContent = `You need ${Math.round(Cmi5.passMark() * 100)}% to pass.`;
    const responses = Cmi5.answers();
    if (!responses) return;
    const right = questions.filter((question, index) => mark(question, responses[index])).length;
    byId("score").textContent = `${right} of ${questions.length} right`;
    byId("advice").textContent = advice(right / questions.length >= Cmi5.passMark());
    byId("submit").hidden = true;
    byId("result").hidden = false;
    byId("result").focus();
    scrollTo(0, 0);
  }

  byId("quiz").addEventListener("submit", (event) => {
    event.preventDefault();
    Cmi5.submit(questions.map(answerTo));
    show();
  });
  Shell.open(show);
})();
