/** Figures and names that a claim has and its source lacks, or has for something else. */
import { IRREGULAR } from "../../language/stem.ts";
import { sum } from "../../vectors/numbers.ts";
import type { Alignment } from "./align.ts";
import { unitOf } from "./amounts.ts";
import { isAlternative } from "./figures.ts";
import type { Part, Statement } from "./outline.ts";
import type { Name, Phrase, Term } from "./phrase.ts";

/** A figure or a name of the claim. `peers` are the claim's others of its kind. */
type Detail = { written: string; terms: Term[]; peers: Term[]; rivalsIn(part: Part): Rival[] };
/** Another figure or name, in a place where the detail could stand. */
type Rival = { written: string; terms: Term[] };

export type Mismatch = {
  written: string;
  terms: Term[];
  /** The source has it nowhere. */
  absent: boolean;
  /** By what share of the claim's other words the rival's statement beats every statement that has the detail. */
  margin: number;
  rival?: { written: string; part: Part; statement: Statement };
};

/** What a word is worth that stands in another sentence of the same paragraph. */
const NEIGHBOUR_SHARE = 0.5;
const CANDIDATES = 30;

/**
 * The clauses of a phrase that are about other details than these. A clause that contains nothing else, as "Ann" in
 * "Ann and Bob agreed", is part of a list, and takes nothing from the rest.
 */
function foreignClauses({ terms }: Phrase, own: Term[], others: Term[]): Set<number> {
  const clauses = (some: Term[]): Set<number> => new Set(some.map(({ clause }) => clause));
  const details = new Set([...own, ...others]);
  const worded = clauses(terms.filter((term) => !details.has(term)));
  return clauses(own).isDisjointFrom(worded) ? new Set() : clauses(others).difference(clauses(own));
}

function mismatchOf(alignment: Alignment, detail: Detail): Mismatch {
  const { claim, outlines, matches, weight, present, global, ranked } = alignment;
  const elsewhere = foreignClauses(claim, detail.terms, detail.peers);
  const anchors = claim.terms.filter(
    (term) => !detail.terms.includes(term) && !detail.peers.includes(term) && !elsewhere.has(term.clause),
  );
  const beside = detail.peers.filter(({ clause }) => !elsewhere.has(clause));
  const termsFor = (part: Part, some: Term[]): Term[] => some.flatMap((term) => matches(part).get(term) ?? []);
  const rivalsIn = (part: Part): Rival[] => {
    const claimed = termsFor(part, [...detail.terms, ...beside]);
    const rivals = detail.rivalsIn(part).filter(({ terms }) => !terms.some((term) => claimed.includes(term)));
    return rivals.slice(0, CANDIDATES);
  };
  /** The weight of the claim's other words around these terms of a statement. */
  const fit = ({ own, context, neighbours }: Statement, terms: Term[]): number => {
    const others = [...termsFor(own, detail.terms), ...rivalsIn(own).flatMap((rival) => rival.terms)];
    const inOwn = terms.filter((term) => own.terms.includes(term));
    const foreign = foreignClauses(own, inOwn, [...new Set(others).difference(new Set(terms))]);
    const share = (anchor: Term): number => {
      if (termsFor(own, [anchor]).some(({ clause }) => !foreign.has(clause))) return 1;
      if (global.has(anchor) || context.some((part) => matches(part).has(anchor))) return 1;
      return neighbours.some((part) => matches(part).has(anchor)) ? NEIGHBOUR_SHARE : 0;
    };
    return sum(anchors.map((anchor) => weight(anchor) * share(anchor)));
  };
  const absent = !detail.terms.some((term) => present.has(term));
  const isAbove = outlines.some(({ statements }) =>
    statements.some(({ context }) => context.some((part) => termsFor(part, detail.terms).length > 0)),
  );
  let [held, best]: [number, (Mismatch["rival"] & { fit: number }) | undefined] = [0, undefined];
  for (const [rank, { statement, terms }] of ranked.entries()) {
    if (rank >= CANDIDATES && !detail.terms.some((term) => terms.has(term))) continue;
    const parts = [statement.own, ...statement.context.toReversed()];
    const own = parts.flatMap((part) => termsFor(part, detail.terms));
    if (own.length > 0) held = Math.max(held, fit(statement, own));
    // What stands above a statement holds for all of it, so only a rival of the same rank can compete with it.
    if (statement.context.some((part) => termsFor(part, detail.terms).length > 0)) continue;
    for (const part of rank >= CANDIDATES ? [] : own.length > 0 ? [statement.own] : parts) {
      // The date in a heading is seldom the one that a sentence under it should have had.
      const isAside = part !== statement.own && detail.terms[0]!.figure && !isAbove;
      for (const { written, terms } of rivalsIn(part)) {
        const score = fit(statement, terms) * (isAside ? NEIGHBOUR_SHARE : 1);
        if (score > (best?.fit ?? 0)) best = { fit: score, written, part, statement };
      }
    }
  }
  // The margin is scaled by the rival's own fit, and the offset keeps a claim of one other word from being sure.
  const total = sum(anchors.map(weight)) + 0.5;
  const everywhere = detail.terms.some((term) => global.has(term));
  const margin = best && !everywhere ? (Math.max(0, best.fit - held) / total) * (best.fit / total) : 0;
  return { written: detail.written, terms: detail.terms, absent, margin, rival: margin > 0 ? best : undefined };
}

/** A writer who counts the items of a list states a number that the text does not. */
function isCount({ claim, outlines, ranked }: Alignment, term: Term): boolean {
  const value = unitOf(term.figure?.amount) ? undefined : term.figure?.amount?.readings[0]?.value;
  const nounAfter = ({ terms }: Phrase, figure: Term): string | undefined => terms[terms.indexOf(figure) + 1]?.stem;
  const noun = nounAfter(claim, term);
  if (value === undefined || !noun) return false;
  const near = ranked.slice(0, CANDIDATES).map(({ statement }) => statement.own);
  if (near.some((own) => own.terms.some((each) => each.figure?.amount && nounAfter(own, each) === noun))) return false;
  const listed = [claim, ...near.slice(0, 1)].map(({ text }) => text.replace(/^.*: /, "").split(/,? and |, /).length);
  return [...outlines.flatMap(({ counts }) => counts), ...listed].includes(value);
}

/** "2D" and "5HT" are words, unless the source has the same letters or the same number in such a form. */
function isWord({ outlines }: Alignment, { figure }: Term): boolean {
  const { unit, value } = figure!.amount?.readings[0] ?? {};
  const isAlike = (other: Term): boolean =>
    other.word === unit!.dimension ||
    (other.figure?.amount?.readings ?? []).some(
      (each) => each.unit && (each.unit.dimension === unit!.dimension || each.value === value),
    );
  return (
    unit?.system === "unknown" &&
    /\p{Lu}/u.test(figure!.written) &&
    !outlines.some(({ statements }) => statements.some(({ own }) => own.terms.some(isAlike)))
  );
}

export function figureMismatches(alignment: Alignment): Mismatch[] {
  const figures = alignment.claim.terms.filter(({ figure }) => figure && !figure.loose);
  return figures
    .filter((term) => !isCount(alignment, term) && !isWord(alignment, term))
    .map((term) =>
      mismatchOf(alignment, {
        written: term.written,
        terms: figures.filter(
          (other) => other.written === term.written && other.figure!.states[0] === term.figure!.states[0],
        ),
        peers: figures.filter(
          (other) => other.figure!.states[0] !== term.figure!.states[0] && isAlternative(other.figure!, term.figure!),
        ),
        // Of two that fit alike, the one with a unit is the better reason.
        rivalsIn: ({ terms }) =>
          terms
            .filter(({ figure }) => figure && isAlternative(figure, term.figure!))
            .sort((a, b) => Number(!unitOf(a.figure!.amount)) - Number(!unitOf(b.figure!.amount)))
            .map((each) => ({ written: each.written, terms: [each] })),
      }),
    );
}

/** The places that a name takes in a phrase. Two names that share one are alternatives. */
function slotsOf({ text, role, terms }: Phrase & { role?: Part["role"] }, own: Term[]): string[] {
  const [before, after] = [text.slice(0, own[0]!.start), text.slice(own.at(-1)!.end)];
  const next = terms[terms.indexOf(own.at(-1)!) + 1];
  const column = /(?:^|; )([^:;]{1,40}): [^;]*$/.exec(before.slice(-200))?.[1];
  const previous = /(?:\b\p{Ll}+|[^\p{L}\s,.(])(?= ?$)/u.exec(before.slice(-20))?.[0];
  const follows = next?.start === own.at(-1)!.end + 1 && /^ \p{Ll}/u.test(after) ? next : undefined;
  const isSubject = (before === "" && /^ \p{Ll}/u.test(after)) || isPast(follows);
  return [
    ...(role && role !== "sentence" && own[0] === terms[0] ? [`first of ${role}`] : []),
    ...(column ? [`column ${column}`] : []),
    ...(previous && !/^(?:the|an?|and|or)$/.test(previous) ? [`after ${previous}`] : []),
    ...(follows ? [`before ${follows.stem}`] : []),
    ...(isSubject || /\b(?:by|according to) $/i.test(before.slice(-14)) ? ["agent"] : []),
  ];
}

function isPast(term?: Term): boolean {
  return term !== undefined && (term.word.endsWith("ed") || IRREGULAR.has(term.word));
}

/** In "inflammatory eye disease (IED)" the writer brings in a short form, which the source need not have. */
function isAbbreviation({ text }: Phrase, { written, terms }: Name): boolean {
  const { start } = terms[0]!;
  const letters = written.replace(/s$|[^\p{L}\d]/gu, "");
  if (text[start - 1] !== "(" || letters.length > 8 || !/\p{Lu}.*\p{Lu}|\d/u.test(written)) return false;
  const words = text
    .slice(0, start - 1)
    .trimEnd()
    .split(" ")
    .slice(-letters.length - 1)
    .join(" ")
    .toLowerCase();
  let at = 0;
  return [...letters.toLowerCase()].every((letter) => {
    at = words.indexOf(letter, at) + 1;
    return at > 0;
  });
}

export function nameMismatches(alignment: Alignment): Mismatch[] {
  const { claim, outlines, matches } = alignment;
  const parts = [
    ...new Set(outlines.flatMap(({ statements }) => statements.flatMap(({ own, context }) => [own, ...context]))),
  ];
  const proper = new Set<string>();
  const common = new Set<string>();
  for (const { terms, names, role } of parts) {
    for (const { written, stem } of terms) if (/^\p{Ll}/u.test(written)) common.add(stem);
    for (const name of names) {
      if (role !== "speaker" && (!name.initial || name.written.includes(" ")))
        for (const { stem } of name.terms) proper.add(stem);
    }
  }
  const isName = (phrase: Phrase, { terms, initial, written }: Name): boolean =>
    !initial ||
    written.includes(" ") ||
    proper.has(terms[0]!.stem) ||
    (!common.has(terms[0]!.stem) &&
      !/s$/.test(terms[0]!.word) &&
      isPast(phrase.terms[phrase.terms.indexOf(terms[0]!) + 1]));
  const speaks = (name: Name): boolean =>
    parts.some((part) => part.role === "speaker" && name.terms.some((term) => matches(part).has(term)));
  const names = claim.names.filter((name) => (isName(claim, name) && !isAbbreviation(claim, name)) || speaks(name));
  return names.map((name) => {
    const slots = new Set(slotsOf(claim, name.terms));
    const isAgent = slots.has("agent") || speaks(name);
    // What a speaker is said to have said can only have been said by another.
    for (const part of speaks(name) ? [] : parts) {
      const found = name.terms.flatMap((term) => matches(part).get(term) ?? []);
      if (found.length === 0 || name.terms.some((term) => !matches(part).has(term) && part.role !== "speaker"))
        continue;
      const whole = part.names.find(({ terms }) => terms.includes(found[0]!))?.terms ?? found;
      for (const slot of slotsOf(part, whole)) if (slot !== "agent") slots.add(slot);
    }
    const isRival = (part: Part, other: Name): boolean => {
      if (part.role === "speaker") return isAgent && (speaks(name) || proper.has(other.terms[0]!.stem));
      const shared = slotsOf(part, other.terms).filter((slot) => slots.has(slot));
      // A lone word with a capital is a name too where it leads an item or fills a cell, as the claim's name does.
      const isListed = !common.has(other.terms[0]!.stem) && shared.some((slot) => /^(?:first of|column) /.test(slot));
      return isListed || (shared.length > 0 && isName(part, other));
    };
    const peers = names.filter(
      (other) => other !== name && (speaks(other) || (isAgent && slotsOf(claim, other.terms).includes("agent"))),
    );
    return mismatchOf(alignment, {
      ...name,
      peers: peers.flatMap(({ terms }) => terms),
      rivalsIn: (part) =>
        part.names.filter((other) => isRival(part, other) && !isClaimed(alignment, part, other, peers)),
    });
  });
}

/** A name that the claim has too is what it speaks of, and no rival, unless it is one of two that may be swapped. */
function isClaimed({ matches }: Alignment, part: Part, { terms }: Name, peers: Name[]): boolean {
  return [...matches(part)].some(
    ([term, found]) => found.some((each) => terms.includes(each)) && !peers.some((peer) => peer.terms.includes(term)),
  );
}
