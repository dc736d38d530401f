import { z } from "zod";
import { route } from "../route.ts";

/** Each request gets a server of its own, so that no state ties a client to one process. */
export const mcpRoute = route({
  id: "mcp",
  method: "POST",
  path: "/mcp",
  summary: "The Model Context Protocol, over streamable HTTP without sessions.",
  body: z.unknown().describe("A JSON-RPC message."),
  also: { type: "application/json", about: "A JSON-RPC response." },
  async handle({ body }, { request, notify, guest, signal }) {
    const [{ createMcpServer, instructionsFor }, { WebStandardStreamableHTTPServerTransport }] = await Promise.all([
      import("../../mcp/server.ts"),
      import("@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js"),
    ]);
    const isFirst = z.object({ method: z.literal("initialize") }).safeParse(body).success;
    const instructions = isFirst ? instructionsFor(await guest.collections()) : undefined;
    const server = createMcpServer(notify, guest, { instructions });
    const transport = new WebStandardStreamableHTTPServerTransport({ enableJsonResponse: true });
    await server.connect(transport);
    const { promise: left, reject } = Promise.withResolvers<never>();
    const leave = (): void => reject(signal.reason);
    signal.addEventListener("abort", leave);
    try {
      signal.throwIfAborted();
      return await Promise.race([transport.handleRequest(request, { parsedBody: body }), left]);
    } finally {
      signal.removeEventListener("abort", leave);
      // This aborts a tool that still runs.
      await server.close();
    }
  },
});
