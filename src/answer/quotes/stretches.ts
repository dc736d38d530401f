/** Cuts a passage into stretches that make sense when quoted alone: a few sentences, a list, rows, or code. */

import { readableText, type Unit } from "../../document/units.ts";
import type { Found } from "../../search/search.ts";

export type Stretch = {
  from: Found;
  units: Unit[];
  text: string;
  words: number;
  /** Its place among its passage's stretches. */
  place: number;
  /** It goes on with the list, steps or code of the one before. */
  continues: boolean;
};

const STRETCH_WORDS = 34;
/** Steps, code and lists of short items are kept whole up to this length. */
const WHOLE_WORDS = 70;
const SHORT_ITEM_WORDS = 10;

/** Three characters count as a word in scripts without spaces. */
export function wordCount(text: string): number {
  return Math.max(text.match(/\S+/g)?.length ?? 0, Math.ceil(text.replace(/[\0-\u0dff\u2000-\u2fff]/g, "").length / 3));
}

function wordsIn(units: Unit[]): number {
  return units.reduce((total, { text }) => total + wordCount(text), 0);
}

/** Whether a block is one of a series that is read as a whole. */
function isSerial(block: Unit[]): boolean {
  const [{ kind, marker }] = block as [Unit];
  return kind === "code" || (marker !== undefined && (/\d/.test(marker) || wordsIn(block) <= SHORT_ITEM_WORDS));
}

/** A sentence longer than any quotation is cut, so that each part can be chosen. */
function parts(unit: Unit): Unit[] {
  const count = Math.ceil(wordCount(unit.text) / (WHOLE_WORDS - 10));
  if (wordCount(unit.text) <= WHOLE_WORDS) return [unit];
  const spaced = unit.text.split(" ");
  const [pieces, joint] = spaced.length > WHOLE_WORDS ? [spaced, " "] : [[...unit.text], ""];
  const size = Math.ceil(pieces.length / count);
  return Array.from({ length: count }, (_, at) => {
    const text = `${at > 0 ? "…" : ""}${pieces.slice(at * size, (at + 1) * size).join(joint)}${at < count - 1 ? "…" : ""}`;
    return { ...unit, text, marker: at === 0 ? unit.marker : undefined };
  });
}

export function stretchesOf(from: Found, whole: Unit[]): Stretch[] {
  const units = whole.flatMap(parts);
  const groups: { units: Unit[]; continues: boolean }[] = [];
  let wasSerial = false;
  for (const block of Map.groupBy(units, (unit) => (unit.kind === "field" ? unit.start - 1e9 : unit.block)).values()) {
    const serial = isSerial(block);
    for (const [at, unit] of block.entries()) {
      const open = groups.at(-1)?.units ?? [];
      const last = open.at(-1);
      const inSeries = serial && (wasSerial || at > 0) && last !== undefined && unit.depth >= open[0]!.depth;
      // A lead-in or a question means little without what follows it.
      const leadsIn = last?.kind === "sentence" && /[:?]$/.test(last.text) && wordsIn(open) < STRETCH_WORDS;
      const size = wordsIn([...open, unit]);
      const opensBlock = at === 0 && !inSeries && !leadsIn;
      const isApart = !last || unit.kind === "field" || last.kind === "field";
      const isNewThought =
        opensBlock && (serial || wordsIn([...open, ...block]) > STRETCH_WORDS || unit.depth < (open[0]?.depth ?? 0));
      if (isApart || isNewThought || size > (inSeries || leadsIn ? WHOLE_WORDS : STRETCH_WORDS))
        groups.push({ units: [unit], continues: inSeries });
      else open.push(unit);
    }
    wasSerial = serial;
  }
  return groups.map(({ units, continues }, place) => {
    return { from, units, text: readableText(units), words: wordsIn(units), place, continues };
  });
}
