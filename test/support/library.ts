import { addSource } from "../../src/indexing/sources.ts";
import { stopHost } from "../../src/ipc/start.ts";
import type { AskOptions, SearchOptions } from "../../src/requests.ts";
import { finalResult } from "../../src/requests.ts";
import { search } from "../../src/search/search.ts";
import { Service } from "../../src/service/service.ts";
import { takeTurn } from "../../src/service/turn.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import type { Notice } from "../../src/types.ts";
import { seenWith } from "./audience.ts";
import { type Files, sandbox } from "./sandbox.ts";

type Private = { includePrivate?: boolean };

/** A folder of notes, indexed in this process: by keywords, or with `embed` by the real embedder too. */
export async function library(
  files: Files,
  options: { embed?: boolean; env?: Record<string, string>; folder?: string } = {},
) {
  const box = sandbox(files, options.env);
  const notices: Notice[] = [];
  const workspace = await openWorkspace(loadConfig({ env: box.env }), (notice) => notices.push(notice));
  const added = await addSource(workspace, options.folder ?? box.notes, { embed: options.embed ?? false });
  if (options.embed && added.embedding !== "done") throw new Error(JSON.stringify(notices.at(-1)));
  return {
    box,
    workspace,
    notices,
    search: (query: string, more?: SearchOptions & Private) =>
      search(seenWith(workspace, more?.includePrivate), query, more),
    /** The notes that a search finds, best first. */
    paths: async (query: string, more?: SearchOptions) => [
      ...new Set((await search(workspace, query, more)).hits.map(({ path }) => path)),
    ],
    ask: (question: string, more: AskOptions & Private = {}) =>
      finalResult(takeTurn(new Service(seenWith(workspace, more.includePrivate)), question, more)),
    async [Symbol.asyncDispose]() {
      if (options.embed) await stopHost(workspace.config);
      await closeWorkspace(workspace);
      await box[Symbol.asyncDispose]();
    },
  };
}

/** Notes on other things, so that a test's own notes have something to stand out from. */
export const OTHER_NOTES = {
  "other/garden.md": "# Garden\n\nThe tomatoes need staking, and slugs ate the lettuce again.",
  "other/hiring.md": "# Hiring\n\nTwo candidates reached the final interview for the support role.",
  "other/invoice.md": "# Invoices\n\nThe printer's invoice is overdue by a fortnight.",
};
