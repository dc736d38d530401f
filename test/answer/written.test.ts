/** Answers in the shapes that models give them. A false alarm on a good one is as bad as a miss. */
import { expect, test } from "bun:test";
import { library, OTHER_NOTES } from "../support/library.ts";
import { mockProvider } from "../support/provider-mocks.ts";

const KICKOFF = `# Apollo kickoff

Maria approved a budget of 40,000 euros. Billing moves to Postgres in three stages, starting on 12 January 2027.

## Tasks

- [ ] Jonas: write the migration plan
- [ ] Priya: get quotes from hosting vendors

| Vendor | Price per month |
|---|---|
| Hetzner | 120 EUR |
| Fly | 310 USD |
`;
const BUDGET = "Maria approved a budget of 40,000 euros";
const BILLING = "Billing moves to Postgres in three stages";

// One letter for each verdict: + supported, ! unsupported, 0 uncited, ? unchecked.
const ANSWERS: [string, string][] = [
  [`According to the kickoff [a.md]:\n\n- ${BUDGET}.\n- ${BILLING}.\n\nThe team moved to Lisbon.`, "++0"],
  [`It was decided:\n- ${BUDGET}\n- ${BILLING}\n\n[a.md]`, "++"],
  [`${BUDGET}.\n\nSource: [a.md]`, "+"],
  [`According to [a.md], ${BUDGET}. ${BILLING}.`, "++"],
  [`${BUDGET} [a.md]. The team moved to Lisbon.`, "+0"],
  [`## Kickoff [a.md]\n${BUDGET}.\n## Other\nThe team moved to Lisbon.`, "+0"],
  [`1. **Money Matters** [a.md]\n   - ${BUDGET}\n2. The team moved to Lisbon`, "+0"],
  [`- **Key Outcome.** ${BUDGET} [a.md].\n- **Database Change** — ${BILLING} [a.md#Tasks].`, "++"],
  [`Key findings of the meeting\n\n${BUDGET}【a.md】.`, "+"],
  ["| Vendor | Price |\n|---|---|\n| Hetzner | 120 EUR |\n| Fly | 999 USD |\n\n[a.md]", "+!"],
  ["There are two tasks: Jonas writes the migration plan and Priya gets quotes [a.md].", "+"],
  ["Billing moves to Postgres in two stages [a.md].", "!"],
  ["Jonas has not yet written the migration plan [a.md].", "+"],
  ["No budget is given for hosting [a.md]. It is not known who pays [a.md].", ""],
  [
    `${BUDGET} [a.md].\n\nThis suggests that they are serious.\n\n**Recommendation:** Hetzner is the better choice.`,
    "+",
  ],
  ["## Empfehlung\nHetzner ist die bessere Wahl.\n## Autre\nVous devriez demander un devis.", ""],
  ["## Transactions\nThe team moved to Lisbon.", "0"],
  ["Le budget qui a été voté est de 40 000 euros pour les travaux [a.md].", "?"],
  ["Le budget qui a été voté est de 50 000 euros pour les travaux [a.md].", "!"],
  ["预算为4万欧元[a.md]。", "?"],
  ["Overall, the budget is 90,000 euros [a.md].", "!"],
  ["Start date is 15 June 2029 [a.md].", "!"],
  ["**The budget is 90,000 euros [a.md]**", "!"],
  ["Bob approved the budget [a.md].", "!"],
];
const LETTERS = { supported: "+", unsupported: "!", uncited: "0", unchecked: "?", "unknown-source": "x" };

test("each statement of fact, and nothing else, gets its verdict", async () => {
  using mock = mockProvider();
  await using brain = await library({ ...OTHER_NOTES, "a.md": KICKOFF }, { env: mock.env.anthropic });
  const got: [string, string][] = [];
  for (const [answer] of ANSWERS) {
    mock.reply(answer);
    const { citations } = await brain.ask("Summarise my notes");
    got.push([answer, citations.map(({ verdict }) => LETTERS[verdict]).join("")]);
  }
  expect(got).toEqual(ANSWERS);
});
