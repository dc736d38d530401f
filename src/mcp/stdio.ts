import { PassThrough } from "node:stream";
import { isJSONRPCRequest, type JSONRPCMessage, type RequestId } from "@modelcontextprotocol/server";
import { StdioServerTransport, serveStdio as serveBothRevisions } from "@modelcontextprotocol/server/stdio";
import { errorMessage } from "../errors.ts";
import { type Access, Guest } from "../service/guest.ts";
import type { Service } from "../service/service.ts";
import { createMcpServer, instructionsFor } from "./server.ts";

/** A script may pipe its requests in and close stdin at once. A client that has gone must not be waited on for long. */
const LAST_REPLIES_MS = 10_000;

/** The SDK's transport drops what is unanswered when stdin ends. This one closes after the replies that are due. */
class EndingTransport extends StdioServerTransport {
  private readonly due = new Set<RequestId>();
  private hasEnded = false;

  constructor(private readonly onEnd: () => void) {
    super(process.stdin.pipe(new PassThrough(), { end: false }));
  }

  override async start(): Promise<void> {
    const receive = this.onmessage;
    this.onmessage = (message) => {
      if (isJSONRPCRequest(message)) this.due.add(message.id);
      else if ("method" in message && message.method === "notifications/cancelled")
        this.due.delete(message.params?.requestId as RequestId);
      receive?.(message);
    };
    // The last lines may still be on their way through the pipe.
    process.stdin.once("end", () =>
      setImmediate(() => {
        this.hasEnded = true;
        setTimeout(() => this.close(), this.due.size > 0 ? LAST_REPLIES_MS : 0);
      }),
    );
    await super.start();
  }

  override async send(message: JSONRPCMessage): Promise<void> {
    await new Promise((written) => process.stdout.write(`${JSON.stringify(message)}\n`, written));
    if (!("method" in message) && message.id !== undefined) this.due.delete(message.id);
    if (this.hasEnded && this.due.size === 0) await this.close();
  }

  override async close(): Promise<void> {
    await super.close();
    this.onEnd();
  }
}

/** Serves one client, in the revision that it opens with, until it closes stdin or `signal` aborts. */
export async function serveStdio(
  service: Service,
  { allowWrite, ...access }: Access & { allowWrite: boolean },
  signal: AbortSignal,
): Promise<void> {
  const guest = new Guest(service, { ...access, isAgent: true });
  const instructions = instructionsFor(await guest.collections());
  const { promise: ended, resolve: end } = Promise.withResolvers<void>();
  signal.addEventListener("abort", () => end());
  const connection = serveBothRevisions(() => createMcpServer(service.notify, guest, { instructions, allowWrite }), {
    transport: new EndingTransport(end),
    onerror: (error) => service.notify({ type: "warning", message: `MCP: ${errorMessage(error)}` }),
  });
  if (!signal.aborted) await ended;
  await connection.close();
}
