import { renameSync, rmSync } from "node:fs";

/** Gives a file its name only once it is whole. */
export function place(path: string, write: (temporary: string) => void): void {
  try {
    write(`${path}.part`);
    renameSync(`${path}.part`, path);
  } finally {
    rmSync(`${path}.part`, { force: true });
  }
}
