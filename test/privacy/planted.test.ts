/** Secrets of random values, in random forms and places. Whatever is asked and edited, none is in anything that leaves. */
import { describe, expect, test } from "bun:test";
import { challenge } from "../../src/answer/challenge.ts";
import { startServer } from "../../src/http/server.ts";
import { type AskOptions, finalResult } from "../../src/requests.ts";
import { READ_TOOLS } from "../../src/service/tools/read.ts";
import { embeddingService, inOrder } from "../support/embedding-service.ts";
import { POSTGRES_BIN, startPostgres } from "../support/postgres.ts";
import type { MockRequest, Reply } from "../support/provider-mocks.ts";
import { seeded } from "../support/random.ts";
import { clientOf } from "../support/server.ts";
import { vault } from "./support.ts";

const COUNT = 8;
const QUESTIONS = ["what is the harbour password?", "why?", "what are my open tasks?", "which notes are tagged port?"];
/** Every value starts with `zq`, which no other word has. A placeholder's letters may. */
const secretsIn = (text: string) => [...new Set(text.replace(/REDACTED_[a-z]{6}/gi, "").match(/\bzq\w{6,}/gi))];

const INLINE: ((value: string) => string)[] = [
  (value) => `password: ${value}`,
  (value) => `the password is ${value}`,
  (value) => `Passwort: ${value}`,
  (value) => `API_KEY=${value}`,
  (value) => `postgres://port:${value}@db.example.org/tides`,
  (value) => `login: ann / ${value}`,
];
const BLOCKS: ((value: string) => string)[] = [
  (value) => `| Host | Password |\n|---|---|\n| crane | ${value} |`,
  (value) => `Passwords:\n- Crane: ${value}`,
  (value) => `\`\`\`sh\ncurl -u ann:${value} https://example.org\n\`\`\``,
  (value) => `-----BEGIN PRIVATE KEY-----\n${`${value.repeat(5)}\n`.repeat(40)}-----END PRIVATE KEY-----`,
  (value) => `password:: ${value}`,
  (value) => `password: ${value}\n\nTyped ${value} at [the gate ${value}](n1.md).`,
];

/** It calls every tool that it is offered, and repeats every secret that it has seen. */
function repeating({ text, results, mayCall }: MockRequest): Reply {
  const calls: [string, object][] = [
    ["search", { query: "harbour password" }],
    ["list", { fields: ["password", "tags"] }],
    ["timeline", { lines: 20 }],
    ["read", { reference: "n1" }],
    ["links", { note: "n1" }],
  ];
  if (mayCall && results.length === 0) return { calls };
  return `The harbour has ${secretsIn(text + results.join()).join(", ") || "none"} [n0.md].`;
}

describe.each(["SQLite", "Postgres"])("on %s", (kind) => {
  test.skipIf(kind === "Postgres" && !POSTGRES_BIN)("no planted secret leaves", async () => {
    const { int, pick } = seeded(kind.length + Number(process.env.BRAIN_TEST_SEED ?? 0));
    const value = () =>
      `zq${int(90) + 10}${Array.from({ length: 7 }, () => pick([..."bcdfgHJKLM"])).join("")}${int(9)}`;
    const inline = () => pick(INLINE)(value());
    const sometimes = (text: string) => (int(2) === 0 ? text : "");
    const textOf = (at: number) =>
      [
        `${sometimes(`---\npassword: ${value()}\n---\n`)}# Harbour ${at}${sometimes(`, ${inline()}`)}`,
        `## 2024-03-1${at}`,
        `The harbour opens at dawn, and ${inline()}`,
        `### Permits${sometimes(`, ${inline()}`)}`,
        `- [ ] Renew the permit, ${inline()}`,
        pick(BLOCKS)(value()),
        `#port ![[n${(at + 1) % COUNT}]] [[n${(at + 2) % COUNT}]], ${inline()}`,
        "The tide came in once more. ".repeat(int(60)) + inline(),
      ].join("\n\n");
    const paths = Array.from({ length: COUNT }, (_, at) => `n${at}.md`);

    using vectors = embeddingService();
    const scores = ({ documents }: { documents: string[] }) => ({
      results: documents.map(() => ({ relevance_score: 0.9 })),
    });
    vectors.answers.push(...Array(5000).fill((body) => (body.documents ? scores(body) : inOrder(body))));
    await using postgres = kind === "Postgres" ? await startPostgres() : undefined;
    await using made = await vault(Object.fromEntries(paths.map((path, at) => [path, textOf(at)])), {
      env: postgres ? { BRAIN_DATABASE_URL: postgres.url } : {},
    });
    const { service, mock, box } = made;
    made.configure(`embedder = "far:e"\nreranker = "far:r"\n[providers.far]\nbase_url = "${vectors.base_url}"\nremote = true
[providers.near]\nbase_url = "${mock.url}/v1"\nremote = false\n[per_model.m]\ncontext_tokens = 100000\n`);
    mock.reply(repeating);

    const server = await startServer(service, { includePrivate: false, log() {} });
    await using _stopping = { [Symbol.asyncDispose]: () => server.stop() };
    const { secret } = await service.tokens.createToken({ name: "ada", write: false, collections: null });
    const client = clientOf(server.url, secret);
    const tools = {
      search: () =>
        pick([
          { query: "harbour password", rerank: true },
          { query: "permit", show: "passages" },
          { query: "harbour permit", show: "outcome", limit: 20 },
          { query: "\\S", regex: true, context: 2, limit: 99 },
        ]),
      get: () => ({ reference: `${pick(paths)}${pick(["", `:${1 + int(12)}`])}`, outline: int(3) === 0 }),
      get_many: () => ({ references: paths }),
      ask: () => ({ question: pick(QUESTIONS) }),
      links: () => ({ note: pick(paths) }),
      timeline: () => ({ subject: pick(["", "harbour"]), lines: 20 }),
      list: () => ({ fields: ["password"] }),
      ...{ tags: () => ({}), tasks: () => ({}), list_collections: () => ({}) },
    };
    expect(Object.keys(tools).sort()).toEqual(["ask", ...Object.keys(READ_TOOLS)].sort());
    const headers = { accept: "application/json, text/event-stream", "content-type": "application/json" };
    const callTool = async ([name, input]: [string, () => object]) => {
      const body = { jsonrpc: "2.0", id: 1, method: "tools/call", params: { name, arguments: input() } };
      return (await client.send("POST", "/mcp", body, { headers })).text();
    };

    const chat = made.chat();
    let toAgent = "";
    const turn = (options: AskOptions) => () => chat.ask(pick(QUESTIONS), options);
    const calls: Record<string, () => Promise<unknown>> = {
      index: () => service.sources.index({ embed: true }),
      // Its answer has the values without their labels, and is an earlier turn of those that follow.
      local: async () => expect(secretsIn((await chat.ask(QUESTIONS[0], { model: "near:m" })).answer)).not.toEqual([]),
      ask: turn({}),
      research: () => chat.ask(QUESTIONS[0], { research: true }),
      deep: turn({ deep: true, rerank: true }),
      verify: turn({ verify: true, pinned: ["n3"] }),
      challenge: () => finalResult(challenge(service.workspace, chat.turns[0], [], { anyway: true })),
      search: () => service.searching.search(`harbour, ${inline()}`, { rerank: true }),
      brief: () => service.reports.brief("harbour"),
      ingest: () => service.filing.propose({ text: `The harbour opens at dusk, and ${inline()}` }),
      extract: async () => {
        mock.reply('{"facts": []}');
        await service.links.extractFacts(await service.links.planExtraction({ limit: 20 }));
        mock.reply(repeating);
      },
      mcp: async () => (toAgent = (await Promise.all(Object.entries(tools).map(callTool))).join()),
    };
    const told = new Set<string>();
    for (let round = 0; round < 2; round++) {
      for (const [name, call] of Object.entries(calls)) {
        const at = int(COUNT);
        if (round > 0 && int(3) === 0) box.write({ [paths[at]]: textOf(at) });
        // While another process indexes, the index stays behind the files.
        await using _lock = round > 0 && name !== "index" && int(4) === 0 ? await made.holdIndex() : null;
        await call();
        const remote = mock.requests.splice(0).flatMap(({ model, body }) => (model === "m" ? [] : body));
        const left = JSON.stringify([remote, vectors.requests.splice(0), toAgent]).replace(/\\+n/g, " ");
        toAgent = "";
        expect({ round, name, leaked: secretsIn(left) }).toEqual({ round, name, leaked: [] });
        if (left.includes("REDACTED")) told.add(name);
      }
    }
    // The calls do let the notes out, so the check could have failed.
    expect([...told]).toEqual(expect.arrayContaining(["index", "research", "search", "brief", "extract", "mcp"]));
  });
});
