import { expect, test } from "bun:test";
import { bearsOut, figuresOf } from "../../src/answer/claims/figures.ts";
import { outlineOf } from "../../src/answer/claims/outline.ts";
import { claimsOf } from "../../src/answer/claims/split.ts";
import { verdictsOn } from "../../src/answer/claims/verdicts.ts";
import type { Citation, Hit } from "../../src/types.ts";
import { library, OTHER_NOTES } from "../support/library.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { seeded } from "../support/random.ts";
import { CLAIM_CASES, expectVerdicts } from "./claim-cases.ts";

test.each(CLAIM_CASES)("without the checker: $name", async (each) => {
  using mock = mockProvider();
  await using brain = await library({ ...OTHER_NOTES, "note.md": each.note }, { env: mock.env.anthropic });
  expect(await expectVerdicts(brain, mock, each, "note.md")).toBe("words");
});

function hit(text: string, more: Partial<Hit> = {}): Hit {
  const place = { startLine: null, endLine: null, page: null, date: null };
  return { id: "", collection: "c", path: "a.md", title: "", heading: "", score: 1, text, ...place, ...more };
}

async function check(answer: string, ...sources: Hit[]): Promise<Citation[]> {
  const outlines = sources.map((source) => outlineOf(source));
  const checking = { sources, outlineAt: (at: number) => outlines[at]!, owner: "Ada Byron", answer };
  return (await Promise.all(claimsOf(answer, sources).claims.map((claim) => verdictsOn(claim, checking)))).flat();
}

test.each(["[a.pdf:p2][a.pdf:p7]", "[a.pdf:p2, a.pdf:p7]", "[a.pdf:p2, p7]", "[a.pdf, pp. 2; page 7]"])(
  "two pages of one file, cited as %s, each lead to their own place",
  async (cited) => {
    const pages = [
      hit("The roof was replaced.", { path: "a.pdf", page: 7 }),
      hit("The cellar is dry.", { path: "a.pdf", page: 2 }),
    ];
    expect(await check(`The cellar is dry and the roof was replaced ${cited}.`, ...pages)).toMatchObject([
      { source: 1, verdict: "supported", quote: "The cellar is dry." },
      { source: 0, verdict: "supported", quote: "The roof was replaced." },
    ]);
  },
);

test.each([
  ["[a.md:10-12]", "supported"],
  ["[a.md:11-18]", "supported"],
  ["[a.md:10, 40]", "supported"],
  ["[a.md#L10-L12]", "supported"],
  ["[a.pdf:2]", "supported"],
  ["[a.md:1-3]", "unknown-source"],
  ["[a.md:8-11]", "unknown-source"],
  ["[a.md:13]", "unknown-source"],
  ["[a.md:12-13]", "unknown-source"],
  ["[a.md:10-41]", "unknown-source"],
  ["[a.md:41-99]", "unknown-source"],
  ["[a.md:10, 70]", "unknown-source"],
  ["[a.md#L70]", "unknown-source"],
  ["[a.md, lines 70-72]", "unknown-source"],
  ["[a.md:p3]", "unknown-source"],
  ["[a.pdf:p3]", "unknown-source"],
  ["[a.pdf:p2-9]", "unknown-source"],
  ["[a.pdf, page 9]", "unknown-source"],
])("with lines 10-12, 14-20 and 40-42, or page 2, shown, %s is %s", async (cited, verdict) => {
  const text = "The cellar is dry.";
  const lines = [
    [10, 12],
    [14, 20],
    [40, 42],
  ].map(([startLine, endLine]) => hit(text, { startLine, endLine }));
  const citations = await check(`The cellar is dry ${cited}.`, ...lines, hit(text, { path: "a.pdf", page: 2 }));
  expect(citations).toMatchObject([{ verdict }]);
});

test.each(["【a.md】", "[a.md](a.md)", "[[a.md]]"])("%s is a citation", async (cited) => {
  const [citation, ...others] = await check(`The cellar is dry ${cited}.`, hit("The cellar is dry."));
  expect([citation!.source, citation!.verdict, others]).toEqual([0, "supported", []]);
  expect(citation!.claim).toBe("The cellar is dry.");
});

test.each([
  ["You should air the cellar weekly [a.md].", 1],
  ["Keep the cellar dry [a.md].", 1],
  ["There is no record of a flood [a.md].", 1],
  ["The report is not clear about the cellar [a.md].", 1],
  ["Ann said we should air it. The cellar is dry [a.md].", 2],
  ["## Recommendation\n\nYou should air the cellar for 20 minutes [a.md].", 1],
  ["## Recommendation\n\nYou should air the cellar [a.md].", 0],
  ["## Cost: $90k [a.md]", 1],
  ["**It cost $90k.**\n\nThe cellar is dry [a.md].", 2],
  ["## The cellar in 2024 [a.md]", 0],
  ["I recommend airing the cellar [a.md].", 0],
  ["The notes do not say who aired the cellar [a.md].", 0],
])("%j has %i claims", async (answer, count) => {
  expect(await check(answer, hit("The cellar is dry."))).toHaveLength(count);
});

test.each([
  ["the owner's name", "Ada bought the tickets", "I bought the tickets.", "supported"],
  ["a suffix that we do not know", "The rate rose by 25bps", "The rate rose by 75 bps.", "unsupported"],
  ["a suffix in capitals", "The phone supports 5G", "The phone supports 4G.", "unsupported"],
  ["a name with a slip", "The parcel was sent by Geiger", "The parcel was sent by Gieger.", "supported"],
  ["a name with another letter", "The parcel was sent by Maria", "The parcel was sent by Mario.", "unsupported"],
  ["a short form", "The home owners club (HOC) meets weekly", "The club of home owners meets weekly.", "supported"],
  ["a count", "There are three stops", "Stops:\n\n- Leeds\n- York\n- Hull", "supported"],
  ["a wrong count", "There are five stops", "Stops:\n\n- Leeds\n- York\n- Hull", "unsupported"],
  [
    "a German date",
    "Die Miete ist am 9. März fällig",
    "Die Miete ist am 2026-03-09 fällig und wird von mir bezahlt.",
    "supported",
  ],
  ["a German figure", "Die Miete ist 950 Euro", "Die Miete ist 900 Euro und wird von mir bezahlt.", "unsupported"],
  ["a German currency", "Die Miete ist 900 $", "Die Miete ist 900 € und wird von mir bezahlt.", "unsupported"],
  ["a German suffix", "Das Budget ist 20M", "Das Budget ist 20k und wird von mir bezahlt.", "unsupported"],
  ["a German scale", "Das Budget ist €3M", "Das Budget ist €3 Millionen und wird von mir bezahlt.", "supported"],
  ["a figure across languages", "Die Wohnung ist für 950 Euro zu haben", "The rent is 900 euros.", "unsupported"],
  ["a scale across languages", "Bütçe için bu yıl 40 bin avro ayrıldı", "The budget is 40,000 euros.", "unchecked"],
])("%s", async (_, claim, text, verdict) => {
  expect(await check(`${claim} [a.md].`, hit(text))).toMatchObject([{ verdict }]);
});

test("a source that starts in the middle of a section stands under that section's heading", async () => {
  const source = hit("- Hartley Award\n\n## Won\n\n- Orme Grant", { heading: "Applications > Rejected" });
  const citations = await check("You won the Hartley Award [a.md]. You won the Orme Grant [a.md].", source);
  expect(citations.map(({ verdict }) => verdict)).toEqual(["unsupported", "supported"]);
});

test("any text is read, is quoted as written, and has the figures that it has", () => {
  const random = seeded(18);
  const pieces = [
    ..."\n\n\n   -|:>#*.,?$",
    "\r\n",
    "\t",
    "```",
    "---",
    "Ann",
    "May",
    "not",
    "by",
    "12",
    "3.5",
    "2026",
    "km",
  ];
  for (let round = 0; round < 400; round++) {
    const text = Array.from({ length: random.int(60) }, () => random.pick(pieces) + random.pick(["", " "])).join("");
    for (const { quote } of outlineOf(hit(text, { date: "2026-03-09" })).statements) expect(text).toContain(quote);
    for (const figure of figuresOf(text)) expect([text, bearsOut(figure, figure)]).toEqual([text, true]);
  }
});

test.each<[string, (note: string) => string]>([
  ["CRLF and a byte order mark", (note) => `\ufeff${note.replaceAll("\n", "\r\n")}`],
  ["no-break spaces after figures", (note) => note.replace(/(?<=\d) (?=\w)/g, "\u00a0")],
  ["stars for bullets, and spaces at the ends of lines", (note) => note.replace(/^- /gm, "*   ").replace(/$/gm, "  ")],
])("a note saved with %s gives the same verdicts", async (_, saved) => {
  for (const { note, true: right, false: wrong } of CLAIM_CASES) {
    const answer = [...right, ...Object.keys(wrong)].map((claim) => `${claim} [a.md].`).join(" ");
    const verdicts = async (text: string) =>
      (await check(answer, hit(text))).map(({ claim, verdict }) => [claim, verdict]);
    expect(await verdicts(saved(note))).toEqual(await verdicts(note));
  }
});

test("a transcript with no full stop is compared in pieces", async () => {
  const talk = "and then we spoke of 12 other things ".repeat(1500);
  const [citation] = await check("The ferry costs 45 euros [a.md].", hit(`${talk} the ferry costs 54 euros ${talk}`));
  expect(citation).toMatchObject({ verdict: "unsupported", reason: expect.stringContaining("“54 euros”") });
  expect(citation!.quote!.length).toBeLessThan(2100);
});
