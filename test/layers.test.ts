/** Imports run one way, as `docs/architecture.md` draws them. Types and `import()` count, and there is no exception. */
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "./support/sandbox.ts";

const FRONT_ENDS = ["cli", "http", "mcp", "host"];
const PIPELINES = ["answer", "curate", "eval", "timeline"];
const ROWS = [
  ["main.ts", "index.ts"],
  FRONT_ENDS,
  ["service"],
  PIPELINES,
  ["search"],
  ["browse", "graph", "indexing"],
  ["privacy", "scope"],
  ["origins"],
  ["formats"],
  ["providers", "models", "endpoints", "history"],
  ["ipc", "store", "vectors", "settings"],
  ["document", "language", "platform", "custom-models.ts", "errors.ts", "requests.ts", "types.ts"],
];
/** What a front end may use besides the service. The host is the process that keeps the models loaded. */
const OPEN_TO_FRONT_ENDS = [...ROWS.at(-1)!, ...FRONT_ENDS, "service", "settings", "ipc"];
const SEARCH_STAGES = ["confidence", "rank", "retrieve", "query"];

const SRC = join(ROOT, "src");
const files = [...new Bun.Glob("**/*.{ts,tsx}").scanSync(SRC)];
const imports = files.flatMap((from) =>
  [...readFileSync(join(SRC, from), "utf8").matchAll(/\b(?:from|import|require)\s*\(?\s*["`](\.[^"`]+)["`]/g)]
    .map(([, path]) => ({ from, to: join(dirname(from), path!) }))
    .filter(({ to }) => !to.startsWith("..")),
);

const partOf = (file: string) => file.split("/")[0]!;
const rowOf = (file: string) => ROWS.findIndex((row) => row.includes(partOf(file)));
const those = (breaks: (from: string, to: string) => boolean) =>
  imports.filter(({ from, to }) => breaks(from, to)).map(({ from, to }) => `${from} -> ${to}`);

test("every part has a row, and the imports are found", () => {
  expect(files.filter((file) => rowOf(file) < 0)).toEqual([]);
  expect(imports).toContainEqual({ from: "main.ts", to: "cli/run.ts" });
  expect(imports).toContainEqual({ from: "index.ts", to: "types.ts" });
});

test("no part imports from a row above it", () => {
  expect(those((from, to) => rowOf(to) < rowOf(from))).toEqual([]);
});

test("no parts import each other in a circle", () => {
  const reached = (part: string, seen = new Set<string>()): Set<string> => {
    for (const { from, to } of imports) {
      if (partOf(from) !== part || partOf(to) === part || seen.has(partOf(to))) continue;
      reached(partOf(to), seen.add(partOf(to)));
    }
    return seen;
  };
  expect(ROWS.flat().filter((part) => reached(part).has(part))).toEqual([]);
});

test("no files import each other in a circle", () => {
  const left = Map.groupBy(imports, ({ from }) => from);
  for (let size = Infinity; left.size < size; ) {
    size = left.size;
    for (const [file, own] of left) if (!own.some(({ to }) => left.has(to))) left.delete(file);
  }
  expect([...left.keys()]).toEqual([]);
});

test("front ends reach everything else through the service", () => {
  const isOpen = (from: string, to: string) =>
    OPEN_TO_FRONT_ENDS.includes(partOf(to)) || (partOf(from) === "host" && partOf(to) === "models");
  expect(those((from, to) => FRONT_ENDS.includes(partOf(from)) && !isOpen(from, to))).toEqual([]);
  const usesWorkspace = (file: string) => /\.workspace\b/.test(readFileSync(join(SRC, file), "utf8"));
  expect(files.filter((file) => FRONT_ENDS.includes(partOf(file)) && usesWorkspace(file))).toEqual([]);
});

test("search has two entries for the pipelines, and its stages run one way", () => {
  const stageOf = (file: string) => (partOf(file) === "search" ? SEARCH_STAGES.indexOf(file.split("/")[1]!) : null);
  const goesBack = (from: string, to: string) => stageOf(to) !== null && stageOf(to)! < (stageOf(from) ?? -1);
  const entersElsewhere = (from: string, to: string) =>
    PIPELINES.includes(partOf(from)) &&
    partOf(to) === "search" &&
    !["search/search.ts", "search/reading.ts"].includes(to);
  expect([...those(goesBack), ...those(entersElsewhere)]).toEqual([]);
});

test.each([
  ["service/service.ts", "document/markdown.ts"],
  ["cli/chat/start.ts", "search/search.ts"],
  ["answer/write.ts", "answer/prepare.ts"],
])("%s loads without %s, which would delay every command that the host serves", (entry, heavy) => {
  const transpiler = new Bun.Transpiler({ loader: "ts" });
  const loaded = new Set([entry]);
  for (const file of loaded)
    for (const { kind, path } of transpiler.scan(readFileSync(join(SRC, file), "utf8")).imports)
      if (kind === "import-statement" && /^\..*\.ts$/.test(path)) loaded.add(join(dirname(file), path));
  expect([files.includes(heavy), loaded.size > 20, loaded.has(heavy)]).toEqual([true, true, false]);
});
