/** The worker of `upload-thread.ts`. It opens the index for itself, as another process would. */
import { toBrainError } from "../../errors.ts";
import { putUpload, putUrl } from "../../indexing/stored.ts";
import { openWorkspace } from "../../store/open.ts";
import type { Workspace } from "../../store/workspace.ts";
import { publicOnly } from "./address.ts";
import type { Order, Outcome } from "./thread.ts";

declare const self: Worker;

let workspace: Workspace | undefined;
let inHand = new AbortController();

async function put({ config, collection, input }: Order, signal: AbortSignal): Promise<string> {
  workspace ??= await openWorkspace(config);
  const about = { collection, title: input.title, fields: input.fields };
  if ("url" in input) {
    const check = config.settings["serve.allow_private_urls"] ? undefined : publicOnly();
    return (await putUrl(workspace, { ...about, name: input.path, url: input.url }, { check, signal })).id;
  }
  const bytes = Uint8Array.fromBase64(input.base64);
  return (await putUpload(workspace, { ...about, name: input.path, bytes }, signal)).id;
}

self.onmessage = async ({ data }: MessageEvent): Promise<void> => {
  if (data === "cancel") return inHand.abort();
  inHand = new AbortController();
  const outcome: Outcome = await put(data, inHand.signal).then(
    (path) => ({ path }),
    (cause) => ({ error: toBrainError(cause).toJSON() }),
  );
  self.postMessage(outcome);
};
