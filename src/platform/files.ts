import { readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { errorCode } from "../errors.ts";
import { isTable, parseJson } from "./json.ts";

/** The result of a read, or null where the file or folder is not there: another process may remove it at any time. */
export function unlessMissing<T>(read: () => T): T | null {
  try {
    return read();
  } catch (error) {
    if (errorCode(error) === "ENOENT") return null;
    throw error;
  }
}

/** 0 for a file that is not there. */
export function sizeOf(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}

/** For a file that the caller can do without: undefined when it cannot be read, or is not JSON. */
export function readJson(path: string): unknown {
  try {
    return parseJson(readFileSync(path, "utf8"));
  } catch {
    return undefined;
  }
}

/** The objects of a log that has one on each line. A line that a crash or a full disk cut short is passed over. */
export function readJsonLines<T extends object>(path: string): T[] {
  const lines = (unlessMissing(() => readFileSync(path, "utf8")) ?? "").split("\n");
  return lines.map(parseJson).filter(isTable) as T[];
}

/** Gives a file its name only once it is whole. A writer that holds a lock may use a `draft` of a fixed name. */
export function placeFile(path: string, write: (draft: string) => void, draft = `${path}.${process.pid}.tmp`): void {
  try {
    write(draft);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
