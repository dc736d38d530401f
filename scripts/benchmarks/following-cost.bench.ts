/** What a private rule adds to whole commands, with no host. It covers a quarter of the notes. */
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { madeUpProse } from "../../test/support/prose.ts";
import { BINARY, sandbox } from "../../test/support/sandbox.ts";
import { compare, printRow, timeProcess } from "./timing.ts";

const COUNT = 2000;
const ROUNDS = 21;

const prose = madeUpProse(1);
const notes = Object.fromEntries(
  Array.from({ length: COUNT }, (_, at) => [`${at % 4 ? "work" : "diary"}/${at}.md`, `# Note ${at}\n\n${prose(1400)}`]),
);
const search = ["search", ...prose(40).split(" ").slice(0, 4)];
await using open = sandbox(notes);
await using ruled = sandbox(notes, { BRAIN_PRIVATE_PATHS: "diary" });
for (const box of [open, ruled]) await box.run(["add", "notes", "--no-embed"]);

printRow("Work", "No rule", "With the rule");
for (const [name, args, edited] of [
  ["index, nothing changed", ["index"]],
  ["Keyword search", search],
  ["Keyword search after an edit", search, "diary/0.md"],
] satisfies [string, string[], string?][]) {
  const trials = [open, ruled].map((box) => (round: number) => {
    if (edited) appendFileSync(join(box.notes, edited), `\nLine ${round}.\n`);
    return timeProcess([BINARY, ...args], box.env);
  });
  printRow(name, ...(await compare(ROUNDS, ...trials)).map(({ ms }) => `${ms.toFixed(0)} ms`));
}
