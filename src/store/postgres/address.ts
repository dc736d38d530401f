/** Where an index lives in Postgres. Nothing here but `url` contains the password. */
import { BrainError } from "../../errors.ts";
import { shortHash } from "../keys.ts";

export type Address = {
  url: string;
  /** For messages. */
  shown: string;
  user: string;
  database: string;
  /** Each named index has its own. It needs no quoting. */
  schema: string;
};

function schemaOf(index: string): string {
  if (/^[a-z0-9_]{1,50}$/.test(index)) return `brain_${index}`;
  const readable = index.toLowerCase().replace(/[^a-z0-9]+/g, "_");
  return `brainx_${readable.slice(0, 40)}_${shortHash(index)}`;
}

function parse(url: string): Pick<Address, "shown" | "user" | "database"> {
  const { protocol, username, password, host, pathname, search, hash } = new URL(url);
  // A bare `/`, `?` or `#` in a password ends the host early, and leaves the rest where it would be shown.
  const isCutShort = hash !== "" || pathname.includes("@") || (username === "" && search.includes("@"));
  if (!/^postgres(ql)?:$/.test(protocol) || host === "" || isCutShort) throw new TypeError("Not a Postgres URL");
  const [user = "", database = ""] = [username, pathname.slice(1), password].map(decodeURIComponent);
  return { shown: `postgres://${username && `${username}@`}${host}${pathname}`, user, database: database || user };
}

export function addressOf(url: string, index: string): Address {
  try {
    return { url: url.trim(), schema: schemaOf(index), ...parse(url) };
  } catch {
    // Neither the URL nor the parser's error is passed on, as both may contain the password.
    throw new BrainError("database-url", {
      message: "The database URL cannot be read.",
      fix: "write it as postgres://USER:PASSWORD@HOST:5432/DATABASE, with / ? # % in the password percent-encoded",
    });
  }
}
