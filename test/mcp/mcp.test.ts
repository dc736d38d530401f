import { afterAll, describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as modern from "@modelcontextprotocol/client";
import { StdioClientTransport as ModernStdioTransport } from "@modelcontextprotocol/client/stdio";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import type { Transport } from "@modelcontextprotocol/sdk/shared/transport.js";
import { READ_TOOLS } from "../../src/service/tools/read.ts";
import { sizedText } from "../../src/service/tools/sizes.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { seeded } from "../support/random.ts";
import { BINARY, ROOT, sandbox } from "../support/sandbox.ts";
import { makeToken, serve, teamBox } from "../support/server.ts";
import { until } from "../support/terminal.ts";

const LONG = Array.from({ length: 1500 }, (_, at) => `Line ${at + 1} of the long ledger, about walruses.\n`).join("");
const HUB = Array.from({ length: 70 }, (_, at) => `[[lost ${at}]]`).join(" ");

const box = await teamBox({ "work/ledger.md": LONG, "work/hub.md": HUB, "outside.md": "Not in any collection." });
const server = await serve(box);
afterAll(async () => {
  await server.stop();
  await box[Symbol.asyncDispose]();
});

async function connect(transport: Transport) {
  const client = new Client({ name: "test", version: "1" });
  await client.connect(transport);
  // The client checks results against the schemas that it has listed.
  const { tools } = await client.listTools();
  async function call(name: string, input = {}, signal?: AbortSignal) {
    const result = await client.callTool({ name, arguments: input }, undefined, { signal });
    const [{ text }] = result.content as [{ text: string }];
    if (result.isError) return { failed: text };
    expect(result.structuredContent).toEqual(JSON.parse(text));
    return JSON.parse(text);
  }
  return { client, tools, call, [Symbol.asyncDispose]: () => client.close() };
}

function overStdio(flags: string[] = [], env = {}) {
  return connect(
    new StdioClientTransport({
      command: BINARY,
      args: ["mcp", ...flags],
      env: { ...box.env, ...env },
      stderr: "ignore",
    }),
  );
}

async function overHttp(flags: string[] = []) {
  const headers = { authorization: `Bearer ${await makeToken(box, crypto.randomUUID(), ...flags)}` };
  return connect(new StreamableHTTPClientTransport(new URL(`${server.url}/mcp`), { requestInit: { headers } }));
}

describe.each([
  { name: "stdio", open: overStdio },
  { name: "HTTP", open: overHttp },
])("over $name", ({ open }) => {
  test("it describes its collections and read-only tools", async () => {
    await using agent = await open();
    expect(agent.client.getInstructions()).toContain("- work (4 documents): Platform team notes");
    expect(agent.tools.map(({ name }) => name)).toEqual([...Object.keys(READ_TOOLS), "ask"]);
    expect(JSON.stringify(agent.tools)).not.toContain("$schema");
    for (const tool of agent.tools)
      expect(tool).toMatchObject({ outputSchema: { type: "object" }, annotations: { readOnlyHint: true } });
  });

  test("an agent searches, reads around a hit, follows links and asks", async () => {
    await using agent = await open();
    const query = "what did the team pick for login?";
    const [{ note, lines }] = (await agent.call("search", { query })).notes;
    expect([note, lines]).toEqual(["work/auth.md", expect.stringMatching(/^3\|The team picked passkeys for login\./)]);
    expect((await agent.call("get", { reference: `${note}:3-5` })).text).toBe(
      "3|The team picked passkeys for login.\n5|## Tokens",
    );
    const [hit] = (await agent.call("search", { query, show: "passages" })).hits;
    expect((await agent.call("get", { reference: hit.id })).text).toContain("3|The team picked");
    expect((await agent.call("get", { reference: hit.id, startLine: 5, endLine: 5 })).text).toBe("5|## Tokens");
    expect((await agent.call("links", { note: "Auth" })).links.map(({ path }) => path)).toContain("storage.md");
    const { sources, citations } = await agent.call("ask", { question: "where are refresh tokens kept?" });
    expect(sources[citations[0].source]).toMatchObject({ path: "storage.md", cited: true });
  });

  test("it reads no private note, and nothing outside its collections", async () => {
    await using agent = await open(["-c", "work"]);
    for (const query of ["quokka", "rhubarb"]) expect((await agent.call("search", { query })).notes).toEqual([]);
    const onDisk = [`${box.notes}/outside.md`, `${box.notes}/work/auth.md`, "../outside.md", "work/../outside.md"];
    for (const reference of ["work/salary.md", "home/garden.md", ...onDisk]) {
      expect(await agent.call("get", { reference })).toHaveProperty("failed");
      expect(await agent.call("links", { note: reference })).toHaveProperty("failed");
    }
    const seen = [
      await agent.call("links", { note: "auth" }),
      await agent.call("list_collections"),
      await agent.call("get", { reference: "storage.md" }),
    ];
    expect(JSON.stringify([seen, agent.client.getInstructions()])).not.toMatch(/salary\.md|garden\.md|home|\/notes\//);
  });
});

describe.each([
  { mode: "legacy", revision: "2025-11-25" },
  { mode: "auto", revision: "2026-07-28" },
] as const)("the 2.x client, in the revision of $revision", ({ mode, revision }) => {
  test.each(["stdio", "HTTP"])("lists and calls the tools over %s", async (way) => {
    const client = new modern.Client({ name: "test", version: "2" }, { versionNegotiation: { mode } });
    const headers = { authorization: `Bearer ${await makeToken(box, crypto.randomUUID())}` };
    await client.connect(
      way === "stdio"
        ? new ModernStdioTransport({ command: BINARY, args: ["mcp"], env: box.env, stderr: "ignore" })
        : new modern.StreamableHTTPClientTransport(new URL(`${server.url}/mcp`), { requestInit: { headers } }),
    );
    await using _closing = { [Symbol.asyncDispose]: () => client.close() };
    expect(client.getNegotiatedProtocolVersion()).toBe(revision);
    expect(client.getInstructions()).toContain("Platform team notes");
    expect((await client.listTools()).tools.map(({ name }) => name)).toEqual([...Object.keys(READ_TOOLS), "ask"]);
    const calls = [
      ["search", { query: "rhubarb" }, { notes: [{ note: "home/garden.md" }] }],
      ["search", { query: "rhubarb", show: "passages" }, { hits: [{ path: "garden.md" }] }],
      ["search", { query: "walruses", show: "files" }, { files: { "work/ledger.md": 1500 } }],
      ["search", { collections: ["home"], show: "files" }, { files: ["home/garden.md"] }],
      ["timeline", { subject: "rhubarb" }, { notes: [] }],
      ["get", { reference: "ledger.md" }, { outline: expect.stringMatching(/^1-\d+ Line 1 of/) }],
    ] as const;
    for (const [name, input, expected] of calls)
      expect((await client.callTool({ name, arguments: input })).structuredContent).toMatchObject(expected);
    expect(await client.callTool({ name: "get", arguments: { reference: "none.md" } })).toMatchObject({
      isError: true,
    });
  });
});

test("the definitions that a model reads stay under 9,000 characters", async () => {
  await using agent = await overStdio(["--allow-write"]);
  const read = agent.tools.map(({ name, description, inputSchema }) => ({ name, description, inputSchema }));
  expect(read.map(({ name }) => name)).toContain("timeline");
  expect(JSON.stringify(read).length).toBeLessThan(9000);
});

test("--include-private offers private notes", async () => {
  await using agent = await overStdio(["--include-private"]);
  expect((await agent.call("search", { query: "quokka" })).notes[0].note).toBe("work/salary.md");
});

test("--allow-write files a text once, inside the offered collections and never in a private note", async () => {
  await using own = await teamBox();
  await using agent = await overStdio(["--allow-write", "-c", "work"], own.env);
  expect(agent.tools.at(-1)).toMatchObject({ name: "file_note", annotations: { readOnlyHint: false } });
  const text = "# Pager rota\n\nThe axolotl carries the pager on Fridays.";
  expect(await agent.call("file_note", { text, dryRun: true })).toMatchObject({
    written: false,
    diff: expect.stringContaining("+The axolotl"),
  });
  for (const place of [{ collection: "home" }, { into: "garden.md" }, { into: "salary.md" }, { folder: "../home" }]) {
    expect((await agent.call("file_note", { text, ...place })).failed).not.toContain(own.dir);
  }
  expect((await agent.call("search", { query: "axolotl" })).notes).toEqual([]);
  const { path, ...filed } = await agent.call("file_note", { text });
  expect(filed).toMatchObject({ action: "new", collection: "work", written: true });
  expect(readFileSync(join(own.notes, "work", path), "utf8")).toContain("axolotl");
  expect(await agent.call("file_note", { text })).toMatchObject({ action: "repeat", path, written: false });
});

test("file_note puts a remark in the inbox, and the last meeting stays the last", async () => {
  const minutes = ["2024-05-03", "2024-05-17"].map((day) => [`minutes/${day}.md`, `# Meeting\n\nGrants, on ${day}.\n`]);
  await using own = sandbox(Object.fromEntries(minutes));
  await own.run(["add", "notes", "--no-embed"]);
  await using agent = await overStdio(["--allow-write"], own.env);
  const filed = await agent.call("file_note", { text: "Grants deserve a longer meeting." });
  expect(filed).toMatchObject({ written: true, path: expect.stringMatching(/^inbox\/\D+$/) });
  expect((await own.json(["ask", "what happened at the last meeting?"])).sources[0].path).toBe("minutes/2024-05-17.md");
});

test("long results come in helpings, and wrong input fails one call", async () => {
  await using agent = await overStdio();
  expect((await agent.call("search", { query: "a", limit: 0 })).failed).toContain("limit");
  expect((await agent.call("get", { reference: "ledger.md", page: 2 })).failed).toContain("page 2");
  expect(JSON.stringify(await agent.call("search", { query: "walruses", limit: 50 })).length).toBeLessThan(30_000);
  const first = await agent.call("get", { reference: "ledger.md" });
  const second = await agent.call("get", { reference: "ledger.md", offset: first.nextOffset });
  expect([second.startLine, second.text.split(" ")[1]]).toEqual([first.endLine + 1, `${first.endLine + 1}`]);
  const { nextOffset } = await agent.call("links", { note: "hub" });
  expect(await agent.call("links", { note: "hub", offset: nextOffset })).toMatchObject({
    unresolved: { length: 20 },
    nextOffset: null,
  });
});

test.each([1, 2, 3, 4])("helpings are well-formed and add up to the text (seed %i)", (seed) => {
  const { pick } = seeded(seed);
  const text = Array.from({ length: 40_000 }, () => pick(["🌱", "🌱", "a", seed % 2 ? "\n" : " "])).join("");
  const helpings = [];
  for (let offset = 0; offset !== null; offset = helpings.at(-1).nextOffset) {
    helpings.push(sizedText({ text, startLine: null, endLine: null }, offset));
  }
  expect(helpings.every((each) => each.text.isWellFormed() && each.text.length <= 20_000)).toBe(true);
  expect(helpings.map((each) => each.text).join("")).toBe(text);
});

test("cancelling a call stops the model", async () => {
  using mock = mockProvider({ text: "An", hold: true });
  await using agent = await overStdio([], mock.env.anthropic);
  const cancel = new AbortController();
  const asked = agent.call("ask", { question: "how long does an access token last?" }, cancel.signal).catch(() => {});
  const request = await until(() => mock.requests[0]);
  cancel.abort();
  await Promise.all([asked, until(() => request.aborted)]);
  expect((await agent.call("list_collections")).collections).toHaveLength(2);
});

test("piped requests are answered past a junk line, with nothing else on stdout, and the end of stdin ends it", async () => {
  const request = {
    jsonrpc: "2.0",
    id: 7,
    method: "tools/call",
    params: { name: "search", arguments: { query: "rhubarb", limit: 1 } },
  };
  const { stdout, code } = await box.run(["mcp", "--verbose"], { stdin: `junk\n${JSON.stringify(request)}\n` });
  expect([code, JSON.parse(stdout)]).toMatchObject([
    0,
    { id: 7, result: { structuredContent: { notes: [{ note: "home/garden.md" }] } } },
  ]);
});

test("the marketplace's plugin starts the server, and its skill names tools and fields that exist", async () => {
  const read = (...path: string[]) => readFileSync(join(ROOT, ...path), "utf8");
  const [{ name, source }] = JSON.parse(read(".claude-plugin/marketplace.json")).plugins;
  expect(JSON.parse(read(source, ".claude-plugin/plugin.json")).name).toBe(name);
  const { command, args } = JSON.parse(read(source, ".mcp.json")).mcpServers.brain;
  await using agent = await connect(
    new StdioClientTransport({
      command,
      args: [...args, "--allow-write"],
      env: { ...box.env, PATH: join(ROOT, "dist") },
    }),
  );
  expect(read(source, "skills/notes/SKILL.md")).toMatch(/^---\nname: notes\ndescription: .+\n---\n/);
  const named = Array.from(read(source, "skills/notes/SKILL.md").matchAll(/`([\w-]+)`/g), ([, word]) => word);
  expect(named.length).toBeGreaterThan(10);
  for (const word of named) expect(JSON.stringify(agent.tools)).toContain(`"${word}"`);
});
