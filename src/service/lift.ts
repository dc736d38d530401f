/** Lets go of notes that are private only for where they came from. */

import { resolve } from "node:path";
import { BrainError } from "../errors.ts";
import { catchUp } from "../indexing/fresh.ts";
import { indexLock } from "../indexing/lock.ts";
import { asLocated, locator } from "../origins/identity.ts";
import { followersOf } from "../privacy/follow/followers.ts";
import { liftFollowers } from "../privacy/follow/lift.ts";
import { isAt } from "../privacy/follow/remembered.ts";
import { rulesInForce } from "../privacy/rules.ts";
import { findCollections } from "../store/collections.ts";
import type { NoteName } from "../store/documents.ts";
import type { Workspace } from "../store/workspace.ts";

export type LiftResult = { lifted: NoteName[] };

/** `reference` is a note or a folder: its path on disk, `collection/path`, or its path in a collection. */
export async function lift(workspace: Workspace, reference: string, signal?: AbortSignal): Promise<LiftResult> {
  const all = await findCollections(workspace.data);
  await catchUp(workspace, all, signal);
  await using _lock = await indexLock(workspace, signal);
  const locate = locator(all);
  const followers = (await followersOf(workspace, await rulesInForce(workspace))).map(({ document }) => document);
  const [first, ...rest] = reference.split("/");
  const readings = [
    [asLocated(all, resolve(reference))],
    all.flatMap(({ name }) => (name === first ? locate({ collection: name, path: rest.join("/") }) : [])),
    all.flatMap(({ name, kind }) => (kind === "folder" ? locate({ collection: name, path: reference }) : [])),
  ];
  const notesAt = (place: string): typeof followers => followers.filter((note) => isAt(place, locate(note)));
  const matching = readings.map((places) => [...new Set(places)].filter((place) => notesAt(place).length > 0));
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
  const notes = notesAt(place);
  await liftFollowers(
    workspace,
    place,
    notes.map((note) => ({ ...note, location: locate(note) })),
  );
  return { lifted: notes.map(({ collection, path }) => ({ collection, path })) };
}
