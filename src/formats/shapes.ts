/** Formats that no extension tells: which names their files may have, and how they open. */

import { AGENT_LOG, CHAT_EXPORT, SLACK, SLACK_DAY, TELEGRAM } from "./formats.ts";

export type Shape = {
  /** The name of its format. */
  format: string;
  /** Only files at such paths are opened to be told, and a search without a host opens each of them. */
  names: RegExp;
  /** Whether a file that begins with this text is one. */
  opens(opening: string): boolean;
  /** A file at such a path counts as one while it cannot be opened, so that it is not taken for deleted. */
  usualNames?: RegExp;
  /** Whether its name or the files around it show a file to be one. It is then not opened: there may be thousands. */
  isAt?(location: string): boolean;
};

const UUID = "[\\da-f]{8}(?:-[\\da-f]{4}){3}-[\\da-f]{12}";
const LOG_PATH = new RegExp(
  `/(?:(?:-|[A-Za-z]--)[^/]*/${UUID}\\.jsonl|rollout-\\d{4}-[\\dT-]+-${UUID}\\.jsonl(?:\\.zst)?)$`,
);
/** A log's opening has all the marks of one row. Keys may come in any order, and a long message may fill the opening. */
const LOG_MARKS = [
  [/"parentUuid"\s*:/, /"isSidechain"\s*:/],
  [/"type"\s*:\s*"(?:user|assistant)"/, /"message"\s*:\s*\{/, /"role"\s*:/, /"(?:sessionId|parentUuid)"\s*:/],
  [/"type"\s*:\s*"(?:file-history-snapshot|queue-operation|custom-title|ai-title)"/],
  [/"type"\s*:\s*"summary"/, /"leafUuid"\s*:/],
  [/"type"\s*:\s*"session_meta"/, /"payload"\s*:/],
  [/"record_type"\s*:\s*"state"/, /"type"\s*:\s*"message"/],
  [/^\{\s*"id"\s*:\s*"[\da-f-]{36}"\s*,\s*"timestamp"\s*:\s*"[^"]+"\s*,\s*"(?:instructions|git)"\s*:/],
];
const TELEGRAM_CHAT =
  /"type"\s*:\s*"(?:(?:personal|bot)_chat|saved_messages|verification_codes|(?:private|public)_(?:supergroup|group|channel))"\s*,\s*"id"\s*:\s*-?\d|"(?:from|actor)_id"\s*:\s*"(?:user|channel)\d|"date_unixtime"\s*:/;
const TELEGRAM_ACCOUNT =
  /^\{\s*"about"\s*:\s*"(?=[\s\S]*Telegram)[\s\S]*?"(?:personal_information|(?:frequent_)?contacts|chats)"\s*:\s*\{|"personal_information"\s*:\s*\{\s*"user_id"/;

const slackLists = (): typeof import("./messengers/slack-lists.ts") => require("./messengers/slack-lists.ts");

/** The first that a file fits is its format. */
export const SHAPES: Shape[] = [
  {
    format: "mbox",
    // Thunderbird and Apple Mail give a mailbox no extension.
    names: /\/[^./]+$/,
    opens: (opening) => /^From (?:(?![\da-f]{40} ).* \d{1,2}:\d\d.*|-? ?)\r?\n[\w-]+:/.test(opening),
    usualNames: /\/mbox$/,
  },
  {
    format: SLACK,
    names: SLACK_DAY,
    opens: (opening) =>
      /^\[\s*\{/.test(opening) &&
      /"ts"\s*:\s*"\d{9,10}\.\d{1,6}"/.test(opening) &&
      /"type"\s*:\s*"message"/.test(opening),
    isAt: (location) => slackLists().liesInSlackExport(location),
  },
  {
    format: TELEGRAM,
    names: /\.json$/i,
    opens: (opening) =>
      opening[0] === "{" &&
      (TELEGRAM_ACCOUNT.test(opening) || (/"messages"\s*:\s*\[/.test(opening) && TELEGRAM_CHAT.test(opening))),
    usualNames: /\/(?:Chat|Data)Export[^/]*\/result\.json$/,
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
    opens: (opening) =>
      /^\{[^\n]*(?:\}\r?\n|$)/.test(opening) && LOG_MARKS.some((marks) => marks.every((mark) => mark.test(opening))),
    // Claude Code's, in the folder of a project, and Codex's.
    isAt: (location) => LOG_PATH.test(location),
  },
];

/** The format that its place settles, without a look into the file. */
export function formatByName(location: string): string | undefined {
  return SHAPES.find(({ names, isAt }) => names.test(location) && isAt?.(location))?.format;
}
