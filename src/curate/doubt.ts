/** What a model may see of a doubtful filing, and what becomes of its advice. */

import { toBrainError } from "../errors.ts";
import { folderOf } from "../graph/paths.ts";
import { hidesPrivate, readBy } from "../privacy/audience.ts";
import { isPrivatePlace } from "../privacy/coverage.ts";
import { chooseProvider } from "../providers/choose.ts";
import { isStrayedFromPrivate, placeFor } from "./change.ts";
import type { Advice } from "./consult.ts";
import { type Decision, revises } from "./decide.ts";
import { type Place, placeKey } from "./descriptions.ts";
import type { Filing } from "./filing.ts";
import { mayRecur } from "./repeats.ts";

const NOTES_SHOWN = 5;
const FOLDERS_OFFERED = 30;

/** A remote model is told nothing of a text that is private or bound for a private place, nor of private notes. */
export async function askModel(filing: Filing, decision: Decision): Promise<Advice | null> {
  const { workspace, incoming, survey, options } = filing;
  const provider = await chooseProvider(workspace, { model: options.model, task: "ingest" }).catch((error) => {
    if (options.model) throw error;
    const { message, fix } = toBrainError(error);
    workspace.notify({ type: "warning", message: `Filing by similarity alone. ${message}`, fix });
    return null;
  });
  if (!provider) return null;
  const seesAll = !hidesPrivate(readBy(workspace, [provider]));
  const openPlaces = new Set(
    survey.notes.flatMap(({ id, collection, path }) =>
      survey.open.has(id) ? placeKey({ collection, folder: folderOf(path) }) : [],
    ),
  );
  const usedPlaces = new Set(
    survey.notes.map(({ collection, path }) => placeKey({ collection, folder: folderOf(path) })),
  );
  const isOpen = (place: Place): boolean =>
    !isPrivatePlace(survey.privacy, place.collection, place.folder) &&
    (openPlaces.has(placeKey(place)) || !usedPlaces.has(placeKey(place)));
  const closest = decision.target ?? survey.alike.find((each) => revises(incoming, each));
  const staysOpen =
    !incoming.private &&
    (closest ? survey.open.has(closest.note.id) : true) &&
    (decision.target || (isOpen(placeFor(filing)) && !isStrayedFromPrivate(filing, placeFor(filing))));
  if (!seesAll && !staysOpen) return null;
  const notes = survey.alike.filter(({ note }) => seesAll || survey.open.has(note.id)).slice(0, NOTES_SHOWN);
  const described = new Map(survey.descriptions.map((each) => [placeKey(each), each.description]));
  const folders = survey.folders
    .filter((place) => seesAll || isOpen(place))
    .filter((place, at) => at < FOLDERS_OFFERED || described.has(placeKey(place)))
    .map(({ collection, folder }) => ({
      collection,
      folder,
      description: described.get(placeKey({ collection, folder })) ?? "",
    }));
  return (await import("./consult.ts")).consult(workspace, provider, { incoming, notes, folders }, options);
}

/** The model may hold a text back from the note that it names, or find it a paraphrase of that note. It picks no other. */
export async function advisedDecision({ incoming }: Filing, decision: Decision, advice: Advice): Promise<Decision> {
  const { target } = decision;
  if (!target || advice.action === "new" || advice.target?.note.id !== target.note.id)
    return { action: "new", clear: true, reason: "It is best kept as a note of its own." };
  if (advice.action === "append" || (await mayRecur(incoming, target))) return decision;
  return { action: "repeat", target, clear: true, reason: "The model finds that the note says all of it." };
}
