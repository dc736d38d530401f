import { expect, test } from "bun:test";
import { citationStyle } from "../../src/cli/answer/citations.ts";
import { doubts } from "../../src/cli/answer/footer.ts";
import { renderMarkdown } from "../../src/cli/markdown/stream.ts";
import { style } from "../../src/cli/text.ts";
import type { AskResult, Citation, Source } from "../../src/types.ts";

const sources = [2, 7].map((page) => ({ collection: "c", path: "a.pdf", page }) as Source);
const shown = (check: AskResult["check"], ...citations: Partial<Citation>[]) =>
  Bun.stripANSI(
    doubts(
      {
        check,
        sources,
        citations: citations.map((each) => ({ claim: "It is dry.", source: 0, ...each })),
      } as AskResult,
      100,
    ).join("\n"),
  );

test("a claim that passes gets no mark, and one with no verdict is not passed over in silence", () => {
  expect(shown("checker", { verdict: "supported", quote: "It is dry." })).toBe("");
  expect(shown("words", { verdict: "unchecked", reason: "the cited text is in another language" })).toBe(
    "No verdict on 1 claim: the cited text is in another language.",
  );
});

test.each([
  ["- **2024-03-01**: Maybe slate.", 1],
  ["Not sure. The closest passages:", 0],
])("thin evidence for the quoted answer %p is told once", (answer, lines) => {
  expect(doubts({ answer, evidence: "thin", quotes: [], citations: [], sources } as never, 100)).toHaveLength(lines);
});

test("a doubt has the source's words once, and says which check raised it", () => {
  const reason = "the cited text seems to disagree: “It is damp.”";
  expect(shown("checker", { verdict: "unsupported", reason, quote: "It is damp." })).toBe(
    `⚠ “It is dry.”\n  ${reason}\n  in c/a.pdf\nDoubted by comparing words and by the checker model.`,
  );
});

test.each([
  ["Dry【a.pdf:p7】.", "Dry【a.pdf@7:p7】."],
  ["Dry [a.pdf](a.pdf).", "Dry [a.pdf@2]."],
  ["Dry [a.pdf:p7, p2].", "Dry [a.pdf@7:p7, a.pdf@2:p2]."],
])("each citation of %s links to its own place", (answer, expected) => {
  const citation = citationStyle(sources, (text, { page }) => `${text}@${page}`);
  expect(Bun.stripANSI(renderMarkdown(answer, { colours: style, citation, width: () => 100 }).join("\n"))).toBe(
    expected,
  );
});
