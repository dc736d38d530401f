/** From a decision to the path and the text that would be written. */

import { existsSync } from "node:fs";
import { citationName } from "../document/citations.ts";
import { isDistinctive } from "../document/secrets/find.ts";
import { redact } from "../document/secrets/redact.ts";
import { BrainError, usageError } from "../errors.ts";
import { decodeText } from "../formats/decode.ts";
import { baseName, folderOf, inFolder, stemOf } from "../graph/paths.ts";
import type { Likeness } from "../graph/similar.ts";
import { indexedBy } from "../indexing/indexed-by.ts";
import { dayOf } from "../language/days.ts";
import { dateFromPath } from "../language/path-dates.ts";
import { withPrivateMark } from "../privacy/marks.ts";
import { addition, diffOf, newNote, withDay } from "./compose.ts";
import { revises } from "./decide.ts";
import { type Place, placeKey } from "./descriptions.ts";
import { appendText } from "./encoding.ts";
import type { Change, Filing, Suggestions } from "./filing.ts";
import { describedFolder, isDatedFolder, mayGoIn } from "./folders.ts";
import { inboxOf } from "./inbox.ts";
import { isJotting, isRemark, ownDay } from "./incoming.ts";
import { namesFor, openingWords } from "./naming.ts";
import { notesContaining } from "./repeats.ts";
import { bytesAt, hashOf, isEditable, locate } from "./write.ts";

export function placeFor({ incoming, survey, options }: Filing, advised?: Place): Place {
  const { folders, writable, notes, descriptions } = survey;
  const folder = options.folder?.replace(/^\.(?:\/|$)|\/+$/g, "");
  const best = folders[0]?.score ? folders[0] : undefined;
  if (folder !== undefined) {
    const collection = (folders.find((each) => each.folder === folder) ?? best)?.collection ?? writable[0]!.name;
    return { collection, folder };
  }
  const place = isRemark(incoming) ? describedFolder(incoming, descriptions) : (advised ?? best);
  return place && mayGoIn(incoming, place, notes) ? place : inboxOf(survey);
}

export async function appending({ incoming, survey }: Filing, target: Likeness): Promise<Change> {
  const { collection, path, hash } = target.note;
  const bytes = bytesAt(locate(survey.view.collections.find(({ name }) => name === collection)!, path));
  if (!bytes || hashOf(bytes) !== hash) {
    throw new BrainError("note-changed", {
      message: `${citationName(target.note)} has changed, and is not indexed again yet.`,
      fix: "brain index",
    });
  }
  const written = await decodeText(bytes);
  const redaction = survey.view.store.unredacted && redact(written, citationName(target.note));
  const before = redaction?.text ?? written;
  const added = addition(incoming, before, {
    isRevision: !isJotting(incoming) && revises(incoming, target),
    today: dateFromPath(path) ? null : dayOf(Date.now()),
  });
  // A secret is redacted wherever its note repeats it, so an agent could add its guesses and see which one is.
  const mayBeGuess = (added.match(/[^\s/:,;()"'`]{6,}/g) ?? []).some(isDistinctive);
  if (mayBeGuess && redaction && [...redaction.values.values()].some(isDistinctive))
    throw usageError(
      `${path} has a secret, so nothing that looks like one is added to it from here.`,
      "make a new note",
    );
  // So that nobody is asked to approve what cannot be written.
  await appendText(bytes, added, path);
  return { collection, path, added, diff: diffOf(path, before, added), base: hash };
}

function freePath({ incoming, survey }: Filing, { collection, folder }: Place, title: string): string {
  const owner = survey.writable.find(({ name }) => name === collection)!;
  const paths = survey.notes.flatMap((note) =>
    note.collection === collection && isEditable(note.path) ? note.path : [],
  );
  const siblings = paths.filter((path) => folderOf(path) === folder);
  // A date in its name would make a remark the latest of the minutes, wherever it is.
  const mayBeDated =
    !isRemark(incoming) && (siblings.length >= 2 || isDatedFolder({ collection, folder }, survey.notes));
  const models = (siblings.length >= 2 ? siblings : paths).filter((path) => mayBeDated || dateFromPath(path) === null);
  const names = models.map((path) => stemOf(baseName(path)));
  // Names that differ only in case are one file on many disks that the folder may be synced to.
  const taken = new Set(siblings.map((path) => path.normalize().toLowerCase()));
  const now = new Date();
  const candidates = namesFor(title, names, `${ownDay(incoming) ?? dayOf(now)} ${now.toTimeString().slice(0, 8)}`);
  for (;;) {
    const name = candidates.next().value;
    const spellings = ["md", "markdown", "txt"].map((extension) => inFolder(folder, `${name}.${extension}`));
    const path = spellings.find(indexedBy(owner)) ?? spellings[0]!;
    if (!taken.has(path.toLowerCase()) && !existsSync(locate(owner, path))) return path;
  }
}

/** Less than this, of `Likeness.words`, is a word or two in common by chance. */
const SOME_LIKENESS = 0.1;

/** The inbox is open, and a text that is most like a private note may be as personal as that note. */
export function isStrayedFromPrivate({ incoming, survey, options }: Filing, place: Place): boolean {
  const [closest] = survey.alike;
  if (incoming.private || options.folder !== undefined || !closest) return false;
  const isLikePrivate = !survey.open.has(closest.note.id) && closest.words >= SOME_LIKENESS;
  return isLikePrivate && placeKey(place) === placeKey(inboxOf(survey));
}

export function creating(
  filing: Filing,
  place: Place,
  advisedTitle: string | undefined,
  suggested: Suggestions,
): Change {
  const { incoming, options, survey } = filing;
  const { collection } = place;
  const path = freePath(
    filing,
    place,
    incoming.title ?? advisedTitle ?? openingWords(incoming.text.slice(incoming.bodyStart)),
  );
  const extras = options.plain || path.endsWith(".txt") ? { tags: [], links: [] } : suggested;
  const isAgain = !options.asNew && isJotting(incoming) && notesContaining(incoming, survey.alike).length > 0;
  const text = newNote(isAgain ? { ...incoming, text: withDay(incoming.text, dayOf(Date.now())) } : incoming, {
    ...extras,
    path,
    notes: survey.notes.filter((note) => note.collection === collection),
  });
  const added = incoming.needsMark || isStrayedFromPrivate(filing, place) ? withPrivateMark(text) : text;
  return { collection, path, added, diff: diffOf(path, null, added), base: null };
}
