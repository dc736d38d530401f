/** Tells a statement of fact from advice, from the writer's own reasoning, and from talk about the notes. */
import { ALL_DATA } from "../../language/all.ts";
import { fold } from "../../language/fold.ts";
import type { StatementWords } from "../../language/language-data.ts";

function anyOf(...patterns: string[]): RegExp {
  return new RegExp(`\\b(?:${patterns.join("|")})\\b`);
}

/** These English patterns, and what the other languages have for the same. */
function inAnyLanguage(kinds: Exclude<keyof StatementWords, "negations">[], ...english: string[]): RegExp {
  const others = ALL_DATA.flatMap(({ statements, unspaced }) =>
    kinds.flatMap((kind) => statements?.[kind] ?? []).map((each) => (unspaced ? each : `(?<!\\S)(?:${each})(?!\\S)`)),
  );
  return new RegExp([anyOf(...english).source, ...others].join("|"));
}

// All are written as `wording` leaves them.
const NOTES = "(?:notes?|sources?|passages?|documents?)";
const TELL =
  "(?:say|mention|state|specify|cover|record|list|name|give|explain|contain|include|show|indicate|provide|address|discuss|settle|answer)";
const TOLD = "(?:mentioned|stated|specified|covered|recorded|listed|named)";
const ON_THE_NOTES = inAnyLanguage(
  ["onTheNotes"],
  `(?:^|the |your |these |two |both )${NOTES} (?:\\w+ )?(?:(?:do not|don t|does not|doesn t|never) (?:\\w+ )?${TELL}|say nothing|are silent|leave|(?:contain|give|hold|make)s? no|disagree|differ|conflict)`,
  `(?:none of (?:the|your|these)|nothing in (?:the|your|these)|neither) (?:\\w+ )?${NOTES}`,
  `(?:not|isn t|aren t) (?:${TOLD} )?in (?:the|your) notes`,
  `^no (?:\\w+ ){1,5}(?:is|are) (?:${TOLD}|given)|(?:is|are) not (?:mentioned|stated|specified)|^it is not known`,
  "no (?:\\w+ )?mention|^i (?:could|can) ?(?:not|n t|t)|based on \\d+ of",
);
/** With a citation of their own, these report what a source says. */
const UNCERTAIN = anyOf(
  `${NOTES} (?:\\w+ ){0,2}(?:only|do not|don t|does not|doesn t|never|lack)`,
  "no (?:\\w+ )?(?:notes?|sources?|information|record)",
  `(?:not|isn t|aren t) (?:${TOLD}|clear)`,
  "nothing about|unclear|i (?:could|can) ?(?:not|n t|t)",
);
const OWN_ADVICE = inAnyLanguage(
  ["ownAdvice"],
  "^i (?:would |d )?(?:recommend|suggest|advise)|^my recommendation|^(?:yes|no)$",
);
const REPORTED = anyOf("(?:said|says|wrote|told|\\w{3,}ed) (?:\\w+ ){0,2}(?:you|we|it)|according to");
const ADVICE = inAnyLanguage(
  ["advice", "ownAdvice"],
  "^(?:let me|here (?:is|are|s)|if you|yes$|no$)",
  "(?:you|we) (?:should|could|might|may want|need to)|you can|i (?:would |d )?(?:recommend|suggest|advise)",
  "it (?:would|might|may|could) (?:be|help)|is worth|my recommendation",
);
const ORDER =
  /^(?:consider|try|make sure|ensure|start|ask|check|review|decide|assign|draft|schedule|prioriti[sz]e|focus|avoid|keep|use|add|write|define|set|plan|confirm|find out|follow up|go|do not|don t)\b/;
/** In "Start date is…" and "Plan B costs…" the first word is no order. */
const SUBJECT_FIRST =
  /^\w+ (?:(?!(?:that|whether|if|what|who|which|sure|it)\b)\w+ ){0,2}(?:is|are|was|were|has|had|will|costs|takes)\b/;
const OWN_REASONING = anyOf(
  "^(?:in (?:short|summary|other words)|overall|(?:taken )?together|i hope|hope this|feel free)",
  "^(?:this|that|these|which) (?:\\w+ )?(?:suggests?|implies|imply|indicates?|points? to)",
  `^(?:both|the two|these|your|the) ${NOTES}`,
);
const OPINION_HEADING = inAnyLanguage(
  ["opinionHeading"],
  "recommend\\w*|action plan|next steps?|blind spots?|gaps?|assumptions?|synthesis|integration|connections|suggestions?|open questions",
);

function wording(text: string): string {
  return fold(text)
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}

/** Whether what stands under this heading or label is the writer's own view, which needs no citation. */
export function headsOpinion(heading: string): boolean {
  return OPINION_HEADING.test(wording(heading));
}

/** `cites`: it has a citation of its own. `covered`: one near it counts for it. `opinion`: it stands under such a heading. */
export type Setting = { cites: boolean; covered: boolean; opinion: boolean };

export function statesFact(sentence: string, { cites, covered, opinion }: Setting): boolean {
  const words = wording(sentence);
  const isAdvice = ADVICE.test(words) || (ORDER.test(words) && !SUBJECT_FIRST.test(words));
  if (words === "" || /[?？]$/.test(sentence)) return false;
  // What a source advises is a fact about it, so only the writer's own advice, with no figure in it, goes unchecked.
  if (cites)
    return !ON_THE_NOTES.test(words) && (/\d/.test(words) || !(OWN_ADVICE.test(words) || (opinion && isAdvice)));
  if (ON_THE_NOTES.test(words) || UNCERTAIN.test(words) || (isAdvice && !(covered && REPORTED.test(words))))
    return false;
  if (covered) return true;
  const unlabelled = wording(sentence.replace(/^[^:]{1,40}:\s/, ""));
  if (opinion || /[:：]$/.test(sentence) || OWN_REASONING.test(unlabelled)) return false;
  return words.split(" ").length >= 4 || /\d|[\u3040-\u9fff]{6}/.test(words);
}
