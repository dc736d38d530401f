/** Lets go of notes that are private only for where they came from. */

import { resolve } from "node:path";
import { BrainError } from "../errors.ts";
import { catchUp } from "../indexing/fresh.ts";
import { indexLock } from "../indexing/lock.ts";
import { asLocated, locator } from "../origins/identity.ts";
import { followersOf } from "../privacy/follow/followers.ts";
import { liftFollowers } from "../privacy/follow/lift.ts";
import { isAt } from "../privacy/follow/remembered.ts";
import { dropKeepingRules, rulesInForce } from "../privacy/rules.ts";
import { findCollections } from "../store/collections.ts";
import { filesOf, type NoteName } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";

export type LiftResult = { lifted: NoteName[] };

/** `reference` is a note or a folder: its path on disk, `collection/path`, or its path in a collection. */
export async function lift(workspace: Workspace, reference: string, signal?: AbortSignal): Promise<LiftResult> {
  const all = await findCollections(workspace.data);
  await catchUp(workspace, all, signal);
  await using _lock = await indexLock(workspace, signal);
  const locate = locator(all);
  const rules = await rulesInForce(workspace);
  const following = await followersOf(workspace, rules);
  const kept = (await workspace.store.containers()).filter((file) => rules.some(({ keeps }) => keeps === locate(file)));
  const followers = following.map(({ document }) => document);
  const [first, ...rest] = reference.split("/");
  const readings = [
    [asLocated(all, resolve(reference))],
    all.flatMap(({ name }) => (name === first ? locate({ collection: name, path: rest.join("/") }) : [])),
    all.flatMap(({ name, kind }) => (kind === "folder" ? locate({ collection: name, path: reference }) : [])),
  ];
  const at = <Note extends NoteName>(place: string, notes: Note[]): Note[] =>
    notes.filter((note) => isAt(place, locate(note)));
  const matching = readings.map((places) =>
    [...new Set(places)].filter((place) => at(place, [...followers, ...kept]).length > 0),
  );
  const [place, ...others] = (reference === "" ? [] : matching.find(({ length }) => length > 0)) ?? [];
  if (place === undefined) {
    throw new BrainError("not-found", {
      message: `No note at "${reference}" is private only for where it came from. A mark or a rule that covers it cannot be lifted.`,
      fix: "brain status",
    });
  }
  if (others.length > 0) {
    const message = `"${reference}" names notes of ${others.length + 1} collections.`;
    throw new BrainError("ambiguous-path", { message, fix: `brain lift ${JSON.stringify(place)}` });
  }
  const [notes, files] = [at(place, followers), at(place, kept)];
  if (files.length > 0) await dropKeepingRules(workspace, files.map(locate));
  await liftFollowers(
    workspace,
    place,
    notes.map((note) => ({ ...note, location: locate(note) })),
  );
  return { lifted: filesOf([...notes, ...files]) };
}
