/**
 * Fits which earlier memories a new one may contradict. Each line of `memories/LANGUAGE.txt` is model-labelled:
 * a memory | one that contradicts it | one that does not, mostly about the same person or thing.
 * The first of every line is remembered. The other two are then compared with all of those, one at a time.
 */
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CONFLICT } from "../../src/curate/memory/conflicts.fitted.ts";
import { type Compared, compareMemories, likelyConflicts } from "../../src/curate/memory/conflicts.ts";
import { fileNameAt, memoryText } from "../../src/curate/memory/file.ts";
import { addSource } from "../../src/indexing/sources.ts";
import { stopHost } from "../../src/ipc/start.ts";
import { PROFILES } from "../../src/models/catalogue.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import type { Features } from "../../src/vectors/linear.ts";
import { fitLogistic, writeWeights } from "./logistic.ts";

/** `right` is the path of the memory that it contradicts. */
type Case = { language: string; fold: number; right?: string; keyword: Compared; hybrid: Compared };

const FOLDER = join(import.meta.dir, "memories");
const FOLDS = 5;
const NAMES = { keyword: ["words", "wordsBehind"], hybrid: ["words", "wordsBehind", "meaning", "meaningBehind"] };
const PROFILE = process.env.BRAIN_PROFILE === "multilingual" ? "multilingual" : "fast";
const MODELS = PROFILES[PROFILE];
const MODELS_DIR = join(import.meta.dir, "../../.cache/models", PROFILE === "fast" ? "" : PROFILE);
const home = mkdtempSync(join(tmpdir(), "brain-fit-"));
const settings = { embedder: MODELS.embedder, "fresh.watch": false };
const configOf = (index: string): ReturnType<typeof loadConfig> =>
  loadConfig({ home, index, settings, env: { BRAIN_MODELS_DIR: MODELS_DIR, ...process.env } });

async function casesOf(language: string): Promise<Case[]> {
  const lines = (await Bun.file(join(FOLDER, `${language}.txt`)).text()).trim().split("\n");
  const rows = lines.map((line) => line.split(" | "));
  const pathOf = (row: number, column: number): string => fileNameAt(3 * row + column);
  for (const [row, texts] of rows.entries()) {
    for (const [column, text] of texts.entries())
      await Bun.write(join(home, language, pathOf(row, column)), memoryText(text, { by: "user" }, { time: 0 }));
  }
  const workspace = await openWorkspace(configOf(language));
  const { store } = workspace;
  const { collection } = await addSource(workspace, join(home, language));
  const notes = rows.map((_, row) => ({ collection: collection.name, path: pathOf(row, 0) }));
  const view = { store, scope: { notes }, collections: [collection] };
  const cases: Case[] = [];
  for (const [row, texts] of rows.entries()) {
    for (const column of [1, 2]) {
      const [own] = await store.documents({ notes: [{ collection: collection.name, path: pathOf(row, column) }] });
      const text = texts[column]!;
      cases.push({
        ...{ language, fold: row % FOLDS, right: column === 1 ? pathOf(row, 0) : undefined },
        keyword: await compareMemories(workspace, view, { text }),
        hybrid: await compareMemories(workspace, view, { id: own!.id, text }),
      });
    }
  }
  await closeWorkspace(workspace);
  return cases;
}

function fit(cases: Case[], retrieval: keyof typeof NAMES): Features {
  const usable = cases.filter((each) => retrieval === "keyword" || each.hybrid.embedder !== null);
  const examples = usable.flatMap((each) =>
    each[retrieval].earlier.map(({ features, note }) => ({ features, label: note.path === each.right })),
  );
  return fitLogistic(examples, NAMES[retrieval], 1e-4);
}

const tableOf = (cases: Case[]): Parameters<typeof likelyConflicts>[1] & object => ({
  keyword: fit(cases, "keyword"),
  hybrid: { ...CONFLICT.hybrid, [MODELS.embedder]: fit(cases, "hybrid") },
});

const cases: Case[] = [];
for (const file of readdirSync(FOLDER).sort()) cases.push(...(await casesOf(file.replace(".txt", ""))));
await stopHost(configOf("default"));
rmSync(home, { recursive: true });

const tables = Array.from({ length: FOLDS }, (_, fold) => tableOf(cases.filter((each) => each.fold !== fold)));
for (const retrieval of ["keyword", "hybrid"] as const) {
  const figures = (some: Case[]): Record<string, string> => {
    const found = some.map((each) => ({
      right: each.right,
      paths: likelyConflicts(each[retrieval], tables[each.fold]).map(({ note }) => note.path),
    }));
    const [contradicting, others] = [found.filter(({ right }) => right), found.filter(({ right }) => !right)];
    const needless = found.flatMap(({ right, paths }) => paths.filter((path) => path !== right));
    return {
      found: `${contradicting.filter(({ right, paths }) => paths.includes(right!)).length} of ${contradicting.length}`,
      "false alarms": `${others.filter(({ paths }) => paths.length > 0).length} of ${others.length}`,
      "needless for each call": (needless.length / found.length).toFixed(2),
    };
  };
  console.log(`${retrieval === "keyword" ? "Words only" : MODELS.embedder}, each fifth of the lines left out in turn:`);
  const groups = [...Map.groupBy(cases, ({ language }) => language), ["all", cases] as const];
  console.table(Object.fromEntries(groups.map(([name, some]) => [name, figures(some)])));
}
await writeWeights("src/curate/memory/conflicts.fitted.ts", "memory", { CONFLICT: tableOf(cases) });
process.exit(0);
