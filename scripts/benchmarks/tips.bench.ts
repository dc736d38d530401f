/**
 * Where `ingest` files one-line texts, with no model. A sentence is taken out of each undated note of a vault and filed
 * again; sentences of another vault, which belong in no note, are filed too, and so are the near misses of the fixtures.
 */
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { proposeFiling } from "../../src/curate/propose.ts";
import { updateIndex } from "../../src/indexing/update.ts";
import { sentencesOf } from "../../src/language/sentences.ts";
import { fileRemarks } from "../../test/curate/remarks.ts";
import { HELD_OUT, LATE, TUNED } from "../../test/fixtures/near-misses.ts";
import { vault } from "../../test/graph/vault.ts";
import { seeded } from "../../test/support/random.ts";
import { hasShared, SHARED } from "../../test/support/sandbox.ts";
import { printRow } from "./timing.ts";

const MOST = 60;

function sample(folder: string): { path: string; sentence: string }[] {
  const random = seeded(1);
  const paths = [...new Bun.Glob("**/*.md").scanSync(folder)].sort();
  const all = paths.flatMap((path) => {
    const sentences = sentencesOf(readFileSync(join(folder, path), "utf8"))
      .map(({ text }) => text.replace(/^[-*] /, ""))
      .filter((text) => /^[A-Z][^\n[\]|]{50,200}$/.test(text));
    return sentences.length >= 3 ? { path, sentence: random.pick(sentences), order: random.next() } : [];
  });
  return all.sort((a, b) => a.order - b.order).slice(0, MOST);
}

printRow("Remarks", "Near misses", "Added to a note", "That belong in a note", "Added to it", "To another note");
printRow(...Array(6).fill("---"));
for (const [name, remarks] of Object.entries({ tuned: TUNED, "held out": HELD_OUT, late: LATE })) {
  const { guessed, right, wrong } = await fileRemarks(remarks);
  printRow(name, remarks.misses.length, guessed.length, remarks.belonging.length, right.length, wrong.length);
}
console.log();

if (!hasShared) console.log("Skipped: it needs ../shared/notes.");
else {
  printRow("Vault", "Own sentences", "Back to their note", "To another note", "Foreign sentences", "Added to a note");
  printRow(...Array(6).fill("---"));
  for (const [name, other] of [
    ["handbook", "outline"],
    ["outline", "journal"],
  ] as const) {
    await using box = await vault({});
    cpSync(join(SHARED, "notes", name), box.notes, { recursive: true });
    const own = sample(box.notes);
    for (const { path, sentence } of own) {
      const file = join(box.notes, path);
      writeFileSync(file, readFileSync(file, "utf8").replaceAll(sentence, ""));
    }
    await updateIndex(box.workspace, { embed: false });
    const filed = async (text: string): Promise<string | null> => {
      const { action, path } = await proposeFiling(box.workspace, { text });
      return action === "append" ? path : null;
    };
    const foreign = sample(join(SHARED, "notes", other));
    let [right, wrong, taken] = [0, 0, 0];
    for (const { path, sentence } of own) {
      const target = await filed(sentence);
      if (target === path) right++;
      else if (target) wrong++;
    }
    for (const { sentence } of foreign) if (await filed(sentence)) taken++;
    printRow(name, own.length, right, wrong, foreign.length, taken);
  }
}
