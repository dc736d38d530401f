/**
 * What a cosine means differs by embedder: unrelated texts score 0.05 with one and 0.75 with another. A few fixed
 * questions and notes measure each embedder's own range, so that no threshold in brain knows any model.
 */

import { toBrainError } from "../errors.ts";
import type { Workspace } from "../store/workspace.ts";
import { dot } from "../vectors/quantise.ts";
import type { Embedder } from "./model.ts";

/** The mean cosine of a question with a note on another subject, and with the note that answers it. */
export type Calibration = { unrelated: number; related: number };

const PROBES: [question: string, note: string][] = [
  [
    "When is the boiler due for its next service?",
    "House\nThe engineer checked the boiler on Monday and replaced a valve. He will be back next October. The kitchen tap still drips, and the gutters need clearing before winter.",
  ],
  [
    "Why did the deployment fail on Friday?",
    "Incident review\nFriday's release was rolled back after a migration locked the orders table. Alerts fired within four minutes. We will rehearse migrations on a copy of production from now on.",
  ],
  [
    "How long should the dough rest?",
    "Pizza\nMix flour, water, salt and a pinch of yeast. Knead for ten minutes and leave it in the fridge for two days. Bake on a stone, as hot as the oven goes.",
  ],
  [
    "What dose did the doctor prescribe?",
    "Appointment\nBlood pressure is still a little high. I am to take 5 mg of amlodipine each morning, walk daily and come back in three months for blood tests.",
  ],
  [
    "Which army won the battle at the river crossing?",
    "Lecture 6\nThe northern army held the ford for two days and routed the invaders on the third. The treaty that followed fixed the border for a century and opened the salt trade.",
  ],
  [
    "How do bees tell each other where flowers are?",
    "Reading notes\nA returning forager dances on the comb. The angle gives the direction of the nectar relative to the sun, and the length of the run gives the distance. Scent does the rest.",
  ],
  [
    "What is the notice period for the flat?",
    "Tenancy\nRent is due on the first of the month. Either side may end the agreement with two months' written notice. The deposit is held by an independent scheme. No pets.",
  ],
  [
    "Where are we staying in Lisbon?",
    "Trip\nFlights land at noon on the 14th. We booked a guesthouse in Alfama for four nights, then take the train to Porto. Bring walking shoes and the adaptor.",
  ],
  [
    "What did the customers say about pricing?",
    "Interviews\nSix of eight found the top plan too expensive and would rather pay per seat. Everyone liked the onboarding. Two asked for invoices in euros.",
  ],
  [
    "How does a transistor amplify a signal?",
    "Electronics\nA small current into the base controls a much larger one between collector and emitter. Biasing keeps the device in its linear region; too much input clips the output.",
  ],
  [
    "Who is teaching my daughter the violin?",
    "Family\nHer lessons moved to Thursdays with the new teacher from the conservatoire. She needs a half-size bow. The school concert is in June, the same week as sports day.",
  ],
  [
    "How much should I put into the pension?",
    "Money\nThe employer matches contributions up to six percent, so pay at least that. Keep three months of spending in cash and put the rest in an index fund.",
  ],
];

const LEAST_RANGE = 0.01;
const metaKey = (embedder: string): string => `calibration:1:${embedder}`;

async function measure(embedder: Embedder, signal?: AbortSignal): Promise<Calibration> {
  const questions = await embedder.embed(
    PROBES.map(([question]) => question),
    "query",
    signal,
  );
  const notes = await embedder.embed(
    PROBES.map(([, note]) => note),
    "passage",
    signal,
  );
  let [related, unrelated, squares] = [0, 0, 0];
  for (const [row, question] of questions.entries()) {
    for (const [column, note] of notes.entries()) {
      const [cosine, others] = [dot(question, note), PROBES.length * (PROBES.length - 1)];
      if (row === column) related += cosine / PROBES.length;
      else [unrelated, squares] = [unrelated + cosine / others, squares + cosine ** 2 / others];
    }
  }
  const isChance = related - unrelated < Math.sqrt(Math.max(0, squares - unrelated ** 2));
  return { unrelated, related: Math.max(isChance ? -1 : related, unrelated + LEAST_RANGE) };
}

/** Whether it told the probes' answers from the other notes no better than chance. */
export function isBlind({ related, unrelated }: Calibration): boolean {
  return related - unrelated < 1.5 * LEAST_RANGE;
}

/** The embedder's range, measured on first use and kept with the index. */
export async function calibrate(
  { store }: Pick<Workspace, "store">,
  embedder: Embedder,
  signal?: AbortSignal,
): Promise<Calibration> {
  const known = await store.meta<Calibration>(metaKey(embedder.id));
  if (known) return known;
  const measured = await measure(embedder, signal);
  await store.setMeta(metaKey(embedder.id), measured).catch((error) => {
    // An index that cannot be written can still be searched.
    if (!/^(?:disk-full|access-denied)$/.test(toBrainError(error).code)) throw error;
  });
  return measured;
}

/** About 0 for an unrelated passage and about 1 for one that answers, whatever the embedder. */
export function closeness(cosine: number, { unrelated, related }: Calibration): number {
  return (cosine - unrelated) / (related - unrelated);
}
