/** Scores passages, and the notes around them, by a query's terms. */
import type { PassageTerms, Statistics } from "../store/store.ts";
import type { Term } from "./terms.ts";
import { WEIGHTS } from "./weights.ts";

/** How often each term stands in a passage, and how often each is followed closely by the next. */
export type Tally = { body: number[]; head: number[]; adjacent: number[]; length: number };

function needlesOf({ forms, prefix }: Term): string[] {
  return [...forms.map((form) => ` ${form} `), ...(prefix ? [` ${prefix}`] : [])];
}

/** Where each occurrence starts. `indexOf` runs at native speed even in a process that has only just started. */
function positions(text: string, needles: string[]): number[] {
  const found: number[] = [];
  for (const needle of needles) {
    for (let at = text.indexOf(needle); at >= 0; at = text.indexOf(needle, at + 1)) found.push(at);
  }
  return found;
}

export function tallier(terms: Term[]): (passage: PassageTerms) => Tally {
  const needles = terms.map(needlesOf);
  const kin = terms.map((term) => term.kin.map((form) => ` ${form} `));
  const inCompounds = (body: string, { ending }: Term): number =>
    ending ? positions(body, [`${ending} `]).filter((at) => body[at - 1] !== " ").length : 0;
  return ({ head, body, length }) => {
    const tally: Tally = { body: [], head: [], adjacent: [], length };
    let before: number[] = [];
    for (let at = 0; at < needles.length; at++) {
      const here = positions(body, needles[at]!);
      let adjacent = 0;
      if (here.length > 0 && before.length > 0) {
        const reach = needles[at - 1]![0]!.length + WEIGHTS.adjacentGap;
        for (const start of before) if (here.some((next) => next > start && next - start < reach)) adjacent++;
      }
      tally.body.push(here.length + WEIGHTS.kin * (positions(body, kin[at]!).length + inCompounds(body, terms[at]!)));
      tally.head.push(needles[at]!.some((needle) => head.includes(needle)) ? 1 : 0);
      tally.adjacent.push(adjacent);
      before = here;
    }
    return tally;
  };
}

/** The tally of several passages of one note, as if they were one text under one title. */
export function merged(tallies: Tally[]): Tally {
  const [first, ...others] = tallies as [Tally, ...Tally[]];
  const total = { body: [...first.body], head: [...first.head], adjacent: [...first.adjacent], length: first.length };
  for (const tally of others) {
    total.length += tally.length;
    for (let at = 0; at < total.body.length; at++) {
      total.body[at]! += tally.body[at]!;
      total.adjacent[at]! += tally.adjacent[at]!;
      total.head[at]! |= tally.head[at]!;
    }
  }
  return total;
}

export function bm25(terms: Term[], tally: Tally, averageLength: number, saturation: number): number {
  const penalty = WEIGHTS.lengthPenalty;
  const damping = saturation * (1 - penalty + (penalty * tally.length) / averageLength);
  let score = 0;
  for (let at = 0; at < terms.length; at++) {
    const { idf, weight } = terms[at]!;
    const count = tally.body[at]! + WEIGHTS.head * tally.head[at]!;
    const pairs = tally.adjacent[at]!;
    score += (weight * idf * count) / (count + damping);
    if (pairs > 0) score += (WEIGHTS.adjacent * weight * (idf + terms[at - 1]!.idf) * pairs) / (pairs + damping);
  }
  return score * (saturation + 1);
}

export function averageLength({ terms, passages }: Statistics): number {
  return Math.max(1, terms / Math.max(1, passages));
}
