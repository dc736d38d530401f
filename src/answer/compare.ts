/** The same question and the same sources, put to several models. */

import { type ErrorJson, toBrainError } from "../errors.ts";
import { chooseProvider, namedProvider } from "../providers/choose.ts";
import type { Provider } from "../providers/provider.ts";
import type { AskOptions } from "../requests.ts";
import { finalResult } from "../requests.ts";
import type { Workspace } from "../store/workspace.ts";
import type { AskResult, Usage } from "../types.ts";
import { gatherEvidence } from "./evidence.ts";
import type { Prepared } from "./prepare.ts";
import { answerFrom } from "./write.ts";

export type Contender = { name: string; provider: Provider | null; error?: ErrorJson };

export type ComparedAnswer = {
  question: string;
  /** As it was asked for. */
  model: string;
  /** The model that says it answered. */
  answeredBy: string | null;
  status: AskResult["status"] | "failed";
  answer: string;
  /** Until the last word, without the search and the check of the claims. */
  latencyMs: number | null;
  usage: Usage | null;
  claims: { supported: number; total: number };
  sources: AskResult["sources"];
  error?: ErrorJson;
};

/** One that cannot be set up keeps its place, with the reason. */
export function findContenders(workspace: Workspace, names: string[]): Promise<Contender[]> {
  return Promise.all(
    names.map((name) =>
      namedProvider(workspace, name).then(
        (provider) => ({ name, provider }),
        (error) => ({ name, provider: null, error: toBrainError(error).toJSON() }),
      ),
    ),
  );
}

function failed(question: string, model: string, error: ErrorJson): ComparedAnswer {
  const nothing = { answeredBy: null, answer: "", latencyMs: null, usage: null, sources: [] };
  return { question, model, status: "failed", ...nothing, claims: { supported: 0, total: 0 }, error };
}

async function answerOf(
  workspace: Workspace,
  prepared: Prepared,
  { name, provider }: Contender,
  options: Parameters<typeof answerFrom>[3],
): Promise<ComparedAnswer> {
  const began = performance.now();
  let latencyMs: number | null = null;
  async function* timed(): ReturnType<typeof answerFrom> {
    for await (const event of answerFrom(workspace, prepared, provider, options)) {
      if (event.type === "text") latencyMs = Math.round(performance.now() - began);
      yield event;
    }
  }
  const { question, status, answer, model, usage, sources, citations, error } = await finalResult(timed());
  // A claim that cites two files has two citations, and one that bears it out is enough.
  const count = (some: typeof citations): number => new Set(some.map(({ claim }) => claim)).size;
  const claims = {
    supported: count(citations.filter(({ verdict }) => verdict === "supported")),
    total: count(citations),
  };
  return { question, model: name, answeredBy: model, status, answer, latencyMs, usage, claims, sources, error };
}

/** One model after the other, so that those on this machine do not slow each other down. */
export async function* compare(
  workspace: Workspace,
  question: string,
  contenders: Contender[],
  options: AskOptions & { signal: AbortSignal },
  onStart: (model: string) => void,
): AsyncIterable<ComparedAnswer> {
  const { signal } = options;
  const narrower = options.deep ? await chooseProvider(workspace, { task: "deep" }) : null;
  const judge = options.verify ? await chooseProvider(workspace, { task: "verify" }) : null;
  const writers = contenders.map(({ provider }) => provider);
  const prepared = await gatherEvidence(workspace, question, options, { writers, narrower, judge });
  for (const contender of contenders) {
    signal.throwIfAborted();
    onStart(contender.name);
    yield contender.error
      ? failed(question, contender.name, contender.error)
      : await answerOf(workspace, prepared, contender, { judge, signal }).catch((error) =>
          failed(question, contender.name, toBrainError(error).toJSON()),
        );
  }
}
