/** What the host can be asked. A new entry is at once a typed request of `callHost`, and a handler that the host lacks. */
import type { ErrorJson } from "../errors.ts";
import type { AskOptions } from "../requests.ts";
import type { Collection } from "../store/collections.ts";
import type { Audience, Watched } from "../store/workspace.ts";
import type { ClaimPair, Judgement, LoadedModel, ModelSpec, Span, Writing, Written } from "./model-types.ts";

export type HostStatus = {
  pid: number;
  version: string;
  uptimeSeconds: number;
  memoryBytes: number;
  models: LoadedModel[];
  /** The indexes being embedded, and those whose last run failed. */
  embedding: { index: string; running: boolean; error: ErrorJson | null }[];
};

type Requests = {
  status: [input: null, output: HostStatus];
  stop: [input: null, output: { pid: number }];
  /** Vectors come as `packVector` writes them. With `companions`, the host also fetches those, in the background. */
  embed: [
    input: { model: ModelSpec; texts: string[]; as: "query" | "passage"; companions?: boolean },
    output: string[],
  ];
  rerank: [input: { model: ModelSpec; query: string; passages: string[] }, output: number[]];
  read: [input: { model: ModelSpec; question: string; passages: string[] }, output: Span[]];
  judge: [input: { model: ModelSpec; pairs: ClaimPair[] }, output: Judgement[]];
  write: [input: { model: ModelSpec; writing: Writing }, output: Written];
  /** The search for a question, as `service/gathering.ts` has it. Null when the caller must do it. */
  gather: [input: { question: string; options: AskOptions; audience: Audience }, output: unknown];
  /** Returns once the download has been started. */
  fetchChecker: [input: null, output: null];
  embedRest: [input: null, output: null];
  watch: [input: null, output: null];
  watchedFingerprints: [input: Collection[], output: Watched];
};

export type RequestType = keyof Requests;
export type Input<T extends RequestType> = Requests[T][0];
export type Output<T extends RequestType> = Requests[T][1];
