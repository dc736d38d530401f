/** Small files that are easily misread, each with a command and what it must and must not print. */
import { expect, test } from "bun:test";
import { cpSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { hasShared, SHARED, sandbox } from "../support/sandbox.ts";

const FOLDER = join(SHARED, "more-inputs");
const NAMES = [
  ...["task-format-a", "enex-due-a", "task-date-a", "org-tag-a", "tag-syntax-a", "ext-filter-a"],
  ...["slack-a", "telegram-a", "whatsapp-a", "ics-a", "vcf-a", "mail-invite-a"],
  ...["adoc-link-a", "tex-setup-a", "hidden-sheet-a", "false-header-a"],
  ...["number-group-a", "emoji-a", "han-variant-a", "kana-a", "cjk-wrap-a", "digits-a", "persian-a", "hebrew-a"],
  ...["date-cjk-a", "date-month-a", "date-folder-a", "date-query-a"],
];

test.skipIf(!hasShared).each(NAMES)("%s", async (wanted) => {
  const cases = Bun.JSONL.parse(readFileSync(join(FOLDER, "cases.jsonl"), "utf8"));
  const { input, args, must, must_not } = cases.find(({ name }) => name === wanted);
  await using box = sandbox({}, { BRAIN_OFFLINE: "1" });
  mkdirSync(box.notes, { recursive: true });
  cpSync(join(FOLDER, input), join(box.notes, input), { recursive: true });
  await box.run(["add", box.notes, "--no-embed"]);
  const { stdout } = await box.run(args);
  for (const pattern of must) expect(stdout).toMatch(new RegExp(pattern));
  for (const pattern of must_not) expect(stdout).not.toMatch(new RegExp(pattern));
});
