import { expect, test } from "bun:test";
import { findBrackets } from "../../src/document/citations.ts";
import { library, OTHER_NOTES } from "../support/library.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { seeded } from "../support/random.ts";

const SOURCES = [
  "a.md",
  "b.md",
  "my notes/a [1].pdf",
  "x/same.md",
  "y/same.md",
  "myplan.md",
  "one, two.md",
  "[.md",
].map((path) => ({ collection: "c", path }));

test.each([
  ["[c/a.md]", [[0]]],
  ["[a.md, b.md]", [[0], [1]]],
  ["[a.md:12-18][b.md:p3]", [[0], [1]]],
  ["[a.md:3, 9; b.md]", [[0], [1]]],
  ["[my notes/a [1].pdf]", [[2]]],
  ["[one, two.md, a.md]", [[6], [0]]],
  ["[c/[.md]", [[7]]],
  ["[x/same.md] [same.md]", [[3], []]],
  ["[plan.md]", [[]]],
  ["[a.md, invented.md]", [[0], []]],
  ["【a.md】【4:0†b.md】【a.md†L1-L3】", [[0], [1], [0]]],
  ["[a.md](a.md) [The plan](./myplan.md) [1](<one, two.md>) [gone.md](gone.md)", [[0], [5], [6], []]],
  ["[x] [sic] [1] [docs.rs](https://example.org) [[Other.md]]", []],
])("%s cites %j", (answer, cited) => {
  expect(findBrackets(answer, SOURCES).flatMap((bracket) => bracket.cited.map(({ sources }) => sources))).toEqual(
    cited,
  );
});

test("a citation is found whatever stands around it", () => {
  const random = seeded(3);
  const noise = () =>
    Array.from({ length: random.int(6) }, () => random.pick(["[", "]", " ", "word", ",", ".", "\n", "(", ":"])).join(
      "",
    );
  for (let round = 0; round < 500; round++) {
    const at = random.int(SOURCES.length);
    const answer = `${noise()} [c/${SOURCES[at]!.path}] ${noise()}`;
    expect([
      answer,
      findBrackets(answer, SOURCES).some(({ cited }) => cited.some(({ sources }) => sources[0] === at)),
    ]).toEqual([answer, true]);
  }
});

const FILES = {
  ...OTHER_NOTES,
  "apollo.md":
    "---\ndate: 2026-03-09\n---\n# Apollo project\n\nMaria approved a budget of 40,000 euros. Billing moves to Postgres in three stages. The mobile app is not affected. Hosting costs will rise.",
  "hermes.md": "# Hermes project\n\nThe mailer is being rewritten, since newsletters often land in spam folders.",
};

test("each sentence gets the verdict that it deserves", async () => {
  const cases: [string, string[]][] = [
    ["Maria signed off a budget of €40k [apollo.md].", ["supported"]],
    ["Billing is moving to Postgres in 3 stages. [apollo.md:6]", ["supported"]],
    ["The budget was approved on 9 March 2026 [apollo.md].", ["supported"]],
    ["The mobile app isn't affected [apollo.md].", ["supported"]],
    ["Maria approved a budget. Billing moves to Postgres [apollo.md].", ["supported", "supported"]],
    ["Billing moves to Postgres and the mailer is rewritten [apollo.md, hermes.md].", ["supported", "supported"]],
    ["Maria approved a budget of 45,000 euros [apollo.md].", ["unsupported"]],
    ["Billing moves to Postgres in four stages [apollo.md].", ["unsupported"]],
    ["The budget was approved by Jonas [apollo.md].", ["unsupported"]],
    ["The budget was approved in June [apollo.md].", ["unsupported"]],
    ["Maria did not approve the budget [apollo.md].", ["unsupported"]],
    ["The mobile app is affected [apollo.md].", ["unsupported"]],
    ["Hosting costs will fall [apollo.md].", ["unsupported"]],
    ["Newsletters often end up as spam [apollo.md].", ["unsupported"]],
    ["The budget is 40,000 euros [budget.md].", ["unknown-source"]],
    ["The whole team moved to Lisbon.", ["uncited"]],
    ["Maria hat das Budget für die Abrechnung nicht mit der Bank besprochen [apollo.md].", ["unchecked"]],
    [
      "## Key findings\n\nThe notes do not say who pays.\n\nYou should ask finance about it.\n\n```\nsome code goes in here\n```",
      [],
    ],
  ];
  using mock = mockProvider();
  await using brain = await library(FILES, { env: mock.env.anthropic });
  for (const [answer, verdicts] of cases) {
    mock.reply(answer);
    const { citations } = await brain.ask("What are the projects?");
    expect([answer, citations.map(({ verdict }) => verdict)]).toEqual([answer, verdicts as never]);
  }
  mock.reply("Billing moves to Postgres [apollo.md].");
  const { citations, sources } = await brain.ask("What are the projects?");
  expect(citations[0]!.quote).toBe("Billing moves to Postgres in three stages.");
  expect(sources.filter(({ cited }) => cited).map(({ path }) => path)).toEqual(["apollo.md"]);
});

test("a figure or a denial is judged where it stands in the source", async () => {
  const trial = `# Diet trial

The diet lowered blood pressure in 41% of the men, without any pills. Fewer than 27% of letters were answered.
Sleep and mood were measured too. The groups showed no significant change.`;
  const cases = {
    "The diet lowered blood pressure in 41 percent of the men": undefined,
    "The diet lowered blood pressure in 27% of the men": "the cited text has “41%” here, not “27%”",
    "The diet did not lower blood pressure":
      "the cited text seems to disagree: “The diet lowered blood pressure in 41% of the men, without any pills.”",
    "The diet had no significant effect on sleep and mood": undefined,
  };
  using mock = mockProvider();
  await using brain = await library({ ...OTHER_NOTES, "trial.md": trial }, { env: mock.env.anthropic });
  for (const [claim, reason] of Object.entries(cases)) {
    mock.reply(`${claim} [trial.md].`);
    expect([claim, (await brain.ask("diet trial")).citations[0]!.reason]).toEqual([claim, reason]);
  }
});

test("--verify takes the model's verdicts, and keeps ours when it fails", async () => {
  const answer =
    "Postgres moves to billing [apollo.md]. Maria approved a budget [apollo.md]. Hosting costs will rise [apollo.md].";
  using mock = mockProvider(answer, "1: UNSUPPORTED - it is the other way round\n2: SUPPORTED", answer, {
    status: 400,
  });
  await using brain = await library(FILES, { env: mock.env.anthropic });
  expect((await brain.ask("Apollo project", { verify: true })).citations).toMatchObject([
    { verdict: "unsupported", reason: "it is the other way round" },
    { verdict: "supported" },
    { verdict: "unchecked" },
  ]);
  expect(await brain.ask("Apollo project", { verify: true })).toMatchObject({
    status: "answered",
    citations: { length: 3 },
  });
  expect(brain.notices.at(-1)).toMatchObject({ type: "warning" });
});
