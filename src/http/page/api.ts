/** Calls to the server. The token is kept in `localStorage`, which unlike a cookie no other port of this host can read. */
import type { Hit, Source } from "../../types.ts";
import type { Answer, CollectionSummary, Job } from "../shapes.ts";

export type NoteName = Pick<Hit, "collection" | "path">;

export type StreamEvent =
  | { type: "stage"; stage: string }
  | { type: "sources"; sources: Source[] }
  | { type: "text"; text: string }
  | { type: "done"; result: Answer };

type Failure = { code: string; message: string; fix?: string | null };

export const TOKEN_KEY = "brain.token";
const UNREACHABLE: Failure = { code: "unreachable", message: "The server cannot be reached." };

export class ApiError extends Error {
  readonly code: string;
  readonly fix?: string | null;

  constructor({ code, message, fix }: Failure) {
    super(message);
    [this.code, this.fix] = [code, fix];
  }
}

function authorization(): string {
  return `Bearer ${encodeURIComponent(localStorage.getItem(TOKEN_KEY) ?? "")}`;
}

/** A proxy in front may answer in its own words. */
function failureOf(status: number, body: string): ApiError {
  if (status === 401) dispatchEvent(new Event("unauthorized"));
  try {
    return new ApiError(JSON.parse(body).error);
  } catch {
    return new ApiError({ code: "http", message: `The server answered with status ${status}.` });
  }
}

/** Paths are relative, so that the page also works under a proxy's prefix. */
async function send(method: string, path: string, body?: object, signal?: AbortSignal): Promise<Response> {
  const headers = { authorization: authorization(), "content-type": "application/json" };
  const response = await fetch(`v1/${path}`, { method, headers, body: JSON.stringify(body), signal }).catch((error) => {
    throw signal?.aborted ? error : new ApiError(UNREACHABLE);
  });
  if (response.ok) return response;
  throw failureOf(response.status, await response.text());
}

export async function api<Result>(method: string, path: string, body?: object, signal?: AbortSignal): Promise<Result> {
  const response = await send(method, path, body, signal);
  return response.status === 204 ? (undefined as Result) : response.json();
}

export function notePath(kind: "documents" | "links", { collection, path }: NoteName): string {
  return `collections/${encodeURIComponent(collection)}/${kind}/${path.split("/").map(encodeURIComponent).join("/")}`;
}

export async function allCollections(): Promise<CollectionSummary[]> {
  const all: CollectionSummary[] = [];
  for (let after: string | null = ""; after !== null; ) {
    const page: { collections: CollectionSummary[]; next: string | null } = await api(
      "GET",
      `collections?limit=500&after=${encodeURIComponent(after)}`,
    );
    all.push(...page.collections);
    after = page.next;
  }
  return all;
}

export async function* streamAnswer(body: object, signal: AbortSignal): AsyncGenerator<StreamEvent> {
  const reader = (await send("POST", "ask", body, signal)).body!.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  for (let step = await reader.read(); !step.done; step = await reader.read()) {
    const lines = (pending + step.value).split("\n");
    pending = lines.pop()!;
    for (const line of lines.filter((each) => each.startsWith("data: "))) {
      const event: StreamEvent | { type: "error"; error: Failure } = JSON.parse(line.slice("data: ".length));
      if (event.type === "error") throw new ApiError(event.error);
      yield event;
      if (event.type === "done") return;
    }
  }
  throw new ApiError({ code: "stream-cut", message: "The connection broke before the answer's end." });
}

/** With `XMLHttpRequest`, since `fetch` does not tell how much has been sent. */
export function upload(collection: string, file: File, path: string, onSent: (share: number) => void): Promise<Job> {
  return new Promise((resolve, reject) => {
    const form = new FormData();
    form.set("file", file);
    form.set("path", path);
    const request = new XMLHttpRequest();
    request.open("POST", `v1/collections/${encodeURIComponent(collection)}/documents`);
    request.setRequestHeader("authorization", authorization());
    request.upload.onprogress = ({ loaded, total }) => onSent(loaded / total);
    request.onerror = () => reject(new ApiError(UNREACHABLE));
    request.onload = () => {
      if (request.status === 202) resolve(JSON.parse(request.responseText));
      else reject(failureOf(request.status, request.responseText));
    };
    request.send(form);
  });
}
