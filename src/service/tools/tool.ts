/** A call that a model can make, described once for MCP's clients and for the rounds of `ask`. */

import { z } from "zod";
import type { ReadingGuest } from "../reading-guest.ts";
import { filterFields } from "../schemas.ts";

export type Tool<
  Input extends z.ZodObject = z.ZodObject,
  Output extends z.ZodObject = z.ZodObject,
  Caller = ReadingGuest,
> = {
  title: string;
  description: string;
  input: Input;
  output: Output;
  /** MCP's hints. Default: it only reads, and only on this machine. */
  annotations?: { readOnlyHint?: boolean; destructiveHint?: boolean; openWorldHint?: boolean };
  /** `client` is what an MCP client calls itself. */
  run(guest: Caller, input: z.infer<Input>, signal: AbortSignal, client?: string): Promise<z.infer<Output>>;
};

/** Infers the types of `run` from the schemas. */
export function defineTool<Input extends z.ZodObject, Output extends z.ZodObject, Caller = ReadingGuest>(
  tool: Tool<Input, Output, Caller>,
): Tool<Input, Output, Caller> {
  return tool;
}

/** `search` explains these, and a definition is paid for in every request. */
export const bareFilters = Object.fromEntries(
  Object.entries(filterFields).map(([name, field]) => [name, field.unwrap().optional()]),
) as typeof filterFields;

export const pageFields = { limit: z.int().min(1).max(200).optional(), offset: z.int().min(0).optional() };

/** Input is checked against them all the same. Sent, they cost tokens in every request, and Gemini refuses some. */
const BOUNDS = /^(?:(?:min|max)(?:Length|Items|imum)|propertyNames)$/;

export function jsonSchemaOf(schema: z.ZodObject, io: "input" | "output"): Record<string, unknown> {
  const { $schema: _dialect, ...rest } = z.toJSONSchema(schema, { io });
  if (io === "output") return rest;
  const { additionalProperties: _strict, ...open } = rest;
  return JSON.parse(JSON.stringify(open, (key, value) => (BOUNDS.test(key) ? undefined : value)));
}
