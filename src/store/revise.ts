/** Which passages of a large document an edit has left as they were. Their rows stay, with their terms and vectors. */

import { findSecrets } from "../document/secrets/find.ts";
import { detectLanguage } from "../language/analyse.ts";
import type { Earlier, NewDocument, StoredPassage } from "./documents.ts";
import type { Label } from "./labels.ts";
import {
  labelsOf,
  type PreparedPassage,
  passagePreparer,
  publicIdsOf,
  vectorInput,
  vectorKeyOf,
  WITH_FIELDS,
} from "./prepare.ts";

/** The passages at the old positions `first` to `last`, and by how many positions, characters and lines they have moved. */
export type KeptRun = { first: number; last: number; positions: number; offset: number; lines: number };

/** `gone` are ids of passages. */
export type Revision = { labels: Label[]; kept: KeptRun[]; gone: number[]; added: PreparedPassage[] };

/** Every passage's terms depend on the document's names and language. */
function hasSameHead(earlier: Earlier, { title, aliases, text }: NewDocument): boolean {
  return (
    earlier.title === title &&
    Bun.deepEquals(earlier.aliases, aliases) &&
    detectLanguage(earlier.text) === detectLanguage(text)
  );
}

/** Null when every passage has to be written anew. */
export function revisionOf(earlier: Earlier, document: NewDocument): Revision | null {
  const { title, text, passages } = document;
  if (document.origin === "record" || !hasSameHead(earlier, document)) return null;
  // A secret is hidden wherever its note repeats it, so one edit can change what is embedded for any passage.
  const hasSecrets = earlier.hasSecrets || findSecrets(text).length > 0;
  const isSame = (old: StoredPassage, at: number): boolean => {
    const now = passages[at]!;
    return (
      old.heading === now.heading &&
      old.date === now.date &&
      old.page === now.page &&
      old.searchText === now.searchText &&
      (old.startLine === null) === (now.startLine === null) &&
      earlier.text.slice(old.start, old.end) === text.slice(now.start, now.end) &&
      (!hasSecrets || old.vectorKey === vectorKeyOf(vectorInput(title, now, text)))
    );
  };
  const unclaimed = new Map(earlier.passages.map(({ publicId }, at) => [publicId, at]));
  const prepare = passagePreparer(document);
  const [kept, added]: [KeptRun[], PreparedPassage[]] = [[], []];
  for (const [at, publicId] of publicIdsOf(document).entries()) {
    const was = unclaimed.get(publicId) ?? -1;
    const old = earlier.passages[was]!;
    if (Math.min(at, was) < WITH_FIELDS || !isSame(old, at)) {
      added.push(prepare(at, publicId));
      continue;
    }
    unclaimed.delete(publicId);
    const { start, startLine } = passages[at]!;
    const [positions, offset, lines] = [at - was, start - old.start, (startLine ?? 0) - (old.startLine ?? 0)];
    const run = kept.at(-1);
    if (run?.last === was - 1 && run.positions === positions && run.offset === offset && run.lines === lines)
      run.last++;
    else kept.push({ first: was, last: was, positions, offset, lines });
  }
  const gone = Array.from(unclaimed.values(), (at) => earlier.passages[at]!.id);
  return { labels: labelsOf(document), kept, gone, added };
}
