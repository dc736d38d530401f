/** Paths with their symbolic links resolved. */
import { realpathSync } from "node:fs";

/** Without symbolic links; as given when it is gone. */
export function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** Where `path` really is, relative to the folder; undefined when it is outside or gone. */
export function inside(realFolder: string, path: string): string | undefined {
  try {
    const real = realpathSync(path);
    const prefix = realFolder.endsWith("/") ? realFolder : `${realFolder}/`;
    return real === realFolder ? "" : real.startsWith(prefix) ? real.slice(prefix.length) : undefined;
  } catch {
    return undefined;
  }
}
