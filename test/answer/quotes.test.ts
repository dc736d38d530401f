import { expect, test } from "bun:test";
import { previewAsk } from "../../src/answer/preview.ts";
import { dayOf } from "../../src/language/days.ts";
import { sentencesOf } from "../../src/language/sentences.ts";
import { library, OTHER_NOTES } from "../support/library.ts";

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
  const cases = [
    ["Who directed Blade Runner?", "director: Ridley Scott"],
    ["Who wrote Blade Runner?", "author: P. K. Dick"],
    ["Hetzner price", "Vendor: Hetzner; Price: 120 EUR"],
    ["How do I deploy?", "To deploy it, run:\nmake build\nmake ship"],
    ["Carbonara ingredients", "spaghetti\nguanciale\neggs\npecorino"],
    ["What did I do yesterday?", "Painted the shed door\n☑ Cycled to work"],
  ];
  for (const [question, text] of cases) {
    expect([question, (await brain.ask(question)).quotes![0]!.text]).toEqual([question, expect.stringContaining(text)]);
  }
  expect((await brain.ask("Who directed Blade Runner?")).answer).not.toMatch(/cover|\[\[|Templates/);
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

test("a question about the notes as a whole is shown all of them when they fit", async () => {
  const note = (at: number) =>
    [1, 2, 3, 4, 5].map((part) => `## Part ${part}\n\nFact ${at}x${part} stands.`).join("\n\n");
  await using brain = await library(Object.fromEntries([1, 2, 3, 4, 5, 6].map((at) => [`${at}.md`, note(at)])));
  const { sources } = await previewAsk(brain.workspace, "Summarise my notes");
  expect(sources.flatMap(({ text }) => text.match(/\dx\d/g))).toHaveLength(30);
});

test.each([
  ["Am 3. März kommt er, z. B. mittags. Gut.", 2],
  ["It starts on Jan. 12 in room No. 5. Be there.", 2],
  ["The answer was no. We left.", 2],
  ["It is by [[E. M. Forster]].", 1],
])("%p has %i sentences", (text, count) => expect(sentencesOf(text)).toHaveLength(count));

test("the best quotation comes first", async () => {
  const note = "## Access\n\nAn access token lasts 15 minutes.\n\n## Refresh\n\nA refresh token lasts 30 days.";
  await using brain = await library({ ...OTHER_NOTES, "tokens.md": note });
  expect((await brain.ask("How long does a refresh token last?")).quotes![0]!.text).toStartWith("A refresh token");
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

test("what a note has struck out is not quoted", async () => {
  await using brain = await library({
    ...OTHER_NOTES,
    "lease.md": "~~The rent is 900 euros.~~\n\nThe rent is 950 euros.",
  });
  expect((await brain.ask("What is the rent?")).quotes).toEqual([{ text: "The rent is 950 euros.", source: 0 }]);
});

test("the one link of a list is quoted whole, and its quotation mark stays out of the address", async () => {
  const address = "https://www.example.com/forms/_parking_/permit-application-for-residents-and-visitors?lang=en";
  await using brain = await library({ "town.md": `# Town\n\n- Parking permit form: ${address}\n` });
  const { answer, quotes } = await brain.ask("where is the parking permit form?");
  expect(quotes![0]!.text).toBe(`Parking permit form: ${address}`);
  expect(answer).toContain(`<${address}>”`);
});
