import { expect, test } from "bun:test";
import { previewAsk } from "../../src/answer/ask.ts";
import { isFollowUp } from "../../src/answer/follow-up.ts";
import { piecesOf } from "../../src/answer/quotable.ts";
import { dayOf } from "../../src/text/days.ts";
import { sentencesOf } from "../../src/text/sentences.ts";
import { library, OTHER_NOTES } from "../support/library.ts";
import { seeded } from "../support/random.ts";

const daysAgo = (days: number) => dayOf(Date.now() - days * 86_400_000);
const daily = (deed: string) => `---\ntags: [daily]\nmood: ok\n---\n# Log\n\n- ${deed}\n- [x] Cycled to work`;

const FILES = {
  ...Object.fromEntries(
    Object.entries(OTHER_NOTES).map(([path, text]) => [path, `---\ndate: 2020-01-01\n---\n${text}`]),
  ),
  "Blade Runner.md":
    '---\ndate: 2020-01-01\ncover: https://example.org/a.jpg\ngenre:\n  - "[[Sci-fi]]"\ndirector:\n  - "[[Ridley Scott]]"\nauthor: "[[P. K. Dick]]"\n---\n',
  "Templates/Runner.md": "---\ndate: 2020-01-01\ndirector: Blade Runner\n---\n",
  "2020-01-01-billing.md":
    "# Billing\n\n## Vendors\n\n| Vendor | Price |\n|---|---|\n| Hetzner | 120 EUR |\n| Fly | 310 USD |\n\n## Release\n\nTo deploy it, run:\n\n```sh\nmake build\nmake ship\n```\n",
  "2020-01-01-carbonara.md": "# Carbonara\n\n## Ingredients\n- spaghetti\n- guanciale\n- eggs\n- pecorino\n",
  [`${daysAgo(1)}.md`]: daily("Painted the shed door"),
  [`${daysAgo(40)}.md`]: daily("Painted the garden fence"),
};

test("a quoted answer reads well, whatever shape the note has", async () => {
  await using brain = await library(FILES);
  const cases: [string, string[]][] = [
    ["Who directed Blade Runner?", ["director: Ridley Scott"]],
    ["Who wrote Blade Runner?", ["author: P. K. Dick"]],
    ["Hetzner price", ["Vendor: Hetzner; Price: 120 EUR"]],
    ["How do I deploy?", ["To deploy it, run:", "make build\nmake ship"]],
    ["Carbonara ingredients", ["spaghetti; guanciale; eggs; pecorino"]],
    ["What did I do yesterday?", ["Painted the shed door", "☑ Cycled to work"]],
  ];
  for (const [question, quotes] of cases) {
    const { citations } = await brain.ask(question);
    expect([question, citations.map(({ quote }) => quote).slice(0, quotes.length)]).toEqual([question, quotes]);
  }
  expect((await brain.ask("Who directed Blade Runner?")).answer).toBe(
    "“director: Ridley Scott” [notes/Blade Runner.md:6-7]",
  );
  expect((await brain.ask("What did I paint yesterday?")).answer).not.toContain("fence");
  await brain.ask("What did I do in March 2011?");
  expect(brain.notices.at(-1)).toMatchObject({ message: expect.stringContaining("No note is dated 2011-03-01") });
});

test("notes that are nothing but fields answer who, and which", async () => {
  await using brain = await library({
    ...OTHER_NOTES,
    "Ada Quill.md": "---\ncreated: 2020-01-01\nrole: Cartographer\n---\n",
    "Shane.md": "---\ngenre: Western\ndirector: Stevens\nyear: 1953\n---\n",
    "Rio Bravo.md": "---\ngenre: Western\ndirector: Hawks\nyear: 1959\n---\n",
  });
  expect((await brain.ask("Who is Ada Quill?")).citations.map(({ quote }) => quote)).toEqual(["role: Cartographer"]);
  const { answer } = await brain.ask("Which have the genre western?");
  expect(answer).toContain("Shane.md");
  expect(answer).toContain("Rio Bravo.md");
});

test("a short question that names a note is answered from it, though no other word matches", async () => {
  await using brain = await library({ ...OTHER_NOTES, "Ankle.md": "Sprained on wet steps." });
  expect((await brain.ask("How did I injure my ankle skiing?")).answer).toContain("Sprained on wet steps.");
  expect((await brain.ask("How did I injure my elbow skiing?")).citations).toEqual([]);
});

test("a name that a title qualifies in brackets is not enough to answer from that note", async () => {
  await using brain = await library({ ...OTHER_NOTES, "Ankle (band).md": "Four records, all sold out." });
  expect((await brain.ask("How did I injure my ankle skiing?")).citations).toEqual([]);
});

test("a question about the notes as a whole is shown all of them when they fit", async () => {
  const note = (at: number) =>
    [1, 2, 3, 4, 5].map((part) => `## Part ${part}\n\nFact ${at}x${part} stands.`).join("\n\n");
  await using brain = await library(Object.fromEntries([1, 2, 3, 4, 5, 6].map((at) => [`${at}.md`, note(at)])));
  const { sources } = await previewAsk(brain.workspace, "Summarise my notes");
  expect(sources.flatMap(({ text }) => text.match(/\dx\d/g))).toHaveLength(30);
});

test("every piece lies within its passage", () => {
  const random = seeded(5);
  const parts = ["---\n", "a: b\n", "- item\n", "| x | y |\n", "|---|\n", "```\n", "Word. ", "\r\n", "\n", "# H\n"];
  for (let round = 0; round < 500; round++) {
    const text = Array.from({ length: random.int(20) }, () => random.pick(parts)).join("");
    const outside = piecesOf(text, 0, text).filter(({ start, end }) => start >= end || end > text.length);
    expect([text, outside]).toEqual([text, []]);
  }
});

test.each([
  ["Am 3. März kommt er, z. B. mittags. Gut.", 2],
  ["It starts on Jan. 12 in room No. 5. Be there.", 2],
  ["The answer was no. We left.", 2],
  ["It is by [[E. M. Forster]].", 1],
])("%p has %i sentences", (text, count) => expect(sentencesOf(text)).toHaveLength(count));

test.each([
  ["What is the IT budget?", false],
  ["E-mail setup", false],
  ["Which book that Anna lent?", false],
  ["Who approved that?", true],
  ["And the budget?", true],
])("whether %p is a follow-up: %p", (question, follows) => expect(isFollowUp(question)).toBe(follows));

test("the best quotation comes first", async () => {
  const note = "An access token lasts 15 minutes. A refresh token lasts 30 days.";
  await using brain = await library({ ...OTHER_NOTES, "tokens.md": note });
  expect((await brain.ask("How long does a refresh token last?")).answer).toStartWith("“A refresh token");
});

test("what happened yesterday may be asked in seven languages", async () => {
  await using brain = await library(FILES);
  for (const question of [
    "What happened yesterday?",
    "Dün ne oldu?",
    "Was ist gestern passiert?",
    "¿Qué pasó ayer?",
    "Que s'est-il passé hier ?",
    "Qu'est-ce que j'ai fait hier ?",
    "Cosa è successo ieri?",
    "O que aconteceu ontem?",
  ]) {
    expect([question, (await brain.ask(question)).answer]).toEqual([question, expect.stringContaining("shed door")]);
  }
});
