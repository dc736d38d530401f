/** What `search` and `get` give an agent: little at first, all of it on request, and nothing of what is withheld. */
import { afterAll, expect, test } from "bun:test";
import { renameSync } from "node:fs";
import { join } from "node:path";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { openBrain } from "../../src/index.ts";
import { POSTGRES_BIN, startPostgres } from "../support/postgres.ts";
import { madeUpProse } from "../support/prose.ts";
import { seeded } from "../support/random.ts";
import { BINARY, sandbox } from "../support/sandbox.ts";
import { type Box, makeToken, serve, teamBox } from "../support/server.ts";

const DAMAGED = "PK\u0003\u0004\u0000";
const FILLER = "Nothing of note happened on the quay that day, and the tide went out as it always does.\n\n".repeat(40);
const prose = madeUpProse(1);
const { pick, int } = seeded(7);
const RANDOM = Array.from({ length: 8 }, () =>
  Array.from({ length: 60 }, () => {
    const words = Array.from({ length: int(pick([9, 9, 90])) }, () =>
      pick(["kelp", "Kelp", "reef", "🌱", "a.b", "sand"]),
    );
    return pick(["", "", "- ", "  - ", "## ", "> "]) + words.join(" ");
  }),
);

const box = await teamBox({
  "work/meetings/2024-01-10.md":
    "# Meeting 2024-01-10\n\n- Outreachy starts in May\n- Ask about outreachy\n  mentors\n",
  "work/meetings/2024-03-06.md": "# Meeting 2024-03-06\n\n- Funding\n  - Outreachy needs a sponsor on GitHub\n",
  "work/meetings/2024-05-01.md": "---\nprivate: true\n---\n- Outreachy hired a quokka\n",
  "work/log.md": "# Log\n\n## 2024-06-01\n\nOutreachy ended, says github.\n\n## 2023-11-20\n\nHeard of Outreachy.\n",
  "work/ideas.md": "Outreachy, some day. The router has password: zq81hGkLm4x\n",
  "work/prices.md":
    "# Prices\n\n| Item    | Cost |\n| --- | --- |\n" +
    Array.from(
      { length: 30 },
      (_, at) => `| ${at === 20 ? "Slate roof" : `Plank ${at}`} and all that goes with it, fitted | ${900 + at} |\n`,
    ).join(""),
  "work/harbour.md": `# Harbour\n\n## Berths\n\n${FILLER}## Fees\n\n${FILLER}### Winter\n\nMooring is free.\n`,
  "work/boat/2024-07-01.md":
    "# Boat\n\n## Crew\n\n" +
    Array.from({ length: 9 }, (_, at) => `- Sailor ${at}\n`).join("") +
    "\n## Topics\n\n- Hull paint\n    - Should the hull paint be green or blue? Blue costs $1,200, green $900.\n" +
    "        - See [the chart](https://example.com/charts/of/all/the/colours)\n- Sails\n\n" +
    "The jib was torn in the gale that came at the end of last week. A sailmaker in the\nnext town will patch it by Friday. Nobody was hurt.\n",
  "work/boat/2024-07-08.md": "- Hull paint\n  - We decided on blue.\n",
  "work/boat/rig.md": "```\n    mast()\n```\n",
  "work/todo.md": "# Ring the chandler\n",
  "work/lease.docx": DAMAGED,
  "work/budget.numbers": "\u0000\u0001",
  "work/.drafts/plan.md": "A plan.",
  "work/diary/lease two.docx": DAMAGED,
  "work/marked.log": "private: true\n",
  "work/gone.md": "Soon forgotten.",
  "home/deed.docx": DAMAGED,
  ...Object.fromEntries(RANDOM.map((lines, at) => [`work/sea/${at}.md`, lines.join("\n")])),
  ...Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`work/prose/${at}.md`, `Narwhal ${prose(300)}`])),
});
await box.run(["config", "set", "private.paths", "diary"]);
await box.run(["forget", "work/gone.md", "--yes"]);

async function agentOf({ env }: Box, ...flags: string[]) {
  const client = new Client({ name: "test", version: "1" });
  await client.connect(new StdioClientTransport({ command: BINARY, args: ["mcp", ...flags], env, stderr: "ignore" }));
  await client.listTools();
  const call = async (name: string, input: Record<string, unknown>) =>
    JSON.parse(((await client.callTool({ name, arguments: input })).content as { text: string }[])[0]!.text);
  return { call, [Symbol.asyncDispose]: () => client.close() };
}

const agent = await agentOf(box, "-c", "work");
const search = (query: string, more = {}) => agent.call("search", { query, ...more });
const get = (reference: string, more = {}) => agent.call("get", { reference, ...more });
afterAll(async () => {
  await agent[Symbol.asyncDispose]();
  await box[Symbol.asyncDispose]();
});

test("a line comes with its parent item or its table's header, and with no field that says nothing", async () => {
  expect((await search("sponsor")).notes).toEqual([
    { note: "work/meetings/2024-03-06.md", lines: "3|- Funding\n4| - Outreachy needs a sponsor on GitHub" },
  ]);
  expect((await search("slate roof", { limit: 1 })).notes[0].lines).toMatch(
    /^3\|\| Item \| Cost \|\n25\|\| Slate.*920 \|$/,
  );
});

test("a note that is only a heading is shown where it is the best match", async () => {
  expect((await search("ring the chandler about the mast")).notes[0]).toMatchObject({
    note: "work/todo.md",
    lines: "1|# Ring the chandler",
  });
});

test("pages of ranked lines are small, and go on where the last one ended", async () => {
  const pages = [await search("narwhal", { limit: 4 })];
  while (pages.at(-1).nextOffset < 40) pages.push(await search("narwhal", { offset: pages.at(-1).nextOffset }));
  for (const page of pages) expect(JSON.stringify(page).length).toBeLessThanOrEqual(3500);
  const opened = pages.flatMap(({ notes }) =>
    notes.flatMap(({ note, lines }) => (lines.includes("Narwhal") ? note : [])),
  );
  expect([pages[0].nextOffset, opened.length > 10, new Set(opened).size]).toEqual([4, true, opened.length]);
});

test("files come with their counts, and private ones are in no total", async () => {
  const total = { files: 4, lines: 6 };
  expect(await search("Outreachy", { show: "files" })).toEqual({
    folder: "work/",
    files: { "log.md": 2, "meetings/2024-01-10.md": 2, "ideas.md": 1, "meetings/2024-03-06.md": 1 },
    total,
  });
  for (const way of [{}, { exact: true }, { regex: true }])
    expect(await search("outreachy", { show: "count", ...way })).toEqual({ total: { ...total, days: 4 } });
  const second = await search("outreachy", { show: "files", sort: "oldest", offset: 1, limit: 1 });
  expect(second).toEqual({ files: { "work/meetings/2024-01-10.md": 2 }, total, nextOffset: 2 });
  expect(await search("", { show: "count", paths: ["meetings"] })).toEqual({ total: { files: 2 } });
});

test.each([
  { query: "GitHub", files: 2, lines: 2 },
  { query: "the outreachy mentors", files: 1, lines: 1 },
  { query: "sponsor OR mentors", files: 2, lines: 2 },
  { query: "outreachy -sponsor path:meetings", files: 1, lines: 2 },
  { query: "outreachy", since: "2024-06", until: "2024-06", files: 1, lines: 1 },
  { query: "OUTREACHY mentors", exact: true, files: 1, lines: 1 },
  { query: "outreach.", exact: true, files: 0, lines: 0 },
  { query: "outreachy", regex: true, paths: ["meetings"], files: 2, lines: 3 },
  { query: "outreachi zebra", files: 0, lines: 0 },
])("$query is counted", async ({ query, files, lines, ...options }) => {
  expect((await search(query, { ...options, show: "count" })).total).toMatchObject({ files, lines });
});

test("the first and the last mention go by the dates of headings, and an undated note is neither", async () => {
  const lines = async (sort: string) => (await search("outreachy", { sort, limit: 1 })).notes[0].lines;
  expect(await lines("oldest")).toBe("# 2023-11-20\n9|Heard of Outreachy.");
  expect(await lines("date")).toContain("5|Outreachy ended");
  expect((await search("outreachy sponsor mentors", { sort: "oldest" })).remark).toContain("may not be the first");
  expect((await search("ask about", { exact: true, context: 1 })).notes[0].lines).toMatch(
    /^3\|.*\n4\|.*\n5\| mentors$/,
  );
});

test.each([{ query: "kelp" }, { query: "a.b 🌱", exact: true }, { query: "Kelp +reef", regex: true }])(
  "the pages for $query have every matching line of random notes, once and under its own number",
  async ({ query, ...way }) => {
    const pattern = way.regex ? /Kelp +reef/ : way.exact ? /a\.b 🌱/ : /kelp/i;
    const wanted = RANDOM.flatMap((lines, at) =>
      lines.flatMap((line, index) => (pattern.test(line) ? `${at}:${index + 1}` : [])),
    );
    const shown: string[] = [];
    for (let offset = 0; offset !== undefined; ) {
      const page = await search(query, {
        ...way,
        regex: !way.exact,
        width: pick([undefined, 40, 300]),
        paths: ["sea"],
        offset,
      });
      expect(JSON.stringify(page).length).toBeLessThanOrEqual(3500);
      for (const { note, lines } of page.notes)
        for (const [, number, text] of lines.matchAll(/^(\d+)\|…?(.*?)…?$/gm)) {
          const at = Number(note.match(/\d+/)[0]);
          for (const part of text.split("…"))
            expect(part.isWellFormed() && RANDOM[at]![number - 1]!.includes(part.trim())).toBe(true);
          if (pattern.test(text)) shown.push(`${at}:${number}`);
        }
      offset = page.nextOffset;
    }
    expect(wanted.length).toBeGreaterThan(20);
    expect(shown).toEqual(wanted);
  },
);

test("no count or line confirms a secret or a private note", async () => {
  for (const way of [{}, { exact: true }, { regex: true }, { sort: "oldest" }])
    for (const show of ["lines", "files", "count"])
      for (const query of ["zq81hGkLm4x", "quokka"])
        expect(await search(query, { ...way, show })).toEqual(await search("xylophone", { ...way, show }));
  expect(JSON.stringify(await search("router password quokka", { show: "outcome" }))).not.toMatch(/zq81|hired/);
  expect(JSON.stringify(await get("ideas.md", { outline: true }))).not.toContain("zq81");
  expect((await search("router", { exact: true })).notes[0].lines).toContain("password: REDACTED");
});

test("a note that cannot be checked, or was just marked, is in no count", async () => {
  await using own = await teamBox();
  await using other = await agentOf(own);
  const count = async (query: string) =>
    (await other.call("search", { query, show: "count", exact: true })).total.files;
  expect([await count("passkeys"), await count("rhubarb")]).toEqual([1, 1]);
  own.write({ "work/auth.md": "Passkeys. #private" });
  renameSync(join(own.notes, "home"), join(own.dir, "away"));
  expect([await count("passkeys"), await count("rhubarb")]).toEqual([0, 0]);
});

test("a search off the notes' subjects says so, with one line at most", async () => {
  const { notes, remark, nextOffset } = await search("how do emperor penguins keep their eggs warm in winter?");
  expect([notes.length <= 1, remark, nextOffset]).toEqual([true, expect.stringContaining("seem not"), undefined]);
});

test("a long note gives its outline first, and its text on request", async () => {
  const first = await get("harbour.md");
  expect(first.outline).toBe(
    "1-169 # Harbour (7179)\n3-83 ## Berths (3569)\n85-169 ## Fees (3597)\n167-169 ### Winter (28)",
  );
  expect(JSON.stringify(first).length).toBeLessThan(800);
  expect((await get("harbour.md", { offset: first.nextOffset })).startLine).toBe(first.endLine + 1);
  for (const whole of [
    await get("harbour.md", { offset: 0 }),
    await get("harbour.md:1-169"),
    await get("harbour#Harbour"),
  ]) {
    expect(whole).not.toHaveProperty("outline");
    expect(whole.text).toEndWith("167|### Winter\n169|Mooring is free.");
  }
});

test("a match comes with its sentence and, by date, its parent item; or alone", async () => {
  const lines = async (query: string, more: object) =>
    (await search(query, { paths: ["boat"], ...more })).notes[0].lines;
  expect(await lines("sailmaker", { exact: true })).toBe(
    "22|…A sailmaker in the\n23|next town will patch it by Friday.…",
  );
  expect(await lines("decided", { sort: "date" })).toBe("1|- Hull paint\n2| - We decided on blue.");
  expect(await lines("\\$\\d[\\d,]*0", { regex: true, width: 0 })).toBe("18|…$1,200… $900.");
  expect(await lines("the chart", { exact: true })).toEndWith("[the chart](…)");
  expect(await lines("colours", { exact: true })).toContain("example.com");
  expect(await lines("jib gale", { limit: 1 })).toStartWith("# Topics (15-23)\n");
  expect((await search("heard of", { exact: true })).notes[0]).not.toHaveProperty("date");
});

test("the decision comes before the debate", async () => {
  for (const { notes } of [
    await search("what was decided about the hull paint?", { limit: 1 }),
    await search("hull paint", { show: "outcome", limit: 1 }),
  ])
    expect(notes).toMatchObject([{ lines: expect.stringContaining("We decided on blue") }]);
  expect((await search("slate roof", { show: "outcome" })).remark).toContain("No dated line settles");
  expect((await search("paint", { show: "outcome", regex: true })).error.code).toBe("usage");
});

test("a part of a note, its outline and a list have only what was asked for", async () => {
  expect(await get("2024-07-01.md:18-19")).toEqual({
    collection: "work",
    path: "boat/2024-07-01.md",
    text: expect.stringMatching(/^18\|- Should.*\n19\| - See \[the chart\]\(…\)$/),
  });
  expect((await get("2024-07-01.md:19", { verbatim: true })).text).toMatch(/^19\| {8}- See .*colours\)$/);
  expect((await get("rig.md")).text).toContain("2|    mast()");
  expect((await get("2024-07-01.md", { outline: true })).outline).toBe(
    "1-23 # Boat\n3-13 ## Crew\n5-13 - Sailor 0 (and 8 more)\n15-23 ## Topics\n17-19 - Hull paint\n20 - Sails",
  );
  expect((await get("2024-07-01.md#Topics", { outline: true })).outline).not.toContain("Crew");
  const list = (more = {}) => agent.call("list", { paths: ["meetings"], ...more });
  expect(await list()).toEqual({ folder: "work/meetings/", notes: ["2024-01-10.md", "2024-03-06.md"], total: 2 });
  expect((await list({ details: true })).files[0]).toMatchObject({ path: "meetings/2024-01-10.md", origin: "file" });
});

test("a file that was left out says why", async () => {
  const why = async (name: string) => (await get(name)).error.message;
  expect(await why("lease.docx")).toMatch(/^work\/lease\.docx was left out of the index: it .+/);
  expect(await why("work/budget.numbers:3")).toContain("is not a format that is read");
  expect(await why(".drafts/plan.md")).toContain("work/.drafts/ was left out of the index: it is hidden");
  expect((await search("the lease of the harbour")).remark).toMatch(/^[^:]*Not searched: work\/lease\.docx [^:]*$/);
  expect((await search("budget", { show: "count" })).remark).toContain("Not searched: work/budget.numbers");
});

test.each(["gone.md", "diary/lease two.docx", "marked.log", "home/deed.docx", "2024-05-01.md"])(
  "%s is private, forgotten or out of reach, and fails as a name that no file has",
  async (name) => {
    expect(JSON.stringify(await get(name))).toBe(JSON.stringify(await get("none.md")).replace("none.md", name));
    expect((await search(name, { paths: [name] })).remark ?? "").not.toContain(name);
  },
);

test("the command line prints as ripgrep does, and HTTP counts within a token's reach", async () => {
  const run = (...words: string[]) => box.run(["search", "outreachy", "--path", "meetings", ...words]);
  const names = ["2024-01-10", "2024-03-06", "2024-05-01"].map((day) => `work/meetings/${day}.md`);
  expect((await run("-l", "--sort", "date")).stdout).toBe(`${names.toReversed().join("\n")}\n`);
  expect(await run("--count", "-F", "-n", "1")).toMatchObject({
    stdout: `${names[0]}:2\n`,
    stderr: expect.stringContaining("--offset 1"),
  });
  expect((await run("--format", "files", "--sort", "oldest", "--offset", "1")).stdout).toBe(
    `${names.slice(1).join("\n")}\n`,
  );
  expect((await run("--format", "files", "--sort", "oldest", "--exact", "-n", "1")).stdout).toBe(`${names[0]}\n`);
  expect(await box.run(["search", "-l", "xylophone"])).toMatchObject({ stdout: "", code: 0 });
  for (const wrong of [
    ["-l", "--rerank"],
    ["--exact", "--regex"],
    ["--offset", "x"],
  ])
    expect((await run(...wrong)).code).toBe(2);
  await using server = await serve(box);
  const count = async (...flags: string[]) =>
    server
      .as(await makeToken(box, crypto.randomUUID(), ...flags))
      .json("POST", "/v1/count", { query: "outreachy", limit: 1 });
  expect(await count()).toMatchObject({
    files: [{ path: "log.md", count: 2 }],
    total: { files: 4, lines: 6 },
    more: true,
  });
  expect((await count("-c", "home")).total).toEqual({ files: 0, lines: 0 });
});

for (const store of ["SQLite", "Postgres"]) {
  test.skipIf(store === "Postgres" && !POSTGRES_BIN)(`the library counts notes and messages on ${store}`, async () => {
    await using postgres = store === "Postgres" ? await startPostgres() : undefined;
    const mail = (id: string, body: string) =>
      `From a@example.com Mon Mar  4 09:00:00 2024\nMessage-ID: <${id}>\nFrom: a@example.com\nSubject: Hello\n\n${body}\n\n`;
    const files = {
      "a.md": "Kelp.\n\nMore kelps.",
      "b.md": "Kelp. #private",
      "in.mbox": mail("1", "Kelp.") + mail("2", "Sand."),
    };
    await using own = sandbox(files, postgres && { BRAIN_DATABASE_URL: postgres.url });
    await using brain = await openBrain({ env: own.env });
    await brain.add(own.notes, { embed: false });
    expect((await brain.count("kelp")).total).toEqual({ files: 3, lines: 4 });
    expect((await brain.count("kelp", { includePrivate: false })).files).toMatchObject([
      { path: "a.md", count: 2 },
      { path: "in.mbox", item: expect.any(String), count: 1 },
    ]);
  });
}
