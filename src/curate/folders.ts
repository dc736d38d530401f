/** Which folder does a text belong in? Where the notes like it are, and where the user's descriptions point. */
import type { Note } from "../graph/notes.ts";
import { folderOf } from "../graph/paths.ts";
import { contentTerms, type Likeness } from "../graph/similar.ts";
import { type Description, type Place, placeKey } from "./descriptions.ts";
import type { Incoming } from "./incoming.ts";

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
  const terms = new Set(contentTerms(`${incoming.title ?? ""}\n${incoming.text}`));
  const described = descriptions.map(({ description }) => new Set(contentTerms(description)));
  for (const { description, ...place } of descriptions) {
    const choice = choices.get(placeKey(place)) ?? { ...place, score: 0 };
    choice.score += DESCRIPTION_WEIGHT * fitOf(description, terms, described);
    choices.set(placeKey(place), choice);
  }
  const total = [...choices.values()].reduce((sum, { score }) => sum + score, 0);
  return [...choices.values()]
    .sort((a, b) => b.score - a.score)
    .map((choice) => ({ ...choice, score: Math.round((100 * choice.score) / (total || 1)) / 100 }));
}
