/** A call that a model can make, described once for MCP's clients and for the rounds of `ask`. */

import { z } from "zod";
import type { ReadingGuest } from "../reading-guest.ts";

export type Tool<
  Input extends z.ZodObject = z.ZodObject,
  Output extends z.ZodObject = z.ZodObject,
  Caller = ReadingGuest,
> = {
  title: string;
  description: string;
  /** Said only to a client that gets the results as JSON. The rounds of `ask` show them as sources. */
  aboutJson?: string;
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

export function jsonSchemaOf(schema: z.ZodObject, io: "input" | "output"): Record<string, unknown> {
  const { $schema: _dialect, ...rest } = z.toJSONSchema(schema, { io });
  return rest;
}
