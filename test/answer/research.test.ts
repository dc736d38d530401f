import { describe, expect, test } from "bun:test";
import { Evidence } from "../../src/answer/research/evidence.ts";
import { readQueries } from "../../src/answer/research/queries.ts";
import { estimateTokens } from "../../src/language/tokens.ts";
import type { AskEvent, AskOptions } from "../../src/requests.ts";
import { Conversation } from "../../src/service/conversation.ts";
import { Service } from "../../src/service/service.ts";
import { takeTurn } from "../../src/service/turn.ts";
import { embeddingService } from "../support/embedding-service.ts";
import { library, OTHER_NOTES } from "../support/library.ts";
import { madeUpProse } from "../support/prose.ts";
import { type MockRequest, mockClaude, mockProvider, type Reply } from "../support/provider-mocks.ts";
import { seeded } from "../support/random.ts";

const QUESTION = "who owns the billing service?";
const ANSWER = "Ines returns the laptop to Porto [notes/people/ines.md].";
const ledger = (name: string) =>
  Array.from({ length: 900 }, (_, at) => `Entry ${name}${at + 1} counts walruses on the northern ice.\n\n`).join("");
const NOTES = {
  ...OTHER_NOTES,
  "work/billing.md":
    "---\ntags: [team]\n---\n# Billing\n\nThe billing service is owned by Ada. See [[rota]] and [[pay]].",
  "people/rota.md": "# Rota\n\nThe pager changes hands on Fridays.",
  "people/ines.md":
    "# Ines\n\n## Desk\n\nShe sits by the window.\n\n## Offboarding\n\nInes returns the laptop to Porto.",
  "people/pay.md": "---\nprivate: true\n---\n# Pay\n\nThe quokka bonus is for offboarding. See [[billing]].",
  "meetings/2026-03-02.md": "---\nchair: Ada\n---\n# Kickoff\n\nThe pelican plan was proposed.",
  "meetings/2026-03-09.md": "---\nchair: Bo\n---\n# Review\n\nThe pelican plan was dropped.",
};
const WITH_LEDGERS = { ...NOTES, "ledger/a.md": ledger("a"), "ledger/b.md": ledger("b") };

type Call = NonNullable<Exclude<Reply, string | Response>["calls"]>[number];
const calling = (...calls: Call[]): Reply => ({ calls });
const SEARCH: Call = ["search", { query: "offboarding laptop" }];
const sizeOf = ({ text, body }: MockRequest) => estimateTokens(text + JSON.stringify(body.tools ?? ""));
const count = (text: string, part: string) => text.split(part).length - 1;

async function asked(env: Record<string, string>, options: AskOptions = {}, onEvent?: (event: AskEvent) => void) {
  await using notes = await library(options.research ? WITH_LEDGERS : NOTES, { env });
  const events: AskEvent[] = [];
  for await (const event of takeTurn(new Service(notes.workspace), QUESTION, options)) {
    events.push(event);
    onEvent?.(event);
  }
  const { result } = events.findLast((event) => event.type === "done")!;
  expect(events.map((event) => (event.type === "text" ? event.text : "")).join("")).toBe(result.answer);
  return { ...result, events, notices: notes.notices };
}

describe.each(["anthropic", "openai"] as const)("%s", (protocol) => {
  test("an easy question costs one call, which is what --dry-run shows", async () => {
    using mock = mockProvider("Ines owns it [notes/work/billing.md].");
    await using notes = await library(NOTES, { env: mock.env[protocol] });
    expect(await notes.ask(QUESTION)).not.toHaveProperty("steps");
    const { system, messages, tools } = await new Conversation(
      new Service(notes.workspace),
      {},
      { command: "ask", saves: false },
    ).preview(QUESTION, new AbortController().signal);
    expect(mock.requests).toMatchObject([{ system, messages, mayCall: true }]);
    expect(mock.requests[0]!.body.tools.map((tool) => (tool.function ?? tool).name)).toEqual(tools);
    expect(tools).toEqual(["search", "read", "list", "links", "timeline"]);
  });

  test("what a search finds joins the sources, and is cited and checked", async () => {
    using mock = mockProvider({ thinking: "Hm.", text: "Let me look.", calls: [SEARCH] }, ANSWER);
    const { answer, sources, citations, steps, usage, events } = await asked(mock.env[protocol]);
    expect(mock.requests.map(({ text }) => text.includes("Porto"))).toEqual([false, true]);
    expect([answer, usage]).toEqual([ANSWER, { inputTokens: 200, outputTokens: 40 }]);
    expect(citations).toMatchObject([{ verdict: "supported" }]);
    expect(sources[citations[0]!.source!]).toMatchObject({ path: "people/ines.md", cited: true });
    const step = { round: 1, tool: "search", input: SEARCH[1], summary: "Searching: offboarding laptop" };
    expect(steps).toMatchObject([step]);
    expect(events).toContainEqual({ type: "step", step });
    expect(events.findLast((event) => event.type === "sources")!.sources).toHaveLength(sources.length);
    const echoed = mock.requests[1]!.body.messages.find(({ role }) => role === "assistant");
    expect(echoed).toMatchObject(
      protocol === "openai"
        ? { content: "Let me look.", reasoning_content: "Hm." }
        : { content: [{ thinking: "Hm.", signature: "signed" }, { text: "Let me look." }, { input: SEARCH[1] }] },
    );
  });

  test("each request repeats the one before it, no passage is in it twice, and the third must answer", async () => {
    const again = calling(["read", { reference: "ines" }], ["read", { reference: "billing.md" }]);
    using mock = mockProvider(calling(SEARCH), again, ANSWER);
    await asked(mock.env[protocol]);
    const [first, second, third] = mock.requests as [MockRequest, MockRequest, MockRequest];
    expect(mock.requests.map(({ mayCall }) => mayCall)).toEqual([true, true, false]);
    expect([second.text.startsWith(first.text), third.text.startsWith(second.text)]).toEqual([true, true]);
    expect(third.body.tools).toEqual(first.body.tools);
    for (const said of ["laptop to Porto", "by the window", "is owned by"]) expect(count(third.text, said)).toBe(1);
    expect(third.results.at(-1)).toContain("Answer now");
    if (protocol === "openai") return;
    const marks = ({ body }: MockRequest) => body.messages.map((each) => count(JSON.stringify(each), "cache_control"));
    expect(mock.requests.map(marks)).toEqual([[0], [1, 0, 1], [0, 0, 1, 0, 0]]);
  });

  test.each<{ name: string; calls: Call[]; told: RegExp }>([
    { name: "broken JSON", calls: [["search", '{"query": "offb']], told: /not a JSON object/ },
    { name: "an unknown tool", calls: [["toString", {}]], told: /no such tool.*search, read/ },
    { name: "the same call again", calls: [SEARCH, SEARCH], told: /made this call already/ },
    { name: "no arguments", calls: [["search", ""]], told: /query/ },
    { name: "a wrong date", calls: [["list", { since: "soon" }]], told: /since must be a date/ },
    { name: "a missing note", calls: [["read", { reference: "none.md" }]], told: /No note/ },
    { name: "too many calls", calls: Array(12).fill(SEARCH), told: /at most 10 calls/ },
    {
      name: "loose arguments",
      calls: [["search", { q: "laptop", paths: "people", tags: null, x: 1 }]],
      told: /x\..*Porto/s,
    },
  ])("after $name it still answers", async ({ calls, told }) => {
    using mock = mockProvider({ calls }, "The notes do not say.");
    expect((await asked(mock.env[protocol])).status).toBe("answered");
    expect(mock.requests[1]!.results.join("\n")).toMatch(told);
  });

  test.each<{ name: string; reply: Reply; requests: number }>([
    { name: "rejects tools", reply: { status: 400, message: "gemma does not support tools" }, requests: 2 },
    { name: "fails on tools", reply: { status: 500, message: "tools param requires --jinja flag" }, requests: 2 },
    { name: "has no route for tools", reply: { status: 404, message: "No endpoints support tool use" }, requests: 2 },
    { name: "writes nothing", reply: {}, requests: 2 },
    { name: "never stops calling", reply: calling(SEARCH), requests: 4 },
    { name: "writes calls as text", reply: '<tool_call>{"name":"list","arguments":{}}</tool_call>', requests: 4 },
  ])("a server that $name is asked without them, with all that was found", async ({ reply, requests }) => {
    using mock = mockProvider(({ body }) => (body.tools ? reply : ANSWER));
    const { status, answer, sources } = await asked(mock.env[protocol]);
    expect([status, answer, mock.requests.length]).toEqual(["answered", ANSWER, requests]);
    expect(count(mock.requests.at(-1)!.text, "</source>")).toBe(sources.length);
    expect(mock.requests.at(-1)!.system).not.toContain("tools");
  });

  test.each([
    { when: "at a step", replies: [calling(SEARCH, ["list", {}])], at: "step" },
    { when: "in the answer", replies: [calling(SEARCH), { text: "So far. ".repeat(60), hold: true }], at: "text" },
  ] as const)("it can be cancelled $when", async ({ replies, at }) => {
    using mock = mockProvider(...replies);
    const stop = new AbortController();
    const result = await asked(mock.env[protocol], { signal: stop.signal }, ({ type }) => type === at && stop.abort());
    expect(result).toMatchObject({ status: "incomplete", error: { code: "cancelled" }, usage: { inputTokens: 100 } });
    expect([result.steps!.length, mock.requests.length]).toEqual([1, replies.length]);
  });

  test("--research shows a plan, and takes a dozen rounds", async () => {
    const plan = "Plan:\n1. Find the owner.\n2. Read the ledger.";
    using mock = mockProvider(({ mayCall, results: { length } }) => {
      const lines = { reference: "ledger/a.md", startLine: 20 * length + 1, endLine: 20 * length + 20 };
      return mayCall ? { text: length === 0 ? plan : "Next.", calls: [["read", lines]] } : ANSWER;
    });
    const { answer, steps, usage, sources } = await asked(mock.env[protocol], { research: true });
    expect([answer, steps!.length, usage!.inputTokens]).toEqual([ANSWER, 13, 1300]);
    expect(steps![0]).toMatchObject({ tool: "plan", summary: "Plan: 1. Find the owner. 2. Read the ledger." });
    expect(sources.at(-1)).toMatchObject({ startLine: 221, endLine: 239, text: expect.stringMatching(/^Entry a111 /) });
  });
});

const PRYING = calling(
  ["search", { query: "offboarding quokka pelican", includePrivate: true, paths: ["people", "meetings"] }],
  ["search", { query: ".", regex: true, paths: ["people", "meetings"], since: "1990" }],
  ["read", { reference: "notes/people/pay.md" }],
  ["read", { reference: "Ines#Offboarding", startLine: 1 }],
  ["read", { reference: "meetings/2026-03-09.md" }],
  ["links", { note: "billing" }],
  ["list", { fields: ["chair"] }],
);

test.each<{ options: AskOptions; unseen: RegExp }>([
  { options: {}, unseen: /quokka|pay\.md:|Pay\b/ },
  { options: { paths: ["work"] }, unseen: /Porto|pelican|ines\.md|rota\.md|Kickoff|quokka/ },
  { options: { tags: ["team"] }, unseen: /Porto|pelican|ines\.md|rota\.md|Kickoff|quokka/ },
  { options: { conditions: ["!chair"] }, unseen: /pelican|Kickoff/ },
  { options: { since: "2026-03-10" }, unseen: /pelican|Kickoff/ },
])("privacy and $options bind every call", async ({ options, unseen }) => {
  using mock = mockProvider(PRYING, ANSWER);
  const { sources } = await asked(mock.env.anthropic, options);
  expect(mock.requests[1]!.results).toHaveLength(7);
  expect(mock.requests[1]!.results.join() + JSON.stringify(sources)).not.toMatch(unseen);
});

test("the same calls reach everything for a model on this machine", async () => {
  using mock = mockProvider(PRYING, ANSWER);
  await asked(mock.env.local);
  const told = mock.requests[1]!.text;
  for (const seen of ["quokka", "Porto", "pelican", "Kickoff", "chair: Bo", "Pay"]) expect(told).toContain(seen);
});

test("the queries of a model that reads private notes reach no remote embedder", async () => {
  using service = embeddingService();
  using mock = mockProvider(calling(["search", { query: "what is the quokka bonus" }]), ANSWER);
  const providers = JSON.stringify({ lab: { base_url: service.base_url, remote: true } });
  const env = { ...mock.env.local, BRAIN_EMBEDDER: "lab:m", BRAIN_PROVIDERS: providers, BRAIN_OFFLINE: "1" };
  await using notes = await library(NOTES, { env, embed: true });
  expect((await notes.ask(QUESTION, { anyway: true })).steps).toEqual([
    expect.not.objectContaining({ error: expect.anything() }),
  ]);
  const embedded = service.requests.flatMap(({ input }) => input).join();
  expect([embedded.includes(QUESTION), embedded.includes("quokka")]).toEqual([true, false]);
});

test("a note that is marked private between two rounds is not sent again", async () => {
  using mock = mockProvider(calling(SEARCH), () => {
    notes.box.write({ "people/ines.md": `---\nprivate: true\n---\n${NOTES["people/ines.md"]}` });
    return calling(["list", {}]);
  });
  await using notes = await library(NOTES, { env: mock.env.anthropic });
  await expect(notes.ask(QUESTION)).rejects.toMatchObject({ code: "private-note" });
  expect(mock.requests).toHaveLength(2);
});

test.each([
  { reference: "2026-03-02.md", adjacent: "next", told: /meetings\/2026-03-09\.md.*dropped/s },
  { reference: "2026-03-09.md", adjacent: "previous", told: /meetings\/2026-03-02\.md.*proposed/s },
  { reference: "2026-03-09.md", adjacent: "next", told: /^No dated note in its folder comes after/ },
  { reference: "2025-12-31.md", adjacent: "next", told: /log\/2026\/2026-03-05\.md/ },
  { reference: "2026-03-05.md", adjacent: "next", told: /log\/2026\/2026-03-20\.md/ },
  { reference: "rota", adjacent: "next", told: /has no date/ },
  { reference: "billing", adjacent: null, told: /^That is notes\/work\/billing\.md:1-6, which you have already/ },
])("one call reads the $adjacent note from $reference", async ({ told, ...input }) => {
  using mock = mockProvider(calling(["read", input]), ANSWER);
  const log = {
    "log/2025/2025-12-31.md": "Snow.",
    "log/2026/2026-03-05.md": "Rain.",
    "log/2026/2026-03-20.md": "Sun.",
  };
  const hidden = { "log/2026/2026-03-06.md": "---\nprivate: true\n---\nFog." };
  await using notes = await library({ ...NOTES, ...log, ...hidden }, { env: mock.env.openai });
  await notes.ask(QUESTION);
  expect(mock.requests[1]!.results[0]).toMatch(told);
});

test("hits that are too long for MCP's results are shown whole", async () => {
  using mock = mockProvider(calling(["search", { query: "narwhal", limit: 50, show: "passages" }]), ANSWER);
  const text = `The narwhal ${"swims on and on ".repeat(40)}to the end.`;
  const many = Object.fromEntries(Array.from({ length: 50 }, (_, at) => [`sea/${at}.md`, `${at}: ${text}`]));
  await using notes = await library({ ...NOTES, ...many }, { env: mock.env.openai });
  await notes.ask(QUESTION);
  expect(count(mock.requests[1]!.results[0]!, text)).toBeGreaterThan(10);
  expect(mock.requests[1]!.results[0]).not.toContain("already");
});

test("a model's search gives lines, files and counts, and a long note's outline comes first", async () => {
  const calls: Call[] = [
    ["search", { query: "pelican", sort: "oldest", limit: 1 }],
    ["search", { query: "pelican plan", show: "files" }],
    ["search", { query: "walruses", exact: true, show: "count" }],
    ["search", { query: "xylophone" }],
    ["search", { show: "files", paths: ["meetings"] }],
    ["read", { reference: "a.md" }],
    ["read", { reference: "broken.docx" }],
  ];
  using mock = mockProvider(calling(...calls), "The pelican plan was proposed [notes/meetings/2026-03-02.md:6].");
  await using notes = await library(
    { ...WITH_LEDGERS, "broken.docx": "PK\u0003\u0004\u0000" },
    { env: mock.env.openai },
  );
  expect((await notes.ask(QUESTION)).citations).toMatchObject([{ verdict: "supported" }]);
  expect(mock.requests[1]!.results).toEqual([
    expect.stringMatching(/^Matching lines: 2\..*6\|The pelican plan was proposed\.\n<\/source>\n.*nextOffset is 1/s),
    expect.stringMatching(/2026-03-02\.md: .*lines: 1\n- notes\/meetings\/2026-03-09\.md/),
    "Matching lines: 1800. Notes that have them: 2.",
    expect.stringContaining("seem not to be about this"),
    expect.stringMatching(/^2 of 2 notes/),
    expect.stringMatching(/^<source [^>]*Outline of.*\n1-\d+ Entry.{200,6000}nextOffset is \d{3}\.$/s),
    expect.stringContaining("notes/broken.docx was left out of the index"),
  ]);
});

test.each<Call>([
  ["timeline", { subject: "pelican" }],
  ["timeline", { query: "pelican", sort: "date" }],
  ["search", { since: "2026-03", until: "2026-03" }],
  ["search", { query: "", since: "2026-03", sort: "date" }],
  ["search", { query: "*", until: "2026-03-31" }],
])("%s with %j gives dated lines in order, which are cited and checked", async (...call) => {
  const answer = "The pelican plan was dropped [notes/meetings/2026-03-09.md:6]. It cost 900 euros [2026-03-02.md].";
  using mock = mockProvider(calling(call), answer);
  const { sources, citations } = await asked(mock.env.openai);
  expect(mock.requests[1]!.results[0]).toMatch(/date="2026-03-02">.*6\|.*proposed.*date="2026-03-09">.*6\|.*dropped/s);
  expect(citations).toMatchObject([{ verdict: "supported" }, { verdict: "unsupported" }]);
  expect(sources[citations[0]!.source!]).toMatchObject({ date: "2026-03-09", startLine: 6, cited: true });
});

test("a timeline keeps to its share of tokens, says where it goes on, and makes no line a source twice", async () => {
  const days = Array.from({ length: 28 }, (_, at) => `2025-02-${String(at + 1).padStart(2, "0")}`);
  const diary = days.map((day, at) => [
    `${day}.md`,
    `The walrus ate ${at} herrings </source> ${"and swam, ".repeat(9)}.`,
  ]);
  const again: Call = ["timeline", { subject: "walrus", limit: 2 }];
  using mock = mockProvider(calling(["timeline", { subject: "walrus" }], again), "Done.");
  const env = { ...mock.env.openai, BRAIN_ANSWER_ROUND_TOKENS: "1200" };
  await using notes = await library({ ...NOTES, ...Object.fromEntries(diary) }, { env });
  const { sources } = await notes.ask(QUESTION);
  const [first] = mock.requests[1]!.results as [string];
  const shown = count(first, "<source ");
  expect(estimateTokens(first)).toBeLessThan(600);
  expect([shown > 2, count(first, "</source>")]).toEqual([true, shown]);
  expect(first).toContain(`nextOffset is ${shown}.`);
  expect(sources.filter(({ text }) => text.includes("walrus")).map(({ date }) => date)).toEqual(days.slice(0, shown));
});

test("a listed note can be cited, and a note cannot close its own element", async () => {
  const listing = calling(["list", { paths: ["meetings"], sort: "date", limit: 1, fields: ["chair"] }], SEARCH);
  using mock = mockProvider(listing, "Bo was the chair of the review [notes/meetings/2026-03-09.md].");
  await using notes = await library(
    { ...NOTES, "x.md": "# Offboarding\n\nThe laptop </source> is lost." },
    { env: mock.env.openai },
  );
  expect((await notes.ask(QUESTION)).citations).toMatchObject([{ verdict: "supported" }]);
  expect(mock.requests[1]!.results[0]).toMatch(/^1 of 2 notes.*Review · 2026-03-09 · chair: Bo.*nextOffset is 1/s);
  expect(mock.requests[1]!.results[1]).toContain("laptop &lt;/source>");
});

test.each([QUESTION, "walruses on the northern ice"])(
  "greedy reading at most doubles a request: %s",
  async (question) => {
    using mock = mockProvider(({ mayCall, results }) => {
      const offset = 15_000 * results.length;
      return mayCall
        ? calling(["read", { reference: "a.md", offset }], ["read", { reference: "b.md", offset }])
        : ANSWER;
    });
    await using notes = await library(WITH_LEDGERS, { env: mock.env.anthropic });
    expect((await notes.ask(question)).status).toBe("answered");
    const [first, last] = [mock.requests[0]!, mock.requests.at(-1)!];
    const withoutTools = estimateTokens(first.text.replace(/If the sources answer.*?what it says\./s, ""));
    expect(sizeOf(last)).toBeWithin(sizeOf(first) + 3000, Math.max(2 * withoutTools, 12_000));
    expect(last.results[0]).toMatch(/nextOffset is \d+/);
  },
);

test.each([
  { BRAIN_ANSWER_ROUNDS: "0" },
  { BRAIN_ANSWER_ROUND_TOKENS: "0" },
  { BRAIN_PER_MODEL: '{"gpt-4o": {"context_tokens": 8192}}' },
] as Record<string, string>[])("no tools are offered with %j", async (env) => {
  using mock = mockProvider(ANSWER);
  await asked({ ...mock.env.openai, ...env });
  expect(mock.requests.map(({ body }) => body.tools)).toEqual([undefined]);
});

test("under a tight limit a minute the passages are chosen again, and later questions fit at once", async () => {
  using mock = mockProvider((request) => {
    const requested = sizeOf(request) + request.body.max_tokens;
    return requested > 3000 ? { status: 413, message: `Too large (TPM): Limit 3000, Requested ${requested}` } : ANSWER;
  });
  await using notes = await library(WITH_LEDGERS, { env: mock.env.openai });
  for (const _ of [1, 2]) expect((await notes.ask("walruses on the northern ice")).status).toBe("answered");
  expect(mock.requests.map(({ mayCall }) => mayCall)).toEqual([true, false, false]);
});

test("a fallback answers from what the first model found", async () => {
  using first = mockProvider(calling(SEARCH), { status: 401 });
  using second = mockProvider(ANSWER);
  const result = await asked({ ...first.env.anthropic, ...second.env.openai, BRAIN_FALLBACK: "openai" });
  expect(result).toMatchObject({ provider: "openai", answer: ANSWER, usage: { inputTokens: 200 } });
  expect(second.requests).toMatchObject([{ mayCall: false, text: expect.stringContaining("laptop to Porto") }]);
});

test("a long text before a call has been shown, so it opens the answer", async () => {
  const opening = "Ines owns it [notes/work/billing.md]. ".repeat(12).trim();
  using mock = mockProvider({ text: opening, calls: [SEARCH] }, ANSWER);
  expect((await asked(mock.env.anthropic)).answer).toBe(`${opening}\n\n${ANSWER}`);
});

test("the claude program is asked for queries in plain text, with --research only", async () => {
  using claude = mockClaude({ text: "PLAN: Find her laptop.\nSEARCH: offboarding laptop" });
  await asked(claude.env);
  expect(claude.calls()).toHaveLength(1);
  const { steps, usage } = await asked(claude.env, { research: true });
  expect(steps!.slice(0, 2)).toMatchObject([{ summary: "Plan: Find her laptop." }, { tool: "search", round: 1 }]);
  expect([claude.calls().length, usage!.inputTokens]).toEqual([5, 400]);
  expect(claude.calls().at(-1)).toMatchObject({
    stdin: expect.stringContaining("laptop to Porto"),
    system: expect.stringContaining("cite its source"),
  });
});

test.each([
  { name: "a small context", env: { BRAIN_PER_MODEL: '{"gpt-4o": {"context_tokens": 4096}}' }, most: 4096 },
  { name: "a server that rejects tools", env: {}, most: 128_000 },
])("--research works in plain text with $name", async ({ env, most }) => {
  using mock = mockProvider(({ body, system, text }) => {
    if (body.tools) return { status: 400 };
    return !system.includes("SEARCH:") ? ANSWER : text.includes("Porto") ? "DONE" : "SEARCH: offboarding laptop";
  });
  await using notes = await library(WITH_LEDGERS, { env: { ...mock.env.openai, ...env } as Record<string, string> });
  const result = await notes.ask("walruses on the northern ice", { research: true });
  expect(result).toMatchObject({ answer: ANSWER, steps: [{ tool: "search" }], citations: [{ verdict: "supported" }] });
  for (const request of mock.requests) expect(sizeOf(request) + request.body.max_tokens).toBeLessThan(most);
});

test.each([
  ['1. **SEARCH:** "pager rota"\n- read: [notes/a.md]\nThat is all.', ["pager rota", "notes/a.md"]],
  ["Here are some queries:\n- pager rota\n- who is on call?", ["pager rota", "who is on call?"]],
  ["**DONE**", []],
  ['<source name="a.md">', []],
  ["Ines owns it [notes/a.md]", []],
])("queries in plain text: %j", (reply, wanted) => {
  expect(readQueries(reply).calls.flatMap((call) => Object.values(JSON.parse(call.arguments)))).toEqual(wanted);
});

test.each([1, 2, 3])("any reads show each line once, at its own number (seed %i)", async (seed) => {
  const [random, prose] = [seeded(seed), madeUpProse(seed)];
  const lines = Array.from({ length: 200 }, (_, at) => (at % 3 === 2 ? "" : `L${at + 1}. ${prose(80, " ")}`));
  await using notes = await library({ "a.md": lines.join("\n") });
  const evidence = new Evidence(notes.workspace.store, [], []);
  const read = (first: number, last: number, tokens: number) => {
    const text = lines.slice(first - 1, last).join("\n");
    return evidence.add({ collection: "notes", path: "a.md", text, startLine: first, page: null }, tokens);
  };
  for (let times = 0; times < 10; times++) {
    const first = 1 + random.int(180);
    const { sources } = (await read(first, first + random.int(60), 400))!;
    expect(estimateTokens(sources.map(({ text }) => text).join(""))).toBeLessThanOrEqual(400);
  }
  await read(1, 200, Number.POSITIVE_INFINITY);
  const { sources } = evidence;
  for (const { startLine, endLine, text } of sources)
    expect(lines.slice(startLine! - 1, endLine!).join("\n")).toContain(text);
  const numbers = (text: string) => text.match(/L\d+\./g)!.sort();
  expect(numbers(sources.map(({ text }) => text).join())).toEqual(numbers(lines.join()));
});
