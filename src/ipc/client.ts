/** Sends a request to the host. It is on the path of every search, so it imports next to nothing. */

import { BrainError } from "../errors.ts";
import type { Config } from "../settings/config.ts";
import type { Workspace } from "../store/workspace.ts";
import { currentBuild, hostSocket, PROTOCOL, RELEASE, type Reply, Wire } from "./protocol.ts";
import type { Input, Output, RequestType } from "./requests.ts";

export type Caller = { config: Config; notify?: Workspace["notify"] };
export type CallOptions = {
  signal?: AbortSignal;
  /** For work that the caller can do itself: a host that has not taken it by then counts as absent. */
  takenWithinMs?: number;
  onSent?(): void;
  onText?(text: string): void;
};

/** Why there is no answer: no host took the request, it is of another build and will leave, or it ended in mid-request. */
type Silence = "absent" | "outdated" | "lost";

/** Silence is counted in ticks, so that time in which this process was itself busy or asleep does not count. */
const TICK_MS = 500;
/** A host takes a request at once, and then gives a sign of life every second, unless its thread is held up. */
const SILENT_SECONDS = { untaken: 8, taken: 30 };
/** A host that was found stuck is not waited for again by the next step of the same command. */
const STUCK_FOR_MS = 5000;

let lastStuck: { home: string; error: BrainError; until: number } | undefined;

/** After `host stop`, the next host deserves its chance. */
export function forgetStuckHost(): void {
  lastStuck = undefined;
}

/** Never starts a host: null when there is none of this build. One that is stuck is an error. */
export async function callRunningHost<T extends RequestType>(
  caller: Caller,
  type: T,
  input: Input<T>,
  options: CallOptions = {},
): Promise<Output<T> | null> {
  const outcome = await exchange(caller, type, input, options);
  return typeof outcome === "object" ? (outcome.result as Output<T>) : null;
}

/** A host that is alive may still have an engine that hangs, so there is a limit on work that gives no output too. */
function workSeconds({ settings }: Config, type: string): number {
  return settings["llama_server.start_seconds"] + settings["request.timeout_seconds"] * (type === "write" ? 10 : 1);
}

/** Why the wait should end, after this many seconds without a sign of life, and without output. */
async function reasonToLeave(
  config: Config,
  type: string,
  { taken, silent, idle }: { taken: boolean; silent: number; idle: number },
): Promise<BrainError | undefined> {
  const { hostTrouble, stuckHost } = await import("./trouble.ts");
  const { home } = config.paths;
  if (idle > workSeconds(config, type)) return stuckHost(home, `has had no result from its engine for ${idle} s`);
  if (silent > SILENT_SECONDS[taken ? "taken" : "untaken"]) return stuckHost(home, "does not answer");
  return silent > (taken ? 1 : 0) ? hostTrouble(home) : undefined;
}

export async function exchange(
  { config, notify }: Caller,
  type: string,
  input: unknown,
  { signal, takenWithinMs = Infinity, onSent, onText }: CallOptions,
): Promise<{ result: unknown } | Silence> {
  signal?.throwIfAborted();
  const { home } = config.paths;
  if (lastStuck?.home === home && performance.now() < lastStuck.until && type !== "stop" && type !== "status")
    throw lastStuck.error;
  const { promise, resolve, reject } = Promise.withResolvers<{ result: unknown } | Silence>();
  let connection: Bun.Socket | undefined;
  let wire: Wire;
  const wait = { taken: false, silent: 0, idle: 0 };
  const timer = setInterval(async () => {
    wait.silent += TICK_MS / 1000;
    wait.idle += TICK_MS / 1000;
    if (!wait.taken && 1000 * wait.silent >= takenWithinMs) return resolve("absent");
    const error = await reasonToLeave(config, type, wait);
    if (!error) return;
    lastStuck = { home, error, until: performance.now() + STUCK_FOR_MS };
    reject(error);
  }, TICK_MS);
  const abort = (): void => reject(signal?.reason);
  const take = (reply: Reply): void => {
    lastStuck = undefined;
    wait.silent = 0;
    if (!("taken" in reply)) wait.idle = 0;
    if ("taken" in reply) wait.taken = true;
    else if ("notice" in reply) notify?.(reply.notice);
    else if ("text" in reply) onText?.(reply.text);
    else if ("error" in reply) reject(new BrainError(reply.error.code, reply.error));
    else resolve("outdated" in reply ? "outdated" : reply);
  };
  Bun.connect({
    unix: hostSocket(home),
    socket: {
      open(socket) {
        if (signal?.aborted) return void socket.terminate();
        connection = socket;
        wire = new Wire(socket);
        wire.send({ protocol: PROTOCOL, build: currentBuild(false), release: RELEASE, type, input, config });
        onSent?.();
      },
      data(_socket, piece) {
        for (const line of wire.receive(piece)) take(JSON.parse(line));
      },
      drain: () => wire.flush(),
      close: () => resolve(wait.taken ? "lost" : "absent"),
      error: (_socket, error) => reject(error),
    },
  }).catch(() => resolve("absent"));
  signal?.addEventListener("abort", abort);
  return promise.finally(() => {
    clearInterval(timer);
    signal?.removeEventListener("abort", abort);
    connection?.terminate();
  });
}
