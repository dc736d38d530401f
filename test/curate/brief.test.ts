import { expect, test } from "bun:test";
import { brief } from "../../src/curate/brief.ts";
import { estimateTokens } from "../../src/language/tokens.ts";
import { vault } from "../graph/vault.ts";
import { seenWith } from "../support/audience.ts";
import { mockProvider } from "../support/provider-mocks.ts";

const REPEATED = "The heron budget was fixed at 40,000 euros by the board.";
const section = (name) =>
  `## ${name}\n\n${Array.from({ length: 12 }, (_, at) => `Heron ${name} step ${at} is planned with care.`).join(" ")}\n\n`;
const NOTES = {
  "plan.md": `---\ndate: 2026-03-09\n---\n# Heron plan\n\n${REPEATED}\n\n${["design", "build", "launch"].map(section).join("")}`,
  "mail.md": `Heron has a new sponsor, who writes from Lisbon about many other matters as well.\n\n${REPEATED}\n`,
  "diary.md": "I doubt heron. #private",
};

test("a raw briefing stitches, groups and dates its sources, without repeats, private notes or a model", async () => {
  using mock = mockProvider("Unused.");
  await using box = await vault(NOTES, mock.env.local);
  const { text, sources } = await brief(box.workspace, "heron", { raw: true });
  expect(sources.map(({ path }) => path).sort()).toEqual(["mail.md", "plan.md"]);
  expect(text).toContain("## Heron plan (2026-03-09)\n\n[notes/plan.md:1-18]\n> ");
  expect(text).toMatch(/## mail \(last changed \d{4}-/);
  expect(text.split(REPEATED)).toHaveLength(2);
  expect((await brief(seenWith(box.workspace, true), "heron", { raw: true })).text).toContain("I doubt");
  expect((await brief(box.workspace, "taming zebras")).status).toBe("not-found");
  expect(mock.requests).toHaveLength(0);
});

test.each([200, 250, 400, 700])("a briefing stays within %i tokens, however much the model writes", async (budget) => {
  using mock = mockProvider(`${REPEATED.slice(0, -1)} [notes/mail.md]. `.repeat(60));
  await using box = await vault({ ...NOTES, "long.md": `# Heron\n\n${"heron 预算".repeat(400)}` }, mock.env.anthropic);
  for (const raw of [true, false]) {
    const { text, sources } = await brief(box.workspace, "heron", { budget, raw });
    expect(estimateTokens(text)).toBeLessThanOrEqual(budget);
    expect(sources.length).toBeGreaterThan(0);
  }
});

test("a summary's unsupported claim is named in the briefing, and one that breaks off is left out", async () => {
  using mock = mockProvider("The heron budget was fixed at 90,000 euros [notes/mail.md].");
  await using box = await vault(NOTES, mock.env.anthropic);
  expect((await brief(box.workspace, "heron")).text).toMatch(
    /## Summary\n\n.*\n\nThe notes were not found to bear out:\n- .*90,000/,
  );
  expect(mock.requests[0].text).not.toContain("I doubt");
  mock.reply("");
  const broken = await brief(box.workspace, "heron");
  expect(broken.status).toBe("incomplete");
  expect(broken.text).not.toContain("## Summary");
});
