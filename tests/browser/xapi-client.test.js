// A third-party client, @xapi/xapi, against the LRS: from Node.js, and from a page on another origin.
import assert from "node:assert/strict";
import { createHash, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import path from "node:path";
import { test } from "node:test";
import XAPI from "@xapi/xapi";
import { Box, LAPTOP, ROOT, devices } from "./support.js";

const agent = { objectType: "Agent", name: "Amal", mbox: "mailto:amal@example.org" };
const activityId = "https://example.org/first-aid";
const object = { id: activityId, definition: { name: { en: "First aid" } } };

const statement = (verb) => ({ id: randomUUID(), actor: agent, verb, object });
const ids = (statements) => statements.map(({ id }) => id);
const data = async (request) => (await request).data;

async function settings(t) {
  const box = await new Box(t).serve();
  const { key, secret } = box.run(["key", "add", "client", "--scope", "lrs"]);
  return { endpoint: `${box.url}/xapi`, auth: XAPI.toBasicAuth(key, secret), adapter: "fetch" };
}

for (const version of ["1.0.3", "2.0.0"]) {
  test(`a client of ${version} sends, pages through and voids statements`, async (t) => {
    const client = new XAPI({ ...(await settings(t)), version });
    assert.ok((await data(client.getAbout())).version.includes(version));
    const statements = [XAPI.Verbs.INITIALIZED, XAPI.Verbs.FAILED, XAPI.Verbs.PASSED].map(statement);
    assert.deepEqual(await data(client.sendStatements({ statements })), ids(statements));

    const first = await data(client.getStatements({ agent, ascending: true, limit: 2, useCacheBuster: true }));
    const second = await data(client.getMoreStatements({ more: first.more }));
    assert.deepEqual(ids([...first.statements, ...second.statements]), ids(statements));

    const failed = statements[1].id;
    await client.voidStatement({ actor: agent, statementId: failed });
    assert.equal((await data(client.getVoidedStatement({ voidedStatementId: failed }))).id, failed);
    assert.ok(!ids((await data(client.getStatements())).statements).includes(failed));
    assert.deepEqual((await data(client.getActivity({ activityId }))).definition, object.definition);
    assert.deepEqual((await data(client.getAgent({ agent: { mbox: agent.mbox } }))).name, ["Amal"]);
  });

  test(`a client of ${version} keeps state and profiles`, async (t) => {
    const client = new XAPI({ ...(await settings(t)), version });
    const state = { agent, activityId, stateId: "bookmark", registration: randomUUID() };
    await client.setState({ ...state, state: { page: 1, sound: true } });
    await client.createState({ ...state, state: { page: 7 } });
    assert.deepEqual(await data(client.getState(state)), { page: 7, sound: true });
    await client.deleteStates(state);
    assert.deepEqual(await data(client.getStates(state)), []);

    const profile = { agent, profileId: "preferences" };
    await client.setAgentProfile({ ...profile, profile: { language: "en" }, matchHeader: "If-None-Match", etag: "*" });
    const { etag } = (await client.getAgentProfile(profile)).headers;
    await client.setAgentProfile({ ...profile, profile: { language: "ar" }, matchHeader: "If-Match", etag });
    await assert.rejects(client.deleteAgentProfile({ ...profile, etag }));
    assert.deepEqual(await data(client.getAgentProfile(profile)), { language: "ar" });
  });
}

test("a page on another origin sends an attachment, reads it back and sees the LRS's headers", async (t) => {
  const site = createServer((_, response) => response.end("A course")).listen(0, "127.0.0.1");
  t.after(() => site.close());
  await once(site, "listening");
  const page = await (await devices(t))(LAPTOP);
  await page.goto(`http://127.0.0.1:${site.address().port}/`);
  await page.addScriptTag({ path: path.join(ROOT, "node_modules/@xapi/xapi/dist/XAPI.umd.js") });

  const essay = "Check for danger first.";
  const attachment = {
    usageType: XAPI.AttachmentUsages.SUPPORTING_MEDIA,
    display: { en: "Essay" },
    contentType: "text/plain",
    length: essay.length,
    sha2: createHash("sha256").update(essay).digest("hex"),
  };
  const sent = { ...statement(XAPI.Verbs.ANSWERED), attachments: [attachment] };
  const exchange = async ([settings, statement, essay]) => {
    const client = new globalThis.XAPI({ ...settings, adapter: "axios" });
    await client.sendStatement({ statement, attachments: [new TextEncoder().encode(essay).buffer] });
    const { data, headers } = await client.getStatement({ statementId: statement.id, attachments: true });
    return { parts: data, through: headers["x-experience-api-consistent-through"] };
  };
  const { parts, through } = await page.evaluate(exchange, [await settings(t), sent, essay]);
  assert.deepEqual([parts[0].attachments, parts[1]], [[attachment], essay]);
  assert.ok(Date.parse(through) >= Date.parse(parts[0].stored));
});
