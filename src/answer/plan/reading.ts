/** What the fitted models make of each question by itself. */

import { figureWords } from "../../language/cues.ts";
import { dataOf } from "../../language/languages.ts";
import { openEmbedder } from "../../models/embedder.ts";
import type { AskOptions } from "../../requests.ts";
import { languagesOf, type SearchScope } from "../../search/search.ts";
import type { Workspace } from "../../store/workspace.ts";
import { chancesOf, type Kind, likeliestKind, type Model, oddsOf, scoreOf } from "./classify.ts";
import { BY_MEANING, BY_WORDS } from "./planner.fitted.ts";
import { subjectWords } from "./subject.ts";
import { LONGEST, readWording, type Wording } from "./wording.ts";

/** A question as the model takes it, before its conversation and the notes' dates are considered. */
export type Reading = { wording: Wording; kind: Kind; follows: boolean; hasSubject: boolean; vagueness: number };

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

/** A question that asks for a measure and ends in its only cue uses that as a verb: "how far does a charge last". */
function hasCueAsVerb({ question, language, cues, features }: Wording): boolean {
  return cues.last?.length === 1 && features.lastEnds === 1 && !cues.when && figureWords(question, language).length > 0;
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
    (likeliest === "last" && hasCueAsVerb(wording)) ||
    (likeliest === "small-talk" && !cues.smallTalk);
  // "List them" wants the things themselves, of which the last answer may have had only the number.
  const kind = isUnfounded ? "fact" : likeliest === "reformat" && cues.list && !cues.reformat ? "list" : likeliest;
  const left = subjectWords(wording, kind, wording.time);
  const isBare = left.length === 0;
  const mayLackSubject = ["period", "first", "last", "count"].includes(kind);
  const hasName = left.some(
    (word) => /^\p{Lu}/u.test(word) && !question.startsWith(word) && !dataOf(language).capitalisesNouns,
  );
  const isOfAll = mayLackSubject && chances.noSubject > 0.5 && !hasName;
  return {
    wording,
    kind,
    follows: kind === "reformat" || chances.follows > 0.5 || (isBare && !isOfAll && !cues.records && kind !== "period"),
    hasSubject: !isBare && !isOfAll,
    vagueness: !isUnfounded && vector && model?.vagueness ? scoreOf(model.vagueness, wording, vector) : 0,
  };
}

export async function readQuestions(
  workspace: Workspace,
  questions: string[],
  searchScope: SearchScope,
  options: AskOptions,
): Promise<Reading[]> {
  const languages = languagesOf(await workspace.store.statistics());
  const wordings = questions.map((each) => readWording(each, languages));
  const meant = await meanings(workspace, wordings, searchScope, options);
  return wordings.map((each, at) => readingOf(each, meant?.model, meant?.vectors[at]));
}
