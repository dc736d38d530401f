/** Small files that are easily misread, each with a command and what it must and must not print. */
import { expect, test } from "bun:test";
import { cpSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { hasShared, SHARED, sandbox } from "../support/sandbox.ts";

const FOLDER = join(SHARED, "more-inputs");
const CASES = hasShared
  ? Bun.JSONL.parse(readFileSync(join(FOLDER, "cases.jsonl"), "utf8"))
  : [{ name: "the samples" }];

test.skipIf(!hasShared).each(CASES)("$name", async ({ input, args, must, must_not }) => {
  await using box = sandbox({}, { BRAIN_OFFLINE: "1" });
  mkdirSync(box.notes, { recursive: true });
  cpSync(join(FOLDER, input), join(box.notes, input), { recursive: true });
  await box.run(["add", box.notes, "--no-embed"]);
  const { stdout } = await box.run(args);
  for (const pattern of must) expect(stdout).toMatch(new RegExp(pattern));
  for (const pattern of must_not) expect(stdout).not.toMatch(new RegExp(pattern));
});
