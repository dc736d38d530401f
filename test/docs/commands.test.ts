/**
 * Runs every command in an `sh` block of the README and the docs. One that cannot run here says why: `# needs WHAT` ends
 * its line, or `<!-- needs: WHAT -->` or `<!-- tested: FILE -->` stands before its block.
 */
import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { accessSync, constants, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { hasVoice } from "../support/programs.ts";
import { ROOT } from "../support/sandbox.ts";
import { createWorld } from "./world.ts";

const BLOCK = /(?:^<!-- (needs|tested): ([^\n]+) -->\s*)?^ *```(?:sh|bash|shell)\n(.*?)^ *```/gms;
/** The repository's own scripts build and test it, so this test cannot run them in turn. */
const OWN_SCRIPT = /^(?:\w+=\S+ +)*(?:bun )?(?:\.\/)?((?:scripts|\.ci)\/[\w./-]+)/;
const REACHES_OUT =
  /https?:\/\/|localhost|127\.0\.0\.1|0\.0\.0\.0|postgres(ql)?:|\b(curl|wget|brew|docker|sudo|git|npm|apt|claude) /;

function blocksOf(page: string) {
  return [...readFileSync(join(ROOT, page), "utf8").matchAll(BLOCK)].map(([, mark, reason, body]) => ({
    mark,
    reason,
    lines: body!
      .replaceAll("\\\n", "")
      .split("\n")
      .filter((line) => line.trim() && !/# needs \S/.test(line)),
  }));
}

const pages = ["README.md", "docs/**/*.md"].flatMap((glob) => [...new Bun.Glob(glob).scanSync(ROOT)].sort());
let world: Awaited<ReturnType<typeof createWorld>>;
beforeAll(async () => {
  world = await createWorld();
}, 300_000);
afterAll(() => world[Symbol.asyncDispose]());

async function run(lines: string[]) {
  for (const line of lines) {
    const script = OWN_SCRIPT.exec(line)?.[1];
    if (script) accessSync(join(ROOT, script), script.endsWith(".ts") ? constants.R_OK : constants.X_OK);
    else expect(line, "It would reach outside the test, so it must be marked").not.toMatch(REACHES_OUT);
  }
  const { code, output } = await world.sh(lines.filter((line) => !OWN_SCRIPT.test(line)).join("\n"));
  expect(code, `${lines.join("\n")}\n\n${output.slice(-1500)}`).toBe(0);
}

test("the docs' commands are found, and a wrong one would be noticed", async () => {
  expect(pages.flatMap(blocksOf).length).toBeGreaterThan(30);
  await expect(run(["brain search --no-such-flag tea", "true"])).rejects.toThrow("no-such-flag");
});

describe.each(pages)("%s", (page) => {
  const blocks = blocksOf(page);
  const runnable = blocks.filter(({ mark }) => !mark).map(({ lines }) => lines);
  // A guide is followed from top to bottom; in the reference, each command's examples stand alone.
  const sessions = page === "docs/commands.md" ? runnable.map((lines) => [lines]) : [runnable];

  for (const session of sessions.filter((each) => each.flat().length > 0)) {
    const needsVoice = session.flat().some((line) => /^brain speak|--speak/.test(line));
    test.skipIf(needsVoice && !hasVoice)(`runs from: ${session.flat()[0]}`, async () => {
      await world.reset();
      for (const lines of session) await run(lines);
    });
  }

  for (const { reason } of blocks.filter(({ mark }) => mark === "tested")) {
    test(`${reason} exists`, () => expect(existsSync(join(ROOT, reason!))).toBe(true));
  }
});
