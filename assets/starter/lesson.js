/* global Cmi5, Shell */
(() => {
  "use strict";

  const { byId } = Shell;
  const pages = Array.from(document.querySelectorAll("section"));
  const last = pages.length - 1;
  let current = 0;

  /** @param {number} page */
  function show(page) {
    current = Math.max(0, Math.min(page, last));
    pages.forEach((section, index) => (section.hidden = index !== current));
    byId("step").textContent = `Step ${current + 1} of ${pages.length}`;
    byId("bar").setAttribute("value", String(current + 1));
    byId("back").hidden = current === 0;
    byId("next").hidden = current === last;
    byId("finish").hidden = current !== last;
  }

  /** @param {number} by */
  function turn(by) {
    show(current + by);
    Cmi5.visit(current, pages.length);
    // Keyboards and screen readers start again at the top of the new page.
    /** @type {HTMLElement} */ (pages[current].querySelector("h2")).focus();
    scrollTo(0, 0);
  }

  byId("back").addEventListener("click", () => turn(-1));
  byId("next").addEventListener("click", () => turn(1));
  byId("finish").addEventListener("click", () => {
    Cmi5.complete();
    Shell.leave();
  });
  Shell.open(() => show(Cmi5.bookmark().page));
})();
