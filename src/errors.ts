/** A failure as the command line, MCP and HTTP report it. */
export type ErrorJson = { code: string; message: string; fix: string | null };

/** A failure that names its cause and, where there is one, the command that fixes it. Branch on `code`. */
export class BrainError extends Error {
  override readonly name: string = "BrainError";
  /** Stable and in kebab case. `usage` means that the request itself was wrong, `cancelled` that it was aborted. */
  readonly code: string;
  readonly fix: string | null;

  constructor(code: string, details: { message: string; fix?: string | null; cause?: unknown }) {
    super(details.message, { cause: details.cause });
    this.code = code;
    this.fix = details.fix ?? null;
  }

  toJSON(): ErrorJson {
    return { code: this.code, message: this.message, fix: this.fix };
  }
}

export function usageError(message: string, fix?: string): BrainError {
  return new BrainError("usage", { message, fix });
}

/** The `code` of a system or SQLite error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Gives anything that was thrown a code, naming the failures of the machine that a user can fix. */
export function toBrainError(cause: unknown): BrainError {
  if (cause instanceof BrainError) return cause;
  const message = errorMessage(cause);
  if (cause instanceof Error && cause.name === "AbortError") {
    return new BrainError("cancelled", { message: "Cancelled.", cause });
  }
  const code = errorCode(cause) ?? "";
  // SQLite needs room for its shared memory even to read, and calls the lack of it an I/O error.
  if (/^(ENOSPC|EDQUOT|SQLITE_FULL|SQLITE_IOERR_SHMSIZE)/.test(code)) {
    return new BrainError("disk-full", { message: `The disk is full (${message}).`, fix: "free some space", cause });
  }
  if (/^(EACCES|EPERM|EROFS|SQLITE_READONLY|SQLITE_CANTOPEN)/.test(code)) {
    const fix = "check the folder's permissions, or set BRAIN_HOME to a writable folder";
    return new BrainError("access-denied", { message: `Access was denied (${message}).`, fix, cause });
  }
  if (/^SQLITE_(BUSY|LOCKED)/.test(code)) {
    const fix = "end the process that keeps it, which may be suspended: brain host stop";
    return new BrainError("busy", { message: `Another process keeps a database locked (${message}).`, fix, cause });
  }
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) {
    const fix = "brain index --rebuild";
    return new BrainError("index-damaged", { message: `The index is damaged (${message}).`, fix, cause });
  }
  return new BrainError("internal", { message, fix: "brain doctor", cause });
}

export function noSuch(what: string): BrainError {
  return new BrainError("not-found", { message: `There is no such ${what}.` });
}
