import { describe, expect, test } from "bun:test";
import { utimesSync } from "node:fs";
import { join } from "node:path";
import { MINILM } from "../support/models.ts";
import { FAKETIME as LIBRARY } from "../support/programs.ts";
import { sandbox } from "../support/sandbox.ts";
import { must } from "./support.ts";

/** Only the time of day moves, as when a clock is set, and only for the command and its host. */
const clock = (FAKETIME: string) => ({
  LD_PRELOAD: LIBRARY!,
  FAKETIME,
  FAKETIME_DONT_FAKE_MONOTONIC: "1",
  NO_FAKE_STAT: "1",
});

describe.skipIf(!LIBRARY)("a clock that jumps", () => {
  test("hides no edit, and loses no saved answer", async () => {
    await using box = sandbox({ "a.md": "The kettle is in room 0." }, { BRAIN_PROVIDER: "extractive" });
    await must(box, "add", "notes", "--no-embed");
    for (const [room, offset] of ["+10y", "-10y", "+0"].entries()) {
      box.write({ "a.md": `The kettle is in room ${room + 1}.` });
      const { answer } = await box.json(["ask", "where is the kettle?"], { env: clock(offset) });
      expect(answer).toContain(`room ${room + 1}`);
    }
    const { entries } = await box.json(["history"]);
    expect(new Set(entries.map(({ date }) => date.slice(0, 4))).size).toBe(3);
  });

  test("an hour ahead every millisecond ends no wait for the host early", async () => {
    await using box = sandbox({ "car.md": "The automobile needs new tyres." });
    await must(box, "models", "pull", MINILM);
    await must(box, "host", "stop");
    const env = clock("+0 x3600000");
    expect(await box.json(["add", "notes"], { env })).toMatchObject({ embedding: "done", embedded: 1 });
    expect(await box.json(["host", "stop"], { env })).toEqual({ stopped: true });
  });
});

test("notes dated far ahead or back are found, and so are their edits", async () => {
  await using box = sandbox({ "a.md": "tea 0" });
  await must(box, "add", "notes", "--no-embed");
  for (const [round, year] of [2200, 1971, 1971].entries()) {
    box.write({ "a.md": `tea ${round + 1}` });
    utimesSync(join(box.notes, "a.md"), new Date(year, 1), new Date(year, 1));
    expect((await box.json(["search", "tea"])).hits).toMatchObject([{ text: `tea ${round + 1}` }]);
  }
});
