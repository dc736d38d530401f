/** Files that `--output` and `--save` write. */
import { accessSync, constants, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, extname, resolve } from "node:path";
import { isGenerated } from "../document/generated.ts";
import { BrainError } from "../errors.ts";
import type { CommandContext } from "./command.ts";

/** Fails before any slow or paid work is done, when its result could not be kept. */
export function checkWritable(path: string): void {
  const existing = statSync(resolve(path), { throwIfNoEntry: false });
  const folder = dirname(resolve(path));
  if (existing?.isDirectory()) throw new BrainError("bad-output", { message: `"${path}" is a folder; name a file.` });
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new BrainError("bad-output", { message: `There is no folder ${folder} to write ${path} in.` });
  }
  try {
    accessSync(existing ? path : folder, constants.W_OK);
  } catch (cause) {
    throw new BrainError("access-denied", { message: `${path} cannot be written.`, fix: "name another file", cause });
  }
  // A slip of the keyboard must not put an answer in a note's place.
  const mayBeNote = existing?.isFile() && existing.size > 0 && /\.(?:md|markdown)$/i.test(path);
  if (mayBeNote && !isGenerated(readFileSync(path, "utf8"))) {
    const message = `${path} is there already, and brain did not write it.`;
    throw new BrainError("bad-output", { message, fix: "name another file, or delete this one first" });
  }
}

/** `text` serves for any extension that has no form of its own. */
export type Forms = { text(): string } & Partial<Record<"md" | "json" | "csv", () => string>>;

export function writeOutput(path: string, forms: Forms, notify: CommandContext["notify"]): void {
  const extension = extname(path).slice(1).toLowerCase().replace("markdown", "md");
  const form = Object.entries(forms).find(([name]) => name === extension)?.[1] ?? forms.text;
  writeFileSync(path, `${Bun.stripANSI(form())}\n`);
  notify({ type: "info", message: `Saved to ${path}` });
}
