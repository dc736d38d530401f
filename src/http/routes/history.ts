import { z } from "zod";
import { nextField, pageQuery } from "../paging.ts";
import { route } from "../route.ts";
import { answerSchema, sessionSchema, thumbSchema } from "../shapes.ts";

export const historyRoutes = [
  route({
    id: "createSession",
    method: "POST",
    path: "/v1/sessions",
    summary: "Start a conversation.",
    body: z.strictObject({ title: z.string().max(200).default("").describe("Default: its first question.") }),
    result: sessionSchema,
    status: 201,
    handle: ({ body }, { history }) => history.createSession(body.title),
  }),
  route({
    id: "listSessions",
    method: "GET",
    path: "/v1/sessions",
    summary: "List this token's sessions, the last started first.",
    query: pageQuery,
    result: z.object({ sessions: z.array(sessionSchema), ...nextField }),
    handle: ({ query }, { history }) => history.sessions(query),
  }),
  route({
    id: "getSession",
    method: "GET",
    path: "/v1/sessions/{id}",
    summary: "Read a session with its answers, oldest first.",
    result: sessionSchema.extend({ answers: z.array(answerSchema) }),
    handle: ({ params }, { history }) => history.session(params.id),
  }),
  route({
    id: "deleteSession",
    method: "DELETE",
    path: "/v1/sessions/{id}",
    summary: "Delete a session with its answers.",
    status: 204,
    handle: ({ params }, { history }) => history.deleteSession(params.id),
  }),
  route({
    id: "listHistory",
    method: "GET",
    path: "/v1/history",
    summary: "List this token's answers, newest first. Their sources come without text.",
    query: pageQuery,
    result: z.object({ answers: z.array(answerSchema), ...nextField }),
    handle: ({ query }, { history }) => history.answers(query),
  }),
  route({
    id: "getAnswer",
    method: "GET",
    path: "/v1/history/{id}",
    summary: "Read one answer.",
    result: answerSchema,
    handle: ({ params }, { history }) => history.answer(params.id),
  }),
  route({
    id: "deleteAnswer",
    method: "DELETE",
    path: "/v1/history/{id}",
    summary: "Delete one answer, with its feedback.",
    status: 204,
    handle: ({ params }, { history }) => history.deleteAnswer(params.id),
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
    handle: ({ params, body: { thumb, comment = null } }, { history }) =>
      history.giveFeedback(params.id, thumb, comment),
  }),
];
