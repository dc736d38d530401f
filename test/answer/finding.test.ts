/** Finding a line and showing its passage, with the real small models, among a hundred real notes where those are at hand. */
import { afterAll, beforeAll, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { planFor } from "../../src/answer/prepare.ts";
import { previewAsk } from "../../src/answer/preview.ts";
import { pullModels } from "../../src/models/manage.ts";
import { library, OTHER_NOTES } from "../support/library.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { hasShared, SHARED } from "../support/sandbox.ts";

const notesIn = (folder: string) =>
  [...new Bun.Glob("**/*.md").scanSync(join(SHARED, "notes", folder))]
    .sort()
    .slice(0, 100)
    .map((name) => [`${folder}/${name}`, readFileSync(join(SHARED, "notes", folder, name), "utf8")]);
const background = () => ["outline/pages", "handbook", "journal"].flatMap(notesIn);

/** Each is alone on its subject and has no word of its query, though other notes have one. Model-labelled. */
const LONE = [
  ["speeding ticket", "Fine", "Caught by the camera doing 42 in a 30 zone: 100 pounds and three points on my licence."],
  ["faucet leak", "Kitchen", "The plumber unblocked the sink and put a new washer in the dripping tap."],
  ["dental treatment", "Molar", "Root canal on Tuesday, and a crown a fortnight later."],
  ["jogging exercise", "Marathon", "Did 28 km on Sunday at an easy pace. New trainers gave me blisters."],
];

const CHORES = [
  "The stairwell will be repainted in pale green once the quotes are in.",
  "Bin collection moves to Thursdays because the council changed its route.",
  "Marta found a wasps' nest above the bicycle shed, and will call someone.",
  "The laundry room's dryer takes coins again after the card reader died.",
  "Nobody wants the sofa in the lobby, so it goes to the charity shop.",
  "The summer party is cancelled for lack of volunteers to run it.",
];
const day = (at: number) => `## 2024-03-${10 + at}\n\n${at === 2 ? "Adopted a tortoise named Basil." : CHORES[at]}`;

const NOTES = {
  ...Object.fromEntries(LONE.map(([, title, text]) => [`${title}.md`, `# ${title}\n\n${text}`])),
  "newts.md": `# Newts

Newts return to the pond where they hatched, mostly on wet nights in March.

## References

- A. Triton, (2011) Why Newts Return to The Pond. *Pond Letters* **4** 132-138 10.1000/pond.2011.4`,
  "garage.md": "# Garage\n\nTook the car to Miller's. They replaced the front brake pads and discs for 340 euros.",
  "automation.md": "# Automation\n\nScripts deploy the site each night.",
  "lamp.md": "# Lamp\n\nThe LED in the hall takes 9 W.",
  "pipes.md": "# Lead pipes\n\nThe cellar still has some, and they led the plumber to despair.",
  "Project Osprey.md": "# Project Osprey\n\nA bird survey, led by [[Ines]].",
  "Ines.md": "# Ines\n\nLives in Porto.",
  "house.md": `# House meeting\n\n${CHORES.map((each) => `- ${each}`).join("\n")}`,
  "march.md": `# March\n\n${[0, 1, 2, 3]
    .map(day)
    .join("\n\n")
    .replace(/Bin|stairwell|dryer/g, "Old")}`,
  "port.md": `---
tags: [port, server]
---
# Port already in use

Sometimes the dev server fails to start because its port is already in use by a process that I cannot find. This happens when an earlier run was not shut down cleanly and still hangs around.

Sockets count as open files, so they can be listed. Pass it the number:

\`\`\`sh
lsof -ti :3000 | xargs kill
\`\`\`

[source](https://example.org/lsof)`,
  "voyage.md": Array.from(
    { length: 150 },
    (_, at) =>
      `On leg ${at} the crew ${at === 70 ? "saw a stinging insect" : "trimmed the sails"} and logged the weather as usual.`,
  ).join("\n\n"),
};

let brain: Awaited<ReturnType<typeof library>>;
const mock = mockProvider("It is so.");
beforeAll(async () => {
  const others = hasShared ? Object.fromEntries(background()) : OTHER_NOTES;
  brain = await library(
    { ...others, ...NOTES },
    { embed: true, env: { ...mock.env.anthropic, BRAIN_ANSWER_READER: "false" } },
  );
  await pullModels({ ...brain.workspace, confirm: async () => true }, ["fast"]);
});
afterAll(async () => {
  await brain[Symbol.asyncDispose]();
  mock[Symbol.dispose]();
});
const quoted = (question: string) => brain.ask(question, { model: "extractive" });
const sent = (question: string) => previewAsk(brain.workspace, question);

test("a word that only begins like the query's is no match for it", async () => {
  const paths = await brain.paths("automobile repair");
  // Only the handbook's section on accidents with a private automobile, which has the very word, may come before it.
  expect(paths.slice(0, 2)).toContain("garage.md");
  expect(paths[0]).toMatch(/^garage\.md$|health-safety-security\.md$/);
  expect((await quoted("automobile repair")).answer).toContain("brake pads");
  expect(await brain.paths("automobile repair", { retrieval: "keyword" })).not.toContain("automation.md");
});

test.skipIf(!hasShared)("among software pages alone, the garage comes first", async () => {
  await using pages = await library({ ...Object.fromEntries(notesIn("outline/pages")), ...NOTES }, { embed: true });
  expect((await pages.paths("automobile repair"))[0]).toBe("garage.md");
});

test.each(LONE)(
  "%p finds the lone note that means it, before those that have one of its words",
  async (query, title) => {
    expect((await brain.paths(query))[0]).toBe(`${title}.md`);
  },
);

test("an abbreviation is not taken for a verb's past", async () => {
  expect(await brain.paths("LED", { retrieval: "keyword" })).toEqual(["lamp.md"]);
  expect(await brain.paths("led", { retrieval: "keyword", limit: 50 })).toContainValues(["lamp.md", "pipes.md"]);
});

test("one item among unrelated ones is found by its meaning, and quoted with little else", async () => {
  const question = "hornets near where the bikes are kept";
  expect((await brain.paths(question, { retrieval: "vector" }))[0]).toBe("house.md");
  const { quotes } = await quoted("who found the wasps' nest?");
  expect(quotes).toEqual([{ text: CHORES[2], source: 0 }]);
});

test("a note that the best one links to is sent with it", async () => {
  const { sources } = await sent("Which city is home to the leader of Project Osprey?");
  expect(sources.map(({ path }) => path)).toContainValues(["Project Osprey.md", "Ines.md"]);
});

test("a linked note is quoted where the question needs it, and only there", async () => {
  const texts = async (question: string) => (await quoted(question)).quotes!.map(({ text }) => text);
  expect(await texts("Which city is home to the leader of Project Osprey?")).toEqual([
    "A bird survey, led by Ines.",
    "Lives in Porto.",
  ]);
  expect(await texts("Who led Project Osprey?")).toEqual(["A bird survey, led by Ines."]);
});

test("an entry of a bibliography is no second answer", async () => {
  const { answer } = await quoted("why do newts return to the pond?");
  expect(answer).toContain("where they hatched");
  expect(answer).not.toContain("Pond Letters");
});

test("a problem is quoted with its fix, in one piece, without front matter, labels or other subjects", async () => {
  const { quotes, answer } = await quoted("dev server fails to start because the port is already in use");
  expect(quotes).toHaveLength(1);
  expect(quotes![0].text).toMatch(/^Sometimes .*Pass it the number:\nlsof -ti :3000 \| xargs kill$/s);
  expect(answer).not.toContain("**Sometimes");
  expect(answer).not.toMatch(/tags|source/);
});

test("a weak hit in a long note is not sent whole", async () => {
  expect(NOTES["voyage.md"].length).toBeGreaterThan(10_000);
  const { sources } = await sent("who found the wasps' nest, was it a stinging insect?");
  const lengths = sources.flatMap(({ path, text }) => (path === "voyage.md" ? text.length : []));
  expect(Math.max(...lengths)).toBeWithin(1, 4000);
});

test("a widened source is labelled for all that it spans, has numbered lines, and gets a direct answer", async () => {
  const { sources, messages } = await sent("what is the tortoise called");
  expect(sources[0]).toMatchObject({
    path: "march.md",
    heading: "March",
    date: null,
    dates: ["2024-03-10", "2024-03-13"],
  });
  const { content } = messages.at(-1)!;
  expect(content).toContain(
    'heading="March" date="2024-03-10 to 2024-03-13" lines="1-17">\n1|# March\n\n3|## 2024-03-10',
  );
  expect(content).toContain("\n13|Adopted a tortoise named Basil.");
  expect(content).toContain("Give the direct answer first");
  expect(content).not.toContain("may not settle");
});

test.skipIf(!hasShared)("quoted answers on real notes are short", async () => {
  const questions = readFileSync(join(SHARED, "notes/questions.jsonl"), "utf8")
    .trim()
    .split("\n")
    .map((row) => JSON.parse(row));
  const lengths = [];
  for (const { question } of questions.filter(({ vault }) => vault === "outline").slice(0, 20)) {
    // A list or a period is answered by its lines, which are as many as it has.
    if ((await planFor(brain.workspace, question, {}, { writers: [null] })).plan.kind !== "fact") continue;
    const { answer, status, quotes = [] } = await quoted(question);
    if (status !== "answered") continue;
    lengths.push(answer.split(/\s+/).length);
    // Four spaces would turn the first line of a quotation into code.
    expect(answer.replace(/```.*?```/gs, "")).not.toMatch(/\n\n {4}/);
    expect(quotes.length).toBeWithin(1, 5);
  }
  expect(lengths.length).toBeGreaterThan(10);
  expect(Math.max(...lengths)).toBeLessThanOrEqual(200);
});
