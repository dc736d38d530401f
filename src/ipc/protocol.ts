/** What a command and the host say to each other: one request on a connection, and replies, as lines of JSON. */
import { existsSync, lstatSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { BrainError, type ErrorJson } from "../errors.ts";
import { VERSION } from "../platform/version.ts";
import type { Config, Env } from "../settings/config.ts";
import type { Notice } from "../types.ts";

export const PROTOCOL = 1;

/** `status`, `stop` and these fields keep their shape in every version, so that any brain can see and end any host. */
export type Request = {
  protocol: number;
  build: string;
  release: string | null;
  type: string;
  input: unknown;
  config: Config;
};

/** What a process's stdout is. Only a terminal that can move its cursor has `columns`. */
export type Display = { isTerminal: boolean; columns: number | null };

/** A `search` command line, which gets one `result`. A binary has no `build`: the host looks at its `program` instead. */
export type RelayRequest = {
  type: "relay";
  program: string;
  build: string | null;
  argv: string[];
  home: string;
  env: Env;
  display: Display;
};

/** What the command prints. Null when it had better search by itself, which also gives every error its usual form. */
export type Relayed = { output: string; notices: Notice[] } | null;

/** For work, `taken`, again every second; any number of notices and pieces of text; then one of the others. `outdated`: it will hand over. */
export type Reply =
  | { taken: true }
  | { notice: Notice }
  | { text: string }
  | { result: unknown }
  | { error: ErrorJson }
  | { outdated: true };

/** The shorter of the limits of Linux and macOS, less the longest name that is put in the folder. */
const LONGEST_SOCKET_FOLDER = 103 - "/0123456789abcdef.sock".length;

export function runFolder(home: string): string {
  return join(home, "run");
}

/** Sockets live in `run/`, unless that path is too long for one. */
export function socketFolder(home: string): string {
  if (Buffer.byteLength(runFolder(home)) <= LONGEST_SOCKET_FOLDER) return runFolder(home);
  const folder = `/tmp/brain-${process.getuid?.()}-${Bun.hash(home).toString(36)}`;
  const found = lstatSync(folder, { throwIfNoEntry: false });
  if (found && (!found.isDirectory() || found.uid !== process.getuid?.() || found.mode & 0o077)) {
    const message = `${folder} is not a private folder of this user, so brain cannot put its sockets there.`;
    throw new BrainError("access-denied", { message, fix: "remove it, or set BRAIN_HOME to a shorter path" });
  }
  return folder;
}

export function hostSocket(home: string): string {
  return join(socketFolder(home), "host.sock");
}

/** An empty file that stands from when the host takes on an index's embedding until that is done. */
export function unfinishedMark({ paths }: Config): string {
  return join(runFolder(paths.home), `embedding-${Bun.hash(paths.index).toString(36)}`);
}

export function isUnfinished(config: Config): boolean {
  return existsSync(unfinishedMark(config));
}

/** Binaries and installed packages of one version contain the same code, and share a host. A checkout may contain any. */
export const RELEASE: string | null =
  Bun.isStandaloneExecutable || import.meta.dir.includes("/node_modules/") ? VERSION : null;

let lastBuild = "";

/** Names the code that a host started now would run. It is read from the disk, which an upgrade changes. */
export function currentBuild(again = true): string {
  // Reading a package's files takes as long as a query, so a caller trusts its last look until a host disagrees.
  if (again || Bun.isStandaloneExecutable || !lastBuild) lastBuild = readBuild();
  return lastBuild;
}

export function buildOfBinary(path: string): string {
  const binary = statSync(path, { throwIfNoEntry: false });
  return `${binary?.size}-${binary?.mtimeMs}`;
}

function readBuild(): string {
  if (Bun.isStandaloneExecutable) return buildOfBinary(process.execPath);
  const source = join(import.meta.dir, "..");
  const files = readdirSync(source, { recursive: true, encoding: "utf8" });
  return `${VERSION}-${Math.max(...files.map((file) => statSync(join(source, file), { throwIfNoEntry: false })?.mtimeMs ?? 0))}`;
}

export function packVector(vector: Float32Array): string {
  return new Uint8Array(vector.buffer, vector.byteOffset, vector.byteLength).toBase64();
}

export function unpackVector(packed: string): Float32Array {
  return new Float32Array(Uint8Array.fromBase64(packed).buffer);
}

/** One end of a connection. It joins the pieces that arrive into lines, and keeps what the socket cannot take yet. */
export class Wire {
  private readonly decoder = new TextDecoder();
  private partial = "";
  private unsent: Uint8Array = new Uint8Array(0);
  private ending = false;

  constructor(private readonly socket: Pick<Bun.Socket, "write" | "end">) {}

  /** The lines that this piece completes. */
  receive(piece: Uint8Array): string[] {
    const lines = this.decoder.decode(piece, { stream: true }).split("\n");
    lines[0] = this.partial + lines[0];
    this.partial = lines.pop()!;
    return lines;
  }

  send(message: Request | Reply): void {
    const bytes = new TextEncoder().encode(`${JSON.stringify(message)}\n`);
    this.unsent = this.unsent.length > 0 ? Buffer.concat([this.unsent, bytes]) : bytes;
    this.flush();
  }

  /** Closes the connection once everything is sent. */
  end(): void {
    this.ending = true;
    this.flush();
  }

  flush(): void {
    if (this.unsent.length > 0) this.unsent = this.unsent.subarray(Math.max(0, this.socket.write(this.unsent)));
    if (this.ending && this.unsent.length === 0) this.socket.end();
  }
}
