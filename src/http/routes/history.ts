import { z } from "zod";
import { feedbackShelf } from "../../feedback.ts";
import { answerShelf, dropAnswer, type KeptSession, sessionShelf } from "../../history/served.ts";
import { keptAnswers, ownKey, ownSession, stillOpen } from "../answers.ts";
import { notFound, Refusal } from "../failures.ts";
import { newestFirstId } from "../ids.ts";
import { nextField, ownPage, pageQuery } from "../paging.ts";
import { type Call, route } from "../route.ts";
import { type Answer, answerSchema, type SessionSummary, sessionSchema, thumbSchema } from "../shapes.ts";

function summaryOf({ answers, ...session }: KeptSession): SessionSummary {
  return { ...session, turns: answers.length };
}

async function ownAnswer(call: Call, id: string): Promise<Answer> {
  const [answer] = await stillOpen(call, await keptAnswers(call, [id]));
  if (answer) return answer;
  throw notFound("answer");
}

export const historyRoutes = [
  route({
    id: "createSession",
    method: "POST",
    path: "/v1/sessions",
    summary: "Start a conversation.",
    body: z.strictObject({ title: z.string().max(200).default("").describe("Default: its first question.") }),
    result: sessionSchema,
    status: 201,
    async handle({ body: { title } }, call) {
      const { config, data } = call.workspace;
      if (!config.settings["history.save"]) {
        throw new Refusal(409, "history-off", "This server saves no sessions.", {
          fix: "send `turns` with a question",
        });
      }
      const now = new Date().toISOString();
      const session = { id: newestFirstId(), title, created: now, updated: now, answers: [] };
      await sessionShelf(data).put(ownKey(call, session.id), session);
      return summaryOf(session);
    },
  }),
  route({
    id: "listSessions",
    method: "GET",
    path: "/v1/sessions",
    summary: "List this token's sessions, the last started first.",
    query: pageQuery,
    result: z.object({ sessions: z.array(sessionSchema), ...nextField }),
    async handle({ query }, { workspace, token }) {
      const { items, next } = await ownPage(sessionShelf(workspace.data), token.id, query);
      return { sessions: items.map(summaryOf), next };
    },
  }),
  route({
    id: "getSession",
    method: "GET",
    path: "/v1/sessions/{id}",
    summary: "Read a session with its answers, oldest first.",
    result: sessionSchema.extend({ answers: z.array(answerSchema) }),
    async handle({ params }, call) {
      const session = await ownSession(call, params.id);
      return { ...summaryOf(session), answers: await stillOpen(call, await keptAnswers(call, session.answers)) };
    },
  }),
  route({
    id: "deleteSession",
    method: "DELETE",
    path: "/v1/sessions/{id}",
    summary: "Delete a session with its answers.",
    status: 204,
    async handle({ params }, call) {
      const { data } = call.workspace;
      for (const id of (await ownSession(call, params.id)).answers) await answerShelf(data).delete(ownKey(call, id));
      await sessionShelf(data).delete(ownKey(call, params.id));
    },
  }),
  route({
    id: "listHistory",
    method: "GET",
    path: "/v1/history",
    summary: "List this token's answers, newest first. Their sources come without text.",
    query: pageQuery,
    result: z.object({ answers: z.array(answerSchema), ...nextField }),
    async handle({ query }, call) {
      const { items, next } = await ownPage(answerShelf(call.workspace.data), call.token.id, query);
      return { answers: await stillOpen(call, items), next };
    },
  }),
  route({
    id: "getAnswer",
    method: "GET",
    path: "/v1/history/{id}",
    summary: "Read one answer.",
    result: answerSchema,
    handle: ({ params }, call) => ownAnswer(call, params.id),
  }),
  route({
    id: "deleteAnswer",
    method: "DELETE",
    path: "/v1/history/{id}",
    summary: "Delete one answer, with its feedback.",
    status: 204,
    async handle({ params }, call) {
      const [kept] = await keptAnswers(call, [params.id]);
      if (!kept) throw notFound("answer");
      await feedbackShelf(call.workspace.data).delete(params.id);
      await dropAnswer(call.workspace.data, call.token.id, kept.answer);
    },
  }),
  route({
    id: "giveFeedback",
    method: "PUT",
    path: "/v1/history/{id}/feedback",
    summary: "Say whether an answer was good. `brain eval` can export these as test questions.",
    body: z.strictObject({
      thumb: thumbSchema.nullable().describe("Null takes it back."),
      comment: z.string().max(5000).optional(),
    }),
    status: 204,
    async handle({ params: { id }, body: { thumb, comment = null } }, call) {
      const { question, answer, sources } = await ownAnswer(call, id);
      const cited = [...new Set(sources.flatMap((each) => (each.cited ? `${each.collection}/${each.path}` : [])))];
      const feedback = thumb && { id, question, answer, cited, thumb, comment, date: new Date().toISOString() };
      await feedbackShelf(call.workspace.data).update(id, () => feedback);
    },
  }),
];
