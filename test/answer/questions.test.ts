/** Questions as people ask them, over notes as people write them. */
import { expect, test } from "bun:test";
import { previewAsk } from "../../src/answer/preview.ts";
import { estimateTokens } from "../../src/language/tokens.ts";
import { pullModels } from "../../src/models/manage.ts";
import { NOTES } from "../support/few-notes.ts";
import { library, OTHER_NOTES } from "../support/library.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { hasShared, ROOT, SHARED } from "../support/sandbox.ts";

const WAYS = [
  ["keywords", false],
  ["the models", true],
] as const;

const minutes = (day: string, body: string) =>
  `---\ntags: [minutes]\n---\n# Harbour board, ${day}\n\nThis meeting is held under the board's code of conduct. Please add your name below, and mute your microphone when you are not speaking.\n\n${body}\n`;

const BOARD = {
  ...OTHER_NOTES,
  "2024-11-05.md": minutes("2024-11-05", "## Dredging\n\nWe discussed dredging the channel, and put the decision off."),
  "2025-02-11.md": minutes(
    "2025-02-11",
    "## Mooring fees\n\nWe proposed to raise the mooring fees to 40 euros. The mooring fees have not changed in years, and mooring fees elsewhere are higher.",
  ),
  "2025-03-04.md": minutes(
    "2025-03-04",
    "## Lighthouse\n\nIngrid: The lamp is sixty years old. Spare parts are gone. Repairs cost more each winter. I would argue for a solar lantern.\n\nTomas: The trust will object.",
  ),
  "2025-03-18.md": minutes(
    "2025-03-18",
    "## Mooring fees\n\nThe **mooring fees** were settled at [35 euros](https://example.org/fees).",
  ),
  "2025-06-10.md": minutes(
    "2025-06-10",
    "## Regatta\n\nThe regatta needs twelve marshals, a first-aid tent, a loudspeaker and a rescue boat. The caterer wants a deposit. Visiting boats pay no fees.",
  ),
  "2026-03-25.md": minutes(
    "spring",
    "## Attendees\n\n- Ingrid Holm\n- Tomas Berg\n\n## Slipway\n\nThe slipway reopens in May.",
  ),
};

test("a real word is no typo or relative of another", async () => {
  const notes = {
    ...OTHER_NOTES,
    "garage.md": "# Garage\n\nThe mechanic replaced the brake pads and discs on the car.",
    "tests.md": "# Test automation\n\nOur automation runs the browser tests each night.",
  };
  await using brain = await library(notes, { embed: true });
  expect((await brain.paths("automobile repair"))[0]).toBe("garage.md");
  expect(await brain.paths("automobile repair", { retrieval: "keyword" })).toEqual([]);
});

test.each(WAYS)("misspelt names are found and answered, by %s", async (_, embed) => {
  const notes = {
    ...OTHER_NOTES,
    "fence.md": "# Chesterton's Fence\n\nDo not remove a fence until you know why it was put up.",
    "pbft.md": "# PBFT\n\nPBFT tolerates a third of the replicas being faulty.",
  };
  await using brain = await library(notes, { embed });
  for (const [query, path] of [
    ["chestertons fense", "fence.md"],
    ["pbtf", "pbft.md"],
  ]) {
    expect([(await brain.paths(query))[0], (await brain.ask(query)).sources[0]?.path]).toEqual([path, path]);
  }
});

test("look-alike words each find their own note first", async () => {
  await using brain = await library({
    ...OTHER_NOTES,
    "a.md": "The LED in the hall flickers at night.",
    "b.md": "Lead pipes lead to the old cistern.",
    "c.md": "The service runs on .NET and a small queue.",
    "d.md": "The net is torn, so we need a new fishing net.",
    "e.md": "Kitapları raflara yerleştirdim.",
  });
  const firsts = [];
  for (const query of ["LED", "lead", ".NET", "net", "kitap"]) firsts.push((await brain.paths(query))[0]);
  expect(firsts).toEqual(["a.md", "b.md", "c.md", "d.md", "e.md"]);
});

test.each(WAYS)("a short question that no note bears on sends nothing, by %s", async (_, embed) => {
  using mock = mockProvider();
  await using brain = await library({ ...BOARD, ...NOTES }, { embed, env: mock.env.anthropic });
  for (const question of ["Where is the vault key?", "Who won?"]) {
    expect([question, (await brain.ask(question)).status]).toEqual([question, "not-found"]);
  }
  expect(mock.requests).toHaveLength(0);
  expect((await brain.ask("Give me an overview of my notes")).status).toBe("answered");
});

test.each(WAYS)("quotation marks make a question no surer, by %s", async (_, embed) => {
  await using brain = await library(OTHER_NOTES, { embed });
  const score = async (query: string) => (await brain.search(query)).hits[0]!.score;
  expect(await score('"tomatoes" nuclear reactor')).toBeLessThanOrEqual(await score("tomatoes nuclear reactor"));
});

test.each(WAYS)("a follow-up is judged by its own subject, and never gets the last answer, by %s", async (_, embed) => {
  await using brain = await library({}, { embed, folder: `${ROOT}/examples` });
  const question = "What did the team decide about passkeys?";
  const { answer, quotes } = await brain.ask(question);
  const turns = [{ question, answer }];
  expect((await brain.ask("And what is our holiday policy?", { turns })).status).toBe("not-found");
  const next = await brain.ask("What about the rollout?", { turns });
  expect(next.answer).toMatch(/roll(s|ed)? ?out/i);
  expect(next.quotes!.map(({ text }) => text)).not.toContain(quotes![0]!.text);
});

test.each(WAYS)("minutes answer by their dates and speakers, by %s", async (_, embed) => {
  await using brain = await library(BOARD, { embed });
  expect((await brain.ask("who attended on 2026-03-25")).quotes![0]!.text).toContain("Ingrid Holm");

  for (const question of ["what's the latest on the mooring fees", "where did we end up on mooring fees"]) {
    expect([question, (await brain.paths(question))[0]]).toEqual([question, "2025-03-18.md"]);
    const { sources } = await brain.ask(question);
    expect(sources.map(({ path }) => path).slice(0, 2)).toEqual(["2025-03-18.md", "2025-02-11.md"]);
  }
  expect((await brain.ask("what happened at the last meeting")).sources[0]!.path).toBe("2026-03-25.md");

  const quarter = await brain.ask("what did we discuss in Q1 2025");
  expect([...new Set(quarter.sources.map(({ path }) => path))].sort()).toEqual([
    "2025-02-11.md",
    "2025-03-04.md",
    "2025-03-18.md",
  ]);
  expect((await brain.ask("what did we discuss in Q1 2025", { limit: 2 })).basedOn).toEqual({ notes: 2, of: 3 });

  // The latest November has no notes.
  const november = await brain.ask("what did we discuss in November");
  expect(new Set(november.sources.map(({ path }) => path))).toEqual(new Set(["2024-11-05.md"]));

  expect((await brain.ask("who argued for a solar lantern")).quotes![0]!.text).toMatch(/^Ingrid: .*solar lantern/);

  const { answer, quotes } = await brain.ask("summarize the March 2025 meetings");
  expect(answer).toContain("The mooring fees were settled at 35 euros.");
  expect(quotes!.map(({ text }) => text).join("\n")).not.toMatch(/code of conduct|tags|\*\*|https|#/);
});

test("the last meeting is the newest note of that kind, and is summed up by what it says", async () => {
  const meeting = (news: string) => `# Board\n\n## Meeting updates\n\nNo updates.\n\n## Business\n\n${news}\n`;
  await using brain = await library({
    "meetings/2025-03-04.md": meeting(
      "At the last meeting we asked the trust for a grant, and the last word is theirs.",
    ),
    "meetings/2025-03-18.md": meeting("The trust has agreed to pay for half of the new lantern."),
    "diary/2025-04-01.md": "Walked to the point, and thought about the last meeting of the year.",
  });
  const { sources, quotes } = await brain.ask("what happened at the last meeting");
  expect([sources[0]!.path, quotes![0]!.text]).toEqual(["meetings/2025-03-18.md", expect.stringContaining("lantern")]);
  expect((await brain.ask("summarize the March 2025 meetings")).quotes![0]!.text).toContain("trust");
});

test.each([
  ["## 2022-06-09\n\nThe boiler was serviced.\n\n## 2023-05-03\n\nThe boiler leaked.\n"],
  ["## 2022\n\n### June 9th\n\nThe boiler was serviced.\n\n## 2023\n\n### May 3rd\n\nThe boiler leaked.\n"],
])("each entry of a long log has its own date: %j", async (log) => {
  using mock = mockProvider();
  await using brain = await library({ ...OTHER_NOTES, "log.md": `# House\n\n${log}` }, { env: mock.env.anthropic });
  const dates = async (query: string, more = {}) => (await brain.search(query, more)).hits.map(({ date }) => date);
  expect(await dates("boiler", { since: "2023-01-01", until: "2023-12-31" })).toEqual(["2023-05-03"]);
  expect((await dates("boiler in June 2022"))[0]).toBe("2022-06-09");
  expect((await dates("latest on the boiler"))[0]).toBe("2023-05-03");
  const { messages } = await previewAsk(brain.workspace, "when was the boiler serviced?");
  expect(messages[0]!.content).toContain("2022-06-09");
});

test.each(WAYS)("a list is quoted whole, and an item with its heading, by %s", async (_, embed) => {
  const books = "# Books read\n\n## 2021\n\n- Middlemarch\n- Dune\n\n## 2022\n\n- Beloved\n- Stoner\n- Persuasion\n";
  await using brain = await library({ ...OTHER_NOTES, "books.md": books }, { embed });
  expect((await brain.ask("which books did I read in 2022")).quotes![0]!.text).toBe("Beloved\nStoner\nPersuasion");
  expect((await brain.ask("what year did I read Stoner")).answer).toMatch(/2022[^[]*Stoner/);
});

test("a passage from the middle of a section reaches the model with its headings and date", async () => {
  const filler = Array.from({ length: 2500 }, (_, at) => `Item ${at} was noted without remark.`).join("\n\n");
  const text = `# Works\n\n## North pier\n\n### Surveys\n\n${filler}\n\nThe diver found a cracked pile.\n\n${filler}`;
  using mock = mockProvider();
  await using brain = await library({ ...OTHER_NOTES, "2025-04-02-works.md": text }, { env: mock.env.anthropic });
  const { content } = (await previewAsk(brain.workspace, "what did the diver find?")).messages[0]!;
  expect(content).not.toContain("### Surveys");
  expect(content).toMatch(/heading="[^"]*North pier[^"]*Surveys" date="2025-04-02"/);
});

test("a how-to is asked for steps, and a reformatting for that alone, unless a mode is chosen", async () => {
  const sync = "# Sync\n\nWhen the sync storage is full, free up space by deleting old versions.";
  using mock = mockProvider();
  await using brain = await library({ ...OTHER_NOTES, "sync.md": sync }, { env: mock.env.anthropic });
  const prompt = async (question: string, more = {}) => {
    const { system, messages } = await previewAsk(brain.workspace, question, more);
    return `${system}\n${messages.at(-1)!.content}`;
  };
  const question = "my sync is full, how do I free up space";
  const turns = [{ question, answer: "Delete old versions. [notes/sync.md]" }];
  const [howTo, table] = [await prompt(question), await prompt("make that a table", { turns })];
  expect(howTo).toContain("steps");
  expect(table).toContain("deleting old versions");
  expect(await prompt(question, { mode: "analysis" })).toContain("Use these sections");
  for (const each of [howTo, table]) expect(each).not.toContain("Use these sections");
});

test.skipIf(!hasShared)("a question that one short note answers is sent little else", async () => {
  await using brain = await library({}, { embed: true, folder: `${SHARED}/vaults/kepano-obsidian` });
  const { sources } = await previewAsk(brain.workspace, "what is an evergreen note");
  expect(sources[0]!.path).toContain("Evergreen");
  expect(estimateTokens(sources.map(({ text }) => text).join("\n"))).toBeLessThan(1500);
});

test("the reader marks the answer's own words, and a near miss is not called sure", async () => {
  await using brain = await library(
    {},
    { embed: true, folder: `${ROOT}/examples`, env: { BRAIN_ANSWER_READER: "true" } },
  );
  await pullModels({ ...brain.workspace, confirm: async () => true }, ["reader"]);
  const { answer, quotes, evidence } = await brain.ask("Why did we turn down SMS codes?");
  expect(quotes![0]!.text.slice(...quotes![0]!.mark!)).toContain("SIM swapping");
  expect([evidence, answer]).toEqual(["strong", expect.stringMatching(/\*\*[^*]*SIM swapping[^*]*\*\*/)]);
  const missed = await brain.ask("Which vendor will supply the passkey hardware, and at what price?");
  expect([missed.evidence, missed.answer]).toEqual(["thin", expect.stringMatching(/^Not sure/)]);
}, 600_000);

test("an agent's search is read by the small reranker, and a plain one is not", async () => {
  await using brain = await library({}, { embed: true, folder: `${ROOT}/examples` });
  const isRead = async (query: string, more: object) =>
    "logit" in (await brain.search(query, { ...more, explain: true })).hits[0]!.explain!.signals;
  const question = "Why did we turn down SMS codes?";
  expect([await isRead(question, { read: true }), await isRead(question, {})]).toEqual([true, false]);
  expect(await isRead("How do volcanoes form under the ocean floor?", { read: true })).toBe(false);
});
