import { expect, test } from "bun:test";
import { applyFiling } from "../../src/curate/apply.ts";
import { brief } from "../../src/curate/brief.ts";
import { proposeFiling } from "../../src/curate/propose.ts";
import { dayOf } from "../../src/language/days.ts";
import { vault } from "../graph/vault.ts";
import { HOUSE } from "./house.ts";

const TODAY = dayOf(Date.now());
const [YEAR, MONTH] = TODAY.split("-");

test.each([
  [{}, `${TODAY}.md`],
  [{ "journals/2020_09_14.md": "- a" }, `journals/${TODAY.replaceAll("-", "_")}.md`],
  [{ "Daily/2020/09/2020-09-14.md": "a" }, `Daily/${YEAR}/${MONTH}/${TODAY}.md`],
  [
    { ".obsidian/daily-notes.json": '{"folder":"Days/","format":"YYYY/YYYYMMDD"}' },
    `Days/${YEAR}/${TODAY.replaceAll("-", "")}.md`,
  ],
])("beside %j, tasks go to %s", async (files, path) => {
  await using box = await vault({ ...HOUSE, ...files });
  const first = await proposeFiling(box.workspace, { text: "TODO call the plumber about the boiler" });
  expect(first).toMatchObject({ action: "new", path, added: "- TODO call the plumber about the boiler\n" });
  await applyFiling(box.workspace, first);
  const second = await proposeFiling(box.workspace, { text: "- [ ] buy milk" });
  expect(second).toMatchObject({ action: "append", path, added: "- [ ] buy milk\n" });
  await applyFiling(box.workspace, second);
  expect((await proposeFiling(box.workspace, { text: "- [ ] buy milk" })).action).toBe("repeat");
});

test("a private task stays out of the day's note, and a named note wins over it", async () => {
  await using box = await vault({ ...HOUSE, [`${TODAY}.md`]: "Sunny." });
  expect((await proposeFiling(box.workspace, { text: "- [ ] buy the ring #private" })).path).not.toBe(`${TODAY}.md`);
  expect((await proposeFiling(box.workspace, { text: "- [ ] bleed it" }, { into: "boiler" })).path).toBe(
    "home/boiler.md",
  );
});

test("a one-line tip joins the long note on its subject, as an item where that is a list", async () => {
  const items = Array.from({ length: 30 }, (_, at) => `- git command${at} does thing${at}`).join("\n");
  await using box = await vault({ ...HOUSE, "Git tips.md": `${items}\n` });
  const text = "Use git reflog to recover a lost branch.";
  expect(await proposeFiling(box.workspace, { text })).toMatchObject({ path: "Git tips.md", added: `- ${text}\n` });
});

test("a briefing runs from the oldest note to the newest, whichever matches best", async () => {
  await using box = await vault({
    "2026-03-01.md": "Heron, heron, heron: it shipped.",
    "2024-01-01.md": "Among many other things that were said, heron was proposed.",
    "2025-06-01.md": "Heron was funded.",
  });
  const { text, sources } = await brief(box.workspace, "heron", { raw: true });
  expect(text).toMatch(/proposed.*funded.*shipped/s);
  expect(sources.map(({ date }) => date)).toEqual(["2024-01-01", "2025-06-01", "2026-03-01"]);
});
