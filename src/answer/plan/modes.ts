/** The shape that a question asks a written answer to have, from its wording. */
import { fold } from "../../language/fold.ts";
import type { Mode } from "../../types.ts";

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

/** A form that the question itself asks for, which then takes the place of a mode's sections. */
export type Form = "steps" | "reformat";

export function asksForSteps(question: string): boolean {
  return HOW_TO.test(wording(question));
}

/** A mode's sections come only when the question asks for them. */
export function chooseMode(question: string): Mode {
  const words = wording(question);
  return CUES.find(([, cue]) => cue.test(words))?.[0] ?? "recall";
}
