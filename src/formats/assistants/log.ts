/** A coding agent's log of one conversation: a JSON record on each line, most of them tools' calls and output. */

import { isTable, parseJson } from "../../platform/json.ts";
import type { Extracted, ExtractOptions } from "../extracted.ts";
import { collapse } from "../model/marks.ts";
import { MEGABYTE, pastLimit, Unreadable } from "../unreadable.ts";
import { ClaudeCodeLog } from "./claude-code.ts";
import { CodexLog, isCodexRecord } from "./codex.ts";
import { type Conversation, Omissions, USER, writeConversation } from "./conversation.ts";
import type { AgentLog, Session } from "./session.ts";

const ZSTD_MAGIC = [0x28, 0xb5, 0x2f, 0xfd];
const NEWLINE = 10;
const LONGEST_TITLE = 80;
/** The limit on time begins anew after so many lines. */
const LINES_PER_ENTRY = 1000;

export async function parse(bytes: Uint8Array, options: ExtractOptions): Promise<Extracted> {
  const { limits } = options;
  const omitted = new Omissions();
  const utf8 = new TextDecoder();
  let log: AgentLog | undefined;
  let count = 0;
  const pieces = await unpacked(options.file ? Bun.file(options.file) : new Blob([bytes as Uint8Array<ArrayBuffer>]));
  for await (const { line, isEnded } of linesOf(pieces, limits["limits.file_mb"] * MEGABYTE)) {
    if (++count % LINES_PER_ENTRY === 0) options.onEntry?.();
    if (!line) {
      omitted.add(`a line that ${pastLimit("is larger", "limits.file_mb", limits).reason}`);
      continue;
    }
    // A crash can leave zeros where a write was lost.
    const text = utf8.decode(line).replace(/^\0+/, "");
    const record = parseJson(text);
    if (isTable(record)) {
      log ??= isCodexRecord(record) ? new CodexLog(omitted) : new ClaudeCodeLog(omitted);
      if (log.add(record) === "subagent") throw new Unreadable("no-conversation", "is a subagent's log");
    }
    // The last line may be half written.
    else if (isEnded && text.trim() !== "") omitted.add("a damaged line");
  }
  const session = log?.finish();
  if (session?.turns.length) return writeConversation(conversationOf(session, omitted), limits);
  const problem = omitted.describe();
  throw problem
    ? new Unreadable("damaged", `has no conversation, and ${problem}`)
    : new Unreadable("no-conversation", "is an agent's log in which nothing was said");
}

/** Codex may compress its older logs. */
async function unpacked(blob: Blob): Promise<AsyncIterable<Uint8Array>> {
  const opening = await blob.slice(0, ZSTD_MAGIC.length).bytes();
  const isPacked = ZSTD_MAGIC.every((byte, at) => opening[at] === byte);
  return isPacked ? blob.stream().pipeThrough(new DecompressionStream("zstd" as "gzip")) : blob.stream();
}

/** A line of more than `longest` bytes is null, and is never held whole. */
export async function* linesOf(
  pieces: AsyncIterable<Uint8Array> | Uint8Array[],
  longest: number,
): AsyncGenerator<{ line: Uint8Array | null; isEnded: boolean }> {
  let held: Uint8Array[] = [];
  let size = 0;
  const hold = (part: Uint8Array): void => {
    size += part.length;
    if (size > longest) held = [];
    else held.push(part);
  };
  const take = (): Uint8Array | null => {
    const line = size > longest ? null : held.length === 1 ? held[0]! : Buffer.concat(held);
    [held, size] = [[], 0];
    return line;
  };
  for await (const each of pieces) {
    const piece = Buffer.from(each.buffer, each.byteOffset, each.length);
    let start = 0;
    for (let end = piece.indexOf(NEWLINE); end >= 0; end = piece.indexOf(NEWLINE, start)) {
      hold(piece.subarray(start, end));
      yield { line: take(), isEnded: true };
      start = end + 1;
    }
    if (start < piece.length) hold(piece.subarray(start));
  }
  if (size > 0) yield { line: take(), isEnded: false };
}

/** A passage is embedded under its title and heading, so neither may depend on what is said after it. */
function conversationOf({ agent, title, folder, turns }: Session, omitted: Omissions): Conversation {
  const repository = folder.replace(/[\\/]\.claude[\\/]worktrees[\\/].*/, "");
  const project = repository.split(/[\\/]/).findLast(Boolean) ?? "";
  const named = (branch: string): string => (branch === "HEAD" ? "" : branch);
  const branches = new Set(turns.map(({ branch }) => named(branch)));
  const fields = Object.entries({ agent: [agent], project: [project], folder: [folder], branch: [...branches] })
    .map(([name, values]) => [name, values.filter(Boolean)] as const)
    .filter(([, values]) => values.length > 0);
  return {
    title: title || openingOf((turns.find(({ speaker }) => speaker === USER) ?? turns[0]!).text),
    turns: turns.map((turn) => ({ ...turn, place: (project || agent) + named(turn.branch).replace(/.+/s, " ($&)") })),
    fields: Object.fromEntries(fields),
    omitted,
  };
}

/** Its first line, cut between words. */
function openingOf(text: string): string {
  const line = collapse(
    text
      .trim()
      .split("\n", 1)[0]!
      .slice(0, 10 * LONGEST_TITLE),
  ).replace(/^#+ /, "");
  if (line.length <= LONGEST_TITLE) return line;
  return `${line.slice(0, LONGEST_TITLE).replace(/ \S{0,20}$|[\ud800-\udbff]$/, "")}…`;
}
