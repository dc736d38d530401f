import type { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import type { CallToolResult, ToolAnnotations } from "@modelcontextprotocol/sdk/types.js";
import type { z } from "zod";
import { toBrainError } from "../errors.ts";
import { publicError } from "../service/guest.ts";
import type { Service } from "../service/service.ts";

type Definition<Input extends z.ZodObject, Output extends z.ZodObject> = {
  title: string;
  description: string;
  input: Input;
  output: Output;
  /** Default: it only reads, and only on this machine. */
  annotations?: ToolAnnotations;
  run(input: z.infer<Input>, signal: AbortSignal): Promise<z.infer<Output>>;
};

export type AddTool = <Input extends z.ZodObject, Output extends z.ZodObject>(
  name: string,
  definition: Definition<Input, Output>,
) => void;

/** Registers tools whose failures reach the agent as results that it can act on, and the operator in full. */
export function toolAdder(server: McpServer, notify: Service["notify"]): AddTool {
  return (name, { input, output, annotations, run, ...about }) => {
    const config = {
      ...about,
      inputSchema: input as z.ZodObject,
      outputSchema: output as z.ZodObject,
      annotations: { readOnlyHint: true, openWorldHint: false, ...annotations },
    };
    server.registerTool(name, config, async (given, { signal }): Promise<CallToolResult> => {
      try {
        const result = await run(given as z.infer<typeof input>, signal);
        return { structuredContent: result, content: [{ type: "text", text: JSON.stringify(result) }] };
      } catch (cause) {
        const error = publicError(cause);
        if (error.code === "internal") notify({ type: "warning", message: `${name}: ${toBrainError(cause).message}` });
        return { isError: true, content: [{ type: "text", text: JSON.stringify({ error }) }] };
      }
    });
  };
}
