/** All that is on screen is named after the `#`, which no server or proxy sees: `#/search/tea?in=home&source=home/a.md`. */

import { decoded } from "../../platform/decoded.ts";
import type { Hit } from "../../types.ts";
import { Store } from "./state.ts";

export const FILTERS = ["tag", "folder", "since", "until"] as const;
const OF_THE_SOURCE = ["source", "item", "lines", "page", "passage", "quote", "words", "anchor", "tab"] as const;
const PARAMETERS = ["in", ...FILTERS, "status", "top", ...OF_THE_SOURCE] as const;
const LONGEST_QUOTE = 600;

/** `argument` is a chat's id or a query, and `in` the chosen collection. */
export type Address = { view: string; argument: string } & Partial<Record<(typeof PARAMETERS)[number], string>>;

/** A note and a place in it. `words` are marked wherever they stand in the passage; `anchor` is a heading or `^block`. */
export type Place = Pick<Hit, "collection" | "path" | "item"> &
  Partial<Pick<Hit, "id" | "startLine" | "endLine" | "page">> & {
    quote?: string | null;
    words?: string;
    anchor?: string;
    tab?: string;
  };

function parse(hash: string): Address {
  const [, view, argument = "", query = ""] = /^#\/(\w+)(?:\/([^?]*))?(?:\?(.*))?$/.exec(hash) ?? [];
  const given = new URLSearchParams(query);
  const parameters = PARAMETERS.flatMap((name) => (given.get(name) ? [[name, given.get(name)]] : []));
  return { view: view ?? "chat", argument: decoded(argument), ...Object.fromEntries(parameters) };
}

export function hrefOf(to: Address): string {
  const query = new URLSearchParams(PARAMETERS.flatMap((name) => (to[name] ? [[name, to[name]]] : [])));
  const argument = to.argument && `/${encodeURIComponent(to.argument.toWellFormed())}`;
  return `#/${to.view}${argument}${query.size > 0 ? `?${query}`.replaceAll("%2F", "/") : ""}`;
}

export const address = new Store(parse(location.hash));

/** Goes up whenever a link is followed, also to where the page already is. */
export const visits = new Store(0);

export function readAddress(): void {
  address.set(parse(location.hash));
}

export function go(to: Address): void {
  const [from, href] = [hrefOf(address.value), hrefOf(to)];
  if (href !== from) history.pushState({ from }, "", href);
  address.set(parse(href));
  visits.set(visits.value + 1);
}

/** For changes that Back should not step through, such as each letter of a query. */
export function amend(changes: Partial<Address>): void {
  const href = hrefOf({ ...address.value, ...changes });
  address.set(parse(href));
  try {
    history.replaceState(history.state, "", href);
  } catch {
    // Safari refuses more than a hundred of these in a few seconds. The next one catches up.
  }
}

/** Another view of the same collection. */
export function viewAt(view: string, argument = ""): Address {
  return { view, argument, in: address.value.in };
}

export function withoutSource(): Address {
  return { ...address.value, ...Object.fromEntries(OF_THE_SOURCE.map((name) => [name, undefined])) };
}

export function sourceAt({
  collection,
  path,
  item,
  id,
  startLine,
  endLine,
  page,
  quote,
  words,
  anchor,
  tab,
}: Place): Address {
  const lines = startLine ? [...new Set([startLine, endLine ?? startLine])].join("-") : undefined;
  const opening = quote && quote.length > LONGEST_QUOTE ? quote.slice(0, LONGEST_QUOTE).replace(/\s\S*$/, "") : quote;
  // What a model has read or listed by itself has its note's name for an id.
  const passage = id?.includes("/") ? undefined : id;
  const place = { item, lines, page: page?.toString(), passage, quote: opening ?? undefined, words, anchor, tab };
  return { ...withoutSource(), source: `${collection}/${path}`, ...place };
}

export function placeIn({ source, item, lines, page, passage, quote, words, anchor, tab }: Address): Place | null {
  const [, collection, path] = /^([^/]+)\/(.+)$/s.exec(source ?? "") ?? [];
  if (!collection || !path) return null;
  const [startLine, endLine = startLine] = (lines?.match(/\d+/g) ?? []).map(Number);
  return {
    collection,
    path,
    item,
    id: passage,
    startLine,
    endLine,
    page: Number(page) || null,
    quote,
    words,
    anchor,
    tab,
  };
}

/** Steps back where that leads to the same screen, so that Back does not then open the source again. */
export function closeSource(): void {
  if (!address.value.source) return;
  if (history.state?.from === hrefOf(withoutSource())) history.back();
  else go(withoutSource());
}
