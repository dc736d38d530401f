import { buildDocument } from "../../src/indexing/document.ts";
import { addSource } from "../../src/indexing/sources.ts";
import { surveySources } from "../../src/indexing/survey.ts";
import { updateIndex } from "../../src/indexing/update.ts";
import type { SearchOptions } from "../../src/requests.ts";
import { search } from "../../src/search/search.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import { seenWith } from "../support/audience.ts";
import { type Files, sandbox } from "../support/sandbox.ts";

export const DOCUMENTS = `${import.meta.dir}/../fixtures/documents`;

/** A folder of notes and an open index, by keywords only. Nothing is added yet. */
export async function workspaceWith(files: Files = {}, settings = {}) {
  const box = sandbox(files, { BRAIN_OFFLINE: "1" });
  const notices = [];
  const config = loadConfig({ env: box.env, settings: { "fresh.budget_ms": 60_000, ...settings } });
  const workspace = await openWorkspace(config, (notice) => notices.push(notice));
  const find = (query: string, options: SearchOptions & { includePrivate?: boolean } = {}) =>
    search(seenWith(workspace, options.includePrivate), query, { limit: 100, ...options });
  return {
    ...box,
    workspace,
    warnings: () => notices.filter(({ type }) => type === "warning"),
    add: (source = box.notes, options = {}) => addSource(workspace, source, { embed: false, ...options }),
    index: (options = {}) => updateIndex(workspace, options),
    search: find,
    /** The paths of the notes that a search finds, sorted. */
    found: async (query: string) => [...new Set((await find(query)).hits.map((hit) => hit.path))].sort(),
    paths: async () => (await workspace.store.documents({})).map((file) => file.path).sort(),
    /** The code of each path that is left out. */
    leftOut: async () =>
      Object.fromEntries((await surveySources(workspace)).skipped.map(({ path, code }) => [path, code])),
    async [Symbol.asyncDispose]() {
      await closeWorkspace(workspace);
      await box[Symbol.asyncDispose]();
    },
  };
}

export async function indexed(files: Files, options = {}, settings = {}) {
  const brain = await workspaceWith(files, settings);
  return { ...brain, result: await brain.add(brain.notes, options) };
}

/** What indexing makes of one file. */
export async function read(path: string, content: string | Uint8Array, settings = {}, more = {}) {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  const config = loadConfig({ home: "/nowhere", env: { PATH: process.env.PATH }, settings });
  const document = await buildDocument(config, {
    collection: "c",
    path,
    origin: "file",
    bytes,
    modified: 0,
    stamp: "",
    ...more,
  });
  const passages = document.passages.map((each) => ({ ...each, text: document.text.slice(each.start, each.end) }));
  return { ...document, passages };
}

export async function until(condition: () => unknown) {
  while (!(await condition())) await Bun.sleep(20);
}
