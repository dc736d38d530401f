/** Which folder does a text belong in? Where the notes like it are, and where the user's descriptions point. */
import type { Note } from "../graph/notes.ts";
import { folderOf } from "../graph/paths.ts";
import { contentTerms, type Likeness } from "../graph/similar.ts";
import { dateFromPath } from "../language/path-dates.ts";
import { type Description, type Place, placeKey } from "./descriptions.ts";
import { type Incoming, ownDay } from "./incoming.ts";

/** `score` is the folder's share of all the evidence, from 0 to 1. */
export type FolderChoice = Place & { score: number };

/** They contain notes of every kind, and are the place for none. */
export const NO_DESTINATION = /(?:^|\/)[\d\W_]*(?:templates?|attachments?|archived?|archives|trash)(?:\/|$)/i;
/** Only a folder's closest notes vote, or the largest folder would always win. */
const VOTES = [1, 0.5, 0.25];
const KIND_GAIN = 2;
const DESCRIPTION_WEIGHT = 1.5;

type Form = Pick<Note, "fields" | "tags">;

function traitsOf({ fields, tags }: Form): Set<string> {
  return new Set([...Object.keys(fields).map((name) => name.toLowerCase()), ...tags.map((tag) => `#${tag}`)]);
}

/** Notes of one kind have the same fields and tags, though they may share no word. Rare ones say the most. */
function formLikeness(incoming: Form, notes: Note[]): number[] {
  const all = notes.map(traitsOf);
  const bearers = Map.groupBy(
    all.flatMap((traits) => [...traits]),
    (trait) => trait,
  );
  const weight = (traits: Set<string>): number =>
    [...traits].reduce(
      (sum, trait) => sum + (bearers.has(trait) ? Math.log(1 + notes.length / bearers.get(trait)!.length) : 0),
      0,
    );
  const own = traitsOf(incoming);
  return all.map((traits) => weight(own.intersection(traits)) / (weight(own.union(traits)) || 1));
}

/** From 0 to 1. Two or three telling words are enough, however long the description is. */
function fitOf(description: string, terms: Set<string>, others: Set<string>[]): number {
  const shared = [...new Set(contentTerms(description)).intersection(terms)];
  const telling = shared.reduce((sum, term) => sum + 1 / others.filter((each) => each.has(term)).length, 0);
  // A long text contains a few words of any description.
  return 1 - Math.exp(-telling / Math.max(2, Math.sqrt(terms.size) / 2));
}

export const MEETINGS = /meeting|minutes|stand-?up|agenda|\bretro|1[-:]?on[-:]?1/i;

/** A daily note, a post or minutes. Any note may have a date in its front matter, so that alone says nothing. */
export function isRecordOfDay({ path, title, date }: Note): boolean {
  return dateFromPath(path) !== null || (date !== null && MEETINGS.test(`${path} ${title}`));
}

/** Whether most notes in the folder are records of a day. Any note put there passes for one of them. */
export function isDatedFolder({ collection, folder }: Place, notes: Note[]): boolean {
  const within = notes.filter(
    ({ collection: own, path }) =>
      own === collection && (folder === "" ? !path.includes("/") : path.startsWith(`${folder}/`)),
  );
  const direct = within.filter(({ path }) => folderOf(path) === folder);
  return [within, direct].some((some) => some.length > 0 && 2 * some.filter(isRecordOfDay).length >= some.length);
}

/** Only a text with a date of its own goes among dated notes. */
export function mayGoIn(incoming: Incoming, place: Place, notes: Note[]): boolean {
  return ownDay(incoming) !== null || !isDatedFolder(place, notes);
}

/** The folder that the user's descriptions point to, if they point to one. */
export function describedFolder(incoming: Incoming, descriptions: Description[]): Place | undefined {
  const fits = descriptionFits(incoming, descriptions);
  const best = Math.max(...fits);
  const [only, other] = descriptions.filter((_, at) => fits[at] === best && best > 0);
  return only && !other ? { collection: only.collection, folder: only.folder } : undefined;
}

function descriptionFits({ title, text }: Incoming, descriptions: Description[]): number[] {
  const terms = new Set(contentTerms(`${title ?? ""}\n${text}`));
  const described = descriptions.map(({ description }) => new Set(contentTerms(description)));
  return descriptions.map(({ description }) => fitOf(description, terms, described));
}

/** `notes` are those of the collections that can be filed in. The best folder is first. */
export function rankFolders(
  incoming: Incoming,
  notes: Note[],
  alike: Likeness[],
  descriptions: Description[],
): FolderChoice[] {
  const likeness = new Map(alike.map(({ note, score }) => [note.id, score]));
  const forms = formLikeness(incoming, notes);
  const voters = notes.flatMap(({ id, collection, path }, at) => {
    // Folders part notes by kind more often than by subject, so a note of the text's kind has a louder voice.
    const vote = (likeness.get(id) ?? 0) * (1 + KIND_GAIN * forms[at]!) + forms[at]!;
    return NO_DESTINATION.test(folderOf(path)) ? [] : { collection, folder: folderOf(path), vote };
  });
  const choices = new Map<string, FolderChoice>();
  for (const [key, group] of Map.groupBy(voters, placeKey)) {
    const votes = group.map(({ vote }) => vote).sort((a, b) => b - a);
    const score = VOTES.reduce((sum, weight, at) => sum + weight * (votes[at] ?? 0), 0);
    choices.set(key, { collection: group[0]!.collection, folder: group[0]!.folder, score });
  }
  const fits = descriptionFits(incoming, descriptions);
  for (const [at, { description: _, ...place }] of descriptions.entries()) {
    const choice = choices.get(placeKey(place)) ?? { ...place, score: 0 };
    choice.score += DESCRIPTION_WEIGHT * fits[at]!;
    choices.set(placeKey(place), choice);
  }
  const total = [...choices.values()].reduce((sum, { score }) => sum + score, 0);
  return [...choices.values()]
    .sort((a, b) => b.score - a.score)
    .map((choice) => ({ ...choice, score: Math.round((100 * choice.score) / (total || 1)) / 100 }));
}
