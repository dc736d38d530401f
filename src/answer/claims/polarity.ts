/** Whether a claim says the opposite of a sentence, in plain words: by a "not", or by a word's opposite. */
import { fold } from "../../text/fold.ts";
import { stopLanguages } from "../../text/languages.ts";
import { stem } from "../../text/stem.ts";
import { runs, tokenize } from "../../text/tokenize.ts";

const NEGATIONS = new Set(
  "not no never none neither nor cannot nobody nothing nicht kein keine nie nunca jamais pas non nao degil yok не нет".split(
    " ",
  ),
);
/** These deny what follows them as a "not" would, so "failed to pass" agrees with "did not pass". */
const DENIALS =
  /^(?:without|fail|lack|unabl|refus|reject|declin|absen|deni|deny|rule|instead|rather|avoid|against|hard|scarc|littl|few|independ|unaffect|unchang|unrel|unknown|imposs|inabl|prevent|exclud|free|down|stop|ceas|onli)/;
const OPPOSITES = `increase,raise,rise,rose,grow,boost:decrease,reduce,fall,fell,drop,shrink higher,highest:lower,lowest
  larger,bigger,largest:smaller,smallest faster:slower better,improve:worse,worsen longer:shorter cheaper:costlier,dearer
  win:lose accept,approve:reject,refuse allow,permit:forbid,ban,prohibit enable:disable succeed:fail include:exclude
  before:after earlier:later above:below buy:sell open:close love:hate possible:impossible`
  .split(/\s+/)
  .map(
    (pair) => pair.split(":").map((side) => side.split(",").map((word) => stem(word, "en"))) as [string[], string[]],
  );
const SCOPE = 4;

/** The stems that a text affirms and denies, whether it holds any softer denial, and the stems around those. */
type Stance = { affirmed: Set<string>; denied: Set<string>; hedged: boolean; softened: Set<string> };

function stanceOf(text: string): Stance {
  const stance: Stance = { affirmed: new Set(), denied: new Set(), hedged: false, softened: new Set() };
  const plain = fold(text).replace(
    /\bnot (?:only|just|until|least)\b|\bno (?:more|less|fewer|later) than\b|\bor not\b|\bnon-|\bno\. ?\d/g,
    "",
  );
  for (const clause of plain.split(/[,;:()—]|\b(?:but|although|though|while|whereas|because|however)\b/)) {
    let reach = 0;
    const words = runs(clause).flatMap((run) => tokenize(run).words);
    for (const [at, word] of words.entries()) {
      const root = stem(word, "en");
      if (DENIALS.test(root) || /^(?:un|non)[a-z]{4,}(?:ed|ble|ful|ly|nt)$/.test(word)) {
        stance.hedged = true;
        for (const near of words.slice(Math.max(0, at - SCOPE), at + 2 * SCOPE)) stance.softened.add(stem(near, "en"));
      }
      if (NEGATIONS.has(word)) reach = SCOPE;
      else if (stopLanguages(word).includes("en") && !/^(?:before|after)$/.test(word)) continue;
      else (reach-- > 0 ? stance.denied : stance.affirmed).add(root);
    }
  }
  return stance;
}

function turnsRound(claim: Stance, source: Stance): boolean {
  const some = (words: string[], stance: Stance): boolean => words.some((word) => stance.affirmed.has(word));
  const shared = [...claim.affirmed].filter((word) => source.affirmed.has(word)).length;
  // In a loose paraphrase an opposite is as often the same thing said from the other side.
  if (shared < 0.7 * (claim.affirmed.size - 1)) return false;
  return OPPOSITES.some(([one, other]) =>
    [
      [one, other],
      [other, one],
    ].some(
      ([said, meant]) => some(said!, claim) && !some(meant!, claim) && some(meant!, source) && !some(said!, source),
    ),
  );
}

/** The claim denies something. `near` are the sentences that bear on it, best first. */
function deniesWrongly(claim: Stance, near: Stance[], sentences: string[]): boolean {
  const words = [...claim.denied];
  const verb = words[0]!;
  if (near.some(({ denied }) => words.some((word) => denied.has(word)))) return false;
  const [best] = near as [Stance];
  const isSoftened = words.some((word) => best.softened.has(word));
  const isStated =
    best.affirmed.has(verb) || (best.denied.size === 0 && words.filter((word) => best.affirmed.has(word)).length >= 2);
  const isUndenied = near.every(({ denied, hedged }) => denied.size === 0 && (claim.hedged || !hedged));
  // "No significant effect" may stand far from the sentence that names the subject.
  return ((isStated && !isSoftened) || isUndenied) && !sentences.some((each) => stanceOf(each).denied.has(verb));
}

function affirmsWrongly(claim: Stance, source: Stance): boolean {
  const denied = [...source.denied].filter((word) => claim.affirmed.has(word) && !source.affirmed.has(word));
  const isDenied = !claim.hedged && denied.length > 0 && denied.length >= Math.min(2, source.denied.size);
  return isDenied || turnsRound(claim, source);
}

/** `quotes` are the closest of the source's `sentences`, best first. One that agrees clears the claim. */
export function contradicts(claim: string, quotes: string[], sentences: string[] = quotes): boolean {
  const [stance, near] = [stanceOf(claim), quotes.map(stanceOf)];
  if (near.length === 0) return false;
  // A task that is not ticked off bears out "has not been done".
  if (stance.denied.size > 0 && quotes[0]!.includes("[ ]")) return false;
  return stance.denied.size > 0
    ? deniesWrongly(stance, near, sentences)
    : near.slice(0, 2).every((each) => affirmsWrongly(stance, each));
}
