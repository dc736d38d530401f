/** Which passages of a large document an edit has left as they were. Their rows stay, with their terms and vectors. */

import { type Edit, editsBetween, shiftOf } from "../document/edits.ts";
import { findSecrets, scanSecrets } from "../document/secrets/find.ts";
import { carrySecrets } from "../document/secrets/rescan.ts";
import { detectLanguage } from "../language/analyse.ts";
import type { Earlier, NewDocument } from "./documents.ts";
import {
  identityOf,
  type Prepared,
  type PreparedPassage,
  passagePreparer,
  prepare,
  publicIdsOf,
  vectorInput,
  vectorKeyOf,
  WITH_FIELDS,
} from "./prepare.ts";

/** The passages at the old positions `first` to `last`, and by how many positions, characters and lines they have moved. */
export type KeptRun = { first: number; last: number; positions: number; offset: number; lines: number };

/** `gone` are ids of passages. */
export type Revision = Prepared & { edits: Edit[]; kept: KeptRun[]; gone: number[] };

/** Every passage's terms depend on the document's names and language. */
function hasSameHead(earlier: Earlier, { title, aliases, text }: NewDocument): boolean {
  return (
    earlier.title === title &&
    Bun.deepEquals(earlier.aliases, aliases) &&
    detectLanguage(earlier.text) === detectLanguage(text)
  );
}

/** For each passage, its position in the earlier version, where that is known. */
type Positions = (number | undefined)[];

/** The earlier passages that are at none of these positions. */
function othersThan({ passages }: Earlier, positions: Positions): number[] {
  const isAmong = new Uint8Array(passages.length);
  for (const was of positions) if (was !== undefined) isAmong[was] = 1;
  return passages.map((_, was) => was).filter((was) => !isAmong[was]);
}

/** Of the passages that no edit has touched, and that are cut as they were. */
function untouchedOf(earlier: Earlier, { passages }: NewDocument, edits: Edit[]): Positions {
  const untouched = new Array<number | undefined>(passages.length).fill(undefined);
  let at = 0;
  earlier.passages.forEach((old, was) => {
    const shift = shiftOf(edits, old);
    if (shift === undefined) return;
    while (at < passages.length && passages[at]!.start < old.start + shift) at++;
    if (passages[at]?.start === old.start + shift && passages[at]!.end === old.end + shift) untouched[at++] = was;
  });
  return untouched;
}

/**
 * Those of them that keep their id, given that the secrets have only moved. A passage that comes or goes renumbers
 * those of its identity, which have its length or else a placeholder.
 */
function withLastingIds(earlier: Earlier, document: NewDocument, untouched: Positions): Positions {
  const { text, passages } = document;
  const changed = [
    ...passages.filter((_, at) => untouched[at] === undefined),
    ...othersThan(earlier, untouched).map((was) => earlier.passages[was]!),
  ];
  const lengths = new Set(changed.map(({ start, end }) => end - start));
  const hasSecrets = findSecrets(text).length > 0;
  return passages.map((passage, at) =>
    lengths.has(passage.end - passage.start) || (hasSecrets && identityOf(text, passage).includes("REDACTED"))
      ? undefined
      : untouched[at],
  );
}

/** Null when every passage has to be written anew. */
export function revisionOf(earlier: Earlier, document: NewDocument): Revision | null {
  const { title, text, passages } = document;
  if (document.origin === "record" || !hasSameHead(earlier, document)) return null;
  const { scan = scanSecrets(earlier.text) } = earlier;
  const edits = editsBetween(earlier.text, text);
  // A secret is hidden wherever its note repeats it, so a new one can change the id and the vector of any passage.
  const hasSameSecrets =
    carrySecrets({ text: earlier.text, scan }, text, edits) || scan.secrets.length + findSecrets(text).length === 0;
  const untouched = hasSameSecrets ? withLastingIds(earlier, document, untouchedOf(earlier, document, edits)) : [];
  const isSame = (was: number, at: number): boolean => {
    const [old, now] = [earlier.passages[was]!, passages[at]!];
    return (
      Math.min(at, was) >= WITH_FIELDS &&
      old.heading === now.heading &&
      old.date === now.date &&
      old.page === now.page &&
      old.searchText === now.searchText &&
      (old.startLine === null) === (now.startLine === null) &&
      (untouched[at] === was || earlier.text.slice(old.start, old.end) === text.slice(now.start, now.end)) &&
      (hasSameSecrets || old.vectorKey === vectorKeyOf(vectorInput(title, now, text)))
    );
  };
  const ids = publicIdsOf(
    document,
    untouched.map((was) => earlier.passages[was!]?.publicId),
  );
  const byId = new Map(othersThan(earlier, untouched).map((was) => [earlier.passages[was]!.publicId, was]));
  const claimed: number[] = [];
  const preparePassage = passagePreparer(document);
  const [kept, added]: [KeptRun[], PreparedPassage[]] = [[], []];
  for (const [at, publicId] of ids.entries()) {
    const was = untouched[at] ?? byId.get(publicId);
    if (was === undefined || !isSame(was, at)) {
      added.push(preparePassage(at, publicId));
      continue;
    }
    claimed.push(was);
    const [old, { start, startLine }] = [earlier.passages[was]!, passages[at]!];
    const [positions, offset, lines] = [at - was, start - old.start, (startLine ?? 0) - (old.startLine ?? 0)];
    const run = kept.at(-1);
    if (run?.last === was - 1 && run.positions === positions && run.offset === offset && run.lines === lines)
      run.last++;
    else kept.push({ first: was, last: was, positions, offset, lines });
  }
  const gone = othersThan(earlier, claimed).map((was) => earlier.passages[was]!.id);
  return { ...prepare(document, added), edits, kept, gone };
}
