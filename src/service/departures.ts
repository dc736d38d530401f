/** What `index --compact` wipes of the names of notes that have left the index. */

import { backupTable } from "../curate/backups.ts";
import { citationName } from "../document/citations.ts";
import { readSent } from "../history/sent.ts";
import { traceTable } from "../history/traces.ts";
import { indexLock } from "../indexing/lock.ts";
import { keepDepartures } from "../indexing/moves.ts";
import { scanTable } from "../store/data.ts";
import type { Workspace } from "../store/workspace.ts";

/** A note stays known while something is saved under one of its names, which `forget` must find if it comes back. */
export async function wipeDepartures(workspace: Workspace, signal?: AbortSignal): Promise<void> {
  const { config, data } = workspace;
  await using _lock = await indexLock(workspace, signal);
  const filed = (await backupTable(data).list()).map(({ value }) => value);
  const saved = new Set([...filed, ...readSent(config).flatMap(({ notes }) => notes)].map(citationName));
  for await (const { value } of scanTable(traceTable(data))) for (const trace of value) saved.add(citationName(trace));
  if (await keepDepartures(data, (name) => saved.has(citationName(name)))) await data.compact();
}
