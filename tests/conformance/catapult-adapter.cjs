// Connects ADL's cmi5 LMS test suite (lts/ in adlnet/CATAPULT) to a running Kitbag.
// docs/conformance.md has the commands.
//
//   KITBAG_URL                   the `url` that `kitbag serve` prints
//   KITBAG_KEY, KITBAG_SECRET    a key of scope admin
//
// Run it from the suite's folder: the suite knows a refused package by an error class of its own.
"use strict";

const { randomUUID } = require("crypto");
const http = require("http");
const path = require("path");

const { InvalidPackageError } = require(path.resolve("lib/errors"));

const imported = new Set();

function setting(name) {
  if (!process.env[name]) throw new Error(`Set the environment variable ${name}.`);
  return process.env[name];
}

const authorization = () =>
  `Basic ${Buffer.from(`${setting("KITBAG_KEY")}:${setting("KITBAG_SECRET")}`).toString("base64")}`;

async function readAll(stream) {
  const chunks = [];
  for await (const chunk of stream) chunks.push(chunk);
  return Buffer.concat(chunks);
}

// The suite's version of Jest hides the global fetch from this module.
async function send(method, route, contentType, body) {
  const headers = { Authorization: authorization(), "Content-Type": contentType };
  const response = await new Promise((resolve, reject) => {
    http.request(`${setting("KITBAG_URL")}/api/v1${route}`, { method, headers }, resolve).on("error", reject).end(body);
  });
  const text = (await readAll(response)).toString();
  if (response.statusCode < 300) return text ? JSON.parse(text) : undefined;
  const Failure = response.statusCode === 422 ? InvalidPackageError : Error;
  throw new Failure(`${method} ${route} answered ${response.statusCode}: ${text}`);
}

const call = (method, route, json) => send(method, route, "application/json", JSON.stringify(json));

async function removeCourses() {
  for (const course of imported) await call("DELETE", `/courses/${course}`);
  imported.clear();
}

module.exports = {
  setup: () => call("GET", "/status"),
  cleanup: removeCourses,
  teardown: removeCourses,

  getLrsEndpoint: () => `${setting("KITBAG_URL")}/xapi`,
  getLrsAuthHeader: authorization,

  async importCourse(stream, contentType) {
    const course = await send("POST", "/courses", contentType, await readAll(stream));
    imported.add(course.id);
    return course.id;
  },

  // A test that names no registration expects an empty one, even for a course and actor used before.
  async getLaunchUrl(course, unit, actor, { registration = randomUUID(), launchMode } = {}) {
    await call("POST", "/registrations", { id: registration, course, actor });
    const launch = await call("POST", `/registrations/${registration}/launches`, { unit, mode: launchMode });
    return launch.url;
  },

  hasWaive: () => true,
  waiveAU: (registration, unit, reason) => call("POST", `/registrations/${registration}/waivers`, { unit, reason }),

  hasAbandon: () => true,
  abandonSession: (session) => call("POST", `/sessions/${session}/abandon`),
};
