/** The worker of `thread.ts`. It opens the index for itself, as another process would. */
import { toBrainError } from "../../errors.ts";
import { Unreadable } from "../../formats/unreadable.ts";
import type { ChunkOptions } from "../../indexing/chunk/options.ts";
import { chunkFile, parseFile } from "../../indexing/chunk-file.ts";
import { putUpload, putUrl } from "../../indexing/stored.ts";
import type { Fields } from "../../indexing/stored-entries.ts";
import type { Config } from "../../settings/config.ts";
import { openWorkspace } from "../../store/open.ts";
import type { Workspace } from "../../store/workspace.ts";
import { publicOnly } from "./address.ts";

declare const self: Worker;

export type JobInput = { title?: string; fields?: Fields; replace?: boolean; requireText?: boolean } & (
  | { path: string; base64: string }
  | { path?: string; url: string }
);

type GivenFile = { path: string; bytes: Uint8Array };

let workspace: Workspace | undefined;
let inHand = new AbortController();

const TASKS = {
  /** Returns the document's path. */
  async put(config: Config, { collection, ...input }: JobInput & { collection: string }, signal: AbortSignal) {
    workspace ??= await openWorkspace(config);
    const { title, fields, requireText } = input;
    const about = { collection, mustExist: true, title, fields, requireText };
    if ("url" in input) {
      const check = config.settings["serve.allow_private_urls"] ? undefined : publicOnly();
      return (await putUrl(workspace, { ...about, name: input.path, url: input.url }, { check, signal })).id;
    }
    const bytes = Uint8Array.fromBase64(input.base64);
    return (await putUpload(workspace, { ...about, name: input.path, bytes }, signal)).id;
  },
  parse: (config: Config, { path, bytes }: GivenFile, signal: AbortSignal) => parseFile(config, path, bytes, signal),
  chunk: (config: Config, { path, bytes, ...options }: GivenFile & ChunkOptions, signal: AbortSignal) =>
    chunkFile(config, path, bytes, { ...options, signal }),
};

export type Tasks = typeof TASKS;

self.onmessage = async ({ data }: MessageEvent): Promise<void> => {
  if (data === "cancel") return inHand.abort();
  inHand = new AbortController();
  self.postMessage(
    await TASKS[data.task as keyof Tasks](data.config, data.input, inHand.signal).then(
      (result) => ({ result }),
      (cause) => ({ error: toBrainError(cause).toJSON(), isUnreadable: cause instanceof Unreadable }),
    ),
  );
};
