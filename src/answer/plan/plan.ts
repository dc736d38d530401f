/** Works out once, before anything is searched, what a question asks for. Nothing changes the plan afterwards. */

import { usageError } from "../../errors.ts";
import { groupsIn } from "../../language/all.ts";
import { findCue } from "../../language/cues.ts";
import { fold } from "../../language/fold.ts";
import { dataOf } from "../../language/languages.ts";
import { findBoundedPeriod, findLoosePeriod, findPeriod, type Period } from "../../language/periods.ts";
import type { AskOptions } from "../../requests.ts";
import { type SearchScope, whenOf } from "../../search/search.ts";
import type { Workspace } from "../../store/workspace.ts";
import type { Mode, QuestionKind, QuestionPlan } from "../../types.ts";
import type { Kind } from "./classify.ts";
import { isElliptical, topicOf } from "./conversation.ts";
import { type ListQuestion, listQuestion } from "./list-questions.ts";
import { asksForSteps, chooseMode, type Form } from "./modes.ts";
import { type Reading, readQuestions } from "./reading.ts";
import { subjectWords } from "./subject.ts";
import { asksWhich, isOfAllFiles, type Things, thingsOf } from "./things.ts";
import { LONGEST, type Wording } from "./wording.ts";

export type Plan = Readonly<
  Omit<QuestionPlan, "period" | "list"> & {
    period: Period | null;
    /** The tasks or tags that it asks for. */
    listing: ListQuestion | null;
    /** What it counts or lists, where those are notes. */
    things: Things | null;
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

const MODES: Mode[] = ["recall", "analysis", "decision", "synthesis"];
const MOST_TURNS = 8;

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
  things?: Things | null,
): Promise<{ kind: Kind; period: Period | null }> {
  const { question, language, cues } = wording;
  const isOfTime = kind === "period" || (kind === "count" && (!hasSubject || cues.records || things));
  const text = question.slice(0, LONGEST).replace(/["“„][^"“”]*["”“]/g, " ");
  const find = isOfTime ? findLoosePeriod : kind === "fact" ? findPeriod : findBoundedPeriod;
  const { period, isLastOfKind } = await whenOf(store, scope, text, language, find);
  // "The last meeting that mentions X" is looked for. "Who chaired the last meeting" is a fact of a known day.
  if (kind === "last" && isLastOfKind)
    return cues.mention || cues.when
      ? { kind, period: null }
      : { kind: hasSubject && !cues.recap ? "fact" : "period", period };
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
  const questions = [...(options.turns ?? []).slice(-MOST_TURNS).map((turn) => turn.question), question];
  const listing = workspace.adhoc ? null : listQuestion(question);
  // Its words have told the kind, so no model need be started.
  const reading: AskOptions = listing ? { ...options, retrieval: "keyword" } : options;
  const earlier = await readQuestions(workspace, questions, searchScope, reading);
  const own: Reading = { ...earlier.pop()!, ...(listing && { kind: "list", follows: false, hasSubject: true }) };
  const { lead, timed, ...topics } = topicOf(earlier);
  const follows = lead !== undefined && own.follows && own.kind !== "small-talk";
  const repeats = follows && own.kind !== "reformat" && isElliptical(own);
  const topic = repeats ? topics.first : topics.all;
  // "And the first?" keeps the subject, and asks something else of it.
  const turned = repeats ? (["first", "last", "count"] as const).find((name) => own.wording.cues[name]) : undefined;
  const asked = turned ?? (repeats ? lead.kind : own.kind === "reformat" && !follows ? "fact" : own.kind);
  const hasSubject = follows ? topic !== "" || own.hasSubject : own.hasSubject;
  const { wording } = repeats ? lead : own;
  const mayBeOfNotes =
    asked === "list" || asked === "count" || (asked === "fact" && (wording.cues.count || asksWhich(wording)));
  const naming = follows && !own.hasSubject ? lead.wording : wording;
  const things = mayBeOfNotes && !listing ? await thingsOf(workspace.store, searchScope.scope, naming) : null;
  // Only the notes can tell that "how many recipes need eggs" is a count, and "how many eggs does it need" a fact.
  const isOfAll = mayBeOfNotes && !listing && !follows && !things && isOfAllFiles(wording);
  const meant = (things || isOfAll) && asked === "fact" ? (wording.cues.count ? "count" : "list") : asked;
  const isOfSome = (hasSubject && !isOfAll) || Boolean(things?.notes.length);
  const { kind, period: named } = await settled(workspace, searchScope, own.wording, meant, isOfSome, things);
  const isNoun = (word: string): boolean => things?.mention === true && things.words.includes(word);
  const left = kind === "reformat" || isOfAll ? [] : subjectWords(own.wording, kind, named);
  const keepsTime = follows && !named && timed && kind !== "fact" && kind !== "reformat" && !turned;
  const period = keepsTime ? (await settled(workspace, searchScope, timed.wording, "period", false)).period : named;
  const words = own.hasSubject ? left : [];
  const form = kind === "reformat" ? "reformat" : asksForSteps(question) ? "steps" : undefined;
  return {
    kind: (kind === "reformat" ? "fact" : kind) satisfies QuestionKind,
    // "And Bluesky?" puts its subject in the place of the last one.
    subject: [...words, ...(follows && !(repeats && kind !== "fact" && words.length > 0) ? [topic] : [])]
      .flatMap((part) => part.split(" "))
      .filter((word) => !isNoun(word))
      .join(" ")
      .trim(),
    period,
    listing,
    things,
    ...(!period && findCue("latest", question, own.wording.language) && { latest: true }),
    inherited: follows ? topic || lead.wording.question : null,
    mode: chosenMode ?? (form ? "recall" : chooseMode(question)),
    form: chosenMode && form !== "reformat" ? undefined : form,
    cues: wording.cues,
    wording,
    topic: topic || (lead?.wording.question ?? ""),
    words: left.join(" "),
    vagueness: period ? 0 : own.vagueness,
    ownWords: words.length,
    isAfterFact: earlier.at(-1)?.kind === "fact",
  };
}

export function publicPlan({ kind, subject, period, inherited, listing, latest }: Plan): QuestionPlan {
  return {
    kind,
    subject: !listing
      ? subject
      : listing.list === "tagged"
        ? listing.tags.join(" ")
        : (listing.list === "tasks" && listing.topic) || "",
    period: period && { since: period.since, until: period.until },
    inherited,
    ...(listing && { list: listing.list }),
    ...(latest && { latest }),
  };
}
