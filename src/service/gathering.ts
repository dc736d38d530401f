/** A question's search, done by the host: its code is compiled and its index is open, which a new process takes long over. */

import { ask } from "../answer/ask.ts";
import type { Gathered } from "../answer/material.ts";
import { callRunningHost } from "../ipc/client.ts";
import type { Input } from "../ipc/requests.ts";
import type { AskOptions } from "../requests.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Notice } from "../types.ts";
import type { Service } from "./service.ts";

type Reply = { gathered: Gathered; notices: Notice[] };

/** It only reads and sends nothing to a provider, so after any failure the caller can start over, and say why as usual. */
async function gatheredByHost(
  workspace: Workspace,
  question: string,
  all: AskOptions,
  onSent: () => void,
): Promise<Gathered | null> {
  const { config, audience, adhoc, custom, notify } = workspace;
  const { signal, ...options } = all;
  // These call a provider, or may have to ask before a download.
  if (adhoc || custom || options.deep || options.expand || options.hyde || options.rerank) return null;
  const input = { question, options, audience };
  const reply = (await callRunningHost({ config }, "gather", input, { signal, onSent }).catch(
    () => null,
  )) as Reply | null;
  if (!reply) return null;
  notify({ type: "debug", message: "The host searched for this question." });
  for (const notice of reply.notices) notify(notice);
  return reply.gathered;
}

/** For a process that asks one question. The provider is still called from here. */
export const askWithHost: typeof ask = async function* (workspace, question, options = {}, openToolbox) {
  const sent = Promise.withResolvers<void>();
  const gathered = gatheredByHost(workspace, question, options, sent.resolve);
  // Loading code holds up this thread, and the request with it.
  await Promise.race([sent.promise, gathered]);
  yield* ask(workspace, question, options, openToolbox, { gathered, loadTools: () => import("./tools/toolbox.ts") });
};

/** The host's side. */
export async function gatherForCaller(
  service: Service,
  { question, options, audience }: Input<"gather">,
  signal: AbortSignal,
): Promise<Reply> {
  const [{ gather }, { chooseWriters }] = await Promise.all([
    import("../answer/gather.ts"),
    import("../answer/writers.ts"),
  ]);
  const notices: Notice[] = [];
  // The caller chooses the same writers, and remarks on them itself.
  const writers = await chooseWriters(service.for({ notify() {} }).workspace, options);
  const { workspace } = service.for({ audience, notify: (notice) => void notices.push(notice) });
  const gathered = await gather(workspace, question, { ...options, signal }, writers);
  return { gathered, notices: notices.filter(({ type }) => type !== "progress") };
}
