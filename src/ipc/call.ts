/** Calls the host, and starts one where none runs. */

import { type Caller, type CallOptions, exchange } from "./client.ts";
import { currentBuild } from "./protocol.ts";
import type { Input, Output, RequestType } from "./requests.ts";

/** Hosts of two builds replace each other, so it may take several starts until ours has the lock. */
const PATIENCE_MS = 60_000;

const PAUSE_MS = 25;

type Handle = <T extends RequestType>(
  type: T,
  input: Input<T>,
  caller: Caller,
  signal?: AbortSignal,
) => Promise<Output<T>>;

let ownHost: { home: string; handle: Handle } | undefined;

/** Called by the host, whose own searches then skip the socket, and can go on while their query is embedded. */
export function callInThisProcess(host: typeof ownHost): void {
  ownHost = host;
}

/** Starts the host if none runs, and again if it dies. A failure of the handler is thrown here. */
export async function callHost<T extends RequestType>(
  caller: Caller,
  type: T,
  input: Input<T>,
  options: CallOptions = {},
): Promise<Output<T>> {
  if (ownHost?.home === caller.config.paths.home && !options.onText)
    return ownHost.handle(type, input, caller, options.signal);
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
    const trouble = (await import("./trouble.ts")).hostTrouble(caller.config.paths.home);
    if (trouble) throw trouble;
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
