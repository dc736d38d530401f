/** Who may call the server. Only a token's hash is kept, and it is read on each request, so revoking acts at once. */

import { BrainError, usageError } from "../errors.ts";
import { purgeOwner } from "../history/served.ts";
import { checkName } from "../indexing/describe.ts";
import { type DataStore, type KeyValueTable, rewriteTable } from "../store/data.ts";
import type { Workspace } from "../store/workspace.ts";

export type Token = {
  /** Owns its sessions, history and jobs. A later token of the same name has another. */
  id: string;
  name: string;
  write: boolean;
  /** Null: all of them. */
  collections: string[] | null;
  /** ISO 8601. */
  created: string;
};

function tokenTable(data: DataStore): KeyValueTable<Token> {
  return data.table("tokens");
}

/** A secret is 256 random bits, so a slow hash would add nothing. */
function hashOf(secret: string): string {
  return Bun.CryptoHasher.hash("sha256", secret, "hex");
}

/** The secret cannot be had again. */
export async function createToken(
  { data }: Pick<Workspace, "data">,
  { name, write, collections }: Pick<Token, "name" | "write" | "collections">,
): Promise<{ token: Token; secret: string }> {
  if (!/^[\p{L}\p{N}][\p{L}\p{N}_.@-]{0,63}$/u.test(name)) {
    throw usageError(`"${name}" cannot name a token: use up to 64 letters, digits, dots, dashes and @.`);
  }
  if ((await listTokens({ data })).some((token) => token.name === name)) {
    const message = `There is a token named "${name}" already.`;
    throw new BrainError("name-taken", { message, fix: `brain serve token revoke ${name}` });
  }
  const secret = `brain_${crypto.getRandomValues(new Uint8Array(32)).toHex()}`;
  const token: Token = {
    id: crypto.randomUUID(),
    name,
    write,
    collections: collections && [...new Set(collections.map(checkName))],
    created: new Date().toISOString(),
  };
  await tokenTable(data).put(hashOf(secret), token);
  return { token, secret };
}

export async function listTokens({ data }: Pick<Workspace, "data">): Promise<Token[]> {
  return (await tokenTable(data).list()).map(({ value }) => value).sort((a, b) => (a.name < b.name ? -1 : 1));
}

export function findToken({ data }: Pick<Workspace, "data">, secret: string): Promise<Token | null> {
  return tokenTable(data).get(hashOf(secret));
}

/** Its sessions and history go with it, since nobody could read them again. */
export async function revokeToken({ data }: Pick<Workspace, "data">, name: string): Promise<void> {
  const named = (await tokenTable(data).list()).filter(({ value }) => value.name === name);
  if (named.length === 0) {
    throw new BrainError("not-found", { message: `There is no token named "${name}".`, fix: "brain serve token list" });
  }
  for (const { key, value } of named) {
    await tokenTable(data).delete(key);
    await purgeOwner(data, value.id);
  }
}

/** A token that was given a collection keeps it under its new name, and has no claim on the old one. */
export function renameInTokens({ data }: Pick<Workspace, "data">, from: string, to: string): Promise<void> {
  return rewriteTable(tokenTable(data), (token) => {
    const renamed = token.collections?.map((name) => (name === from ? to : name));
    return renamed ? { ...token, collections: [...new Set(renamed)] } : token;
  });
}
