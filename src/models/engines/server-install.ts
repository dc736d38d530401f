/** Finds llama-server, or installs the official build. */
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { BrainError, errorCode, errorMessage, toBrainError } from "../../errors.ts";
import { downloadLock } from "../../platform/file-lock.ts";
import type { Config } from "../../settings/config.ts";
import type { ModelContext } from "../resolve.ts";

const TAG = "b11565";
const BUILDS: Record<string, { name: string; sha256?: string }> = {
  "darwin-arm64": { name: "macos-arm64", sha256: "19289548468babcd5131cecccf3a9bc7c67030cc7f0a978dafc0db1ba7891068" },
  "linux-x64": { name: "ubuntu-x64", sha256: "c571742335d8b3d9a7a15773907d1b0c7d948ece274e88fa17bd77176ad52638" },
  "darwin-x64": { name: "macos-x64" },
  "linux-arm64": { name: "ubuntu-arm64" },
};

function release({ settings }: Config): { tag: string; name?: string; sha256?: string } {
  const build = BUILDS[`${process.platform}-${process.arch}`];
  if (!settings["llama_server.release"]) return { tag: TAG, ...build };
  const [, tag, sha256] = /^(\w+):([0-9a-f]{64})$/.exec(settings["llama_server.release"]) ?? [];
  if (tag) return { ...build, tag, sha256 };
  throw new BrainError("bad-setting", { message: "llama_server.release must be TAG:SHA256.", fix: "brain config" });
}

function installedPath(config: Config): string {
  return join(config.paths.home, "bin", `llama-${release(config).tag}`, "llama-server");
}

/** The configured program, else the one on the PATH, else the one that brain installed. */
export function findServer(config: Config): string | null {
  const configured = config.settings["llama_server.path"];
  const found = Bun.which(configured || "llama-server", { PATH: config.env.PATH ?? "" });
  if (found) return found;
  if (!configured) return existsSync(installedPath(config)) ? installedPath(config) : null;
  const message = `llama_server.path is ${configured}, which is not a program.`;
  throw new BrainError("bad-setting", { message, fix: "brain config set llama_server.path PATH" });
}

/** Returns the program's path. Its folder appears whole or not at all. */
export async function installServer(context: ModelContext, signal?: AbortSignal): Promise<string> {
  const program = installedPath(context.config);
  const folder = dirname(program);
  const staging = `${folder}.unpacking`;
  mkdirSync(dirname(folder), { recursive: true, mode: 0o700 });
  await using _lock = await downloadLock(folder, signal);
  if (existsSync(program)) return program;
  const archive = `${folder}.tar.gz`;
  await fetchArchive(context, archive, signal);
  try {
    for (const stale of [staging, folder]) rmSync(stale, { recursive: true, force: true });
    await new Bun.Archive(await Bun.file(archive).bytes()).extract(staging);
    const [inside] = new Bun.Glob("**/llama-server").scanSync(staging);
    if (!inside) throw new Error("it contains no llama-server");
    renameSync(dirname(join(staging, inside)), folder);
    return program;
  } catch (cause) {
    if (errorCode(cause)) throw toBrainError(cause);
    const message = `The archive of llama.cpp cannot be unpacked: ${errorMessage(cause)}.`;
    throw new BrainError("download-failed", { message, fix: "check llama_server.release in `brain config`", cause });
  } finally {
    for (const used of [staging, archive]) rmSync(used, { recursive: true, force: true });
  }
}

async function fetchArchive(context: ModelContext, path: string, signal?: AbortSignal): Promise<void> {
  const { DownloadError, download } = await import("../download.ts");
  const { settings } = context.config;
  const { tag, name, sha256 } = release(context.config);
  const byHand = "install llama.cpp yourself and put llama-server on the PATH";
  if (!name || !sha256 || settings.offline) {
    const why = settings.offline ? "brain is set to stay offline" : "no build is pinned for this platform";
    throw new BrainError("download-failed", { message: `llama-server cannot be installed: ${why}.`, fix: byHand });
  }
  const url = `${settings["llama_server.mirror"].replace(/\/+$/, "")}/${tag}/llama-${tag}-bin-${name}.tar.gz`;
  try {
    await download(context, { url, sha256, label: "Downloading llama-server" }, path, signal);
  } catch (cause) {
    if (!(cause instanceof DownloadError)) throw toBrainError(cause);
    const message = `llama-server could not be downloaded from ${url}: ${cause.message}.`;
    throw new BrainError("download-failed", {
      message,
      fix: `set llama_server.mirror to a mirror, or ${byHand}`,
      cause,
    });
  }
}
