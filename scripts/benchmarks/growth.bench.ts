/**
 * Work that once grew faster than the notes, at one and ten times the size: `growth.bench.ts [NAME…]`, of `ask`, `map`,
 * `graph`, `serve` and `large`. The notes are made up, and kept under `.cache/` with their indexes for the next run.
 * BRAIN_TEST_BINARY measures another build.
 */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { madeUpProse } from "../../test/support/prose.ts";
import { BINARY, type Files, ROOT, sandbox, writeFiles } from "../../test/support/sandbox.ts";
import { makeToken, serve } from "../../test/support/server.ts";
import { printRow, timeProcess } from "./timing.ts";

const PLACE = join(ROOT, ".cache/growth");
const prose = madeUpProse(1);
const filesOf = (count: number, make: (at: number) => [string, string]): Files =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => make(at)));

/** A home with these notes indexed by keywords. */
async function vault(name: string, files: () => Files): Promise<Record<string, string>> {
  const notes = join(PLACE, name);
  const home = `${notes}-${Bun.hash(BINARY).toString(36).slice(0, 4)}`;
  const env = { HOME: PLACE, BRAIN_HOME: home, BRAIN_OFFLINE: "1", BRAIN_PROVIDER: "extractive" };
  if (!existsSync(`${notes}.written`)) {
    writeFiles(notes, files());
    await Bun.write(`${notes}.written`, "");
  }
  await timeProcess([BINARY, "add", notes, "--no-embed"], env);
  return env;
}

/** Five to a folder, and every tenth is about the budget. */
const notes = (count: number): ReturnType<typeof vault> =>
  vault(`notes-${count}`, () =>
    filesOf(count, (at) => [
      `${Math.floor(at / 500)}/${Math.floor(at / 5)}/note-${at}.md`,
      `# Note ${at}\n\n${at % 10 === 0 ? "The budget was discussed. " : ""}${prose(1000)}`,
    ]),
  );

const namesakes = (count: number): ReturnType<typeof vault> =>
  vault(`folders-${count}`, () =>
    filesOf(count, (at) => [`${at}/index.md`, `# Folder ${at}\n\nSee [[index]] and [[${(at + 1) % count}/index]].\n`]),
  );

async function cost(args: string[], env: Record<string, string>): Promise<number[]> {
  const { cpuMs, megabytes } = await timeProcess([BINARY, ...args], env);
  return [cpuMs, megabytes];
}

/** The longest that `probe` takes, asked again and again until `work` has ended. */
async function longestWait(work: Promise<unknown>, probe: () => Promise<unknown>): Promise<number> {
  let [longest, isOver] = [0, false];
  const ended = work.finally(() => {
    isOver = true;
  });
  while (!isOver) {
    const began = performance.now();
    await probe();
    longest = Math.max(longest, performance.now() - began);
  }
  await ended;
  return longest;
}

async function burst(count: number): Promise<number[]> {
  await using box = sandbox({}, await notes(count));
  const token = await makeToken(box, `bench-${Date.now()}`);
  await using server = await serve(box, { BRAIN_SERVE_REQUESTS_PER_MINUTE: "0" });
  const client = server.as(token);
  const search = async (): Promise<void> => {
    if ((await client.found("budget")).length === 0) throw new Error("nothing was found");
  };
  await search();
  const began = performance.now();
  const wait = await longestWait(Promise.all(Array.from({ length: 20 }, search)), () => client.send("GET", "/healthz"));
  return [wait, performance.now() - began];
}

async function largeNote(megabytes: number): Promise<number[]> {
  await using box = sandbox({ "small.md": "The budget was discussed." }, { BRAIN_OFFLINE: "1" });
  await box.run(["add", box.notes, "--no-embed"]);
  await using _host = Bun.spawn([BINARY, "host"], { env: box.env });
  while (!(await box.json(["host", "status"])).running) await Bun.sleep(50);
  await box.run(["search", "budget"]);
  box.write({ "large.md": prose(megabytes * 1e6) });
  const began = performance.now();
  let longest = 0;
  for (let pending = 1; pending > 0; await Bun.sleep(50)) {
    const { ms, stdout } = await timeProcess([BINARY, "search", "--json", "budget"], box.env);
    longest = Math.max(longest, ms);
    pending = JSON.parse(stdout).pending.files;
  }
  return [longest, performance.now() - began];
}

const COST = ["CPU ms", "MB"];
const CASES: Record<string, { work: string; size: number; units: string[]; run(size: number): Promise<number[]> }> = {
  ask: {
    work: "`ask` for a list, notes",
    size: 5000,
    units: COST,
    run: async (size) => cost(["ask", "--anyway", "list all notes about the budget"], await notes(size)),
  },
  map: { work: "`map`, notes", size: 5000, units: COST, run: async (size) => cost(["map"], await notes(size)) },
  graph: {
    work: "`graph show`, folders with an `index.md`",
    size: 1000,
    units: COST,
    run: async (size) => cost(["graph", "show", `folders-${size}/1/index.md`], await namesakes(size)),
  },
  serve: {
    work: "20 searches at once over HTTP, notes",
    size: 5000,
    units: ["ms for `/healthz`", "ms for all"],
    run: burst,
  },
  large: { work: "A note is saved, MB", size: 2.5, units: ["ms for a search", "ms until indexed"], run: largeNote },
};

printRow("Work", "Size", "Once", "Ten times", "Growth");
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CASES)) {
  const { work, size, units, run } = CASES[name]!;
  const [small, large] = [await run(size), await run(10 * size)];
  const shown = (figures: number[]): string => figures.map((each, at) => `${each.toFixed(0)} ${units[at]}`).join(", ");
  printRow(work, size, shown(small), shown(large), large.map((each, at) => (each / small[at]!).toFixed(1)).join(", "));
}
