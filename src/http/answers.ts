/** Keeps each token's answers, and gives back those that it may still see. */
import { feedbackShelf } from "../feedback.ts";
import { answerShelf, type KeptAnswer, type KeptSession, sessionShelf } from "../history/served.ts";
import type { AskEvent, AskOptions } from "../requests.ts";
import type { AskResult } from "../types.ts";
import { notFound } from "./failures.ts";
import { newestFirstId } from "./ids.ts";
import type { Call } from "./route.ts";
import type { Answer } from "./shapes.ts";

export type AnswerEvent = Exclude<AskEvent, { type: "done" }> | { type: "done"; result: Answer };

/** No model has room for more of a conversation than this. */
const TURNS = 30;
const TITLE_CHARS = 100;

export function ownKey({ token }: Call, id: string): string {
  return `${token.id}/${id}`;
}

export async function ownSession(call: Call, id: string): Promise<KeptSession> {
  const session = await sessionShelf(call.workspace.data).get(ownKey(call, id));
  if (session) return session;
  throw notFound("session");
}

export function keptAnswers(call: Call, ids: string[]): Promise<(KeptAnswer | null)[]> {
  return Promise.all(ids.map((id) => answerShelf(call.workspace.data).get(ownKey(call, id))));
}

/** Leaves out answers that drew on a note which is private now, or may have been. */
export async function stillOpen(call: Call, kept: (KeptAnswer | null)[]): Promise<Answer[]> {
  const open: Answer[] = [];
  const answers = kept.flatMap((each) => (each && (call.includePrivate || !each.mayBePrivate) ? each.answer : []));
  const withheld = await call.guest.withheld(answers.flatMap(({ sources }) => sources));
  for (const answer of answers) {
    if (answer.sources.some((source) => withheld.has(source))) continue;
    open.push({ ...answer, thumb: (await feedbackShelf(call.workspace.data).get(answer.id))?.thumb ?? null });
  }
  return open;
}

async function keep(call: Call, result: AskResult, session: string | null): Promise<Answer> {
  const { data, config } = call.workspace;
  const [id, date] = [newestFirstId(), new Date().toISOString()];
  const isKept = config.settings["history.save"] && result.answer !== "";
  if (!isKept) return { ...result, id: null, date, session, thumb: null };
  // The index has the sources' text, and a copy here would outlive a note's deletion.
  const sources = result.sources.map((source) => ({ ...source, text: "" }));
  const answer = { ...result, sources, nearest: undefined, id, date, session };
  await answerShelf(data).put(ownKey(call, id), { answer, mayBePrivate: call.includePrivate });
  if (session !== null) {
    const title = result.question.trim().slice(0, TITLE_CHARS).toWellFormed();
    await sessionShelf(data).update(
      ownKey(call, session),
      (kept) => kept && { ...kept, title: kept.title || title, updated: date, answers: [...kept.answers, id] },
    );
  }
  return { ...result, id, date, session, thumb: null };
}

/** Asks, with a session's earlier turns if one is named, and saves the answer before its `done`. */
export async function* askAndKeep(
  call: Call,
  question: string,
  { session, ...options }: AskOptions & { session?: string },
): AsyncGenerator<AnswerEvent> {
  const earlier = session === undefined ? [] : (await ownSession(call, session)).answers.slice(-TURNS);
  const answered = (await stillOpen(call, await keptAnswers(call, earlier))).filter(
    (each) => each.status !== "not-found",
  );
  const turns = options.turns ?? answered.map(({ question, answer }) => ({ question, answer }));
  for await (const event of call.guest.ask(question, { ...options, turns, signal: call.signal })) {
    yield event.type === "done" ? { type: "done", result: await keep(call, event.result, session ?? null) } : event;
  }
}

export async function finalAnswer(events: AsyncIterable<AnswerEvent>): Promise<Answer> {
  for await (const event of events) if (event.type === "done") return event.result;
  throw new Error("The answer's stream ended without a result.");
}
