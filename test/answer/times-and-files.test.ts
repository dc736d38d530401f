/** Words that only look like a time, files that only look new, and counts of the files themselves. */
import { expect, test } from "bun:test";
import { utimesSync } from "node:fs";
import { join } from "node:path";
import { findLoosePeriod } from "../../src/language/periods.ts";
import { timeline } from "../../src/timeline/timeline.ts";
import { describeBothWays } from "../support/both-ways.ts";
import { library, OTHER_NOTES } from "../support/library.ts";

const NOW = new Date();
const MONTH = NOW.toLocaleString("en", { month: "long" });
const OLD = `${NOW.getFullYear() - 3}-${String(NOW.getMonth() + 1).padStart(2, "0")}`;

const item = (title: string, number: number, text: string): string =>
  `### ${title}\n\n- Link: https://example.org/parish/hall/issues/${number}\n\n${text}\n\n`;

const NOTES = {
  ...OTHER_NOTES,
  [`diary/${OLD}-12.md`]: "Bought a canoe.",
  "offsite.md": `# ${MONTH} offsite\n\nWe agreed to shorten the standups.`,
  "soups/leek.md": "# Leek\n\nSimmer for an hour.",
  "soups/pea.md": "# Pea\n\nBlend with mint.",
  "bank.md": "# Bank\n\nI saved forty pounds on fees.",
  "visa.md": "# Documents for the visa\n\n- Passport\n- Photo\n- Payslip",
  "rain.csv": "town,mm\nHull,4\n",
  "meetings/2019-05-02.md":
    "# Board meeting\n\n" +
    item(
      "Belfry floodlights",
      11,
      "Ann: They dazzle the neighbours.\n\nBo: Dim them.\n\nDecision: agreed to a timer.",
    ) +
    item("Fishing club", 12, "Cy: They want a shed for their tackle.") +
    item("Harvest supper", 13, "Di: Ninety tickets are sold."),
  "meetings/2019-05-16.md": `# Board meeting\n\n${item("Organ repair", 14, "Bo: The bellows leak.")}`,
  "meetings/2019-06-20.md": `# Board meeting\n\n${item("Organ repair", 14, "Ann: We decided to accept the quote of 4,000 pounds from Harrison, and signed it today.")}`,
};

test.each([
  ["recap the Winter Olympics in 2022", "2022-01-01", "in 2022"],
  ["notes on the Fall of Rome in 2022", "2022-01-01", "in 2022"],
  ["recap Summer 2022", "2022-06-01", "summer 2022"],
  ["in 2022, which beans did I sow in spring", "2022-03-01", "in 2022 spring"],
])("%p is from %s, by the words %p", (question, since, words) => {
  expect(findLoosePeriod(question)).toMatchObject({ since, words });
});

describeBothWays(NOTES, (brain) => {
  const answer = async (question: string) => (await brain.ask(question)).answer;

  test("a month is that of the dated notes, however new the files are", async () => {
    const { plan, answer } = await brain.ask(`what happened in ${MONTH}`);
    expect(plan?.period?.since).toBe(`${OLD}-01`);
    expect(answer).toContain("canoe");
  });

  test("a month in the title of an undated note is its name", async () => {
    const { plan, answer } = await brain.ask(`what did we agree at the ${MONTH} offsite`);
    expect(plan?.period).toBeNull();
    expect(answer).toContain("standups");
  });

  test("a time named from today still goes by the files", async () => {
    const written = new Date(`${OLD}-12`);
    utimesSync(join(brain.box.notes, `diary/${OLD}-12.md`), written, written);
    expect(await answer("what happened today")).toMatch(/^9 notes changed/);
  });

  test.each([
    ["how many documents are there", /^13 notes/],
    ["how many files have I stored", /^13 notes/],
    ["how many notes have I saved", /^13 notes/],
    ["how many soups have I saved", /^2 notes in soups\/:/],
    ["how many documents are in the soups folder", /^2 notes in soups\//],
    ["how many CSV files do I have", /^1 note /],
    ["how many documents do I need for the visa", /^(?!13)[\s\S]*Payslip/],
  ])("%p opens with %p", async (question, opening) => {
    expect(await answer(question)).toMatch(opening);
  });

  test("a count shows the heading that matched", async () => {
    expect((await answer("how many meetings mention the organ")).match(/Organ repair/g)).toHaveLength(2);
  });

  test("addresses on one site do not make two matters one", async () => {
    const text = await answer("what was decided about the floodlights");
    expect(text).toContain("timer");
    expect(text).not.toMatch(/issues\/1[234]/);
  });

  test("a line that has a word of the question by chance does not stand for the period", async () => {
    const text = await answer("summarize what the board tackled in May 2019");
    expect(text).toMatch(/Organ|bellows/);
  });

  test("a timeline names the heading that a line was found by", async () => {
    const { entries } = await timeline(brain.workspace, "organ");
    expect(entries.at(-1)!.lines).toMatchObject([{ under: expect.stringContaining("Organ repair") }]);
  });
});

test("a long period is not listed under a line that has only part of the subject", async () => {
  const days = Array.from({ length: 28 }, (_, at) => [
    `diary/2019-05-${String(at + 1).padStart(2, "0")}.md`,
    at === 3 ? "The board met." : at === 9 ? "Bought fishing tackle." : `Walked ${at + 2} miles.`,
  ]);
  await using brain = await library(Object.fromEntries(days));
  const { answer } = await brain.ask("summarize what the board tackled in May 2019");
  expect(answer).toContain("The board met");
  expect(answer).not.toContain("Walked");
});

test("files that were copied with an old diary are not this year's news, but one that was edited since is", async () => {
  await using brain = await library({ "2019-05-02.md": "Bought a canoe.", "soup.md": "Simmer the leeks." });
  expect((await brain.ask("summarize my year")).answer).toContain("canoe");
  const earlier = new Date(Date.now() - 3_600_000);
  utimesSync(join(brain.box.notes, "2019-05-02.md"), earlier, earlier);
  expect((await brain.ask("summarize my year")).answer).toContain("leeks");
});
