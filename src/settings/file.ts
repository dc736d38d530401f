/** Writes the configuration file. */

import { existsSync, mkdirSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { BrainError, usageError } from "../errors.ts";
import { fileLock } from "../platform/file-lock.ts";
import { placeFile } from "../platform/files.ts";
import { type Config, configText } from "./config.ts";
import { withValue } from "./edit.ts";
import { fieldsOf, findSetting } from "./keys.ts";
import { mustBe } from "./problems.ts";
import { parseToml } from "./toml.ts";

const LOCK_WAIT_MS = 5000;

/**
 * Sets one value in the file, or removes it when `value` is undefined, and keeps the user's comments. A text is read
 * as it would be in the environment. `config` itself is not changed: load it again to see the new value.
 */
export function writeSetting(config: Config, key: string, value: unknown): void {
  const { path, setting } = findSetting(key);
  if (fieldsOf(key)) throw usageError(`${key} contains tables, so name one value in it, as in ${key}.NAME.FIELD.`);
  const parsed = value === undefined ? undefined : setting.parse(value);
  if (value !== undefined && parsed === undefined) throw usageError(`${mustBe(key, setting, value)}.`);
  const file = config.paths.configFile;
  using _turn = takeTurn(config);
  const before = configText(file) ?? "";
  parseToml(before, file);
  const after = withValue(before, path, parsed);
  if (after === undefined) {
    const message = `${key} cannot be changed in ${file} without rewriting other lines.`;
    throw new BrainError("bad-config", { message, fix: "brain config edit" });
  }
  if (after !== before) replaceFile(file, after, setting.secret ?? false);
}

/** Without it, one of two changes made at once would be lost. It is held only for a read and a write. */
function takeTurn({ paths }: Config): Disposable {
  mkdirSync(paths.home, { recursive: true, mode: 0o700 });
  const tryLock = fileLock(join(paths.home, "config.lock"));
  for (const deadline = performance.now() + LOCK_WAIT_MS; performance.now() < deadline; Bun.sleepSync(5)) {
    const release = tryLock();
    if (release) return { [Symbol.dispose]: release };
  }
  const message = `Another process keeps ${join(paths.home, "config.lock")} locked, so the setting was not changed.`;
  throw new BrainError("busy", { message, fix: "end that process, which may be stopped, and try again" });
}

/** In one step, so that a full disk leaves the old file, and through a link, as kept by those who share dotfiles. */
export function replaceFile(file: string, text: string, holdsSecret: boolean): void {
  const exists = existsSync(file);
  const real = exists ? realpathSync(file) : file;
  const mode = exists && !holdsSecret ? statSync(real).mode : 0o600;
  mkdirSync(dirname(real), { recursive: true, mode: 0o700 });
  placeFile(real, (draft) => writeFileSync(draft, text, { mode, flush: true }));
}
