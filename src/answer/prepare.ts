/** From a question to the sources that it is answered from. No answer is written here. */

import { usageError } from "../errors.ts";
import { catchUp } from "../indexing/fresh.ts";
import { describePeriod } from "../language/periods.ts";
import { estimateTokens } from "../language/tokens.ts";
import { SMALL_RERANKERS } from "../models/catalogue.ts";
import type { Reranker } from "../models/model.ts";
import { hidesPrivate, readBy } from "../privacy/audience.ts";
import { type Outbound, outboundFor } from "../privacy/outbound.ts";
import type { Provider } from "../providers/provider.ts";
import type { AskOptions } from "../requests.ts";
import type { Found } from "../search/search.ts";
import {
  checkRequest,
  hitsOf,
  ON_SUBJECT,
  prepareScope,
  type Retrieved,
  refine,
  type SearchScope,
} from "../search/search.ts";
import type { Collection } from "../store/collections.ts";
import type { Workspace } from "../store/workspace.ts";
import type { AskResult, Hit, Mode } from "../types.ts";
import { retrieveInContext } from "./follow-up.ts";
import { grade, isDoubtful, isOffSubject } from "./gate.ts";
import type { Form } from "./modes.ts";
import { chooseForm, chooseMode, wantsAll } from "./modes.ts";
import { asksForOverview } from "./overview.ts";
import { select } from "./select.ts";
import { type Shown, widen } from "./widen.ts";

export type Prepared = {
  question: string;
  mode: Mode;
  form?: Form;
  evidence: AskResult["evidence"];
  /** The sources are so weak that a model is told so. */
  isDoubtful?: boolean;
  /** Empty when the question is refused. */
  shown: Shown[];
  /** The passages as they were found, before widening. */
  found: Found[];
  nearest: Hit[];
  basedOn?: AskResult["basedOn"];
  /** The ids of the notes that `basedOn.of` counts. */
  matching?: Set<number> | null;
  retrieved: Retrieved;
  /** The small reranker, if it has read the passages. */
  smallReranker?: Reranker;
  /** What a new question should not be told again. */
  lastAnswer?: string;
  collections: Collection[];
  /** The conversation, as far back as the model has room for. */
  turns: NonNullable<AskOptions["turns"]>;
  maxTokens: number;
  outbound: Outbound;
  pending: SearchScope["pending"];
};

/** Whoever will read the passages: those that write answers, and one that narrows or verifies. */
export type Providers = {
  writers: (Provider | null)[];
  narrower?: Provider | null;
  judge?: Provider | null;
  /** In place of the installed small reranker. */
  reranker?: Reranker;
};

/** Private notes are left out when any of them is remote, unless the audience shares them. */
export function visibleTo(workspace: Workspace, { writers, narrower, judge }: Providers): Workspace {
  return readBy(workspace, [...writers, narrower, judge]);
}

const MODES: Mode[] = ["recall", "analysis", "decision", "synthesis"];
const INSTRUCTION_TOKENS = 800;
const DEPTH_FOR_ALL = 1000;

/** Shares out the smallest context among the reply, the conversation and the notes. */
async function room(
  { config: { settings }, adhoc }: Workspace,
  question: string,
  { turns = [], signal }: AskOptions,
  writers: Providers["writers"],
): Promise<Pick<Prepared, "turns" | "maxTokens"> & { budget: number }> {
  const sizes = await Promise.all(writers.map((writer) => writer?.contextTokens(signal) ?? Number.POSITIVE_INFINITY));
  // Our count of tokens is an estimate, and some servers cut an overlong prompt without a word.
  const context = Math.min(...sizes) * 0.85;
  const maxTokens = Math.floor(Math.min(settings["answer.max_tokens"], context / 4));
  const free = context - maxTokens - INSTRUCTION_TOKENS - estimateTokens(question);
  const size = (some: typeof turns): number => estimateTokens(some.map((turn) => turn.question + turn.answer).join(""));
  let kept = turns.filter(({ answer }) => answer.trim() !== "");
  while (kept.length > 0 && size(kept) > free / 3) kept = kept.slice(1);
  const most = adhoc && Number.isFinite(free) ? free : settings["answer.context_tokens"];
  return { turns: kept, maxTokens, budget: Math.min(most, free - size(kept)) };
}

async function narrowed(
  provider: Provider,
  question: string,
  found: Found[],
  outbound: Outbound,
  signal?: AbortSignal,
): Promise<Found[]> {
  const { narrow } = await import("./narrow.ts");
  const kept = await narrow(
    provider,
    question,
    found.map(({ hit }) => hit),
    outbound,
    signal,
  );
  return kept.flatMap((hit) => found.find((each) => each.hit.id === hit.id) ?? []);
}

/** Else "not found", or an answer from part of the given files, would seem to speak for the private notes too. */
async function remarkOnWithheld({ store, notify }: Workspace, { scope }: SearchScope): Promise<void> {
  const [open, all] = [await store.counts(scope), await store.counts({ ...scope, hidePrivate: undefined })];
  if (open.files === all.files) return;
  const message = "Private notes were left out, since the model is remote.";
  notify({ type: "info", message, fix: "pass --include-private to send them" });
}

export async function prepareEvidence(
  opened: Workspace,
  question: string,
  options: AskOptions,
  providers: Providers,
): Promise<Prepared> {
  const workspace = visibleTo(opened, providers);
  checkRequest(question, options);
  const { settings } = workspace.config;
  const isAuto = !options.mode || options.mode === "auto";
  const form = isAuto ? chooseForm(question, Boolean(options.turns?.length)) : undefined;
  const mode = options.mode && options.mode !== "auto" ? options.mode : form ? "recall" : chooseMode(question);
  if (!MODES.includes(mode)) throw usageError(`The mode must be auto, ${MODES.join(", ")}; not "${mode}".`);
  const searchScope = await prepareScope(workspace, options);
  const count = options.limit ?? settings["answer.passages"];
  const all = options.limit === undefined && wantsAll(question);
  const { isNewQuestion, ...first } = await retrieveInContext(
    workspace,
    question,
    searchScope,
    options,
    all ? DEPTH_FOR_ALL : count,
  );
  if (
    first.embedding &&
    "closest" in first.evidence.features &&
    first.evidence.confidence < ON_SUBJECT &&
    !first.evidence.broad
  ) {
    first.evidence.broad = await asksForOverview(
      workspace.store,
      first.embedding,
      first.evidence.confidence,
      options.signal,
    );
  }
  // Reading is slow, and a refusal should not be. An overview has no question that a passage could answer.
  const isReranked = options.anyway || !isOffSubject(workspace.config, first);
  const reading = { ...options, read: !first.evidence.broad && (options.read ?? options.rerank !== false) };
  const retrieved = isReranked ? await refine(workspace, first, reading, providers.reranker) : first;
  const evidence = grade(workspace.config, retrieved);
  if (hidesPrivate(workspace) && !hidesPrivate(opened) && (workspace.adhoc || evidence === "none"))
    await remarkOnWithheld(workspace, searchScope);
  const base = {
    question,
    mode,
    form,
    retrieved,
    smallReranker:
      options.rerank && !SMALL_RERANKERS.includes(retrieved.reranker?.id ?? "") ? undefined : retrieved.reranker,
    lastAnswer: isNewQuestion ? options.turns?.at(-1)?.answer : undefined,
    collections: searchScope.collections,
    shown: [],
    found: [],
    nearest: [],
    turns: [],
    maxTokens: 0,
    outbound: outboundFor(opened, { turns: options.turns ?? [], catchUp }, true),
    pending: searchScope.pending,
  };
  const { explain, signal } = options;
  if (workspace.adhoc && providers.writers.every((writer) => writer !== null)) {
    const { budget, ...limits } = await room(workspace, question, options, providers.writers);
    const shown = await (await import("./whole.ts")).wholeInput(workspace.store, searchScope.scope, budget);
    if (shown) return { ...base, ...limits, shown, evidence: shown.length > 0 ? "strong" : "none" };
  }
  if (evidence === "none" && !options.anyway && !workspace.adhoc) {
    const nearest = await hitsOf(workspace, retrieved, searchScope, { limit: 3, explain });
    return { ...base, evidence, nearest: nearest.map(({ hit }) => hit) };
  }
  // With --anyway and nothing found, the latest notes are all there is to go on.
  if (retrieved.candidates.length === 0) retrieved.evidence.broad = true;
  const { candidates, matching } = await select(workspace, retrieved, searchScope, { count, all });
  let found = await hitsOf(workspace, retrieved, searchScope, {
    limit: options.limit ?? candidates.length,
    explain,
    candidates,
  });
  if (found.length === 0) return { ...base, evidence: "none" };
  const { period } = retrieved.query;
  if (period && retrieved.evidence.broad && matching?.size === 0) {
    workspace.notify({
      type: "warning",
      message: `No note is dated ${describePeriod(period)}, so notes of other days are used.`,
    });
  }
  if (providers.narrower) found = await narrowed(providers.narrower, question, found, base.outbound, signal);
  const { budget, ...limits } = await room(workspace, question, options, providers.writers);
  const shown = await widen(workspace.store, found, budget, {
    broad: retrieved.evidence.broad,
    isSure: evidence === "strong",
    keepsAll: matching !== null || options.limit !== undefined,
  });
  const ids = new Set(shown.flatMap(({ passageIds }) => passageIds));
  const notes = new Set(
    found.flatMap(({ passage }) =>
      ids.has(passage.id) && matching?.has(passage.documentId) ? passage.documentId : [],
    ),
  );
  const basedOn = matching && notes.size < matching.size ? { notes: notes.size, of: matching.size } : undefined;
  return {
    ...base,
    ...limits,
    evidence,
    isDoubtful: isDoubtful(workspace.config, retrieved),
    shown,
    found,
    basedOn,
    matching,
  };
}
