/** Why a host that is there gives no answer. */
import { accessSync, constants, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BrainError, errorCode, toBrainError } from "../errors.ts";
import { hostSocket, runFolder } from "./protocol.ts";

function pidFile(home: string): string {
  return join(runFolder(home), "host.pid");
}

/** The file outlives a crash, and its number may be another process's by then, so it names the socket too. */
function socketIdentity(home: string): string {
  const { ino, ctimeMs } = statSync(hostSocket(home));
  return `${ino}-${ctimeMs}`;
}

export function writeHostPid(home: string): void {
  try {
    writeFileSync(pidFile(home), `${process.pid} ${socketIdentity(home)}`);
  } catch (error) {
    // Searches need the host on a full disk too, and the id only serves to end one that is stuck.
    if (toBrainError(error).code !== "disk-full") throw error;
  }
}

/** The process that made the socket. Trust it only while something listens there. */
export function hostPid(home: string): number | undefined {
  try {
    const [pid, socket] = readFileSync(pidFile(home), "utf8").split(" ");
    return socket === socketIdentity(home) ? Number(pid) : undefined;
  } catch {
    return undefined;
  }
}

function isSuspended(pid: number): boolean {
  try {
    if (process.platform === "linux") return /\) [Tt] [^)]*$/.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
    return Bun.spawnSync(["/bin/ps", "-o", "state=", "-p", String(pid)]).stdout.includes("T");
  } catch {
    return false;
  }
}

export function stuckHost(home: string, what: string): BrainError {
  const pid = hostPid(home);
  const message = `The host, which runs the models${pid ? ` as process ${pid}` : ""}, ${what}.`;
  return new BrainError("host-stuck", { message, fix: "brain host stop" });
}

/** A reason that no waiting would end; undefined when there is none. */
export function hostTrouble(home: string): BrainError | undefined {
  try {
    accessSync(hostSocket(home), constants.W_OK);
  } catch (error) {
    if (errorCode(error) !== "EACCES") return undefined;
    const message = `The host of ${home} belongs to another user, so ${hostSocket(home)} may not be used.`;
    return new BrainError("host-denied", { message, fix: "run brain host stop as that user, or set BRAIN_HOME" });
  }
  const pid = hostPid(home);
  return pid && isSuspended(pid) ? stuckHost(home, "is suspended") : undefined;
}
