/** Failures in the words of someone who has a browser and no shell. The server's own words are for its operator. */

export class ApiError extends Error {
  readonly code: string;

  constructor({ code, message = "" }: { code: string; message?: string }) {
    super(message);
    this.code = code;
  }
}

const TELL = "Tell whoever runs this server.";
const UNKNOWN = `Something went wrong. If it happens again, ${TELL.toLowerCase()}`;

/** By the codes that they explain. */
const WORDS: Record<string, string> = {
  unreachable: "The server cannot be reached.",
  unauthorized: "That token is not known.",
  "draining database-unavailable": "The server is away for a moment.",
  "busy too-many-requests queue-full rate-limited": "The server is busy. Try again in a moment.",
  "bad-key not-logged-in": `The language model's service rejected this server's key. ${TELL}`,
  "no-credit": `The account with the language model's service is out of credit. ${TELL}`,
  "no-key no-model no-provider no-chat-model no-claude-cli unknown-model bad-address model-missing": `The language model is not set up properly. ${TELL}`,
  "provider-failed provider-timeout empty-answer": "The language model did not answer.",
  refused: "The language model refused to answer.",
  "prompt-too-long": "This is too long for the language model. Ask for less, or start a new chat.",
  "stream-cut": "The connection broke before the answer's end.",
  truncated: "It reached the length that this server allows.",
  cancelled: "It was stopped.",
  "disk-full": `The server's disk is full. ${TELL}`,
  "too-large": "It is larger than this server takes.",
  internal: UNKNOWN,
};

/** A command, a flag, a variable or the key of a setting. */
const FOR_THE_OPERATOR = /\bbrain [a-z]|(?:^|[\s(])--?[a-z]|\b[A-Z]+_[A-Z_]+\b|\b[a-z]+\.[a-z]+_[a-z]+\b|config\.toml/;

export function codeOf(error: unknown): string {
  return (error as { code?: string } | null)?.code ?? "internal";
}

export function explain(error: unknown): string {
  const known = Object.entries(WORDS).find(([codes]) => codes.split(" ").includes(codeOf(error)));
  if (known) return known[1];
  const kept = String((error as Error).message)
    .replace(/the setting \S+ allows(?: \(.*?\))?/, "this server allows")
    .split(/(?<=[.;]) /)
    .filter((clause) => !FOR_THE_OPERATOR.test(clause));
  return kept.join(" ").replace(/;$/, ".") || UNKNOWN;
}
