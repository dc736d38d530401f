/** How long the verdicts on ten claims follow an answer's last word, with a provider that writes at a set pace. */
import { join, resolve } from "node:path";
import { startCheck } from "../../src/answer/claims/check.ts";
import { stopHost } from "../../src/ipc/start.ts";
import { pullModels } from "../../src/models/manage.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import type { AskResult, Source } from "../../src/types.ts";
import { config, ROOT, SETS } from "./sets.ts";
import { printRow } from "./timing.ts";

const [CLAIMS, ANSWERS] = [10, 5];
const rows = (await Bun.file(join(ROOT, "test/fixtures/note-claims.tsv")).text()).trim().split("\n").slice(1);
const workspace = await openWorkspace(config, () => {});
await pullModels(workspace, ["checker"]);

async function sourceOf(path: string): Promise<Source> {
  const text = await Bun.file(resolve(SETS, "../notes", path)).text();
  const place = { startLine: null, endLine: null, page: null, date: null };
  return { id: path, collection: "notes", path, title: "", heading: "", score: 1, text, ...place, cited: false };
}

async function delay(answer: number, checker: boolean, wordsASecond: number): Promise<number> {
  const claims = rows.slice(answer * CLAIMS, (answer + 1) * CLAIMS).map((row) => row.split("\t"));
  const sources = await Promise.all([...new Set(claims.map(([path]) => path!))].map(sourceOf));
  const result = { status: "answered", answer: "", sources } as AskResult;
  const settings = { ...config.settings, "answer.checker": checker };
  const outbound = (): never => {
    throw new Error("Nothing is sent.");
  };
  const check = startCheck({ ...workspace, config: { ...config, settings } }, result, { outbound });
  const words = claims.flatMap(([path, , claim]) => `${claim!.slice(0, -1)} [${path}].`.split(" "));
  let lastWord = 0;
  async function* written(): AsyncGenerator<string> {
    for (const piece of wordsASecond === Infinity ? [words.join(" ")] : words) {
      await Bun.sleep(1000 / wordsASecond);
      result.answer += ` ${piece}`;
      lastWord = performance.now();
      yield piece;
    }
  }
  await Array.fromAsync(check.during(written()));
  await check.finish();
  if (result.check !== (checker ? "checker" : "words")) throw new Error(`The check was by ${result.check}.`);
  return performance.now() - lastWord;
}

printRow("Ten claims, ms after the last word", "median", "slowest");
for (const [name, checker, pace, cold] of [
  ["words, all at once", false, Infinity, false],
  ["checker, 60 words a second, no host yet", true, 60, true],
  ["checker, 60 words a second", true, 60, false],
  ["checker, all at once", true, Infinity, false],
] as const) {
  const times: number[] = [];
  for (let answer = 0; answer < ANSWERS; answer++) {
    if (cold) await stopHost(config);
    times.push(await delay(answer, checker, pace));
  }
  times.sort((a, b) => a - b);
  printRow(name, times[ANSWERS >> 1]!.toFixed(0), times.at(-1)!.toFixed(0));
}
await stopHost(config);
await closeWorkspace(workspace);
