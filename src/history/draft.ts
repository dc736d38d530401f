/** A file is written whole under a hidden name first, so that no crash or full disk leaves half of one. */
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { errorCode } from "../errors.ts";

/** The draft is deleted on disposal, unless it has been renamed. */
export function writeDraft(folder: string, text: string): { path: string } & Disposable {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (const name of readdirSync(folder)) if (isAbandoned(name)) rmSync(join(folder, name), { force: true });
  const path = join(folder, `.draft-${process.pid}`);
  const discard = (): void => rmSync(path, { force: true });
  try {
    writeFileSync(path, text, { mode: 0o600, flush: true });
  } catch (error) {
    discard();
    throw error;
  }
  return { path, [Symbol.dispose]: discard };
}

/** A draft is named after its process. One with our own number is an earlier process's, and may be linked to an entry. */
function isAbandoned(name: string): boolean {
  const pid = Number(/^\.draft-(\d+)$/.exec(name)?.[1]);
  if (!pid) return false;
  try {
    process.kill(pid, 0);
    return pid === process.pid;
  } catch (error) {
    return errorCode(error) === "ESRCH";
  }
}
