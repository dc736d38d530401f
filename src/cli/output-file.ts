/** Files that `--output` and `--save` write. */
import { createHash } from "node:crypto";
import { accessSync, constants, mkdirSync, readFileSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import { opensAsGenerated } from "../document/generated.ts";
import { BrainError } from "../errors.ts";
import type { CommandContext } from "./command.ts";

type Context = Pick<CommandContext, "config" | "notify">;

function hashOf(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

/** JSON, a list of paths and a sound have no room for a mark, so the hash of each saved file is kept in the home. */
function receiptOf(path: string, { config }: Context): string {
  return join(config.paths.home, "outputs", hashOf(realpathSync(path)));
}

/** Whether the file is as brain saved it. One that another home saved is known by its mark. */
function isOwnOutput(path: string, context: Context): boolean {
  const receipt = receiptOf(path, context);
  const content = readFileSync(path);
  if (statSync(receipt, { throwIfNoEntry: false })) return readFileSync(receipt, "utf8") === hashOf(content);
  return opensAsGenerated(content.toString("utf8", 0, 2000));
}

/** Lets a later command replace the file, as long as nobody has changed it. */
export function recordOutput(path: string, context: Context): void {
  try {
    if (!statSync(path).isFile()) return;
    const receipt = receiptOf(path, context);
    mkdirSync(dirname(receipt), { recursive: true, mode: 0o700 });
    writeFileSync(receipt, hashOf(readFileSync(path)));
  } catch {
    // The output is saved. Without its receipt it is only refused the next time.
  }
}

/** Fails before any slow or paid work is done, when its result could not be kept. */
export function checkWritable(path: string, context: Context): void {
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
  if (existing?.isFile() && existing.size > 0 && !isOwnOutput(path, context)) {
    const message = `${path} is there already, and contains something that brain did not write.`;
    throw new BrainError("bad-output", { message, fix: "name another file, or delete this one first" });
  }
}

/** `text` serves for any extension that has no form of its own. */
export type Forms = { text(): string } & Partial<Record<"md" | "json" | "csv", () => string>>;

export function writeOutput(path: string, forms: Forms, context: Context): void {
  const extension = extname(path).slice(1).toLowerCase().replace("markdown", "md");
  const form = Object.entries(forms).find(([name]) => name === extension)?.[1] ?? forms.text;
  // Again, since an answer takes long enough for a file to appear.
  checkWritable(path, context);
  writeFileSync(path, `${Bun.stripANSI(form())}\n`);
  recordOutput(path, context);
  context.notify({ type: "info", message: `Saved to ${path}` });
}
