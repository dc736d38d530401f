/** How questions are understood. None of these is among the wordings that the planner was fitted on. */
import { expect, test } from "bun:test";
import { subjectWords } from "../../src/answer/plan/subject.ts";
import { readWording } from "../../src/answer/plan/wording.ts";
import { previewAsk } from "../../src/answer/preview.ts";
import { findLoosePeriod } from "../../src/language/periods.ts";
import { describeBothWays } from "../support/both-ways.ts";
import { library, OTHER_NOTES } from "../support/library.ts";
import { mockProvider } from "../support/provider-mocks.ts";

const NOTES = {
  ...OTHER_NOTES,
  "2024-03-01.md": "The ferry timetable changes in spring, and a ticket costs 12 euros.",
  "2024-03-08.md": "We asked the harbour office about a new jetty.",
};
const turns = [{ question: "What does the ferry ticket cost?", answer: "12 euros [notes/2024-03-01.md]" }];

describeBothWays(NOTES, (brain) => {
  const planOf = async (question: string, more = {}) => (await previewAsk(brain.workspace, question, more)).plan!;

  test.each([
    ["how deep is the harbour", "fact", "deep harbour"],
    ["how many seats does the ferry have", "fact", "many seats ferry"],
    ["how long do mooring days last", "fact", "mooring"],
    ["how far does a tank last", "fact", "tank"],
    ["what did we finally decide about the jetty", "outcome", "jetty"],
    ["what did we decide about all-day tickets", "outcome", "all-day tickets"],
    ["which company runs the ferry", "fact", "company runs ferry"],
    ["how has the jetty project developed over time", "history", "jetty project"],
    ["when did we first discuss the jetty", "first", "jetty"],
    ["when did I last mention the first aid kit", "last", "first aid kit"],
    ["give me a list of all the moorings", "list", "moorings"],
    ['how many notes mention "last orders"', "count", '"last orders"'],
    ["Wann haben wir zum ersten Mal über die Fähre gesprochen?", "first", "Fähre"],
    ["¿En cuántas notas se menciona el muelle?", "count", "muelle"],
    ["Как развивалась история с причалом?", "history", "причалом"],
    ["桟橋の件は結局どうなった？", "outcome", "桟橋"],
  ])("%p asks for %s", async (question, kind, subject) => {
    expect(await planOf(question)).toMatchObject({ kind, subject: expect.stringContaining(subject), inherited: null });
  });

  test("a period has its days, in the latest year that has notes", async () => {
    const period = { since: "2024-03-01", until: "2024-03-31" };
    expect(await planOf("sum up March for me")).toEqual({ kind: "period", subject: "", period, inherited: null });
  });

  test.each([
    ["Who approved that?", true],
    ["And its timetable?", true],
    ["make it shorter", true],
    ["What is the IT budget?", false],
    ["E-mail setup", false],
    ["Which book that Anna lent?", false],
    ["And what is our holiday policy?", false],
  ])("whether %p is a follow-up: %p", async (question, follows) => {
    expect((await planOf(question, { turns })).inherited).toBe(follows ? "ferry ticket cost" : null);
  });

  test("the newest state is asked for only where no period is named", async () => {
    expect((await planOf("what is the current ferry fare")).latest).toBe(true);
    expect((await planOf("what was the latest ferry fare in March 2024")).latest).toBeUndefined();
  });

  test("a bare time asks the last question again", async () => {
    const earlier = [{ question: "how many notes mention the jetty in 2023", answer: "None." }];
    const { kind, subject, period } = await planOf("and in 2024?", { turns: earlier });
    expect([kind, subject, period!.since]).toEqual(["count", "jetty", "2024-01-01"]);
  });

  test("a follow-up keeps the last period, and may turn to the other end", async () => {
    const after = (...asked: string[]) => ({ turns: asked.map((question) => ({ question, answer: "So." })) });
    const counts = after("how many notes mention the jetty in 2023", "and in 2024?");
    expect((await planOf("list them", counts)).period!.since).toBe("2024-01-01");
    const times = after("when did we last discuss the jetty", "how much did it cost?");
    expect(await planOf("And the first?", times)).toMatchObject({ kind: "first", subject: "jetty" });
  });

  test("a greeting, or a sentence that only leads up to the question, is no part of its subject", async () => {
    expect((await planOf("Thanks, and when did we last discuss the jetty?")).subject).toBe("jetty");
    expect((await planOf("It feels like ages. How many notes mention the jetty?")).subject).toBe("jetty");
  });

  test.each([
    "How long does it take to boil an egg?",
    "Why do cats purr when they sleep?",
    "Is it dangerous to wake a sleepwalker?",
    "How do whales keep their calves warm?",
    "What is the history of the Byzantine navy?",
    "List all the moons of Saturn",
    "How many notes are there in a chromatic octave on a bassoon?",
  ])("a pronoun or a cue does not get %p past the gate", async (question) => {
    expect((await brain.ask(question, { turns })).status).toBe("not-found");
  });
});

test.each(["thanks!", "ok, great", "Vielen Dank!", "ありがとう"])(
  "%p is not searched for, and nothing is sent",
  async (said) => {
    using mock = mockProvider();
    await using brain = await library(
      { ...NOTES, "thanks.md": "Thanks, great. Vielen Dank. ありがとう" },
      { env: mock.env.anthropic },
    );
    expect(await brain.ask(said, { turns })).toMatchObject({
      status: "answered",
      sources: [],
      plan: { kind: "small-talk" },
    });
    expect(mock.requests).toEqual([]);
  },
);

test.each([
  ["summer 2024", "2024-06-01", "2024-08-31"],
  ["winter of 2023", "2023-12-01", "2024-02-29"],
  ["was war im Herbst 2016 los", "2016-09-01", "2016-11-30"],
  ["how was spring", "2025-03-01", "2025-05-31"],
  ["before March 2024", "1900-01-01", "2024-02-29"],
  ["until March 2024", "1900-01-01", "2024-03-31"],
  ["after 2023", "2024-01-01", "2025-07-15"],
  ["the day after 3 May 2024", "2024-05-03", "2024-05-03"],
  ["was war vor 3 Tagen", "2025-07-12", "2025-07-12"],
  ["was war vor dem 3. Mai 2024", "1900-01-01", "2024-05-02"],
  ["qué pasó después de marzo de 2024", "2024-04-01", "2025-07-15"],
  ["2024年3月之前", "1900-01-01", "2024-02-29"],
  ["the second half of 2022", "2022-07-01", "2022-12-31"],
  ["in 2022 and 2023", "2022-01-01", "2023-12-31"],
  ["2021 in review", "2021-01-01", "2021-12-31"],
  ["March through May 2022", "2022-03-01", "2022-05-31"],
  ["the last three months of 2020", "2020-09-29", "2020-12-31"],
])("a question about a time means by %p %s to %s", (text, since, until) => {
  expect(findLoosePeriod(text, new Date(2025, 6, 15))).toMatchObject({ since, until });
});

test("a day that does not exist is not taken for its year", () => {
  expect(findLoosePeriod("what happened on 2024-02-30")).toBeNull();
});

test.each([
  ["how long was the ferry delayed last time", "ferry delayed"],
  ["Wie teuer war die Fähre beim letzten Mal?", "Fähre"],
])("the words that ask for a figure are no part of the subject of %p", (question, subject) => {
  expect(subjectWords(readWording(question, ["en", "de"]), "last", null).join(" ")).toBe(subject);
});
