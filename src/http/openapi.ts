/** The OpenAPI document, made of the schemas that check the requests. */
import { z } from "zod";
import { VERSION } from "../platform/version.ts";
import { errorSchema } from "../service/schemas.ts";
import type { Route } from "./route.ts";

type JsonSchema = z.core.JSONSchema.BaseSchema;

/** As a client sends it: before defaults and transforms. Results have neither, and so stay open to new fields. */
function jsonSchema(schema: z.ZodType): JsonSchema {
  const { $schema, ...rest } = z.toJSONSchema(schema, { io: "input" });
  return rest;
}

function parametersOf({ path, query }: Route): object[] {
  const inPath = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => {
    return { name, in: "path", required: true, schema: { type: "string" } };
  });
  const inQuery = Object.entries((query && jsonSchema(query).properties) ?? {});
  return [...inPath, ...inQuery.map(([name, schema]) => ({ name, in: "query", schema }))];
}

function operationOf(route: Route): object {
  const { id, summary, write, body, form, result, status = 200, also } = route;
  const accepted = {
    ...(body && { "application/json": { schema: jsonSchema(body) } }),
    ...(form && { "multipart/form-data": { schema: jsonSchema(form) } }),
  };
  const content = {
    ...(result && { "application/json": { schema: jsonSchema(result) } }),
    ...(also && { [also.type]: { schema: { description: also.about } } }),
  };
  return {
    operationId: id,
    summary,
    description: write && "Needs a token that may write.",
    parameters: parametersOf(route),
    requestBody: body && { required: true, content: accepted },
    responses: {
      [status]: { description: "Done.", content: status === 204 ? undefined : content },
      default: { $ref: "#/components/responses/Failure" },
    },
  };
}

export function openApiDocument(routes: Route[]): object {
  const health = {
    operationId: "health",
    summary: "Whether the server and its database are up.",
    security: [],
    responses: { 200: { description: "Up." }, 503: { $ref: "#/components/responses/Failure" } },
  };
  const paths: Record<string, object> = { "/healthz": { get: health } };
  for (const route of routes) {
    paths[route.path] = { ...paths[route.path], [route.method.toLowerCase()]: operationOf(route) };
  }
  const failure = {
    description: "Branch on `error.code`. `Retry-After` says when to try again, where that may help.",
    content: { "application/json": { schema: jsonSchema(z.object({ error: errorSchema })) } },
  };
  return {
    openapi: "3.1.0",
    info: { title: "brain", version: VERSION, description: "Cited answers from notes and documents." },
    security: [{ token: [] }],
    paths,
    components: { securitySchemes: { token: { type: "http", scheme: "bearer" } }, responses: { Failure: failure } },
  };
}
