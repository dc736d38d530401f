/** How long the history's commands take on many entries, whole process: `history.bench.ts [ENTRIES]`. */

import { openArchive } from "../../src/history/archive.ts";
import { localTime } from "../../src/language/days.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { sandbox } from "../../test/support/sandbox.ts";
import { inTerminal } from "../../test/support/terminal.ts";

const entries = Number(process.argv[2] ?? 10_000);
const RUNS = 5;

async function report(name: string, run: () => Promise<unknown>): Promise<void> {
  const times: number[] = [];
  for (let round = 0; round < RUNS; round++) {
    const began = performance.now();
    await run();
    times.push(performance.now() - began);
  }
  console.log(`${name}: ${times.sort((a, b) => a - b)[Math.floor(RUNS / 2)]!.toFixed(0)} ms`);
}

await using box = sandbox();
const { history } = openArchive(loadConfig({ env: box.env }));
for (let index = 0; index < entries; index++) {
  await history.save({
    ...{ question: `What happened in meeting ${index}?`, date: localTime(new Date(Date.now() - index * 3_600_000)) },
    ...{ command: "ask", mode: "recall", model: "a-model", collections: [], elapsed: "3s" },
    answer: "The team talked it over — and decided to wait [notes/meeting.md].\n".repeat(30),
    sources: [{ path: "notes/meeting.md", score: 0.9 }],
  });
}
console.log(`${entries} entries of 2 kB, median of ${RUNS} runs`);
await report("history", () => box.run(["history"]));
await report("history search", () => box.run(["history", "search", "zebra"]));
await report("history browse, to its first screen", async () => {
  await using screen = inTerminal(box, ["history", "browse"]);
  await screen.waitFor("meeting 0?");
});
