/** Formats that no extension tells: which names their files may have, and how they open. */

import { AGENT_LOG, CHAT_EXPORT } from "./formats.ts";

export type Shape = {
  /** The name of its format. */
  format: string;
  /** Only files at such paths are opened to be told, and a search without a host opens each of them. */
  names: RegExp;
  /** Whether a file that begins with this text is one. */
  opens(opening: string): boolean;
  /** A file at such a path counts as one while it cannot be opened, so that it is not taken for deleted. */
  usualNames?: RegExp;
  /** A file at such a path is one, and is not opened to be told. There may be thousands. */
  sureNames?: RegExp;
};

const UUID = "[\\da-f]{8}(?:-[\\da-f]{4}){3}-[\\da-f]{12}";
/** The keys of a message may come in any order, and a long one may fill the opening. */
const LOG_OPENINGS = [
  /"parentUuid"\s*:[\s\S]*"(?:isSidechain|sessionId)"\s*:|"(?:isSidechain|sessionId)"\s*:[\s\S]*"parentUuid"\s*:/,
  /"type"\s*:\s*"(?:file-history-snapshot|queue-operation|custom-title|ai-title|session_meta)"|"leafUuid"\s*:/,
  /"type"\s*:\s*"(?:user|assistant)"[^\n]*"(?:sessionId|gitBranch)"\s*:|"(?:sessionId|gitBranch)"\s*:[^\n]*"type"\s*:\s*"(?:user|assistant)"/,
  /^\{\s*"id"\s*:\s*"[\da-f-]{36}"\s*,\s*"timestamp"\s*:\s*"[^"]+"\s*,\s*"(?:instructions|git)"\s*:|\n\{\s*"record_type"\s*:\s*"state"/,
];

/** The first that a file fits is its format. */
export const SHAPES: Shape[] = [
  {
    format: "mbox",
    // Thunderbird and Apple Mail give a mailbox no extension.
    names: /\/[^./]+$/,
    opens: (opening) => /^From (?![\da-f]{40} ).* \d{1,2}:\d\d.*\r?\n[\w-]+:/.test(opening),
    usualNames: /\/mbox$/,
  },
  {
    format: CHAT_EXPORT,
    names: /\.json$/i,
    opens: (opening) =>
      /^\[?\s*\{[\s\S]*"(?:chat_messages"\s*:\s*\[|mapping"\s*:\s*\{)/.test(opening) &&
      /"(?:author|sender|current_node|uuid)"\s*:/.test(opening),
    usualNames: /\/conversations(?:-\d+)?\.json$/,
  },
  {
    format: AGENT_LOG,
    names: /\.jsonl(?:\.zst)?$/i,
    opens: (opening) => /^\{[^\n]*(?:\}\r?\n|$)/.test(opening) && LOG_OPENINGS.some((each) => each.test(opening)),
    // Claude Code's, in the folder of a project, and Codex's.
    sureNames: new RegExp(
      `/(?:(?:-|[A-Za-z]--)[^/]*/${UUID}\\.jsonl|rollout-\\d{4}-[\\dT-]+-${UUID}\\.jsonl(?:\\.zst)?)$`,
    ),
  },
];

/** The format that an absolute path alone settles. */
export function formatByName(location: string): string | undefined {
  return SHAPES.find(({ sureNames }) => sureNames?.test(location))?.format;
}
