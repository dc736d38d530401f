/** Whether a claim says the opposite of its source in plain words: by a "not", or by a word's opposite. */
import { stem } from "../../language/stem.ts";
import { sum } from "../../vectors/numbers.ts";
import type { Alignment } from "./align.ts";
import type { Statement } from "./outline.ts";
import type { Phrase, Term } from "./phrase.ts";

/** `strength` is the share of the claim's clause that the statement otherwise has. */
export type Reversal = { strength: number; statement: Statement };

/** These deny as a "not" would, so "failed to pass" agrees with "did not pass", and "opposed" with "should not". */
const DENIAL =
  /^(?:without|fail|lack|unabl|refus|reject|declin|oppos|object(?:ed|ion)|doubt|absen|deni|instead|rather|avoid|against|prevent|exclud|prohibit|forbid|stop|un\w{2,}(?:ed|ble|ful|ly|nt|ess)$|non$)/;
const OPPOSITES = `increase,raise,rise,rose,grow,boost,higher:decrease,reduce,fall,fell,drop,shrink,lower
  larger,bigger,largest:smaller,smallest faster:slower better,improve:worse,worsen longer:shorter cheaper:dearer
  win,accept,approve:lose,reject,refuse,decline allow,permit:forbid,ban,prohibit enable:disable succeed:fail
  include:exclude earlier:later above:below buy:sell open:close possible:impossible`
  .split(/\s+/)
  .map((pair) => pair.split(":").map((side) => new Set(side.split(",").map((word) => stem(word, "en")))))
  .flatMap(([one, other]) => [[one!, other!] as const, [other!, one!] as const]);
/** A statement this close to the best one may be the one that is retold. */
const NEAR = 0.7;

const denies = (terms: Term[]): boolean => terms.some(({ negated, word }) => negated || DENIAL.test(word));

function nearest({ ranked }: Alignment): Alignment["ranked"] {
  return ranked.slice(0, 4).filter(({ score }) => score >= NEAR * ranked[0]!.score);
}

/** What introduces a list, as "Not covered:" or "Rejected from" does, is said of each item. */
function partsOf({ own, context }: Statement): Phrase[] {
  return own.role === "sentence" ? [own] : [own, ...context.filter(({ role }) => role !== "speaker").slice(-1)];
}

function strongest(reversals: Reversal[]): Reversal | undefined {
  return reversals.sort((a, b) => b.strength - a.strength)[0];
}

/** A clause that is negated on one side only. Any close statement that agrees with it clears it. */
export function negation(alignment: Alignment): Reversal | undefined {
  const { claim, matches, weight, global } = alignment;
  const reversals = [...Map.groupBy(claim.terms, ({ clause }) => clause).values()].flatMap((clause) => {
    const scored = alignment.ranked.slice(0, 4).map(({ statement, terms }) => ({
      statement,
      strength:
        sum(clause.filter((term) => terms.has(term) || global.has(term)).map(weight)) / (sum(clause.map(weight)) + 0.5),
    }));
    const best = strongest(scored);
    const isReversed = ({ statement }: Reversal): boolean => {
      const [own, ...above] = partsOf(statement) as [Phrase, ...Phrase[]];
      const shared = clause.flatMap((term) => matches(own).get(term) ?? []);
      const around = own.terms.filter((term) => shared.some((each) => each.clause === term.clause));
      if (clause.some(({ negated }) => negated)) return !denies([...around, ...above.flatMap(({ terms }) => terms)]);
      const denied = clause.filter((term) =>
        matches(own)
          .get(term)
          ?.every(({ negated }) => negated),
      );
      const scope = around.filter(({ negated }) => negated);
      const isListed = above.some((part) => part.terms.some(({ negated }) => negated) && part.terms.length <= 4);
      return !denies(claim.terms) && (isListed || (denied.length > 0 && denied.length >= scope.length / 2));
    };
    return best && scored.filter(({ strength }) => strength >= 0.9 * best.strength).every(isReversed) ? best : [];
  });
  return strongest(reversals);
}

export function opposite(alignment: Alignment): Reversal | undefined {
  const { claim, weight, global } = alignment;
  const among = (phrases: Phrase[], stems: Set<string>): Term[] =>
    phrases.flatMap(({ terms }) => terms.filter((term) => stems.has(term.stem) && !term.negated));
  const near = nearest(alignment);
  const [best] = near;
  const pair = OPPOSITES.find(
    ([said, meant]) =>
      among([claim], said).length > 0 &&
      among([claim], meant).length === 0 &&
      best &&
      among(partsOf(best.statement), meant).length > 0 &&
      near.every(({ statement }) => among(partsOf(statement), said).length === 0),
  );
  if (!best || !pair) return undefined;
  const shared = claim.terms.filter((term) => best.terms.has(term) || global.has(term) || pair[0].has(term.stem));
  return { statement: best.statement, strength: sum(shared.map(weight)) / sum(claim.terms.map(weight)) };
}
