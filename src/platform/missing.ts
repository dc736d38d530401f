import { errorCode } from "../errors.ts";

/** The result of a read, or null where the file or folder is not there: another process may remove it at any time. */
export function unlessMissing<T>(read: () => T): T | null {
  try {
    return read();
  } catch (error) {
    if (errorCode(error) === "ENOENT") return null;
    throw error;
  }
}
