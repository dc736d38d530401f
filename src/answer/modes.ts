/** What kind of answer a question asks for, from its wording. */
import { fold } from "../language/fold.ts";
import type { Mode } from "../types.ts";

// Written as `fold` leaves them. English and Turkish come first in each, then German, Spanish, French, Italian, Portuguese.
const CUES: [Mode, RegExp][] = [
  [
    "decision",
    /\b((?<!(who|when|where|what|how|how \w+|how \w+ \w+) )should (i|we)(?! (do|focus|know))|shall (i|we)|is it worth|worth it|pros and cons|trade ?offs?|help me (decide|choose)|(choose|decide) between|which (one )?(is|would be) (better|best)|(do|would) you recommend|\w+m[ae]li ?m[iu]y[iu][mz]|hangisi(ni)? (daha|sec\w+)|karar ver(meli|eyim)\w*|artilari|sollten? (ich|wir)|deberia(mos)?|devrais|devrions|dovrei|dovremmo|devo|devemos)\b/,
  ],
  [
    "synthesis",
    /\b((make|create|draft|write|design|build|outline|give me|put together)( \w+){0,3} (plan|strategy|roadmap|proposal|framework|checklist|outline)|synthesi[sz]e|^combine|action plan|plan(i|ini)? (yap|olustur|hazirla|cikar)\w*|strateji\w*|yol haritasi|birlestir\w*)\b/,
  ],
  [
    "analysis",
    /\b(analy[sz]e|analysis of|^compare|(what|which|any|main|common|recurring|key) (patterns|themes|trends|connections)|analiz\w*|karsilastir\w*|analysiere\w*|analiza|analyser|analizza|analise)\b/,
  ],
];

function wording(question: string): string {
  return fold(question.slice(0, 2000))
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}

const HOW_TO =
  /\b(how (do|can) (i|we|you)|how to|step by step|steps (to|for)|nasil \w+(bilirim|biliriz|m[ae]liyim)|wie kann ich|como puedo|comment puis|come posso|como posso)\b/;
const REFORMATS =
  /^(?:\w+ ){0,3}(?:(make|turn|put|format|rewrite|reword|rephrase|translate|shorten|simplify|convert|expand|say|explain|summari[sz]e) (that|it|this|them|those|your answer)(?: (a|an|as|in|into|to|more|less|again|\w+er)\b.*)?|(as|in|into) (an? |one )?(\w+ )?(table|list|bullets|points|sentence|paragraph|json|csv)|shorter|longer|simpler|elaborate|continue|more details?)(?: please)?$/;

/** Whether it asks for the last answer in another form. */
export function isReformatting(question: string): boolean {
  const words = wording(question);
  return REFORMATS.test(words) && !/^(?:who|what|when|where|which|why|how|is|are|did|does)\b/.test(words);
}

/** A form that the question itself asks for, which then takes the place of a mode's sections. */
export type Form = "steps" | "reformat";

export function chooseForm(question: string, isFollowing: boolean): Form | undefined {
  if (isFollowing && isReformatting(question)) return "reformat";
  return HOW_TO.test(wording(question)) ? "steps" : undefined;
}

/** A mode's sections come only when the question asks for them. */
export function chooseMode(question: string): Mode {
  const words = wording(question);
  return CUES.find(([, cue]) => cue.test(words))?.[0] ?? "recall";
}

/** Whether the answer depends on every matching note, and not on the best few. */
export function wantsAll(question: string): boolean {
  const cue =
    /\b(list|all|every|each|how many|how often|count|which \w+s (have|did|do|are)|tum|butun|hepsi\w*|kac|listele\w*|alle|wie viele|todos|todas|cuant[oa]s|tous|toutes|combien|tutt[ie]|quant[ie]|quantos)\b/;
  return cue.test(wording(question));
}
