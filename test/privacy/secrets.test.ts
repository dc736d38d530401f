/** Secrets reach no remote model and no agent, on either store. */

import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { renderMarkdown } from "../../src/cli/markdown/stream.ts";
import { startServer } from "../../src/http/server.ts";
import { openBrain } from "../../src/index.ts";
import { ownerAudience } from "../../src/privacy/audience.ts";
import { redactPrompt } from "../../src/privacy/redacted-prompt.ts";
import { finalResult } from "../../src/requests.ts";
import { Guest } from "../../src/service/guest.ts";
import { vectorOf } from "../support/documents.ts";
import { OTHER_NOTES } from "../support/library.ts";
import { POSTGRES_BIN, startPostgres } from "../support/postgres.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { sandbox } from "../support/sandbox.ts";
import { clientOf } from "../support/server.ts";
import { inTerminal } from "../support/terminal.ts";
import { markersIn, vault } from "./support.ts";

const PEM = `-----BEGIN PRIVATE KEY-----\n${`${"zqkey1AbC".repeat(7)}\n`.repeat(40)}-----END PRIVATE KEY-----`;
const deploy = (password: string, pin: string) => `---
pin: ${pin}
---
# Deploy

We deploy on Tuesdays. The database is postgres://shop:zqdb77@db.example.org/shop. [[Garden]]

${PEM}

## Router password: zqhead5

- [ ] rotate the NAS password: ${password}

| Host | Password |
|---|---|
| tv | zqtable |

The last line.
`;
const NOTES = { ...OTHER_NOTES, "deploy.md": deploy("zqnas42x", "4711") };
const agentOf = ({ service }, more = {}) => new Guest(service, { collections: null, isAgent: true, ...more });

describe.each(["SQLite", "Postgres"])("on %s", (kind) => {
  const check = test.skipIf(kind === "Postgres" && !POSTGRES_BIN);
  async function opened(files = NOTES) {
    const postgres = kind === "Postgres" ? await startPostgres() : undefined;
    const notes = await vault(files, { env: postgres ? { BRAIN_DATABASE_URL: postgres.url } : {} });
    const close = () => notes[Symbol.asyncDispose]().then(() => postgres?.[Symbol.asyncDispose]());
    return {
      ...notes,
      sent: () => notes.mock.requests.map(({ text }) => text).join("\n"),
      [Symbol.asyncDispose]: close,
    };
  }

  check("the note is sent, and its secrets are not", async () => {
    await using notes = await opened();
    const chat = notes.chat();
    expect((await chat.ask("what is the NAS password to rotate?", { model: "extractive" })).answer).toContain(
      "zqnas42x",
    );
    await chat.ask("which day do we deploy? My PIN is 90210.", { pinned: ["deploy"], verify: true });
    await notes.service.reports.brief("deploy");
    await notes.service.links.extractFacts(await notes.service.links.planExtraction({ limit: 20 }));
    expect(notes.sent()).toContain("We deploy on Tuesdays");
    expect([markersIn(notes.sent()), /4711|90210/.test(notes.sent())]).toEqual([[], false]);

    await notes.ask("which day do we deploy?", {}, notes.service.for({ audience: ownerAudience(true) }));
    expect(markersIn(notes.sent())).toEqual([]);
    await notes.ask("which day do we deploy?", {}, notes.service.for({ audience: ownerAudience(undefined, true) }));
    expect(markersIn(notes.sent())).toContain("zqdb77");
  });

  check("a note that another embeds is read without its secrets too", async () => {
    await using notes = await opened({ ...NOTES, "kit.md": "# Kit\n\nThe sextant is in the loft.\n\n![[deploy]]\n" });
    await notes.ask("where is the sextant?", { limit: 1 });
    expect(notes.sent()).toMatch(/\| tv \| REDACTED_\w{6} \|/);
    expect(markersIn(notes.sent())).toEqual([]);
  });

  check("the last look at a prompt reads a table behind the numbers of its lines", async () => {
    await using notes = await opened();
    const content = "7|| Host | Password |\n8||---|---|\n9|| tv | zqsofa |";
    const { messages } = await redactPrompt(notes.service.workspace, { messages: [{ role: "user", content }] }, true);
    expect(messages[0].content).toBe(content.replace("zqsofa", "REDACTED"));
  });

  check("a value in an earlier answer stays here once the note has another, and so does a line of a key", async () => {
    await using notes = await opened();
    notes.configure(`[providers.near]\nbase_url = "${notes.mock.url}/v1"\nremote = false\n`);
    const chat = notes.chat();
    notes.mock.reply(`It is zqnas42x, zqtable or ${PEM.split("\n")[1]}.`);
    await chat.ask("which day do we deploy?", { model: "near:m", pinned: ["deploy"] });
    notes.box.write({ "deploy.md": deploy("zqnew99", "4711").replace("zqtable", "zqchair") });
    notes.mock.requests.length = 0;
    await chat.ask("which day do we deploy?", { pinned: ["deploy"] });
    expect([notes.sent().includes("It is REDACTED"), markersIn(notes.sent())]).toEqual([true, []]);
  });

  check("a note that has changed is redacted before it is indexed again", async () => {
    await using notes = await opened();
    await using _lock = await notes.holdIndex();
    notes.box.write({ "deploy.md": `${NOTES["deploy.md"]}\npassword: zqnew99\n` });
    const { hits } = await agentOf(notes).search("deploy Tuesdays", {});
    expect([hits[0].text.includes("shop:REDACTED_"), markersIn(JSON.stringify(hits))]).toEqual([true, []]);
  });

  check("people read a note as it is written, and an agent with its lines in place", async () => {
    await using notes = await opened();
    expect((await notes.service.searching.search("zqnas42x")).hits[0].text).toContain("zqnas42x");
    for (const reader of [notes.guest, agentOf(notes, { includeSecrets: true })])
      expect((await reader.get("deploy.md", {})).text).toContain("zqnas42x");
    const agent = agentOf(notes);
    const line = NOTES["deploy.md"].split("\n").indexOf("The last line.") + 1;
    expect((await agent.get(`deploy.md:${line}`, {})).text.trim()).toBe("The last line.");
    expect((await agent.tasks({})).tasks).toMatchObject([
      { text: expect.stringMatching(/^rotate the NAS password: REDACTED_/) },
    ]);
    expect(markersIn(JSON.stringify([await agent.get("deploy.md", {}), await agent.links("deploy.md", {})]))).toEqual(
      [],
    );
  });

  check("whatever an agent asks, the answer does not depend on a secret's value", async () => {
    const probes = [
      "zqnas42x",
      "zqnas*",
      "zqnas42y",
      '"password zqnas42x"',
      "rotate -zqnas42x",
      "rotate AND zqnas42x",
      "rotate zqnas42x",
      "pin:4711",
      "4711",
    ];
    const seen = [];
    for (const files of [NOTES, { ...NOTES, "deploy.md": deploy("zqboat9w", "1802") }]) {
      await using notes = await opened(files);
      const agent = agentOf(notes);
      const results = [];
      for (const query of probes) results.push(await agent.search(query, { explain: true }));
      results.push(await agent.search("password: zqn", { regex: true }));
      for (const condition of ["pin=4711", "pin>4000", "pin!=4711"])
        results.push((await agent.files({ conditions: [condition] })).total);
      results.push((await agent.files({ where: { pin: "4711" } })).total);
      results.push((await agent.files({ fields: ["pin"] })).files.map(({ fields }) => fields));
      results.push(await finalResult(agent.ask("is the NAS password to rotate zqnas42x", { model: "extractive" })));
      seen.push(results);
    }
    expect(seen[0]).toEqual(seen[1]);
    expect(JSON.stringify(seen[0])).toContain("rotate the NAS password");
  });
});

test.each([
  ["It is REDACTED_abcdef.", "It is a*b*c."],
  ["Run `login -p REDACTED_abcdef`", "Run login -p a*b*c"],
  ["https://example.org/?p=REDACTED_abcdef", "https://example.org/?p=REDACTED_abcdef"],
  ["[here](<https://example.org/ REDACTED_abcdef>)", "here (https://example.org/ REDACTED_abcdef)"],
  ["REDACTED_abcdef.example.org", "REDACTED_abcdef.example.org"],
  ["https://example.org/REDACTED:abcdef", "https://example.org/REDACTED_abcdef"],
  ["https\\:\\/\\/x\\.example\\/REDACTED_abcdef", "https://x.example/REDACTED_abcdef"],
  ["10.0.0.1/REDACTED_abcdef", "10.0.0.1/REDACTED_abcdef"],
  ["REDACTED\\_abcdef", "a*b*c"],
  ["REDACTED_zzzzzz", "REDACTED_zzzzzz"],
])("a screen draws %j as %j", (answer, drawn) => {
  const colours = new Proxy({}, { get: () => String });
  const secrets = new Map([["REDACTED_abcdef", "a*b*c"]]);
  expect(renderMarkdown(answer, { colours, width: () => 80, secrets })).toEqual([drawn]);
});

test("a remote embedder and reranker get no secret, of a note or of a query", async () => {
  await using box = sandbox(NOTES);
  const sent: string[] = [];
  await using brain = await openBrain({
    env: box.env,
    embedder: { name: "far", embed: async (texts) => texts.map((text) => vectorOf(String(sent.push(text)))) },
    reranker: { name: "far", score: async (query, passages) => passages.map((text) => sent.push(query, text)) },
  });
  await brain.add(box.notes);
  const embedded = sent.length;
  await brain.search("deploy rotate tv, with the password: zqtyped1", { rerank: true });
  for (const part of [sent.slice(0, embedded), sent.slice(embedded)]) expect(part.join()).toContain("Tuesdays");
  expect(markersIn(sent.join())).toEqual([]);
});

test("the owner's terminal shows the value, and nothing else does", async () => {
  const echo = ({ text }) => `It is ${/NAS password: (\w+)/.exec(text)[1]} [notes/nas.md].`;
  using mock = mockProvider(echo);
  await using box = sandbox(
    { ...OTHER_NOTES, "nas.md": "# NAS\n\nNAS password: zqnas42x\n" },
    { ...mock.env.anthropic, BRAIN_OFFLINE: "1", BRAIN_PROVIDER: "anthropic" },
  );
  await box.run(["add", box.notes, "--no-embed"]);
  const ask = ["ask", "what is the NAS password?"];
  await using terminal = inTerminal(box, ask);
  await terminal.waitFor("Sources");
  expect(terminal.text()).toContain("It is zqnas42x");
  const saved = join(box.dir, "answer.md");
  const outputs = [
    await box.run(ask),
    await box.run([...ask, "--json", "--output", saved]),
    await box.run([...ask, "--dry-run"]),
    await box.run(["history", "view", "1"]),
  ].map(({ stdout }) => stdout);
  for (const output of [...outputs, readFileSync(saved, "utf8"), mock.requests[0].text])
    expect([/REDACTED_[a-z]{6}/.test(output), markersIn(output)]).toEqual([true, []]);
  expect(JSON.parse(outputs[1]).citations).toMatchObject([{ verdict: "supported" }]);
  expect((await box.run([...ask, "--include-secrets"])).stdout).toContain("It is zqnas42x");

  const call = { name: "get", arguments: { reference: "nas.md" } };
  const start = { protocolVersion: "2025-06-18", capabilities: {}, clientInfo: { name: "test", version: "1" } };
  const messages = [
    { method: "initialize", params: start },
    { method: "tools/call", params: call },
  ].map((each, id) => ({ jsonrpc: "2.0", id, ...each }));
  const stdin = messages.map((each) => `${JSON.stringify(each)}\n`).join("");
  expect((await box.run(["mcp"], { stdin })).stdout).toContain("NAS password: REDACTED_");
  expect((await box.run(["mcp", "--include-secrets"], { stdin })).stdout).toContain("zqnas42x");
});

test("over HTTP a person reads the value, and an agent does not", async () => {
  await using notes = await vault(NOTES);
  const server = await startServer(notes.service, { includePrivate: true, log() {} });
  await using _stopping = { [Symbol.asyncDispose]: () => server.stop() };
  const { secret } = await notes.service.tokens.createToken({ name: "ada", write: false, collections: null });
  const client = clientOf(server.url, secret);
  expect((await client.json("GET", "/v1/collections/notes/documents/deploy.md")).text).toContain("zqnas42x");
  const body = {
    jsonrpc: "2.0",
    id: 1,
    method: "tools/call",
    params: { name: "get", arguments: { reference: "deploy.md" } },
  };
  const reply = await (
    await client.send("POST", "/mcp", body, {
      headers: { accept: "application/json, text/event-stream", "content-type": "application/json" },
    })
  ).text();
  expect([reply.includes("Tuesdays"), markersIn(reply)]).toEqual([true, []]);
});

test("a title or field that differs from the text is redacted, and a short value spoils nothing else", async () => {
  await using notes = await vault({
    "a.html": "<title>Modem password: zqowl88x</title><p>Reset it.</p>",
    "b.md": '---\npassword: "zq\\\\wren22"\n---\nBike PIN: 2024\n\n- [ ] oil it 📅 2024-06-01\n',
    "c.md": "# Alarm\n\n## Alarm password: zqlark77\n\nIt rings.\n",
    "d.md": "# Diary\n\nTyped zqlark77 into the alarm.\n",
  });
  const agent = agentOf(notes);
  expect(markersIn(JSON.stringify(await agent.files({ fields: ["password"] })))).toEqual([]);
  expect((await agent.tasks({})).tasks).toMatchObject([{ due: "2024-06-01" }]);
  await notes.ask("is zqlark77 right for the alarm?", { anyway: true });
  const [{ text }] = notes.mock.requests;
  expect([markersIn(text), /Typed REDACTED/.test(text), /heading="[^"]*REDACTED\w*" lines=/.test(text)]).toEqual([
    [],
    true,
    true,
  ]);
});

test("an agent that files a text is shown no secret, and can neither test a guess nor write a placeholder", async () => {
  const nas = "# NAS\n\nNAS password: zqnas42x\n";
  await using notes = await vault({ "nas.md": nas });
  const file = (text) => agentOf(notes).file({ text }, { into: "nas.md" });
  await expect(file("Or zqnas41x, zqnas42x.")).rejects.toThrow("has a secret");
  await expect(file("It is REDACTED_abcdef.")).rejects.toThrow("placeholder");
  expect((await file("It has a new fan.")).diff).toContain(" NAS password: REDACTED_");
  expect(readFileSync(join(notes.box.notes, "nas.md"), "utf8")).toBe(`${nas}\nIt has a new fan.\n`);
});
