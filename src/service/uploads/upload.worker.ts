import type { ChunkOptions } from "../../document/chunk-options.ts";
import { chunkFile, parseFile } from "../../indexing/chunk-file.ts";
import { putUpload, putUrl } from "../../indexing/stored.ts";
import type { Fields } from "../../indexing/stored-entries.ts";
import { serveCalls } from "../../platform/thread.ts";
import type { Config } from "../../settings/config.ts";
import { openWorkspace } from "../../store/open.ts";
import type { Workspace } from "../../store/workspace.ts";
import { publicOnly } from "./address.ts";

export type JobInput = {
  title?: string;
  fields?: Fields;
  replace?: boolean;
  requireText?: boolean;
  /** It is made only once the upload has been read, so that a failure leaves no empty collection. */
  isCollectionNew?: boolean;
} & ({ path: string; base64: string } | { path?: string; url: string });

type GivenFile = { config: Config; path: string; bytes: Uint8Array };

let workspace: Workspace | undefined;

const TASKS = {
  async put({ config, collection, ...input }: JobInput & { config: Config; collection: string }, signal: AbortSignal) {
    workspace ??= await openWorkspace(config);
    const { title, fields, requireText } = input;
    const about = { collection, mustExist: !input.isCollectionNew, title, fields, requireText };
    if ("url" in input) {
      const check = config.settings["serve.allow_private_urls"] ? undefined : publicOnly();
      return putUrl(workspace, { ...about, name: input.path, url: input.url }, { check, signal });
    }
    const bytes = Uint8Array.fromBase64(input.base64);
    return putUpload(workspace, { ...about, name: input.path, bytes }, signal);
  },
  parse: ({ config, path, bytes }: GivenFile, signal: AbortSignal) => parseFile(config, path, bytes, signal),
  chunk: ({ config, path, bytes, ...options }: GivenFile & ChunkOptions, signal: AbortSignal) =>
    chunkFile(config, path, bytes, { ...options, signal }),
};

export type Tasks = typeof TASKS;

serveCalls(TASKS);
