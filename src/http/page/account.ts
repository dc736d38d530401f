/** Who is signed in, and what they may see. */
import type { CollectionSummary, Me } from "../shapes.ts";
import { readAddress } from "./address.ts";
import { allCollections, api, TOKEN_KEY } from "./api.ts";
import { codeOf } from "./failures.ts";
import { Store } from "./state.ts";

const ENDED_KEY = "brain.ended";
const ENDED = "Your token is no longer valid. Sign in with a new one.";

export const me = new Store<Me | null>(null);
export const collections = new Store<CollectionSummary[]>([]);
/** Why signing in failed, if it did. Undefined while that is not known yet. */
export const signInFailure = new Store<unknown>(undefined);

export async function refreshCollections(): Promise<void> {
  collections.set(await allCollections());
}

/** Nothing that the token saw may stay: in memory, in this tab's storage or in its address. */
function leave(why = ""): void {
  sessionStorage.clear();
  sessionStorage.setItem(ENDED_KEY, why);
  me.set(null);
  history.replaceState(null, "", location.pathname);
  location.reload();
}

export function signOut(why = ""): void {
  localStorage.removeItem(TOKEN_KEY);
  leave(why);
}

/** Takes a token or a whole sign-in link. The stored token is replaced only by one that works. */
export async function signIn(given: string): Promise<void> {
  const token = /#token=(\w+)/.exec(given)?.[1] ?? given.trim();
  const found = await api<Me>("GET", "me", { token });
  const isAnother = localStorage.getItem(TOKEN_KEY) !== token;
  localStorage.setItem(TOKEN_KEY, token);
  if (isAnother && me.value) return leave();
  if (isAnother) sessionStorage.clear();
  await refreshCollections();
  signInFailure.set(null);
  me.set(found);
}

/** A token after `#` never reaches a server or its log. It is taken out of the address at once. */
let linked: string | undefined;

export async function start(): Promise<void> {
  if (location.hash.startsWith("#token=")) {
    linked = location.hash;
    history.replaceState(null, "", location.pathname);
  }
  readAddress();
  let failure: unknown = sessionStorage.getItem(ENDED_KEY) || null;
  sessionStorage.removeItem(ENDED_KEY);
  for (const token of [linked, localStorage.getItem(TOKEN_KEY)]) {
    if (!token) continue;
    try {
      await signIn(token);
      break;
    } catch (error) {
      if (codeOf(error) !== "unauthorized") return signInFailure.set(error);
      failure = token === linked ? "That sign-in link is no longer valid." : ENDED;
      if (token !== linked) localStorage.removeItem(TOKEN_KEY);
    }
  }
  linked = undefined;
  signInFailure.set(failure);
}

addEventListener("unauthorized", () => me.value && signOut(ENDED));
addEventListener("hashchange", () => (location.hash.startsWith("#token=") ? start() : readAddress()));
// Another tab has signed out, or in.
addEventListener("storage", ({ key }) => (key === TOKEN_KEY || key === null) && (me.value ? leave() : start()));
