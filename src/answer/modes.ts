/** What kind of answer a question asks for, from its wording. */
import { fold } from "../text/fold.ts";
import type { Mode } from "../types.ts";

// Written as `fold` leaves them. English and Turkish come first in each, then German, Spanish, French, Italian, Portuguese.
const CUES: [Mode, RegExp][] = [
  [
    "decision",
    /\b(should (i|we)(?! (do|focus|know))|shall (i|we)|is it worth|worth it|pros and cons|trade ?offs?|help me (decide|choose)|(choose|decide) between|which (one )?(is|would be) (better|best)|recommend|or not|\w+m[ae]li ?m[iu]y[iu][mz]|hangisi(ni)? (daha|sec\w+)|karar ver(meli|eyim)\w*|artilari|sollten? (ich|wir)|deberia(mos)?|devrais|devrions|dovrei|dovremmo|devo|devemos)\b/,
  ],
  [
    "synthesis",
    /\b((make|create|draft|write|design|build|outline|give me|put together)( \w+){0,3} (plan|strategy|roadmap|proposal|framework|checklist|outline)|how (can|could|do|should|would) (i|we)|synthesi[sz]e|combine|action plan|step by step|plan(i|ini)? (yap|olustur|hazirla|cikar)\w*|nasil \w+(bilirim|biliriz|m[ae]liyim)|strateji\w*|yol haritasi|birlestir\w*|wie kann ich|como puedo|comment puis|come posso|como posso)\b/,
  ],
  [
    "analysis",
    /\b(why|analy[sz]e|compare|patterns?|themes?|trends?|relate[sd]?|connections?|differen\w+|neden|nicin|analiz\w*|karsilastir\w*|iliski\w*|warum|por que|pourquoi|perche)\b/,
  ],
  [
    "recall",
    /^(who|when|where|which|how (many|much|long|old|often)|did|list|find|show|remind me|what (did|was|were|is|s|time|year|day)|wer|wann|wo|quien|cuando|donde|qui|quand|chi|quando|dove|quem|onde)\b|\b(what do my notes say|kim(di|dir)?|ne zaman\w*|nerede\w*|neydi|nedir|kac|hatirla\w*|ne (demis|yazmis|dedi|karar)\w*|listele\w*)\b/,
  ],
];

function wording(question: string): string {
  return fold(question.slice(0, 2000))
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}

export function chooseMode(question: string): Mode {
  const words = wording(question);
  return CUES.find(([, cue]) => cue.test(words))?.[0] ?? "analysis";
}

/** Whether the answer depends on every matching note, and not on the best few. */
export function wantsAll(question: string): boolean {
  const cue =
    /\b(list|all|every|each|how many|how often|count|which \w+s (have|did|do|are)|tum|butun|hepsi\w*|kac|listele\w*|alle|wie viele|todos|todas|cuant[oa]s|tous|toutes|combien|tutt[ie]|quant[ie]|quantos)\b/;
  return cue.test(wording(question));
}
