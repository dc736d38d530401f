import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { isJSONRPCRequest, type JSONRPCMessage, type RequestId } from "@modelcontextprotocol/sdk/types.js";
import { errorMessage } from "../errors.ts";
import { type Access, Guest } from "../service/guest.ts";
import type { Service } from "../service/service.ts";
import { createMcpServer, instructionsFor } from "./server.ts";

/** A script may pipe its requests in and close stdin at once. A client that has gone must not be waited on for long. */
const LAST_REPLIES_MS = 10_000;

/** The SDK's transport does not watch for the end of stdin. This one closes then, after the replies that are due. */
class EndingTransport extends StdioServerTransport {
  private readonly due = new Set<RequestId>();
  private hasEnded = false;

  override async start(): Promise<void> {
    const receive = this.onmessage;
    this.onmessage = (message) => {
      if (isJSONRPCRequest(message)) this.due.add(message.id);
      else if ("method" in message && message.method === "notifications/cancelled")
        this.due.delete(message.params?.requestId as RequestId);
      receive?.(message);
    };
    process.stdout.on("error", () => this.close());
    process.stdin.once("end", () => {
      this.hasEnded = true;
      setTimeout(() => this.close(), this.due.size > 0 ? LAST_REPLIES_MS : 0);
    });
    await super.start();
  }

  override async send(message: JSONRPCMessage): Promise<void> {
    await new Promise((written) => process.stdout.write(`${JSON.stringify(message)}\n`, written));
    if (!("method" in message) && message.id !== undefined) this.due.delete(message.id);
    if (this.hasEnded && this.due.size === 0) await this.close();
  }
}

/** Serves one client, until it closes stdin or `signal` aborts. */
export async function serveStdio(
  service: Service,
  { allowWrite, ...access }: Access & { allowWrite: boolean },
  signal: AbortSignal,
): Promise<void> {
  const guest = new Guest(service, access);
  const server = createMcpServer(service.notify, guest, {
    instructions: instructionsFor(await guest.collections()),
    allowWrite,
  });
  const { promise: ended, resolve: end } = Promise.withResolvers<unknown>();
  server.server.onclose = () => end(null);
  server.server.onerror = (error) => service.notify({ type: "warning", message: `MCP: ${errorMessage(error)}` });
  signal.addEventListener("abort", end);
  await server.connect(new EndingTransport());
  if (!signal.aborted) await ended;
  await server.close();
}
