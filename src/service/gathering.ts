/** A question's search, done by the host: its code is compiled and its index is open, which a new process takes long over. */

import { ask } from "../answer/ask.ts";
import type { Gathered } from "../answer/material.ts";
import type { OpenToolbox, Toolbox } from "../answer/research/toolbox.ts";
import type { Writers } from "../answer/writers.ts";
import { callRunningHost } from "../ipc/client.ts";
import type { Input } from "../ipc/requests.ts";
import type { AskOptions } from "../requests.ts";
import type { Workspace } from "../store/workspace.ts";
import type { Notice } from "../types.ts";
import type { Service } from "./service.ts";
import { openedOnUse } from "./tools/opened-on-use.ts";

/** A host that is slower to take the question is stuck, or busy with a large note. */
const PATIENCE_MS = 1000;

/** `tools` describes the model's tools, where one will write. */
type Reply = { gathered: Gathered; notices: Notice[]; madeFor: string; tools?: Toolbox["specs"] };

/**
 * What the search took from its writers. Each side chooses its own, so that the request need not wait for the providers'
 * code, and they can disagree: the host has another working folder, and a server may answer one probe and not the next.
 */
async function describe({ providers, failure }: Writers, gathered: Gathered, signal?: AbortSignal): Promise<string> {
  const [writer] = providers.writers;
  const models = [writer, providers.judge].map((each) => each && [each.name, each.model, each.remote]);
  const contextTokens = "material" in gathered ? await writer?.contextTokens(signal) : null;
  return JSON.stringify({ models, contextTokens, hasFailed: failure !== undefined });
}

function suitsHost({ config, adhoc, custom }: Workspace, { deep, expand, hyde, rerank }: AskOptions): boolean {
  // These call a provider, or may have to ask before a download.
  return config.settings["search.in_host"] && !(adhoc || custom || deep || expand || hyde || rerank);
}

/** Returns once the request is sent, since loading code would hold it up. Null where no host listens. */
async function askHost(
  { config, audience }: Workspace,
  question: string,
  { signal, ...options }: AskOptions,
): Promise<{ reply: Promise<Reply | null> } | null> {
  const sent = Promise.withResolvers<true>();
  const onSent = (): void => sent.resolve(true);
  const asking = callRunningHost(
    { config },
    "gather",
    { question, options, audience },
    { signal, onSent, takenWithinMs: PATIENCE_MS },
  );
  // The host has no model write, so after any failure the caller can start over, and say why as usual.
  const reply = asking.catch(() => null) as Promise<Reply | null>;
  return (await Promise.race([sent.promise, reply])) && { reply };
}

/** Loads what the answer needs while the host searches, and takes its reply if that was made for these writers. */
async function receive(
  workspace: Workspace,
  pending: Promise<Reply | null>,
  chosen: Writers,
  signal?: AbortSignal,
): Promise<Reply | null> {
  const [writer] = chosen.providers.writers;
  if (writer) {
    const { warmUp } = await import("../answer/write.ts");
    // Whatever fails here fails again where it is needed.
    await warmUp(workspace, writer).catch(() => {});
  }
  const reply = await pending;
  signal?.throwIfAborted();
  if (!reply || reply.madeFor !== (await describe(chosen, reply.gathered, signal))) return null;
  workspace.notify({ type: "debug", message: "The host searched for this question." });
  for (const notice of reply.notices) workspace.notify(notice);
  return reply;
}

/** For a process that asks one question. The provider is still called from here. */
export const askWithHost: typeof ask = async function* (workspace, question, options = {}, openToolbox) {
  const asked = suitsHost(workspace, options) && (await askHost(workspace, question, options));
  if (!asked) return yield* ask(workspace, question, options, openToolbox);
  let reply: Reply | null = null;
  const fromHost = async (chosen: Writers): Promise<Gathered | null> => {
    reply = await receive(workspace, asked.reply, chosen, options.signal);
    return reply?.gathered ?? null;
  };
  const open: OpenToolbox | undefined =
    openToolbox &&
    (async (...given) =>
      reply?.tools ? openedOnUse(workspace, reply.tools, () => openToolbox(...given)) : openToolbox(...given));
  yield* ask(workspace, question, options, open, fromHost);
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
  // The caller remarks on the writers itself.
  const writers = await chooseWriters(service.for({ notify() {} }).workspace, options);
  const { workspace } = service.for({ audience, notify: (notice) => void notices.push(notice) });
  const gathered = await gather(workspace, question, { ...options, signal }, writers);
  const madeFor = await describe(writers, gathered, signal);
  const tools = "material" in gathered ? (await import("./tools/toolbox.ts")).SPECS : undefined;
  return { gathered, madeFor, tools, notices: notices.filter(({ type }) => type !== "progress") };
}
