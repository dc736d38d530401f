/** Runs every command of the docs that can run here, and checks the names in those that cannot. See `blocks.ts`. */
import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { accessSync, constants, readFileSync } from "node:fs";
import { join } from "node:path";
import { catalogue } from "../../scripts/write-reference.ts";
import { GLOBAL_FLAGS } from "../../src/cli/args.ts";
import { hasVoice } from "../support/programs.ts";
import { ROOT } from "../support/sandbox.ts";
import { blocksOf, PAGES } from "./blocks.ts";
import { createWorld } from "./world.ts";

/** The repository's own scripts build and test it, so this test cannot run them in turn. */
const OWN_SCRIPT = /^(?:\w+=\S+ +)*(?:bun )?(?:\.\/)?((?:scripts|\.ci)\/[\w./-]+)(?: +(\w[\w./-]*))?/;
/** The file that the first argument of a script names. */
const NAMED_BY: Record<string, (name: string) => string> = {
  "scripts/bench": (name) => `scripts/benchmarks/${name}.bench.ts`,
  "scripts/fit": (name) => `scripts/fitting/${name}.fit.ts`,
  "scripts/test": (name) => name,
};
const REACHES_OUT =
  /https?:\/\/|localhost|127\.0\.0\.1|0\.0\.0\.0|postgres(ql)?:|\b(curl|wget|brew|docker|sudo|git|npm|apt|claude) /;

let world: Awaited<ReturnType<typeof createWorld>>;
beforeAll(async () => {
  world = await createWorld();
}, 300_000);
afterAll(() => world[Symbol.asyncDispose]());

async function run(lines: string[]) {
  for (const line of lines) {
    const [, script, argument] = OWN_SCRIPT.exec(line) ?? [];
    if (argument && script in NAMED_BY) accessSync(join(ROOT, NAMED_BY[script](argument)));
    if (script) accessSync(join(ROOT, script), script.endsWith(".ts") ? constants.R_OK : constants.X_OK);
    else expect(line, "It would reach outside the test, so it must be marked").not.toMatch(REACHES_OUT);
  }
  const { code, output } = await world.sh(lines.filter((line) => !OWN_SCRIPT.test(line)).join("\n"));
  expect(code, `${lines.join("\n")}\n\n${output.slice(-1500)}`).toBe(0);
}

/** The commands and long flags in these lines that `brain` does not have. */
async function unknownNames(lines: string[]) {
  const unknown: string[] = [];
  for (const [, name, rest] of lines.join("\n").matchAll(/^\s*(?:\w+=\S+ +)*brain ([a-z]+)([^#|;&\n]*)/gm)) {
    const flags = catalogue.names.includes(name) && { ...(await catalogue.load(name)).flags, ...GLOBAL_FLAGS };
    unknown.push(...(flags ? (rest.match(/(?<= --)[a-z][\w-]*/g) ?? []).filter((flag) => !(flag in flags)) : [name]));
  }
  return unknown;
}

test("the docs' commands are found, and a wrong one would be noticed", async () => {
  expect(PAGES.flatMap(blocksOf).length).toBeGreaterThan(30);
  await expect(run(["brain search --no-such-flag tea", "true"])).rejects.toThrow("no-such-flag");
  await expect(run(["scripts/bench no-such-set"])).rejects.toThrow("no-such-set");
  expect(await unknownNames(["brain serve --port 1 --prot 2 # --no", "A=1 brain sevre"])).toEqual(["prot", "sevre"]);
});

describe.each(PAGES)("%s", (page) => {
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

  const unrun = blocks.flatMap(({ mark, written, lines }) => written.filter((line) => mark || !lines.includes(line)));
  if (unrun.length > 0) {
    test("what is not run here names real commands and flags", async () => {
      expect(await unknownNames(unrun)).toEqual([]);
    });
  }

  for (const file of new Set(blocks.flatMap(({ mark, reason }) => (mark === "tested" ? reason! : [])))) {
    test(`${file} takes its blocks from the page`, () => {
      expect(readFileSync(join(ROOT, file), "utf8")).toContain("blocksTestedBy(import.meta.path)");
    });
  }
});
