/** Keeps the text of templates from making the notes that share it private. */

import { unpackHashes } from "./fingerprint.ts";
import { isPresent } from "./lineage.ts";
import { type Note, type Round, remember } from "./round.ts";
import { formAmong, formOf, formOfMany, isTemplate, OWN, type Witness } from "./templates.ts";
import { templateShingles } from "./vault-templates.ts";
import { withWording } from "./wordings.ts";

/**
 * Finds out which of the text that these samples share with other notes is a template's. A note that turned up after a
 * private one may be a copy of it, so it is no witness against that one.
 */
export async function learnTemplates(round: Round, contested: Set<number>): Promise<void> {
  const { store, memory, notes, earlier, known } = round;
  const related: (Note & Witness)[] = [];
  const witnesses = notes.filter(({ location, rules }) => rules.length > 0 || !known.has(location));
  for await (const note of withWording(store, witnesses))
    if (note.shingles.intersection(contested).size >= 3) related.push(note);
  const isOpen = ({ rules, location }: Note): boolean => rules.length === 0 && !isPresent(memory.at(location));
  const trusted = related.filter((note) => note.rules.length > 0 || (isOpen(note) && note.id <= earlier.lastId));
  const templates = (some: typeof related): number[] =>
    some.flatMap((note) => (isOpen(note) && isTemplate(note.path) ? [...note.shingles] : []));
  const older = memory.entries.filter(({ location }) => known.has(location));
  const told = new Set(older.flatMap(({ samples }) => samples.flatMap((packed) => [...unpackHashes(packed)])));
  const ofOlder = related.filter(({ location }) => known.has(location));
  for (const { shingles } of ofOlder) for (const hash of shingles) told.add(hash);
  const named = related.filter(({ rules }) => rules.length > 0);
  const byAll = formOfMany(related);
  // Where that leaves a private note nothing of its own, the others may be its copies, unless they add much.
  const bare = named.filter(({ shingles }) => shingles.difference(byAll).size < 3);
  const doubtful = new Set(bare.flatMap(({ shingles }) => [...shingles]));
  const atFirstSight = [...byAll.difference(doubtful), ...formOf(related, 3, OWN.paragraph), ...templates(related)];
  const inOpen = new Set(trusted.flatMap((note) => (isOpen(note) ? [...note.shingles] : [])));
  const inVaults = await templateShingles(
    related.map(({ location }) => location),
    (location) => memory.sameFile(location).length > 0,
  );
  const sure = [...formOf(trusted, 2, OWN.word).intersection(inOpen), ...formAmong(trusted), ...templates(trusted)];
  for (const hash of [...sure, ...inVaults, ...atFirstSight.filter((each) => !told.has(each))]) memory.common.add(hash);
  // A sample that was mostly the template's has too little of the note itself.
  for (const note of named) remember(round, note, "named", note.rules);
  memory.refresh();
}
