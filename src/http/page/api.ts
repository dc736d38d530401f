/** Calls to the server. The token is kept in `localStorage`, which unlike a cookie no other port of this host can read. */
import { citationName, withItem } from "../../document/citations.ts";
import type { AskEvent, Filters } from "../../requests.ts";
import type { Hit } from "../../types.ts";
import type { Answer, CollectionSummary, FileRow, Job } from "../shapes.ts";
import type { Address } from "./address.ts";
import { ApiError } from "./failures.ts";

export type NoteName = Pick<Hit, "collection" | "path" | "item">;
export type StreamEvent = Exclude<AskEvent, { type: "done" }> | { type: "done"; result: Answer };

type Options = { body?: object; signal?: AbortSignal; token?: string };

export const TOKEN_KEY = "brain.token";

function authorization(token = localStorage.getItem(TOKEN_KEY) ?? ""): string {
  return `Bearer ${encodeURIComponent(token.toWellFormed())}`;
}

/** A proxy in front may answer in its own words. */
function failureOf(status: number, body: string): ApiError {
  try {
    return new ApiError(JSON.parse(body).error);
  } catch {
    return new ApiError({ code: status === 413 ? "too-large" : "unreachable" });
  }
}

function unreachable(): never {
  throw new ApiError({ code: "unreachable" });
}

/** Paths are relative, so that the page also works under a proxy's prefix. */
async function send(method: string, path: string, { body, signal, token }: Options): Promise<Response> {
  const headers = { authorization: authorization(token), "content-type": "application/json" };
  const response = await fetch(`v1/${path}`, { method, headers, body: JSON.stringify(body), signal }).catch(
    unreachable,
  );
  if (response.ok) return response;
  if (response.status === 401 && token === undefined) dispatchEvent(new Event("unauthorized"));
  throw failureOf(response.status, await response.text().catch(unreachable));
}

export async function api<Result>(method: string, path: string, options: Options = {}): Promise<Result> {
  const response = await send(method, path, options);
  return response.status === 204 ? (undefined as Result) : response.json().catch(unreachable);
}

export function encodedPath(path: string): string {
  return path.split("/").map(encodeURIComponent).join("/");
}

export function notePath(kind: "documents" | "links", { collection, path, item }: NoteName): string {
  return `collections/${encodeURIComponent(collection)}/${kind}/${encodedPath(withItem(path, item))}`;
}

export type Listing<Item> = { items: Item[]; hasMore: boolean; total?: number };

/** The first `count` items of a list route, whose result has them under `name`. */
export async function list<Item>(
  name: string,
  query: Record<string, string | undefined>,
  count: number,
  signal?: AbortSignal,
): Promise<Listing<Item>> {
  const given = new URLSearchParams(Object.entries(query).flatMap(([key, value]) => (value ? [[key, value]] : [])));
  const items: Item[] = [];
  for (;;) {
    given.set("limit", String(Math.min(500, count - items.length)));
    type Page = Record<string, Item[]> & { next: string | null; total?: number };
    const page = await api<Page>("GET", `${name}?${given}`, { signal });
    items.push(...page[name]!);
    if (page.next === null || items.length >= count) return { items, hasMore: page.next !== null, total: page.total };
    given.set("after", page.next);
  }
}

/** Those of the notes that exist, and that this token may see. */
export async function filesNamed(
  notes: NoteName[],
  query: Record<string, string>,
  signal?: AbortSignal,
): Promise<FileRow[]> {
  const given = new URLSearchParams([...Object.entries(query), ...notes.map((note) => ["note", citationName(note)])]);
  return (await api<{ files: FileRow[] }>("GET", `files?${given}`, { signal })).files;
}

export async function allCollections(): Promise<CollectionSummary[]> {
  return (await list<CollectionSummary>("collections", {}, Infinity)).items;
}

/** The address's filters, for a request's body. */
export function filtersOf({ in: collection, tag, folder, since, until }: Address): Filters {
  const listed = (value?: string): string[] | undefined => (value ? [value] : undefined);
  return { collections: listed(collection), tags: listed(tag), paths: listed(folder), since, until };
}

export function addressFilters({ collections, tags, paths, since, until }: Filters): Partial<Address> {
  return { in: collections?.[0], tag: tags?.[0], folder: paths?.[0], since, until };
}

/** The address's filters, for a list route. */
export function queryOf({ in: collection, tag, folder, since, until }: Address): Record<string, string | undefined> {
  return { collection, tag, path: folder, since, until };
}

export async function* streamAnswer(body: object, signal: AbortSignal): AsyncGenerator<StreamEvent> {
  const reader = (await send("POST", "ask", { body, signal })).body!.pipeThrough(new TextDecoderStream()).getReader();
  const read = (): Promise<{ value?: string }> => reader.read().catch(() => ({}));
  let pending = "";
  for (let step = await read(); step.value !== undefined; step = await read()) {
    const lines = (pending + step.value).split("\n");
    pending = lines.pop()!;
    for (const line of lines.filter((each) => each.startsWith("data: "))) {
      const event: StreamEvent | { type: "error"; error: ApiError } = JSON.parse(line.slice("data: ".length));
      if (event.type === "error") throw new ApiError(event.error);
      yield event;
      if (event.type === "done") return;
    }
  }
  throw new ApiError({ code: "stream-cut" });
}

/** With `XMLHttpRequest`, since `fetch` does not tell how much has been sent. */
export function upload(collection: string, form: FormData, onSent: (share: number) => void): Promise<Job> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", `v1/collections/${encodeURIComponent(collection)}/documents`);
    request.setRequestHeader("authorization", authorization());
    request.upload.onprogress = ({ loaded, total }) => onSent(loaded / total);
    request.onerror = () => reject(new ApiError({ code: "unreachable" }));
    request.onload = () => {
      if (request.status === 202) resolve(JSON.parse(request.responseText));
      else reject(failureOf(request.status, request.responseText));
    };
    request.send(form);
  });
}
