/** One request over HTTP. Each gets a server of its own, so that no state ties a client to one process. */
import {
  createMcpHandler,
  isLegacyRequest,
  WebStandardStreamableHTTPServerTransport,
} from "@modelcontextprotocol/server";
import type { Guest } from "../service/guest.ts";
import type { Service } from "../service/service.ts";
import { createMcpServer, instructionsFor } from "./server.ts";

/** The first request of a client of the revisions of 2025, and of 2026. Only their replies carry instructions. */
const OPENING = ["initialize", "server/discover"];

export async function answerMcpRequest(
  parsedBody: unknown,
  {
    request,
    notify,
    guest,
    signal,
  }: { request: Request; notify: Service["notify"]; guest: Guest; signal: AbortSignal },
): Promise<Response> {
  const opens = OPENING.includes(Object(parsedBody).method);
  const instructions = opens ? instructionsFor(await guest.collections()) : undefined;
  const server = createMcpServer(notify, guest, { instructions });
  async function answer(): Promise<Response> {
    if (!(await isLegacyRequest(request, parsedBody))) {
      return createMcpHandler(() => server, { legacy: "reject" }).fetch(request, { parsedBody });
    }
    // The SDK's own way to serve these clients replies with a stream, where they have always had plain JSON.
    const transport = new WebStandardStreamableHTTPServerTransport({ enableJsonResponse: true });
    await server.connect(transport);
    return transport.handleRequest(request, { parsedBody });
  }
  const { promise: left, reject } = Promise.withResolvers<never>();
  const leave = (): void => reject(signal.reason);
  signal.addEventListener("abort", leave);
  try {
    signal.throwIfAborted();
    return await Promise.race([answer(), left]);
  } finally {
    signal.removeEventListener("abort", leave);
    // This aborts a tool that still runs.
    await server.close();
  }
}
