/** A question about a fact gets an outcome, where its best passage is a decision that a later entry takes back. */

import { lineSays } from "../../language/cues.ts";
import { placesAt, readEntries } from "../../timeline/entries.ts";
import type { Line } from "../../timeline/lines.ts";
import type { Subject } from "../../timeline/subject.ts";
import { largest } from "../../vectors/numbers.ts";
import { saidOn } from "./matter.ts";
import { asOutcome, outcome } from "./outcome.ts";
import { poolOf } from "./pool.ts";
import { sequelsOf } from "./sequels.ts";
import type { Asked, Spread } from "./spread.ts";
import { CLOSELY } from "./threads.ts";

/** In the best passage, if that is dated. Most facts have none, and are spared the search for what followed. */
async function decisionOf({ workspace, within, retrieved }: Asked, subject: Subject): Promise<Line | undefined> {
  const best = retrieved.candidates.slice(0, 1).map(({ id }) => id);
  const dated = (await placesAt(workspace.store, best, within.scope)).filter(({ date }) => date);
  const lines = (await readEntries(workspace, within, dated, subject)).flatMap((entry) => entry.lines);
  const most = largest(lines.map(({ coverage }) => coverage));
  return lines.find(
    ({ text, coverage }) => coverage === most && lineSays("settles", saidOn(subject, text), subject.language),
  );
}

export async function overruledFact(asked: Asked, subject: Subject): Promise<Spread | null> {
  const line = await decisionOf(asked, subject);
  if (!line) return null;
  const pool = await poolOf(asked, subject);
  const all = asOutcome(pool, asked);
  const decision = all.find(({ from, start }) => from.passage.id === line.from.passage.id && start === line.start);
  if (!decision || decision.features.leavesOpen) return null;
  const spread = await outcome(pool, asked);
  const lead = spread?.sections[0]?.lines[0];
  if (!lead?.features.reverses || lead.features.leavesOpen || lead.entry.date! <= decision.entry.date!) return null;
  // An outcome may lead with a loosely tied line, for which a fact does not give up its answer.
  const isEcho = lead.entry.document.id === decision.entry.document.id && lead.features.echo! >= CLOSELY.echo;
  return isEcho || (await sequelsOf(asked, subject, decision, all)).overruling?.text === lead.text ? spread : null;
}
