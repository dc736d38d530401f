/** Questions whose answer is spread over time or over the notes. */
import { describe, expect, test } from "bun:test";
import { previewAsk } from "../../src/answer/preview.ts";
import { wordCount } from "../../src/document/segments.ts";
import { library, OTHER_NOTES } from "../support/library.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { seeded } from "../support/random.ts";
import { eachStore } from "../support/stores.ts";

const TITLES = "Amber Basalt Cinder Dune Ember Flint Garnet Heather Iris Jasper Kestrel Lichen Marl Nettle".split(" ");
const bullets = (items: string[]) => items.map((item) => `- ${item}`).join("\n");
const dayAt = (week: number) => new Date(Date.UTC(2023, 0, 2 + 5 * week)).toISOString().slice(0, 10);

const NOTES = {
  ...OTHER_NOTES,
  "diary/2023-02-01.md": "Wondering whether to move the blog to Hugo.\n\nMended the gate.",
  "diary/2023-03-01.md": "Decided to move the blog to Hugo.",
  "diary/2023-03-08.md": "Scrapped the Hugo move.",
  "diary/2023-04-20.md": "Built a cold frame from the old window.",
  "books.md": `# Books\n\n### 2023\n\n${bullets(["Stoner", "Beloved"])}\n\n### 2022\n\n${bullets(TITLES)}\n`,
  "2021-12-30-letter.md": "# A letter\n\nThis year I read 18 books, which is more than ever.",
};

const inOrder = (text: string, ...parts: string[]) => {
  const places = parts.map((part) => text.indexOf(part));
  expect([text, places.every((at, index) => at > (places[index - 1] ?? -1))]).toEqual([text, true]);
};

describe.each([
  ...eachStore().map((store) => ({ ...store, embed: false })),
  { name: "SQLite with the models", env: async () => ({}), embed: true },
])("on $name", ({ env, embed }) => {
  test("outcomes, histories, first and last times", async () => {
    await using brain = await library(NOTES, { env: await env(), embed });
    const answer = async (question: string) => (await brain.ask(question)).answer;
    for (const question of ["what was decided about moving the blog to Hugo", "what did I decide about the blog"])
      inOrder(await answer(question), "Scrapped the Hugo move. [notes/diary/2023-03-08.md:1]", "Decided to move");
    inOrder(await answer("how did the Hugo move develop"), "Wondering", "Decided", "Scrapped");
    expect(await answer("when did I first mention Hugo")).toStartWith(
      "The first entry that mentions “Hugo” is of 2023-02-01",
    );
    expect(await answer("when did I last mention Hugo")).toStartWith(
      "The last entry that mentions “Hugo” is of 2023-03-08",
    );
    inOrder(await answer("what did I work on most recently"), "cold frame", "Scrapped");
  });

  test("lists are whole, and counts show what was counted", async () => {
    await using brain = await library(NOTES, { env: await env(), embed });
    const books = await brain.ask("how many books did I read in 2023");
    expect([books.answer.slice(0, 8), books.quotes!.map(({ text }) => text)]).toEqual([
      "2 items ",
      ["Stoner\nBeloved"],
    ]);
    expect((await brain.ask("which books did I read in 2022")).answer).toContain(bullets(TITLES));
    const mentions = await brain.ask("how many notes mention Hugo");
    expect(mentions.answer).toStartWith("3 notes in diary/ mention “Hugo”, 2023-02-01 to 2023-03-08");
    expect(mentions.sources).toHaveLength(3);
    expect((await brain.ask("how many entries did I write in March 2023")).answer).toStartWith("2 notes in diary/");
    expect((await brain.ask("how many entries did I write in March 2019")).answer).toStartWith("0 notes");
  });
});

test("what cannot be counted is not given a figure", async () => {
  await using brain = await library({
    ...OTHER_NOTES,
    "jam.md": "# Jam\n\nI have made plum jam, and gave some jars away.",
  });
  const { plan, answer } = await brain.ask("count the jars of jam I have made");
  expect([plan!.kind, answer]).toEqual(["count", expect.stringContaining("This is quoted, not counted")]);
});

test("every note of a year is represented, in order, also to a model", async () => {
  using mock = mockProvider();
  const days = Array.from({ length: 73 }, (_, at) => dayAt(at));
  const word = (at: number) => `${TITLES[at % 14]}${TITLES[Math.floor(at / 14)]}`.toLowerCase();
  const files = Object.fromEntries(
    days.map((day, at) => [`${day}.md`, `Tea as usual.\n\nWalked over to see the ${word(at)} today.`]),
  );
  await using brain = await library(files);
  const { answer } = await brain.ask("summarize my year");
  inOrder(answer, ...days.flatMap((day, at) => [`**${day}**`, word(at)]));
  expect(answer).not.toContain("Tea as usual");
  await using written = await library(files, { env: mock.env.anthropic });
  const { messages, sources } = await previewAsk(written.workspace, "summarize 2023");
  expect(sources.map(({ date }) => date)).toEqual(days);
  expect(messages[0]!.content).toContain("73 entries");
});

test("a list across notes that is cut says how many are left, and how to see them", async () => {
  const files = Object.fromEntries(
    Array.from({ length: 70 }, (_, at) => [`${dayAt(at)}.md`, `Customer ${at + 100} asked for a refund.`]),
  );
  await using brain = await library({ ...OTHER_NOTES, ...files });
  const { answer, sources, basedOn } = await brain.ask("list all customers who asked for a refund");
  expect(basedOn).toEqual({ notes: sources.length, of: 70 });
  expect(answer).toEndWith(
    `${70 - sources.length} more entries match. \`brain timeline customers asked refund\` shows them.`,
  );
});

test("a remote model is told the count and every match, of the notes that it may see", async () => {
  using mock = mockProvider();
  const hidden = { "diary/2023-05-05.md": "#private\n\nTold the doctor about Hugo." };
  await using brain = await library({ ...NOTES, ...hidden }, { env: mock.env.anthropic });
  await brain.ask("how many notes mention Hugo");
  const { text } = mock.requests[0]!;
  expect(text).toContain("3 notes in diary/ mention");
  expect(text).toContain("All the matches: 2023-02-01, 2023-03-01, 2023-03-08");
  expect(text).not.toMatch(/2023-05-05|doctor/);
  expect(brain.notices.map((each) => "message" in each && each.message)).toContain(
    "Private notes were left out, since the model is remote.",
  );
});

test.each([1, 2, 3, 4])(
  "counts, first and last times agree with a plain scan, and answers keep their size (seed %i)",
  async (seed) => {
    const random = seeded(seed);
    const below = (count: number) => random.int(count);
    const line = () =>
      `We saw the ${Array.from({ length: 1 + below(3) }, () => TITLES[below(14)]!.toLowerCase()).join(" and the ")} near plot ${below(900)}.`;
    const entries = Array.from({ length: 20 + below(40) }, (_, at) => ({
      day: dayAt(at),
      text: bullets(Array.from({ length: 1 + below(3) }, line)),
    }));
    const files =
      seed % 2
        ? Object.fromEntries(entries.map(({ day, text }) => [`${day}.md`, text]))
        : {
            "log.md": entries
              .toReversed()
              .map(({ day, text }) => `## ${day}\n\n${text}\n`)
              .join("\n"),
          };
    await using brain = await library(files);
    for (const word of ["basalt", "kestrel", "lichen"]) {
      const days = entries.flatMap(({ day, text }) => (text.includes(word) ? day : []));
      const answers = [];
      for (const question of [
        "how many entries mention the",
        "when did I first mention the",
        "when did I last mention the",
        "give me the history of the",
      ])
        answers.push((await brain.ask(`${question} ${word}`)).answer);
      expect([
        Number.parseInt(answers[0]!, 10),
        ...answers.slice(1, 3).map((each) => /\d{4}-\d\d-\d\d/.exec(each)![0]),
      ]).toEqual([days.length, days[0]!, days.at(-1)!]);
      expect(Math.max(...answers.map(wordCount))).toBeLessThanOrEqual(400);
    }
  },
);

const KINDS = {
  ...NOTES,
  "soups/leek.md": "# Leek soup\n\n- leeks\n- nutmeg",
  "soups/pea.md": "# Pea soup\n\n- peas\n- mint",
  "soups/squash.md": "# Squash soup\n\n- squash\n- nutmeg",
  "garden/shed.md": "# Shed\n\n## Garden tools\n\n- hoe\n- rake\n- dibber\n- shears",
  "_posts/2023-06-01-hugo.md": "# Leaving Hugo\n\nHugo was too much for me. It is on github.",
  "_posts/2023-07-01-ink.md": "# On ink\n\nBlue fades. The scans are on GitHub.",
  "out/a.md": "---\ntype: sermon\n---\n# On patience\n\nWait.",
  "out/b.md": "---\ntype: sermon\n---\n# On thrift\n\nSave.",
  "meetings/2023-08-01.md": "The gutter leaks.",
};

test.each([
  ["how many soups do I have", "3 notes in soups/:"],
  ["how many soups need nutmeg", "2 notes in soups/ mention “nutmeg”"],
  ["which soups need nutmeg", "2 notes in soups/ mention “nutmeg”"],
  ["how many posts mention Hugo", "1 note in _posts/ mentions “Hugo”"],
  ["how many posts mention GitHub", "2 notes in _posts/ mention “GitHub”"],
  ["how many posts did I write in 2023", "2 notes in _posts/"],
  ["how many meetings were there in 2023", "1 note in meetings/"],
  ["how many scribbles mention Hugo", "4 notes in notes/ mention “Hugo”"],
  ["which notes mention Hugo", "4 notes in notes/ mention “Hugo”"],
  ["list my sermons", "2 notes in out/ named “sermons”:\n\n- *On patience*: Wait."],
  ["count my garden tools", "4 items in shed.md"],
])("the notes tell what is counted in %p", async (question, opening) => {
  await using brain = await library(KINDS);
  expect((await brain.ask(question)).answer).toStartWith(opening);
});

test("a word that no note has is not passed over in a count", async () => {
  await using brain = await library(KINDS);
  const { answer } = await brain.ask("how many soups have saffron", { anyway: true });
  expect(answer).toStartWith("3 notes in soups/ without “saffron”");
});

test("a choice is overruled by a later one of what it was weighed against", async () => {
  await using brain = await library({
    ...NOTES,
    "diary/2023-05-01.md": "Slate or cedar for the porch?",
    "diary/2023-05-08.md": "We are going with slate.",
    "diary/2023-06-02.md": "Too heavy, says the joiner. Ordered the cedar.",
  });
  inOrder((await brain.ask("Did we go with slate?")).answer, "Ordered the cedar", "going with slate");
});

test("the last time that something was done with someone needs more than their name", async () => {
  await using brain = await library({
    ...NOTES,
    "diary/2023-05-01.md": "Called Gran.",
    "diary/2023-06-02.md": "Gran has a new cat.",
  });
  expect((await brain.ask("when did I last call Gran")).answer).toStartWith(
    "The last entry that mentions “call Gran” is of 2023-05-01",
  );
});
