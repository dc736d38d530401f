/**
 * Replays the calls that a model made for twenty tasks, with MCP's tools and with ripgrep, and counts the characters that
 * it read. A task is done when its output has every part of the answer. Tasks and parts are model-labelled.
 */
import { join } from "node:path";
import { jsonLines, readText } from "../../src/eval/lines.ts";
import { shareOfParts } from "../../src/eval/parts.ts";
import { Guest } from "../../src/service/guest.ts";
import { Service } from "../../src/service/service.ts";
import { READ_TOOLS } from "../../src/service/tools/read.ts";
import { folderOf, realNotes } from "../fitting/bodies.ts";
import { cachedModels } from "../fitting/cached-models.ts";
import { printRow } from "./timing.ts";

type Task = { body: string; kind: string; task: string; parts: string[][]; tools: [string, object][]; shell: string[] };
type Outcome = { characters: number; isDone: boolean };

if (!Bun.which("rg")) {
  console.log("Skipped: it needs ripgrep.");
  process.exit(0);
}

// This fetches the reranker, without which the tools would rank otherwise.
await cachedModels();
const bodies = await realNotes();

async function withTools({ body, tools }: Task): Promise<string> {
  const { workspace } = bodies.find(({ name }) => name === body)!;
  const guest = new Guest(new Service(workspace), { collections: null, isAgent: true });
  let read = "";
  for (const [name, input] of tools) {
    const tool = READ_TOOLS[name]!;
    read += JSON.stringify(await tool.run(guest, tool.input.parse(input), new AbortController().signal));
  }
  return read;
}

function withRipgrep({ body, shell }: Task): string {
  const cwd = join(folderOf(body), body);
  return shell
    .map((command) => Bun.spawnSync(["bash", "-c", command], { cwd, stdin: "ignore" }).stdout.toString())
    .join("");
}

const file = join(import.meta.dir, "agent-tasks.jsonl");
const rows: { kind: string; sides: Outcome[] }[] = [];
for (const { row } of jsonLines(file, await readText(file))) {
  const task = row as Task;
  const outputs = [await withTools(task), withRipgrep(task)];
  const sides = outputs.map((text) => ({ characters: text.length, isDone: shareOfParts(text, task.parts) === 1 }));
  rows.push({ kind: task.kind, sides });
}

printRow("Kind", "tasks", "tools: characters", "done", "ripgrep: characters", "done");
for (const [kind, own] of [...Map.groupBy(rows, ({ kind }) => kind), ["all", rows] as const]) {
  const totals = [0, 1].flatMap((side) => [
    own.reduce((sum, { sides }) => sum + sides[side]!.characters, 0),
    own.filter(({ sides }) => sides[side]!.isDone).length,
  ]);
  printRow(kind, ...[own.length, ...totals].map(String));
}
process.exit(0);
