import { expect, test } from "bun:test";
import { cpSync, renameSync } from "node:fs";
import { measure } from "../../src/eval/metrics.ts";
import { givesCount, shareOfParts } from "../../src/eval/parts.ts";
import { detailsOf } from "../../src/eval/question-file.ts";
import { feedbackTable } from "../../src/history/feedback.ts";
import { indexed, NOTES } from "../support/few-notes.ts";
import { library } from "../support/library.ts";
import { sandbox, writeFiles } from "../support/sandbox.ts";

// The expected figures are pytrec_eval's ndcg_cut_10, recall_10 and recip_rank for the same lists.
test.each([
  [[0, 1, 0, 2], [2, 1, 1], { ndcg: 0.476626, recall: 2 / 3, mrr: 0.5 }],
  [[1, 0], [1], { ndcg: 1, recall: 1, mrr: 1 }],
  [[], [1], { ndcg: 0, recall: 0, mrr: 0 }],
])("the grades %j of %j measure %j", (found, all, expected) => {
  for (const [name, value] of Object.entries(measure(found, all)))
    expect(value).toBeCloseTo(expected[name as "ndcg"], 5);
});

test.each([
  [
    "q.yaml",
    "- question: sourdough salt\n  expected: bread.md\n- question: mailer\n  expected: [apollo.md]\n- question: taming zebras\n  expected: []\n",
  ],
  [
    "q.jsonl",
    '\ufeff{"question":"sourdough salt","expected":"bread.md"}\r\n{"question":"mailer","expected":["apollo.md"]}\r\n\r\n{"question":"taming zebras","expected":[]}',
  ],
])("a user's own questions in %s are measured, and held to a floor", async (name, text) => {
  await using box = await indexed();
  writeFiles(box.dir, { [name]: text });
  expect((await box.json(["eval", name])).runs).toMatchObject([
    { ndcg: 0.5, recall: 0.5, mrr: 0.5, answered: 1, refused: 1 },
  ]);
  const low = await box.run(["eval", name, "--min", "0.6", "--min", "refused=1"]);
  expect(low.code).toBe(1);
  expect(low.stdout).toMatch(/Worst questions\n +0\.00 +mailer/);
  expect(low.stderr).toContain("ndcg is 0.5");
  expect((await box.run(["eval", name, "--min", "0.5"])).code).toBe(0);
});

test.each([
  ["moved", renameSync],
  ["copied", (from: string, to: string) => cpSync(from, to, { recursive: true })],
])("a BEIR set gives the same figures after the home is %s", async (_, relocate) => {
  await using box = sandbox({
    "corpus.jsonl": '{"_id":"a","text":"Steep the tea."}\n{"_id":"b","text":"Boil water."}\n',
    "queries.jsonl": '{"_id":"1","text":"steep"}\n',
    "qrels/test.tsv": "1\ta\t1\n",
  });
  const command = ["eval", "notes", "--retrieval", "keyword", "--min", "1"];
  expect(await box.run(command)).toMatchObject({ code: 0, stderr: "" });
  relocate(box.home, `${box.home}2`);
  expect(await box.run(command, { env: { BRAIN_HOME: `${box.home}2` } })).toMatchObject({ code: 0, stderr: "" });
});

test("a BEIR folder is indexed apart from the user's notes, and variants stand side by side", async () => {
  await using box = sandbox({
    "corpus.jsonl":
      '{"_id":"../a","title":"Tea","text":"Steep it. See Kettle."}\n{"_id":"b","title":"Kettle","text":"Boils water."}\n',
    "queries.jsonl": '{"_id":"1","text":"steep"}\n{"_id":"2","text":"unjudged"}\n',
    "qrels/dev.tsv": "query-id\tcorpus-id\tscore\n1\t../a\t1\n1\tb\t1\n",
  });
  const result = await box.json(["eval", "notes", "--retrieval", "keyword", "--compare", "search.follow_links=false"]);
  expect(result).toMatchObject({
    questions: 1,
    runs: [{ recall: 1 }, { name: "search.follow_links=false", recall: 0.5 }],
  });
  expect((await box.json(["collections"])).collections).toEqual([]);
});

test.each([
  [["missing.yaml"], 1, "missing.yaml"],
  [["notes/bad.jsonl"], 1, "bad.jsonl:2"],
  [["notes/bad.jsonl", "--min", "7"], 2, "--min"],
  [["notes/bad.jsonl", "--compare", "search.flor=1"], 2, "search.floor"],
])("eval %j exits %i and names %p", async (args, code, named) => {
  await using box = sandbox({ "bad.jsonl": '{"question":"a","expected":[]}\n{"question":' });
  expect(await box.run(["eval", ...args])).toMatchObject({ code, stderr: expect.stringContaining(named) });
});

test("thumbs become questions that eval reads back", async () => {
  await using brain = await library(NOTES);
  const given = { answer: "", comment: null, date: "2026-01-01T00:00:00Z" };
  const shelf = feedbackTable(brain.workspace.data);
  await shelf.put("1", { ...given, id: "1", question: "sourdough salt", cited: ["notes/bread.md"], thumb: "up" });
  await shelf.put("2", { ...given, id: "2", question: "mailer", cited: ["notes/bread.md"], thumb: "down" });
  const { stdout, stderr } = await brain.box.run(["eval", "--export-feedback"]);
  expect(stderr).toContain("mailer");
  writeFiles(brain.box.dir, { "q.jsonl": stdout });
  expect(await brain.box.json(["eval", "q.jsonl"])).toMatchObject({ questions: 1, runs: [{ ndcg: 1 }] });
});

test("expected answers, earlier turns and kinds are measured, and held to floors", async () => {
  await using box = await indexed();
  const turns = [{ question: "What is the Hermes project?", answer: "It rewrites the mailer." }];
  const questions = [
    { kind: "fact", question: "What is the Hermes project?", expected: "hermes.md", answers: ["mailer"] },
    { kind: "fact", question: "sourdough salt", expected: "bread.md", answers: ["nutmeg"] },
    { kind: "follow-up", question: "and its budget?", turns, expected: "hermes.md" },
    { question: "taming zebras", expected: [] },
  ];
  writeFiles(box.dir, {
    "q.json": JSON.stringify(questions),
    "bad.json": '[{"question":"a","expected":[],"turns":["b"]}]',
  });
  const [run] = (await box.json(["eval", "q.json"])).runs;
  expect(run).toMatchObject({ first: 1, firstSource: 1, sent: 0.5, quoted: 0.5, doubted: 1 });
  expect(run.kinds).toMatchObject([
    { kind: "fact", questions: 2, quoted: 0.5 },
    { kind: "follow-up", questions: 1, first: 1 },
  ]);
  expect((await box.run(["eval", "q.json", "--min", "quoted=0.6"])).stderr).toContain("quoted is 0.5");
  expect((await box.run(["eval", "bad.json"])).stderr).toContain('"turns" must be a list');
});

test.each([
  ["We chose **Lisbon**, in May.", [], 1],
  ["We chose lisbon.", [], 0.5],
  ["Lisbon. Before that it was Porto, in 2024-05.", ["was Porto"], 0.5],
  ["It was Porto. Then Lisbon in May.", ["Faro", "was Porto"], 0],
  ["", [], 0],
])("%j with the stale strings %j has %d of the parts", (text, stale, share) => {
  expect(shareOfParts(text, [["Lisbon"], ["May", "2024-05"]], stale)).toBe(share);
});

test.each([
  ...["12 notes in finance/", "There are **12**.", "In March 2024, 12 may count", "(12)", "会议有12次"].map(
    (text) => [text, 12, true] as const,
  ),
  ...[
    ...["112 notes", "120", "3.12", "12.5", "12,000", "12%", "v12", "at 12:30", "2024-03-12", "12/03/2024", "the 12th"],
    ...["12 March", "March 12, 2024", "am 12. März", "12 de marzo", "12月", "Yes [notes/a 12 b.md]", "a.md:10-12"],
    ...[`${"x".repeat(119)} 12`, `${"x".repeat(117)} 123`],
  ].map((text) => [text, 12, false] as const),
  ["1,200 notes", 1200, true],
  ["0 notes", 0, true],
  ["4 notes, to June 2020", 2020, false],
] as const)("%j gives the count %d: %p", (text, count, isGiven) => {
  expect(givesCount(text, count)).toBe(isGiven);
});

test.each([
  [{ parts: "a" }, '"parts" must be a list'],
  [{ parts: [[]] }, '"parts" must be a list'],
  [{ parts: [["a", ""]] }, '"parts" must be a list'],
  [{ parts: ["a"], stale: [{}] }, '"stale" must be a text'],
  [{ stale: ["a"] }, 'without "parts"'],
  [{ count: "4" }, '"count" must be a whole number from 0, not "4"'],
  [{ count: -1 }, '"count" must be'],
  [{ count: 1.5 }, '"count" must be'],
])("the fields %j are refused", (row, message) => {
  expect(() => detailsOf("q.json, entry 1", row)).toThrow(message);
});

test("parts and counts are measured by kind, and held to floors", async () => {
  await using box = await indexed({ ...NOTES, "shed.md": "The shed has 7 rakes. Its roof is green." });
  const asked = { question: "how many rakes are in the shed?", paths: ["shed.md"] };
  const questions = [
    { ...asked, kind: "list", parts: [["spades", "7 rakes"], "nutmeg"] },
    { ...asked, kind: "outcome", parts: ["rakes"], stale: ["shed has"] },
    { ...asked, kind: "count", parts: [], count: 7 },
    { ...asked, kind: "count", count: 0 },
  ];
  writeFiles(box.dir, { "q.json": JSON.stringify(questions) });
  const [run] = (await box.json(["eval", "q.json"])).runs;
  expect(run).toMatchObject({ parts: 0.25, partsSent: 0.75, count: 0.5, quoted: null });
  expect(run.kinds).toMatchObject([
    { kind: "list", parts: 0.5, count: null },
    { kind: "outcome", parts: 0, partsSent: 1 },
    { kind: "count", parts: null, count: 0.5 },
  ]);
  const { stdout, stderr } = await box.run(["eval", "q.json", "--min", "partsSent=0.8"]);
  expect(stdout).toMatch(/parts sent +parts shown +count right.*50\.0% of the parts.*count not given/s);
  expect(stderr).toContain("partsSent is 0.75");
});
