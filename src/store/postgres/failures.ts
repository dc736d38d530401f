/** What Postgres and its driver report, as errors that name a fix. */
import { BrainError, errorCode, errorMessage } from "../../errors.ts";
import type { Address } from "./address.ts";

type Failure = [code: string, what: string, fix: string];

const SETTING = "BRAIN_DATABASE_URL (the setting database.url)";
const LOST = /^(ERR_POSTGRES_.*(CONNECTION|TIMEOUT)|E(CONN|HOST|NET|AI_|NOTFOUND|NOENT|PIPE|TIMEDOUT)|DNS_)/;

/** The SQLSTATE of an error that the server sent. */
export function stateOf(error: unknown): string {
  const sent = error instanceof BrainError ? error.cause : error;
  return sent instanceof Error && "errno" in sent && typeof sent.errno === "string" ? sent.errno : "";
}

export function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

function classify(state: string, code: string, message: string, { user, database, schema }: Address): Failure {
  const role = quoted(user || "USER");
  if (state.startsWith("28") || /AUTHENTICATION|SASL|PASSWORD/.test(code))
    return ["database-login", "refused the login", `check the user and the password in ${SETTING}`];
  if (state === "3D000")
    return [
      "database-missing",
      "has no such database",
      `run in psql: CREATE DATABASE ${quoted(database)} OWNER ${role}`,
    ];
  if (state === "42501") {
    const grant = /for database/.test(message)
      ? `GRANT CONNECT, CREATE ON DATABASE ${quoted(database)} TO ${role}`
      : `GRANT owner TO ${role}, where owner is the role that \\dn ${schema} shows`;
    return ["database-rights", "denied access", `run in psql as an administrator: ${grant}`];
  }
  if (state === "25006") return ["access-denied", "is read-only", `name the primary server in ${SETTING}`];
  if (state === "53100") return ["disk-full", "has a full disk", "free some space on the database's server"];
  if (state === "53300")
    return [
      "database-unavailable",
      "has no connection free",
      "raise its max_connections or lower database.connections",
    ];
  if (state === "54000") return ["past-limit", "cannot store a value so large", "use a shorter name"];
  if (/^XX00[12]/.test(state)) return ["index-damaged", "contains damaged data", "brain index --rebuild"];
  if (/^ERR_INVALID_ARG/.test(code) || /configuration parameter|caFile/.test(message))
    return ["database-url", "has a wrong option in its URL", `correct what follows the ? in ${SETTING}`];
  if (/TLS|CERT|SSL|CHANNEL_BINDING/.test(code))
    return ["database-tls", "could not be reached securely", `check sslmode and sslrootcert in ${SETTING}`];
  if (/^(08|57P0|25P03)/.test(state) || LOST.test(code)) {
    const fix = `check that Postgres is running, and the host and port in ${SETTING}`;
    return ["database-unavailable", "cannot be reached", fix];
  }
  return ["database-failed", "reported an error", "brain doctor"];
}

export function databaseFailure(cause: unknown, address: Address): BrainError {
  if (cause instanceof BrainError) return cause;
  const message = errorMessage(cause);
  const [code, what, fix] = classify(stateOf(cause), errorCode(cause) ?? "", message, address);
  return new BrainError(code, { message: `The database at ${address.shown} ${what} (${message}).`, fix, cause });
}
