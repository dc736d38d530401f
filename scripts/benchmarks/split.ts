/** Where the time of a search goes in a process that is warm, as the host is. */

import { NO_LINK } from "../../src/cli/links.ts";
import { listHits } from "../../src/cli/search-report.ts";
import { palette } from "../../src/cli/text.ts";
import { openEmbedder } from "../../src/models/embedder.ts";
import { readSummary } from "../../src/origins/summary.ts";
import { search } from "../../src/search/search.ts";
import { Service } from "../../src/service/service.ts";
import type { Config } from "../../src/settings/config.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import type { Store } from "../../src/store/store.ts";
import type { Workspace } from "../../src/store/workspace.ts";
import { printRow, timed } from "./timing.ts";

const [WARM_UP, MEASURED] = [100, 100];
const PARTS: Partial<Record<keyof Store, string>> = {
  frequencies: "Counting the query's terms",
  vocabulary: "Counting the query's terms",
  match: "Matching, in FTS5",
  passageTerms: "Reading the candidates' terms",
  nearest: "Scanning and scoring vectors",
  similarities: "Scanning and scoring vectors",
  vectors: "Scanning and scoring vectors",
};
const [OTHER_READS, EMBEDDING, SCORING, PREVIEWS] = [
  "Other reads of the index",
  "Embedding the query",
  "Analysis, scoring and checking the hits",
  "Previews and layout",
];

async function splitOf(
  opened: Workspace,
  queries: string[],
  retrieval: "keyword" | "hybrid",
): Promise<Map<string, number>> {
  const spent = new Map<string, number>();
  const add = (part: string, ms: number): void => void spent.set(part, (spent.get(part) ?? 0) + ms / MEASURED);
  /** Moves its time out of `SCORING`, which gets that of the whole search. */
  const within = async <T>(part: string, work: () => Promise<T>): Promise<T> => {
    const began = performance.now();
    const result = await work();
    const ms = performance.now() - began;
    add(part, ms);
    add(SCORING, -ms);
    return result;
  };
  const store = new Proxy(opened.store, {
    get:
      (real, name: Exclude<keyof Store, "unredacted">) =>
      (...given: unknown[]) =>
        within(PARTS[name] ?? OTHER_READS, () => Reflect.apply(real[name], real, given)),
  });
  const listings = { notes: (await readSummary(opened.store, "notes"))!.fingerprint! };
  const workspace: Workspace = { ...opened, store, watchedFingerprints: async () => ({ listings, isBusy: false }) };
  const embedder = await openEmbedder(opened, (await opened.store.embedder())!);
  for (const [at, query] of queries.slice(0, WARM_UP + MEASURED).entries()) {
    if (at === WARM_UP) spent.clear();
    const began = performance.now();
    const result = await search(workspace, query, { retrieval });
    add(SCORING, performance.now() - began);
    add(
      PREVIEWS,
      (await timed(() => listHits(new Service(opened), result, { width: 100, link: NO_LINK, colours: palette(false) })))
        .ms,
    );
    if (retrieval === "hybrid") await within(EMBEDDING, () => embedder.embed([query], "query"));
  }
  return spent;
}

export async function printSplit(config: Config, queries: string[]): Promise<void> {
  const workspace = await openWorkspace(config);
  const splits = [await splitOf(workspace, queries, "keyword"), await splitOf(workspace, queries, "hybrid")];
  await closeWorkspace(workspace);
  printRow("Part of a warm search", "Keyword", "Hybrid");
  for (const part of new Set([EMBEDDING, ...Object.values(PARTS), OTHER_READS, SCORING, PREVIEWS])) {
    const cells = splits.map((split) => {
      const [ms, total] = [split.get(part), split.values().reduce((sum, each) => sum + each)];
      return ms === undefined ? "" : `${ms.toFixed(1)} ms, ${((100 * ms) / total).toFixed(0)}%`;
    });
    printRow(part, ...cells);
  }
}
