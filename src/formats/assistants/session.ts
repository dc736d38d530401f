/** What the parsers of coding agents' logs have in common. */

import type { Turn } from "./conversation.ts";

export type LoggedTurn = Turn & { branch: string };

export type Session = {
  agent: "claude-code" | "codex";
  /** Empty unless the agent or the user gave it one. */
  title: string;
  /** Where the agent was started. */
  folder: string;
  turns: LoggedTurn[];
};

/** Takes a log record by record, and keeps only what was said. */
export type AgentLog = {
  /** Says so once the whole log is known to be a subagent's, in which no person speaks. */
  add(record: Record<string, unknown>): "subagent" | undefined;
  finish(): Session;
};

const WRAPPED = /^<([a-z]+[-_][\w-]+)(?: [^<>]*)?>[\s\S]*<\/\1>$/;

/**
 * Both agents send their own context as if the user had typed it, in elements such as `<system-reminder>`. Returns a
 * function that takes out the elements with these names, which are a regular expression.
 */
export function contextRemover(names: string): (text: string) => string {
  // A name in backticks is being talked about.
  const opening = new RegExp(`(?<!\`)<(${names})(?: [^<>]{0,500})?>`, "g");
  return (text) => {
    let [kept, from] = ["", 0];
    const unclosed = new Set<string>();
    for (const { 1: name = "", index } of text.matchAll(opening)) {
      if (index < from || unclosed.has(name)) continue;
      const end = text.indexOf(`</${name}>`, index);
      if (end < 0) unclosed.add(name);
      else [kept, from] = [kept + text.slice(from, index), end + name.length + 3];
    }
    return (kept + text.slice(from)).trim();
  };
}

/** The name of the element that is all of a text. It is most likely context of a kind that is new. */
export function wrapperOf(text: string): string | undefined {
  const name = WRAPPED.exec(text)?.[1];
  return name === "pasted_content" ? undefined : name;
}
