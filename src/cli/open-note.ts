/** Opens a note at a place: in Obsidian for a vault, else in the user's editor, else in the system's viewer. */

import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { citationName } from "../document/citations.ts";
import { BrainError } from "../errors.ts";
import type { Excerpt } from "../requests.ts";
import type { Service } from "../service/service.ts";
import type { Entry } from "../service/types.ts";
import type { Env } from "../settings/config.ts";
import { nameOf } from "./hits.ts";

export type Place = { location: string; line: number | null; page: number | null; heading: string };
export type Opened = Place & { with: "obsidian" | "editor" | "viewer" };

/** A viewer that is still running after this has not failed to start. */
const VIEWER_START_MS = 1500;

/** The folder with `.obsidian` in it that contains this path, or is it. */
export function vaultOf(path: string): string | null {
  if (existsSync(join(path, ".obsidian"))) return path;
  return dirname(path) === path ? null : vaultOf(dirname(path));
}

export function placeOfExcerpt(excerpt: Excerpt, heading = excerpt.anchor ?? ""): Place {
  if (excerpt.location) return { location: excerpt.location, line: excerpt.startLine, page: excerpt.page, heading };
  const name = nameOf(excerpt);
  throw new BrainError("no-file", {
    message: `${name} has no file to open.`,
    fix: `brain get ${JSON.stringify(name)}`,
  });
}

/** Where source `number`, from 1, is now: its passage may have moved since the answer, or changed. */
export async function placeOfSource(service: Service, sources: Entry[], number: number): Promise<Place> {
  const source = sources[number - 1];
  if (!source) {
    throw new BrainError("not-found", {
      message: `There is no source ${number}; the last list has ${sources.length}.`,
    });
  }
  return placeOfEntry(service, source);
}

export async function placeOfEntry(service: Service, source: Entry): Promise<Place> {
  if (service.isAdhoc) throw new BrainError("no-file", { message: "What --from has read cannot be opened from here." });
  const whole = placeOfExcerpt(await service.reading.get(citationName(source)), source.heading);
  const { startLine, page } = await service.reading.currentPlace(source);
  return { ...whole, line: startLine, page };
}

async function view(target: string, env: Env, flags: string[] = []): Promise<boolean> {
  const program = Bun.which(process.platform === "darwin" ? "open" : "xdg-open", { PATH: env.PATH ?? "" });
  if (!program) return false;
  const child = Bun.spawn([program, ...flags, target], { env, stdio: ["ignore", "ignore", "ignore"], detached: true });
  child.unref();
  return (await Promise.race([child.exited, Bun.sleep(VIEWER_START_MS).then(() => 0)])) === 0;
}

function editorArguments(editor: string, file: string, line: number): string[] {
  const program = basename(editor.replace(/ +-.*/, "").replace(/["']/g, ""));
  if (/^(code|code-insiders|codium|cursor|windsurf)$/.test(program)) return ["--goto", `${file}:${line}`];
  if (/^(subl|zed|hx|helix)$/.test(program)) return [`${file}:${line}`];
  return /^(open|xdg-open|mate|kate)$/.test(program) ? [file] : [`+${line}`, file];
}

/** The shell reads the editor's own words, as it does for git. The file is an argument, and is never read as code. */
function edit(editor: string, file: string, line: number, env: Env): void {
  const command = ["/bin/sh", "-c", `${editor} "$@"`, "sh", ...editorArguments(editor, file, line)];
  const { exitCode } = Bun.spawnSync(command, { env, stdio: ["inherit", "inherit", "inherit"] });
  if (exitCode === 0) return;
  throw new BrainError("editor-failed", {
    message: `The editor "${editor}" failed.`,
    fix: "check $VISUAL and $EDITOR",
  });
}

function obsidianAddress({ location, heading }: Place): string {
  const innermost = heading.split(" > ").at(-1);
  return `obsidian://open?path=${encodeURIComponent(innermost ? `${location}#${innermost}` : location)}`;
}

export async function openPlace(place: Place, env: Env, inEditor = false): Promise<Opened> {
  const { location, line } = place;
  const isFile = location.startsWith("/");
  const isVaultNote = isFile && location.endsWith(".md") && vaultOf(dirname(location)) !== null;
  if (isVaultNote && !inEditor && (await view(obsidianAddress(place), env))) return { ...place, with: "obsidian" };
  const editor = env.VISUAL || env.EDITOR || (inEditor ? "vi" : "");
  if (editor && isFile && line !== null) {
    edit(editor, location, line, env);
    return { ...place, with: "editor" };
  }
  // macOS would run a script that it is asked to open, unless it is told to show text.
  const asText = process.platform === "darwin" && isFile && line !== null && !/\.(md|csv|html?)$/i.test(location);
  if (await view(location, env, asText ? ["-t"] : [])) return { ...place, with: "viewer" };
  throw new BrainError("no-viewer", { message: `Nothing here could open ${location}.`, fix: "set $EDITOR" });
}

export function describePlace({ location, line, page }: Place): string {
  if (page !== null) return `${location}, page ${page}`;
  return line === null ? location : `${location}:${line}`;
}
