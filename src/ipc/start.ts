/** Starts and stops the host from another process. */

import { closeSync, existsSync, mkdirSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { BrainError, errorCode } from "../errors.ts";
import { fileLock } from "../platform/file-lock.ts";
import type { Config } from "../settings/config.ts";
import { callRunningHost, forgetStuckHost } from "./client.ts";
import { hostSocket, runFolder } from "./protocol.ts";
import { hostPid, hostTrouble } from "./trouble.ts";

const PATIENCE_MS = 60_000;
const STOP_MS = 15_000;
/**
 * A host runs much code a few times each, so it gains from compiling sooner. JavaScriptCore's last tier takes a core from
 * the next search, and gives little back.
 */
const JIT_OPTIONS = { BUN_JSC_jitPolicyScale: "0.2", BUN_JSC_useFTLJIT: "0" };

function hostLog(home: string): string {
  return join(runFolder(home), "host.log");
}

export function hostFailure({ paths }: Config, what: string): BrainError {
  const log = hostLog(paths.home);
  const lines = existsSync(log) ? readFileSync(log, "utf8").trim().split("\n") : [];
  const last = (lines.findLast((line) => /error|assert|panic/i.test(line)) ?? lines.at(-1))?.slice(0, 300);
  const message = `The host, which runs the models, ${what}.${last ? ` ${log} says: ${last}` : ""}`;
  return new BrainError("host-failed", { message, fix: "brain host stop && brain doctor" });
}

/** Returns once a host listens. Of many callers at once, one starts it and the others wait. */
export async function startHost(
  config: Config,
  { signal, cpuOnly }: { signal?: AbortSignal; cpuOnly: boolean },
): Promise<void> {
  const { home } = config.paths;
  mkdirSync(runFolder(home), { recursive: true, mode: 0o700 });
  const deadline = performance.now() + PATIENCE_MS;
  let release: (() => void) | null = null;
  let child: Bun.Subprocess | undefined;
  try {
    for (;;) {
      release ??= fileLock(join(runFolder(home), "start.lock"))();
      const ended = child && (child.exitCode !== null || child.signalCode !== null);
      if (await isListening(home)) return;
      signal?.throwIfAborted();
      if (ended || performance.now() > deadline) throw hostFailure(config, "did not start");
      if (release) child ??= spawnHost(config, cpuOnly);
      await Bun.sleep(release ? 3 : 25);
    }
  } finally {
    release?.();
  }
}

/** A host that is stuck cannot be asked to go, so it is killed. Its engines and its worker end with it. */
function killHost({ paths }: Config, pid = hostPid(paths.home)): { pid: number } {
  const fail = (why: string): BrainError =>
    new BrainError("host-stuck", {
      message: `The host does not answer, and ${why}.`,
      fix: `end the process "brain host" by hand${pid ? `: kill -KILL ${pid}` : ""}`,
    });
  if (!pid) throw fail("its process is not known");
  try {
    process.kill(pid, "SIGKILL");
  } catch (error) {
    if (errorCode(error) !== "ESRCH") throw fail("belongs to another user");
  }
  return { pid };
}

/** Whether the host that had this number has gone. Another command may have started the next one already. */
async function waitUntilGone(config: Config, pid: number): Promise<boolean> {
  for (const deadline = performance.now() + STOP_MS; performance.now() < deadline; await Bun.sleep(10)) {
    const release = fileLock(join(runFolder(config.paths.home), "host.lock"))();
    release?.();
    if (release) return true;
    const next = await callRunningHost({ config }, "status", null).catch(() => null);
    if (next && next.pid !== pid) return true;
  }
  return false;
}

/** Ends the host, whatever its version, and waits until it is gone. False when none was running. */
export async function stopHost(config: Config): Promise<boolean> {
  const stopped = await callRunningHost({ config }, "stop", null).catch((error) => {
    if (errorCode(error) !== "host-stuck") throw error;
    return killHost(config);
  });
  const trouble = stopped ? undefined : hostTrouble(config.paths.home);
  if (trouble && trouble.code !== "host-stuck") throw trouble;
  if (!stopped && !trouble) return false;
  const { pid } = stopped ?? killHost(config);
  const isGone = (await waitUntilGone(config, pid)) || (await waitUntilGone(config, killHost(config, pid).pid));
  forgetStuckHost();
  if (isGone) return true;
  throw hostFailure(config, "did not stop");
}

export async function isListening(home: string): Promise<boolean> {
  const unix = hostSocket(home);
  try {
    (await Bun.connect({ unix, socket: { data() {} } })).terminate();
    return true;
  } catch {
    return false;
  }
}

/** The command line of the host, or of its worker. */
export function hostCommand({ paths }: Config, role: "serve" | "embed"): string[] {
  const program = Bun.isStandaloneExecutable ? [] : ["--no-env-file", join(import.meta.dir, "../main.ts")];
  const configFile = existsSync(paths.configFile) ? ["--config", paths.configFile] : [];
  return [process.execPath, ...program, "host", ...(role === "embed" ? ["embed"] : configFile)];
}

function spawnHost(config: Config, cpuOnly: boolean): Bun.Subprocess {
  const { paths, env } = config;
  const log = openSync(hostLog(paths.home), "w", 0o600);
  try {
    // In a session of its own, so that Ctrl+C in the caller's terminal does not reach it.
    const child = Bun.spawn(hostCommand(config, "serve"), {
      cwd: "/",
      env: { ...JIT_OPTIONS, ...env, BRAIN_HOME: paths.home, BRAIN_HOST_GPU: String(!cpuOnly) },
      stdio: ["ignore", log, log],
      detached: true,
    });
    child.unref();
    return child;
  } finally {
    closeSync(log);
  }
}
