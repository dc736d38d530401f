import { expect } from "bun:test";
import type { library } from "../support/library.ts";
import type { mockProvider } from "../support/provider-mocks.ts";

/** Notes, each with claims that it bears out and claims that it does not. A false one has words of its reason. */
export type ClaimCase = { name: string; note: string; true: string[]; false: Record<string, string> };

export const CLAIM_CASES: ClaimCase[] = [
  {
    name: "reported advice",
    note: "# Minutes\n\nAnn: we should ship it in 2027.\n\nBob: the installer still needs signing.",
    true: ["Ann said we should ship it in 2027", "You should ship it in 2027, according to Ann"],
    false: { "Ann said we should ship it in 2031": "“2027” here, not “2031”" },
  },
  {
    name: "versions",
    note: "# Releases\n\nThe team released v26.1.0 with the new parser. The old line ends at 24.3.2.",
    true: [
      "The team released v26.1.0 with the new parser",
      "The new parser was released in 26.1.0",
      "Version 26.1 has the new parser",
    ],
    false: {
      "The team released v26.2.0 with the new parser": "“v26.1.0” here, not “v26.2.0”",
      "The team released 24.3.2 with the new parser": "“v26.1.0” here, not “24.3.2”",
    },
  },
  {
    name: "the parts of a date",
    note: "---\ndate: 2026-03-09\n---\n# Prices\n\nPrices rise by 2% on 6 April. Customers were told yesterday.",
    true: [
      "Prices rise by 2% on April 6th",
      "On 9 March 2026 you noted that prices rise by two percent",
      "Customers were told on March 8",
    ],
    false: {
      "Prices rise by 3% on 6 April": "“2%” here, not “3%”",
      "Prices rise by 2% on 9 April": "“6 April” here, not “9 April”",
    },
  },
  {
    name: "figures with their things and units",
    note: "# Tokens\n\nAccess tokens last 15 minutes, refresh tokens 30 days. Keys are rotated every 24 months.",
    true: [
      "Access tokens last fifteen minutes",
      "Refresh tokens last 30 days, while access tokens last 15 minutes",
      "Keys are rotated every two years",
    ],
    false: {
      "Access tokens last 30 minutes": "“15 minutes” here, not “30 minutes”",
      "Access tokens last 15 hours": "“15 minutes” here, not “15 hours”",
      "Access tokens last 30 days": "“15 minutes” here, not “30 days”",
    },
  },
  {
    name: "other words for the same thing",
    note: "# Meetup\n\nPriya: we should not drop it.\n\nThe next meetup is in SF. A couple of hundred people came last time.",
    true: ["Priya opposed dropping it", "The next meetup is in San Francisco", "About 200 people came last time"],
    false: { "About 500 people came last time": "not “500”", "The next meetup is in Lisbon": "the cited text" },
  },
  {
    name: "an item under its lead-in",
    note: "# Applications\n\nRejected from:\n\n- Hartley Award\n- Lund Fellowship\n\nStill waiting:\n\n- Orme Grant",
    true: ["You were rejected from the Hartley Award", "You are still waiting on the Orme Grant"],
    false: { "You won the Hartley Award": "Rejected from: Hartley Award" },
  },
  {
    name: "an item beside its neighbour",
    note: "# Books\n\n## 2022\n\n- Dune by Frank Herbert\n- Emma by Jane Austen\n\n## 2023\n\n- Beloved by Toni Morrison",
    true: ["Dune is by Frank Herbert", "In 2022 you listed two books, Dune and Emma", "Beloved is listed for 2023"],
    false: { "Dune is by Jane Austen": " here, not ", "Beloved is listed for 2022": " here, not " },
  },
  {
    name: "speakers",
    note: "# Call\n\n- Ann: the database should move to Postgres.\n- Bob: the launch must wait for the audit.",
    true: [
      "Ann wanted the database moved to Postgres",
      "Ann wanted to move the database, while Bob said the launch must wait for the audit",
    ],
    false: {
      "Bob wanted the database moved to Postgres": "“Ann” here, not “Bob”",
      "Bob wanted to move the database, while Ann said the launch must wait for the audit": " here, not ",
    },
  },
  {
    name: "rows and columns",
    note: "# Plans\n\n| Plan | Seats | Price |\n| --- | --- | --- |\n| Starter | 5 | 40 |\n| Studio | 25 | 90 |",
    true: ["The Studio plan has 25 seats", "The price of the Starter plan is $40"],
    false: { "The Studio plan has 5 seats": " here, not ", "The Starter plan has 40 seats": "“5” here, not “40”" },
  },
];

/** Has the provider make each of the claims of the note at `path`. Returns which check ran. */
export async function expectVerdicts(
  brain: Awaited<ReturnType<typeof library>>,
  mock: ReturnType<typeof mockProvider>,
  { note, true: right, false: wrong }: ClaimCase,
  path: string,
) {
  mock.reply([...right, ...Object.keys(wrong)].map((claim) => `${claim} [${path}].`).join(" "));
  const { citations, check } = await brain.ask(/# (.*)/.exec(note)![1]!, { anyway: true });
  expect(citations.map(({ claim, verdict, reason }) => [claim, verdict, reason])).toEqual([
    ...right.map((claim) => [`${claim}.`, "supported", undefined]),
    ...Object.entries(wrong).map(([claim, words]) => [`${claim}.`, "unsupported", expect.stringContaining(words)]),
  ]);
  return check;
}
