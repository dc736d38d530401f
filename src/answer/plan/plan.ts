/** Works out once, before anything is searched, what a question asks for. Nothing changes the plan afterwards. */

import { usageError } from "../../errors.ts";
import { groupsIn } from "../../language/all.ts";
import { fold } from "../../language/fold.ts";
import { dataOf, type Language } from "../../language/languages.ts";
import { findBoundedPeriod, findLoosePeriod, findPeriod, type Period } from "../../language/periods.ts";
import { openEmbedder } from "../../models/embedder.ts";
import type { AskOptions } from "../../requests.ts";
import { languagesOf, type SearchScope, whenOf } from "../../search/search.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { Mode, QuestionKind, QuestionPlan } from "../../types.ts";
import { chancesOf, type Kind, likeliestKind, type Model, oddsOf, scoreOf } from "./classify.ts";
import { asksForSteps, chooseMode, type Form } from "./modes.ts";
import { BY_MEANING, BY_WORDS } from "./planner.fitted.ts";
import { subjectWords } from "./subject.ts";
import { LONGEST, readWording, type Wording } from "./wording.ts";

export type Plan = Readonly<
  Omit<QuestionPlan, "period"> & {
    period: Period | null;
    mode: Mode;
    form?: Form;
    cues: Wording["cues"];
    /** Of the question that it asks again, if it does. */
    wording: Wording;
    /** The subject of the conversation so far, which helps to rank even for a new subject. */
    topic: string;
    /** What is left of the question without its framing words, even where that is no subject. */
    words: string;
    /** From about 0 to 1: how much it sounds like asking for a look over the notes, whatever its likeliest kind. */
    vagueness: number;
    /** How many words of the subject are the question's own. */
    ownWords: number;
    /** The last answer was one passage, which a new question should not be told again. */
    isAfterFact: boolean;
  }
>;

/** A question as the model takes it, before its conversation and the notes' dates are considered. */
type Reading = { wording: Wording; kind: Kind; follows: boolean; hasSubject: boolean; vagueness: number };

const MODES: Mode[] = ["recall", "analysis", "decision", "synthesis"];
const MOST_TURNS = 8;
const MOST_TOPIC_WORDS = 12;

/** None where the index's embedder was not fitted for, or fails: the search then says why. */
async function meanings(
  workspace: Workspace,
  wordings: Wording[],
  { collections }: SearchScope,
  { retrieval, signal }: AskOptions,
): Promise<{ model: Model; vectors: (Float32Array | undefined)[] } | null> {
  const id = retrieval !== "keyword" && collections.some(({ embed }) => embed) && (await workspace.store.embedder());
  const model = id && (BY_MEANING as Record<string, Model>)[id];
  if (!model) return null;
  try {
    const embedder = await openEmbedder(workspace, id);
    const understood = wordings.filter(({ language }) => !embedder.englishOnly || language === "en");
    const texts = understood.map(({ question }) => question.slice(0, LONGEST).toWellFormed());
    const vectors = await embedder.embed(texts, "query", signal);
    return { model, vectors: wordings.map((each) => vectors[understood.indexOf(each)]) };
  } catch {
    signal?.throwIfAborted();
    return null;
  }
}

function readingOf(wording: Wording, model?: Model, vector?: Float32Array): Reading {
  const chances = chancesOf([oddsOf(BY_WORDS, wording), ...(model && vector ? [oddsOf(model, wording, vector)] : [])]);
  const likeliest = likeliestKind(chances);
  const { question, cues, language } = wording;
  // A language without cues is one that the model has never seen. Nothing is left unsearched on a guess.
  const isUnfounded =
    question.length > LONGEST ||
    (Object.keys(cues).length === 0 && !vector && language !== "en") ||
    (wording.words.length <= 2 && !wording.features.time && Object.keys(cues).every((name) => name === "records")) ||
    (likeliest === "small-talk" && !cues.smallTalk);
  // "List them" wants the things themselves, of which the last answer may have had only the number.
  const kind = isUnfounded ? "fact" : likeliest === "reformat" && cues.list && !cues.reformat ? "list" : likeliest;
  const left = subjectWords(wording, kind, findLoosePeriod(question.slice(0, LONGEST)));
  const isBare = left.length === 0;
  const mayLackSubject = ["period", "first", "last", "count"].includes(kind);
  const hasName = left.some((word) => /^\p{Lu}/u.test(word) && !question.startsWith(word) && language !== "de");
  const isOfAll = mayLackSubject && chances.noSubject > 0.5 && !hasName;
  return {
    wording,
    kind,
    follows: kind === "reformat" || chances.follows > 0.5 || (isBare && !isOfAll && !cues.records && kind !== "period"),
    hasSubject: !isBare && !isOfAll,
    vagueness: !isUnfounded && vector && model?.vagueness ? scoreOf(model.vagueness, wording, vector) : 0,
  };
}

/** `first` is the subject of `lead`, the last question that stood alone, and `all` adds the latest follow-up's. `timed` last named a time. */
function topicOf(earlier: Reading[]): { first: string; all: string; lead?: Reading; timed?: Reading } {
  const asked = earlier.filter(({ kind }) => kind !== "small-talk");
  const start = Math.max(
    0,
    asked.findLastIndex(({ follows }) => !follows),
  );
  const latest = asked.slice(start + 1).findLast(({ kind, hasSubject }) => hasSubject && kind !== "reformat");
  const subjectOf = (...some: (Reading | undefined)[]): string => {
    const words = some.flatMap((each) =>
      each?.hasSubject
        ? subjectWords(each.wording, each.kind, findLoosePeriod(each.wording.question.slice(0, LONGEST)))
        : [],
    );
    return [...new Set(words)].slice(0, MOST_TOPIC_WORDS).join(" ");
  };
  // "And Bluesky?" has taken the first one's place, while "what did it cost?" has not.
  const first = latest && isElliptical(latest) ? subjectOf(latest) : subjectOf(asked[start]);
  const timed = asked.slice(start).findLast(({ wording }) => wording.features.plainTime);
  return { first, all: subjectOf(asked[start], latest), lead: asked[start], timed };
}

/** "And in 2022?" asks what the question before it asked. "How much was that?" asks something else. */
function isElliptical({ wording: { cues, words, question } }: Reading): boolean {
  const time = findLoosePeriod(question.slice(0, LONGEST))?.words.split(" ") ?? [];
  const spent = new Set([...(cues.connects ?? []), ...time]);
  const left = words.filter(({ folded, kind }) => !spent.has(folded) && kind !== "character" && kind !== "whole");
  return (time.length > 0 || cues.connects !== undefined) && !cues.refers && !cues.which && left.length <= 2;
}

function isOfUnits(wording: Wording): boolean {
  const units = groupsIn(dataOf(wording.language).periods?.units).flat();
  const left = subjectWords(wording, "count", null);
  return left.length > 0 && left.every((word) => units.includes(fold(word)));
}

async function settled(
  { store }: Workspace,
  { scope }: SearchScope,
  wording: Wording,
  kind: Kind,
  hasSubject: boolean,
): Promise<{ kind: Kind; period: Period | null }> {
  const { question, language, cues } = wording;
  const isOfTime = kind === "period" || (kind === "count" && (!hasSubject || cues.records));
  const text = question.slice(0, LONGEST).replace(/["“„][^"“”]*["”“]/g, " ");
  const find = isOfTime ? findLoosePeriod : kind === "fact" ? findPeriod : findBoundedPeriod;
  const { period, isLastOfKind } = await whenOf(store, scope, text, language, find);
  // "The last meeting that mentions X" is looked for. "Who chaired the last meeting" is a fact of a known day.
  if (kind === "last" && isLastOfKind)
    return cues.mention || cues.when ? { kind, period: null } : { kind: hasSubject ? "fact" : "period", period };
  // "How many days has a year" is about no note.
  if (kind === "count" && !period && !cues.mention && isOfUnits(wording)) return { kind: "fact", period };
  if (kind === "period" && !period && hasSubject) return { kind: "history", period };
  if (kind === "period" && !period && cues.last && cues.records) return { kind: "last", period };
  // Without a conversation, a question of small words alone is about the notes as a whole.
  return {
    kind:
      !hasSubject &&
      ["fact", "outcome", "history", "list"].includes(kind) &&
      (period || cues.records || cues.recap || cues.outcome)
        ? "period"
        : kind,
    period,
  };
}

export async function planQuestion(
  workspace: Workspace,
  question: string,
  searchScope: SearchScope,
  options: AskOptions,
): Promise<Plan> {
  const chosenMode = options.mode === "auto" ? undefined : options.mode;
  if (chosenMode && !MODES.includes(chosenMode))
    throw usageError(`The mode must be auto, ${MODES.join(", ")}; not "${chosenMode}".`);
  const languages: Language[] = languagesOf(await workspace.store.statistics());
  const questions = [...(options.turns ?? []).slice(-MOST_TURNS).map((turn) => turn.question), question];
  const wordings = questions.map((each) => readWording(each, languages));
  const meant = await meanings(workspace, wordings, searchScope, options);
  const earlier = wordings.map((each, at) => readingOf(each, meant?.model, meant?.vectors[at]));
  const own = earlier.pop()!;
  const { lead, timed, ...topics } = topicOf(earlier);
  const follows = lead !== undefined && own.follows && own.kind !== "small-talk";
  const repeats = follows && own.kind !== "reformat" && isElliptical(own);
  const topic = repeats ? topics.first : topics.all;
  // "And the first?" keeps the subject, and asks something else of it.
  const turned = repeats ? (["first", "last", "count"] as const).find((name) => own.wording.cues[name]) : undefined;
  const asked = turned ?? (repeats ? lead.kind : own.kind === "reformat" && !follows ? "fact" : own.kind);
  const hasSubject = follows ? topic !== "" || own.hasSubject : own.hasSubject;
  const { kind, period: named } = await settled(workspace, searchScope, own.wording, asked, hasSubject);
  const left = kind === "reformat" ? [] : subjectWords(own.wording, kind, named);
  const keepsTime = follows && !named && timed && kind !== "fact" && kind !== "reformat" && !turned;
  const period = keepsTime ? (await settled(workspace, searchScope, timed.wording, "period", false)).period : named;
  const words = own.hasSubject ? left : [];
  const form = kind === "reformat" ? "reformat" : asksForSteps(question) ? "steps" : undefined;
  return {
    kind: (kind === "reformat" ? "fact" : kind) satisfies QuestionKind,
    // "And Bluesky?" puts its subject in the place of the last one.
    subject: [...words, ...(follows && !(repeats && kind !== "fact" && words.length > 0) ? [topic] : [])]
      .join(" ")
      .trim(),
    period,
    inherited: follows ? topic || lead.wording.question : null,
    mode: chosenMode ?? (form ? "recall" : chooseMode(question)),
    form: chosenMode && form !== "reformat" ? undefined : form,
    cues: repeats ? lead.wording.cues : own.wording.cues,
    wording: (repeats ? lead : own).wording,
    topic: topic || (lead?.wording.question ?? ""),
    words: left.join(" "),
    vagueness: period ? 0 : own.vagueness,
    ownWords: words.length,
    isAfterFact: earlier.at(-1)?.kind === "fact",
  };
}

export function publicPlan({ kind, subject, period, inherited }: Plan): QuestionPlan {
  return { kind, subject, period: period && { since: period.since, until: period.until }, inherited };
}
