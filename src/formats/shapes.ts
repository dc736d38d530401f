/** Formats that no extension tells: which names their files may have, and how they open. */

import { CHAT_EXPORT } from "./formats.ts";

export type Shape = {
  /** The name of its format. */
  format: string;
  /** Only files at such paths are opened to be told, and a search without a host opens each of them. */
  names: RegExp;
  /** Whether a file that begins with this text is one. */
  opens(opening: string): boolean;
  /** A file at such a path counts as one while it cannot be opened, so that it is not taken for deleted. */
  usualNames?: RegExp;
};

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
];
