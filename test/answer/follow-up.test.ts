/** A conversation lets through what is asked of its subject, and nothing that has a subject of its own. */
import { expect, test } from "bun:test";
import { describeBothWays } from "../support/both-ways.ts";
import { library, OTHER_NOTES } from "../support/library.ts";
import { mockProvider } from "../support/provider-mocks.ts";

const NOTES = {
  ...OTHER_NOTES,
  "2024-03-01.md": "The ferry timetable changes in spring, and a ticket costs 12 euros.",
  "2024-03-08.md": "We decided to build the jetty in oak. It is heavy, and needs oiling every year.",
  "novels.md": "# Novels\n\n- Emma\n- Kim\n- Nostromo",
};
const EARLIER = [
  "What does the ferry ticket cost?",
  "what did we decide about the jetty",
  "list all the novels",
  "how many notes mention the jetty",
  "sum up March 2024",
];

describeBothWays(NOTES, (brain, embed) => {
  const after = async (question: string, next: string, asked = brain) =>
    asked.ask(next, { turns: [{ question, answer: (await asked.ask(question)).answer }] });

  test.each([
    "How long does it take to boil an egg?",
    "Why do cats purr when they sleep?",
    "What about penguins?",
    "And saxophones?",
  ])("%p is not found after a question of any kind", async (next) => {
    for (const question of EARLIER)
      expect([question, (await after(question, next)).status]).toEqual([question, "not-found"]);
  });

  test.each(["what are the downsides?", "any caveats?", "What about the drawbacks?", "and the oiling?"])(
    "%p is asked of the last subject",
    async (next) => {
      const { status, sources } = await after("is the jetty built in oak", next);
      expect([status, sources[0]?.path]).toEqual(["answered", "2024-03-08.md"]);
    },
  );

  // Keywords cannot tell which of the two sections is the best.
  test.if(embed)("a new question gets its best passage, though the last answer showed it", async () => {
    const recipe =
      "# Scones\n\nKnead the dough, and bake it for twelve minutes.\n\n## Ingredients\n\n- 200 g flour\n- 90 ml buttermilk";
    await using cook = await library({ ...NOTES, "scones.md": recipe }, { embed });
    const turns = [
      { question: "scone ingredients", answer: "- 200 g flour\n- 90 ml buttermilk [notes/scones.md:7-8]" },
    ];
    expect((await cook.ask("how much buttermilk goes in the dough", { turns })).quotes![0]!.text).toContain("90 ml");
  });

  test("without a conversation it has no subject", async () => {
    expect((await brain.ask("what are the downsides?")).status).toBe("not-found");
  });

  test("beside recipes the egg is a near miss, which an earlier question makes no surer", async () => {
    const recipe = "# Egg salad\n\nBoil the potatoes. Chop an egg, and stir it in with the cress.";
    await using cook = await library({ ...NOTES, "salad.md": recipe }, { embed });
    const question = "How long does it take to boil an egg?";
    const [alone, next] = [await cook.ask(question), await after(EARLIER[0]!, question, cook)];
    expect([next.plan!.inherited, next.evidence, next.sources[0]?.path]).toEqual([null, alone.evidence, "salad.md"]);
  });
});

test("a word that only a private note has does not let a follow-up through to a remote model", async () => {
  using mock = mockProvider();
  const secret = { "trip.md": "---\nprivate: true\n---\nWe saw penguins." };
  await using brain = await library({ ...NOTES, ...secret }, { env: mock.env.anthropic });
  const turns = [{ question: EARLIER[0]!, answer: "12 euros [notes/2024-03-01.md]" }];
  expect([(await brain.ask("What about penguins?", { turns })).status, mock.requests]).toEqual(["not-found", []]);
});
