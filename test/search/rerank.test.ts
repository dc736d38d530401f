import { expect, test } from "bun:test";
import { retrieveInContext } from "../../src/answer/follow-up.ts";
import { prepareScope, refine } from "../../src/search/search.ts";
import { library } from "../support/library.ts";

const filler = "The weather was mild and nobody had anything else to report on that day of the week. ".repeat(2);
const NOTES = Object.fromEntries(
  Array.from({ length: 40 }, (_, at) => [
    `${at}.md`,
    `# Orchard ${at}\n\n## Trees\n\n### Care\n\n${["first", "second", "third"].map((each) => `- The ${each} pear tree was pruned. ${filler}`).join("\n")}\n`,
  ]),
);

test("reading stops after a plausible excerpt, and the English model takes at most two of a passage", async () => {
  await using brain = await library(NOTES, { embed: true });
  const { workspace } = brain;
  const question = "When was the pear tree pruned?";
  const first = await retrieveInContext(workspace, question, await prepareScope(workspace, {}), {}, 20);
  const rounds = async (logit: number, englishOnly = true, passages = 40) => {
    const read: string[][] = [];
    const score = async (_: string, texts: string[]) => (read.push(texts) ? texts.map(() => logit) : []);
    const ranked = { ...first, candidates: first.candidates.slice(0, passages) };
    await refine(workspace, ranked, { read: true }, { id: "a-reranker", englishOnly, score });
    expect(read[0]![0]).toMatch(englishOnly ? /^Orchard \d+ Care\nThe / : /^Orchard \d+ > Trees > Care\nThe /);
    expect(new Set(read.flat()).size).toBe(read.flat().length);
    return read.map(({ length }) => length);
  };
  expect([await rounds(3), await rounds(-5), await rounds(-5, false)]).toEqual([[12], [12, 20], [20, 12]]);
  expect(await rounds(-5, true, 5)).toEqual([10]);
  expect(await rounds(-5, false, 5)).toEqual([15]);
});
