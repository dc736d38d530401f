/** Failures in the words of someone who has a browser and no shell. They go by code: the server's words are for its operator. */

type Failure = { code: string; message?: string; fix?: string | null; limit?: { setting: string; value: number } };

export class ApiError extends Error {
  readonly code: string;
  readonly limit: Failure["limit"];

  constructor({ code, message = "", limit }: Failure) {
    super(message);
    this.code = code;
    this.limit = limit;
  }
}

const TELL = "Tell whoever runs this server.";
const UNKNOWN = `Something went wrong. If it happens again, ${TELL.toLowerCase()}`;

/** By the codes that they explain. */
const WORDS: Record<string, string> = {
  unreachable: "The server cannot be reached.",
  unauthorized: "That token is not known.",
  forbidden: `That is not allowed. ${TELL}`,
  "draining database-unavailable": "The server is away for a moment.",
  "busy too-many-requests queue-full rate-limited": "The server is busy. Try again in a moment.",
  "bad-key not-logged-in": `The language model's service rejected this server's key. ${TELL}`,
  "no-credit": `The account with the language model's service is out of credit. ${TELL}`,
  "no-key no-model no-provider no-chat-model no-claude-cli unknown-model bad-address model-missing": `The language model is not set up properly. ${TELL}`,
  "provider-failed provider-rejected provider-timeout empty-answer unreadable-reply":
    "The language model did not answer.",
  refused: "The language model refused to answer.",
  "prompt-too-long": "This is too long for the language model. Ask for less, or start a new chat.",
  "stream-cut": "The connection broke before the answer's end.",
  truncated: "It reached the length that this server allows.",
  cancelled: "It was stopped.",
  "disk-full": `The server's disk is full. ${TELL}`,
  "too-large": "It is larger than this server takes.",
};

/** The message of these is about the request alone, and is fit to show. Asking again would change nothing. */
const OF_THE_REQUEST = ["usage", "query-too-long", "not-found", "unknown-collection", "collection-exists", "file"];

/** Why a file cannot be read, by code. */
const OF_A_FILE: Record<string, string> = {
  locked: "It is locked by a password or by DRM. Upload an unlocked copy.",
  binary: "It is not in a format that brain reads.",
  damaged: "It is damaged, or is not the kind of file that its name says.",
  "no-text": "It has no text. Scans and pictures cannot be read here.",
  "no-conversation": "It is a log with no conversation in it.",
  deleted: "It is a deleted message.",
  generated: "It was written by brain, which does not index its own output.",
  excluded: "Whoever runs this server has excluded it.",
  "past-limit": "It is nested more deeply than brain reads.",
  "job-failed job-abandoned": `The server failed while reading it. ${TELL}`,
  forbidden: "This token may not upload under that collection or file name.",
};

/** What a file has too much of, and the unit of the limit. */
const LIMITS: Record<string, [what: string, unit: string]> = {
  "serve.upload_mb": ["is too large", "MB"],
  "limits.file_mb": ["is too large", "MB"],
  "limits.mailbox_mb": ["is too large", "MB"],
  "limits.text_mb": ["has too much text", "MB"],
  "limits.mailbox_text_mb": ["has too much text", "MB"],
  "limits.line_mb": ["has a line that is too long", "MB"],
  "limits.unpacked_mb": ["is too large when unpacked", "MB"],
  "limits.pages": ["has too many pages", "pages"],
  "limits.nesting": ["is nested too deeply", "levels"],
  "limits.parse_seconds": ["takes too long to read", "seconds"],
  "limits.parse_memory_mb": ["takes too much memory to read", "MB"],
};

export function codeOf(error: unknown): string {
  return (error as { code?: string } | null)?.code ?? "internal";
}

export function isOfTheRequest(error: unknown): boolean {
  return OF_THE_REQUEST.includes(codeOf(error));
}

function wordsIn(table: Record<string, string>, error: unknown): string | undefined {
  return Object.entries(table).find(([codes]) => codes.split(" ").includes(codeOf(error)))?.[1];
}

export function explain(error: unknown): string {
  if (isOfTheRequest(error)) return (error as Error).message;
  return wordsIn(WORDS, error) ?? (codeOf(error) === "internal" ? UNKNOWN : `It failed (${codeOf(error)}). ${TELL}`);
}

export function explainUpload(error: unknown): string {
  const { code, fix, limit } = error as Failure;
  const [what, unit] = LIMITS[limit?.setting ?? ""] ?? [];
  if (what) return `It ${what}: this server's limit is ${limit!.value.toLocaleString("en")} ${unit}.`;
  const advice = code === "binary" && fix ? ` First ${fix}.` : "";
  return (wordsIn(OF_A_FILE, error) ?? explain(error)) + advice;
}
