/** From a question to the sources that it is answered from. No answer is written here. */

import { catchUp } from "../indexing/fresh.ts";
import { estimateTokens } from "../language/tokens.ts";
import { SMALL_RERANKERS } from "../models/catalogue.ts";
import type { Reranker } from "../models/model.ts";
import { hidesPrivate, readBy } from "../privacy/audience.ts";
import { type Outbound, outboundFor } from "../privacy/outbound.ts";
import type { Provider } from "../providers/provider.ts";
import type { AskOptions } from "../requests.ts";
import type { Found } from "../search/search.ts";
import { checkRequest, hitsOf, prepareScope, type Retrieved, refine, type SearchScope } from "../search/search.ts";
import type { Collection } from "../store/collections.ts";
import type { Workspace } from "../store/workspace.ts";
import type { AskResult, Hit, Mode } from "../types.ts";
import { retrieveInContext } from "./follow-up.ts";
import { grade, isDoubtful, isOffSubject } from "./gate.ts";
import { type Plan, planQuestion } from "./plan/plan.ts";
import { select } from "./select.ts";
import type { Spread } from "./spread/spread.ts";
import { type Shown, widen } from "./widen.ts";

export type Prepared = {
  question: string;
  mode: Mode;
  plan: Plan;
  evidence: AskResult["evidence"];
  /** The sources are so weak that a model is told so. */
  isDoubtful?: boolean;
  /** `shown` is all that the user handed over. */
  isWhole?: true;
  /** Empty when the question is refused. */
  shown: Shown[];
  /** The passages as they were found, before widening. */
  found: Found[];
  nearest: Hit[];
  basedOn?: AskResult["basedOn"];
  /** For a question that is not about one fact, where the notes have what it needs. `shown` is then made of it. */
  spread?: Spread;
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

const INSTRUCTION_TOKENS = 800;
const BEST_PASSAGES = 2;
/** For the gate's confidence plus the question's vagueness. No passage need match one that is about the notes as a whole. */
const OVERVIEW = 0.7;

/** An answer over time touches on much that may be asked about next. Only its opening counts as said. */
function leadOf(answer: string | undefined, { isAfterFact }: Plan): string | undefined {
  return isAfterFact ? answer : answer?.split("\n- ")[0];
}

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
  const [open, all] = [
    await store.countDocuments(scope),
    await store.countDocuments({ ...scope, hidePrivate: undefined }),
  ];
  if (open === all) return;
  const message = "Private notes were left out, since the model is remote.";
  notify({ type: "info", message, fix: "pass --include-private to send them" });
}

/** The notes that the providers may see, brought up to date, and what the question asks of them. */
export type Planned = { plan: Plan; searchScope: SearchScope };

export async function planFor(
  opened: Workspace,
  question: string,
  options: AskOptions,
  providers: Providers,
): Promise<Planned> {
  const workspace = visibleTo(opened, providers);
  checkRequest(question, options);
  const searchScope = await prepareScope(workspace, options);
  return { searchScope, plan: await planQuestion(workspace, question, searchScope, options) };
}

/** The gate goes by the whole question. One that it stops is still answered where it has no subject, or a known one. */
async function spreadFor(
  workspace: Workspace,
  { plan, searchScope }: Planned,
  retrieved: Retrieved,
  isPassed: boolean,
  limit?: number,
): Promise<Spread | null> {
  // With --anyway and nothing found, the latest notes are all there is to go on.
  const isLost = isPassed && retrieved.candidates.length === 0 && plan.subject !== "";
  const { confidence, features } = retrieved.evidence;
  const isOfNotes = plan.things?.isBare === true;
  const isVague = !isPassed && !features.missingEntity && plan.vagueness + confidence >= OVERVIEW;
  const isOverview = !isOfNotes && (isLost || isVague);
  // A fact may yet be the length of a list, or a decision that was taken back.
  const isOneFact = plan.kind === "fact" && (!isPassed || plan.form !== undefined);
  if (!isOverview && (isOneFact || plan.kind === "small-talk" || plan.form === "steps")) return null;
  const [{ askedOf, gatherSpread, isInNotes }, { limited }] = await Promise.all([
    import("./spread/gather.ts"),
    import("./spread/spread.ts"),
  ]);
  const wanted: Plan =
    isOverview && plan.subject !== "" ? { ...plan, kind: "period", subject: "", period: null } : plan;
  const asked = await askedOf(workspace, wanted, searchScope, retrieved);
  const spread = isPassed || isOfNotes || !asked.subject || (await isInNotes(asked)) ? await gatherSpread(asked) : null;
  const { unknown = [], unknownShare = 0 } = asked.subject ?? {};
  if (!spread && isPassed && wanted.kind !== "fact" && unknownShare >= 0.5)
    workspace.notify({ type: "info", message: `No note has “${unknown.join(" ")}”.` });
  return spread && limit !== undefined ? limited(spread, limit, wanted) : spread;
}

function evidenceOf({ finding, isUnsure, isSure }: Spread, graded: AskResult["evidence"]): AskResult["evidence"] {
  if (isUnsure) return "thin";
  if (finding || isSure) return "strong";
  return graded === "none" ? "thin" : graded;
}

export async function prepareEvidence(
  opened: Workspace,
  question: string,
  options: AskOptions,
  providers: Providers,
  planned?: Planned,
): Promise<Prepared> {
  const workspace = visibleTo(opened, providers);
  const { config, adhoc } = workspace;
  const { plan, searchScope } = planned ?? (await planFor(opened, question, options, providers));
  const { explain, signal, anyway, limit } = options;
  const count = limit ?? config.settings["answer.passages"];
  const { isNewQuestion, ...first } = await retrieveInContext(workspace, question, searchScope, options, count, plan);
  // Reading is slow, and a refusal should not be. Without a subject there is no question that a passage could answer.
  const hasQuestion = plan.kind === "fact" || plan.subject !== "";
  const reading = { ...options, read: hasQuestion && (options.read ?? options.rerank !== false) };
  const retrieved =
    anyway || !isOffSubject(config, first) ? await refine(workspace, first, reading, providers.reranker) : first;
  const graded = grade(config, retrieved);
  const isPassed = Boolean(graded !== "none" || anyway || adhoc);
  const spread = await spreadFor(workspace, { plan, searchScope }, retrieved, isPassed, limit);
  const evidence = !spread || (anyway && graded === "none") ? graded : evidenceOf(spread, graded);
  if (hidesPrivate(workspace) && !hidesPrivate(opened) && (adhoc || evidence === "none" || plan.kind === "count"))
    await remarkOnWithheld(workspace, searchScope);
  const base = {
    question,
    plan,
    mode: plan.mode,
    retrieved,
    evidence,
    smallReranker:
      options.rerank && !SMALL_RERANKERS.includes(retrieved.reranker?.id ?? "") ? undefined : retrieved.reranker,
    lastAnswer: isNewQuestion ? leadOf(options.turns?.at(-1)?.answer, plan) : undefined,
    collections: searchScope.collections,
    shown: [],
    found: [],
    nearest: [],
    turns: [],
    maxTokens: 0,
    outbound: outboundFor(opened, { turns: options.turns ?? [], catchUp }, true),
    pending: searchScope.pending,
  };
  if (!isPassed && !spread) {
    const nearest = await hitsOf(workspace, retrieved, searchScope, { limit: 3, explain });
    return { ...base, nearest: nearest.map(({ hit }) => hit) };
  }
  const { budget, ...limits } = await room(workspace, question, options, providers.writers);
  if (adhoc && providers.writers.every((writer) => writer !== null)) {
    const shown = await (await import("./whole.ts")).wholeInput(workspace.store, searchScope.scope, budget);
    if (shown) return { ...base, ...limits, shown, isWhole: true, evidence: shown.length > 0 ? "strong" : "none" };
  }
  const candidates = select(workspace, retrieved, count);
  let found = await hitsOf(workspace, retrieved, searchScope, { limit: candidates.length, explain, candidates });
  if (spread) {
    const best = plan.subject !== "" && graded !== "none" && limit === undefined ? found.slice(0, BEST_PASSAGES) : [];
    const { shown, basedOn } = (await import("./spread/sources.ts")).sourcesOf(spread, best, budget);
    return { ...base, ...limits, shown, found, spread, basedOn };
  }
  if (found.length === 0) return { ...base, evidence: "none" };
  if (providers.narrower) found = await narrowed(providers.narrower, question, found, base.outbound, signal);
  const shown = await widen(workspace.store, found, budget, {
    isSure: evidence === "strong",
    keepsAll: limit !== undefined || plan.kind !== "fact",
  });
  return { ...base, ...limits, isDoubtful: isDoubtful(config, retrieved), shown, found };
}
