import { expect, test } from "bun:test";
import { DRINKS, folderChanges } from "../support/changes.ts";
import { eventually } from "../support/models.ts";
import { seeded } from "../support/random.ts";
import { BINARY, sandbox } from "../support/sandbox.ts";
import { damage, must } from "./support.ts";

const SEARCH = ["search", ...DRINKS, "-n", "1000"];

test.each([
  ["with no host", 1, false],
  ["with a host watching", 2, true],
])("after random changes the binary's search is that of a fresh index, %s", async (_, seed, hosted) => {
  // A slow machine must not leave a change pending.
  await using box = sandbox({ "a.md": "tea" }, { BRAIN_FRESH_BUDGET_MS: "20000" });
  await must(box, "add", "notes", "--no-embed");
  await using _host = hosted ? Bun.spawn([BINARY, "host"], { env: box.env }) : null;
  if (hosted) await eventually(async () => (await box.json(["host", "status"])).running);
  const random = seeded(seed);
  const steps = [...folderChanges(box.notes, random), () => must(box, ...SEARCH), () => must(box, "index")];
  let hits = 0;
  for (let round = 0; round < 25; round++) {
    for (let step = random.int(6); step >= 0; step--) await random.pick(steps)();
    const kept = await box.json(SEARCH);
    await using fresh = sandbox();
    await must(fresh, "add", box.notes, "--no-embed");
    expect({ round, ...kept }).toEqual({ round, ...(await fresh.json(SEARCH)) });
    hits += kept.hits.length;
  }
  expect(hits).toBeGreaterThan(25);
  await must(box, "host", "stop");
  expect(await damage(box)).toEqual([]);
});
