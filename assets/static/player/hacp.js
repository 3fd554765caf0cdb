/* global UnitWindows */

// Helps packaged units that speak HACP (CMI001 6) in browsers that came long after them.
(() => {
  "use strict";

  const ADDRESS = `${location.origin}/hacp`;
  const SUCCESS = { readyState: 4, status: 200, statusText: "OK", responseText: "error=0\r\nerror_text=Successful\r\n" };

  const [diverted, forHacp] = [new WeakSet(), new WeakSet()];
  let isClosing = false;

  /** @param {(frame: any) => void} visit */
  const eachFrame = (visit) => UnitWindows.within(window).slice(1).forEach(visit);

  /** A page that is closing may send only beacons, and the last report is often the only one. @param {XMLHttpRequest} prototype */
  function divert(prototype) {
    if (diverted.has(prototype)) return;
    diverted.add(prototype);
    const { open, send } = prototype;
    prototype.open = function (/** @type {any[]} */ ...parameters) {
      if (String(parameters[1]) === ADDRESS) forHacp.add(this);
      return Reflect.apply(open, this, parameters);
    };
    prototype.send = function (body) {
      if (!isClosing || !forHacp.has(this)) return send.call(this, body);
      // Beacons keep no order, and ExitAU must not overtake the report. The player ends the session anyway.
      if (!/command=exitau/i.test(String(body))) navigator.sendBeacon(ADDRESS, String(body));
      Object.entries(SUCCESS).forEach(([name, value]) => Object.defineProperty(this, name, { value, configurable: true }));
      this.dispatchEvent(new Event("readystatechange"));
    };
  }

  if (document.body.dataset.kind !== "aicc") return;

  // These run before the unit's own handlers. The learner may yet choose to stay.
  for (const name of ["beforeunload", "pagehide"]) {
    addEventListener(name, () => {
      isClosing = true;
      setTimeout(() => (isClosing = false));
      eachFrame((frame) => divert(frame.XMLHttpRequest.prototype));
    });
  }

  // The driver in Captivate's exports takes an address that has a port for another site's, and then waits for
  // ever on a relay that they leave out. This is its own switch for that relay.
  const dropRelay = (/** @type {any} */ frame) => frame.AICC_USE_CUSTOM_COMMS && (frame.AICC_USE_CUSTOM_COMMS = false);
  document.addEventListener("load", () => eachFrame(dropRelay), true);
})();
