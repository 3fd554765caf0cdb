/* exported UnitWindows */

/** The windows in which a unit runs: its frame, the frames inside that, and the pop-ups that any of them opens. */
class UnitWindows {
  /** @param {HTMLElement} stage @param {(isBlocked: boolean) => void} report Told of each try to open a pop-up. */
  constructor(stage, report) {
    this.stage = stage;
    this.report = report;
    /** @type {Set<Window>} */
    this.popUps = new Set();
    /** @type {WeakSet<Function>} */
    this.watchers = new WeakSet();
  }

  /** @param {Window} frame @returns {Window[]} It and the frames inside it, where they are of this origin. */
  static within(frame) {
    try {
      const inner = Array.from({ length: frame.length }, (_, index) => UnitWindows.within(frame[index]));
      return frame.document && !frame.closed ? [frame].concat(...inner) : [];
    } catch (_) {
      return [];
    }
  }

  /** Pop-ups first, since they report through their openers. */
  all() {
    return /** @type {Window[]} */ ([]).concat(...Array.from(this.popUps, UnitWindows.within), UnitWindows.within(window).slice(1));
  }

  /** Notes pop-ups from now on. A new frame keeps its window for its first page, so this can come before that page's scripts. */
  watch() {
    for (const frame of this.all().filter((frame) => !this.watchers.has(frame.open))) {
      const open = frame.open;
      frame.open = (...parameters) => {
        const opened = open.apply(frame, parameters);
        // It also leads a named frame to another page.
        if (opened && opened.top !== window) this.popUps.add(opened);
        this.report(!opened && !/noopener|noreferrer/.test(String(parameters[2])));
        return opened;
      };
      this.watchers.add(frame.open);
    }
  }

  /**
   * Many units save only as their page goes, some by a synchronous request, which browsers forbid at that
   * time. So they are told that it is going while it still stands, and only then is it taken away.
   * @param {() => boolean} isFinished A unit that is told again may finish again, and show the error.
   */
  dismiss(isFinished) {
    const targets = [...this.all(), ...this.stage.querySelectorAll("video, audio")];
    for (const name of ["beforeunload", "pagehide", "unload"]) {
      targets.forEach((target) => isFinished() || target.dispatchEvent(new Event(name)));
    }
    // Others hold a document or a site, which the learner may still be reading.
    const own = Array.from(this.popUps).filter((popUp) => UnitWindows.within(popUp).length && popUp.document.contentType === "text/html");
    own.forEach((popUp) => popUp.close());
    this.stage.textContent = "";
  }
}
