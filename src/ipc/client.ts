/** Sends a request to the host. It is on the path of every search, so it imports next to nothing. */

import { BrainError } from "../errors.ts";
import type { Config } from "../settings/config.ts";
import type { Workspace } from "../store/workspace.ts";
import { currentBuild, hostSocket, PROTOCOL, RELEASE, type Reply, Wire } from "./protocol.ts";
import type { Input, Output, RequestType } from "./requests.ts";

export type Caller = { config: Config; notify?: Workspace["notify"] };
export type CallOptions = { signal?: AbortSignal; onText?(text: string): void };

/** Why there is no answer: no host took the request, it is of another build and will leave, or it ended in mid-request. */
type Silence = "absent" | "outdated" | "lost";

/** Hosts of two builds take turns, so it may take several starts until ours has the lock. */
const PATIENCE_MS = 60_000;
const PAUSE_MS = 25;

/** Starts the host if none runs, and again if it dies. A failure of the handler is thrown here. */
export async function callHost<T extends RequestType>(
  caller: Caller,
  type: T,
  input: Input<T>,
  options: CallOptions = {},
): Promise<Output<T>> {
  let spoke = false;
  let losses = 0;
  const onText = (text: string): void => {
    spoke ||= text !== "";
    options.onText?.(text);
  };
  const deadline = performance.now() + PATIENCE_MS;
  for (let attempt = 1; ; attempt++) {
    const outcome = await exchange(caller, type, input, { ...options, onText });
    if (typeof outcome === "object") return outcome.result as Output<T>;
    const { hostFailure, startHost } = await import("./start.ts");
    if (outcome === "lost") losses++;
    else currentBuild();
    if (spoke || losses > 2) throw hostFailure(caller.config, "ended in mid-request");
    if (outcome !== "lost" && attempt > 2 && performance.now() > deadline) {
      throw hostFailure(
        caller.config,
        outcome === "outdated" ? "belongs to another version of brain" : "takes no request",
      );
    }
    if (outcome === "outdated") await Bun.sleep(PAUSE_MS);
    // The built-in engine runs inside the host, so a second death may well be the GPU's doing.
    await startHost(caller.config, { signal: options.signal, cpuOnly: losses > 1 });
  }
}

/** Never starts a host: null when none of this build answers. */
export async function callRunningHost<T extends RequestType>(
  caller: Caller,
  type: T,
  input: Input<T>,
  options: CallOptions = {},
): Promise<Output<T> | null> {
  const outcome = await exchange(caller, type, input, options);
  return typeof outcome === "object" ? (outcome.result as Output<T>) : null;
}

function exchange(
  { config, notify }: Caller,
  type: string,
  input: unknown,
  { signal, onText }: CallOptions,
): Promise<{ result: unknown } | Silence> {
  signal?.throwIfAborted();
  const { promise, resolve, reject } = Promise.withResolvers<{ result: unknown } | Silence>();
  let connection: Bun.Socket | undefined;
  let wire: Wire;
  let taken = false;
  const abort = (): void => reject(signal?.reason);
  const take = (reply: Reply): void => {
    if ("taken" in reply) taken = true;
    else if ("notice" in reply) notify?.(reply.notice);
    else if ("text" in reply) onText?.(reply.text);
    else if ("error" in reply) reject(new BrainError(reply.error.code, reply.error));
    else resolve("outdated" in reply ? "outdated" : reply);
  };
  Bun.connect({
    unix: hostSocket(config.paths.home),
    socket: {
      open(socket) {
        if (signal?.aborted) return void socket.terminate();
        connection = socket;
        wire = new Wire(socket);
        wire.send({ protocol: PROTOCOL, build: currentBuild(false), release: RELEASE, type, input, config });
      },
      data(_socket, piece) {
        for (const line of wire.receive(piece)) take(JSON.parse(line));
      },
      drain: () => wire.flush(),
      close: () => resolve(taken ? "lost" : "absent"),
      error: (_socket, error) => reject(error),
    },
  }).catch(() => resolve("absent"));
  signal?.addEventListener("abort", abort);
  return promise.finally(() => {
    signal?.removeEventListener("abort", abort);
    connection?.terminate();
  });
}
