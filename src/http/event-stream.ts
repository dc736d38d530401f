/** Server-sent events. */
import type { ErrorJson } from "../errors.ts";
import { publicError } from "../service/public-errors.ts";
import type { Call } from "./route.ts";

/** Proxies drop a connection that is quiet for long, and a local model may think for minutes. */
const KEEP_ALIVE_MS = 15_000;

export function frame(data: object, event?: string): string {
  return `${event ? `event: ${event}\n` : ""}data: ${JSON.stringify(data)}\n\n`;
}

/**
 * Streams events, once one has come that `opens` accepts: a failure before that is thrown, and so gets its own status.
 * The source is read to its end even after the client has left, as `call.signal` ends it and it has tidying up to do.
 */
export function eventStream<Event>(
  call: Call,
  events: AsyncIterable<Event>,
  format: { opens(event: Event): boolean; event(event: Event): string; failure(error: ErrorJson): string },
): Promise<Response> {
  const { promise: response, resolve, reject } = Promise.withResolvers<Response>();
  const encoder = new TextEncoder();
  let client: ReadableStreamDefaultController<Uint8Array> | undefined;
  const body = new ReadableStream<Uint8Array>({
    start: (controller) => {
      client = controller;
    },
    cancel: () => {
      client = undefined;
    },
  });
  const send = (text: string): void => {
    if (text) client?.enqueue(encoder.encode(text));
  };
  const headers = { "content-type": "text/event-stream; charset=utf-8", "x-accel-buffering": "no" };

  async function pump(): Promise<void> {
    const keepAlive = setInterval(() => send(":\n\n"), KEEP_ALIVE_MS);
    let isOpen = false;
    try {
      for await (const event of events) {
        send(format.event(event));
        if (isOpen || !format.opens(event)) continue;
        isOpen = true;
        resolve(new Response(body, { headers }));
      }
    } catch (error) {
      if (isOpen) send(format.failure(publicError(error)));
      else reject(error);
      throw error;
    } finally {
      clearInterval(keepAlive);
      client?.close();
    }
  }
  call.until(pump());
  return response;
}
