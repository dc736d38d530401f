import { z } from "zod";
import { route } from "../route.ts";

export const mcpRoute = route({
  id: "mcp",
  method: "POST",
  path: "/mcp",
  summary: "The Model Context Protocol, over streamable HTTP without sessions.",
  body: z.unknown().describe("A JSON-RPC message."),
  also: { type: "application/json", about: "A JSON-RPC response." },
  handle: async ({ body }, call) => (await import("../../mcp/http.ts")).answerMcpRequest(body, call),
});
