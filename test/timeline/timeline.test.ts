import { describe, expect, test } from "bun:test";
import { openBrain } from "../../src/index.ts";
import { type Timeline, timeline } from "../../src/timeline/timeline.ts";
import { library, OTHER_NOTES } from "../support/library.ts";
import { seeded } from "../support/random.ts";
import { sandbox } from "../support/sandbox.ts";
import { eachStore } from "../support/stores.ts";

const AGENDA = "- Review the pelican budget\n";
const NOTES = {
  ...OTHER_NOTES,
  "a/2024-03-15.md": `${AGENDA}- The pelican was dropped\n- Lunch is on Friday\n`,
  "b/2024-03-01.md": `${AGENDA}- Ann:\n  - I think that the **pelican** is too big for us\n`,
  "c/2024-03-08.md": AGENDA,
  "log.md":
    "# Log\n\n## 2024-04-02\n\nSold the pelican.\n\n## 2024-02-10\n\nBought a pelican.\n\n## 2024-02-11\n\nIt rained.\n",
  "idea.md": "A pelican, one day.",
};

const rows = ({ entries }: Timeline) =>
  entries.flatMap(({ date, path, lines }) => lines.map(({ line, text }) => `${date} ${path}:${line} ${text}`));

describe.each(eachStore())("on $name", ({ env }) => {
  test("a subject's lines come oldest first, with their speakers, and a carried-over item once", async () => {
    await using notes = await library(NOTES, { env: await env() });
    const found = await timeline(notes.workspace, "pelican");
    expect(rows(found)).toEqual([
      "2024-02-10 log.md:9 Bought a pelican.",
      "2024-03-01 b/2024-03-01.md:1 Review the pelican budget",
      "2024-03-01 b/2024-03-01.md:3 I think that the pelican is too big for us",
      "2024-03-15 a/2024-03-15.md:2 The pelican was dropped",
      "2024-04-02 log.md:5 Sold the pelican.",
    ]);
    expect(found.entries[1]!.lines).toMatchObject([{ again: ["2024-03-08", "2024-03-15"] }, { speaker: "Ann" }]);
    expect(found.undated).toBe(1);
    expect(await timeline(notes.workspace, "xylophone")).toMatchObject({ entries: [], unknown: ["xylophone"] });
  });

  test("a bare year is a period, unless it has nothing on the subject", async () => {
    const more = { "2025-01-05.md": "Painted the pelican.", "2025-02-01.md": "Installed Windows 2000." };
    await using notes = await library({ ...NOTES, ...more }, { env: await env() });
    const dates = async (text: string) => (await timeline(notes.workspace, text)).entries.map(({ date }) => date);
    expect(await dates("pelican 2025")).toEqual(["2025-01-05"]);
    expect(await dates("2024 pelican")).toEqual(["2024-02-10", "2024-03-01", "2024-03-15", "2024-04-02"]);
    expect(await dates("2025")).toEqual(["2025-01-05", "2025-02-01"]);
    expect(await dates("Windows 2000")).toEqual(["2025-02-01"]);
  });

  test("dates choose the entries of a log, with a subject or with none", async () => {
    await using notes = await library(NOTES, { env: await env() });
    const { workspace } = notes;
    const february = ["2024-02-10 log.md:9 Bought a pelican.", "2024-02-11 log.md:13 It rained."];
    expect(rows(await timeline(workspace, "pelican", { since: "2024-04" }))).toEqual([
      "2024-04-02 log.md:5 Sold the pelican.",
    ]);
    expect(rows(await timeline(workspace, "pelican", { until: "2024-02" }))).toEqual(february.slice(0, 1));
    expect(rows(await timeline(workspace, "", { since: "2024-02", until: "2024-02" }))).toEqual(february);
    expect(rows(await timeline(workspace, "February 2024"))).toEqual(february);
  });

  test("pages and lines are limited, and what is left out is told", async () => {
    await using notes = await library(NOTES, { env: await env() });
    expect(await timeline(notes.workspace, "pelican", { limit: 1, offset: 1, lines: 1 })).toMatchObject({
      entries: [{ date: "2024-03-01", lines: [{}], moreLines: 1 }],
      more: true,
    });
    expect(await timeline(notes.workspace, "pelican", { limit: 1, offset: 3 })).not.toHaveProperty("more");
    for (const options of [{ limit: 0 }, { offset: -1 }, { lines: 0.5 }])
      expect(await timeline(notes.workspace, "pelican", options).catch(({ code }) => code)).toBe("usage");
  });

  test("a changed file is shown as it is now", async () => {
    await using notes = await library(NOTES, { env: await env() });
    notes.box.write({ "a/2024-03-15.md": "# Later\n\n- The pelican was kept after all\n" });
    expect(rows(await timeline(notes.workspace, "pelican", { paths: ["a"] }))).toEqual([
      "2024-03-15 a/2024-03-15.md:3 The pelican was kept after all",
    ]);
  });

  test.each([1, 2, 3])("no dated line of a subject is lost, and pages add up to the whole (seed %i)", async (seed) => {
    const { int, pick } = seeded(seed + Number(process.env.BRAIN_TEST_SEED ?? 0));
    const words = ["roof", "invoice", "garden", "ticket", "ladder", "winter"];
    const files: Record<string, string> = {};
    const written: { date: string; text: string }[] = [];
    for (let day = 10; day < 29; day++) {
      const date = `2024-0${1 + int(9)}-${day}`;
      const items = new Set(
        Array.from({ length: 1 + int(6) }, () => `${pick(["pelican", "heron"])} ${pick(words)} ${pick(words)}`),
      );
      const list = [...items].map((text) => `- ${text}\n`).join("");
      if (int(3) === 0) files["log.md"] = `${files["log.md"] ?? "# Log\n"}\n## ${date}\n\n${list}`;
      else files[`${int(3)}/${date}.md`] = list;
      written.push(...[...items].flatMap((text) => (text.includes("pelican") ? { date, text } : [])));
    }
    await using notes = await library(files, { env: await env() });
    const whole = await timeline(notes.workspace, "pelican", { lines: 99 });
    const told = whole.entries.flatMap(({ date, lines }) =>
      lines.flatMap(({ text, again = [] }) => [date, ...again].map((day) => `${day} ${text}`)),
    );
    expect(told.sort()).toEqual(written.map(({ date, text }) => `${date} ${text}`).sort());
    const dates = whole.entries.map(({ date }) => date);
    expect(dates).toEqual(dates.toSorted());

    const sizes = ({ entries }: Timeline) => entries.map(({ lines, moreLines = 0 }) => lines.length + moreLines);
    expect(sizes(await timeline(notes.workspace, "pelican", { lines: 1 }))).toEqual(sizes(whole));

    const [limit, paged] = [1 + int(4), [] as string[]];
    for (let offset = 0, more = true; more; offset += limit) {
      const page = await timeline(notes.workspace, "pelican", { lines: 99, limit, offset });
      paged.push(...rows(page));
      more = page.more === true;
    }
    expect(paged).toEqual(rows(whole));
  });
});

test("the library has it, with private notes unless they are declined", async () => {
  await using box = sandbox({ "2024-03-01.md": "A pelican.", "2024-03-02.md": "#private\n\nMy pelican." });
  await using brain = await openBrain({ env: box.env });
  await brain.add(box.notes, { embed: false });
  expect((await brain.timeline()).entries).toHaveLength(2);
  expect(rows(await brain.timeline("pelican", { includePrivate: false }))).toEqual([
    "2024-03-01 2024-03-01.md:1 A pelican.",
  ]);
  expect(await brain.timeline("pelican", { signal: AbortSignal.abort() }).catch(({ code }) => code)).toBe("cancelled");
});

test("a compound with a stop word is not taken for its other word", async () => {
  await using notes = await library({
    "2024-03-01.md": "The on-call rota is full.",
    "2024-03-02.md": "A call about the rota.",
  });
  expect((await timeline(notes.workspace, "on-call rota")).entries).toMatchObject([{ date: "2024-03-01" }]);
});
