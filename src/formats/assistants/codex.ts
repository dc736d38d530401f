/**
 * Codex's log, which it calls a rollout. Most messages are in it twice: as an item that the model saw, and as an event
 * that the user saw. The first versions wrote only items, without an envelope or a time.
 */

import { type Omissions, USER } from "./conversation.ts";
import { type AgentLog, contextRemover, type LoggedTurn, type Session, wrapperOf } from "./session.ts";
import { hasProse, listAt, momentAt, textAt, valueAt } from "./values.ts";

const CODEX = "Codex";
const ENVELOPES = /^(?:session_meta|response_item|event_msg|turn_context|compacted)$/;
/** Tools' calls and output, thinking, state, and what agents tell each other. */
const NOT_SAID =
  /_(?:call|output|snapshot|state|context|tools)$|^(?:reasoning|agent_message|inter_agent|token_)|compact/;
const withoutContext = contextRemover(
  "environment_context|(?:user|skills|apps|plugins)_instructions|subagent_notification|permissions instructions|INSTRUCTIONS|skill|turn_aborted|user_(?:action|shell_command)|collaboration_mode|recommended_plugins|hook_prompt",
);
const NOTICE =
  /^(?:# AGENTS\.md instructions|<\/?image\b[^<>]*>$|Another language model started to solve this problem|You were originally given instructions from a user|The following is the Codex agent history|Warning: (?:apply_patch was requested|The maximum number of unified exec))/;
/** An editor or the app puts open files and selections before this line. */
const REQUEST = /^#[\s\S]*?\n## My request(?: for Codex)?:/;
const REPLY_MARKUP = /<oai-mem-citation>[\s\S]*?(?:<\/oai-mem-citation>|$)|^<\/?proposed_plan>$/gm;

/** Which of the log's three ways it was recorded in. */
type Source = "item" | "event" | "completed";
type Message = LoggedTurn & { source: Source };

export function isCodexRecord(record: Record<string, unknown>): boolean {
  const type = textAt(record, "type");
  return ENVELOPES.test(type) || type === "message" || "record_type" in record || (type === "" && "id" in record);
}

export class CodexLog implements AgentLog {
  private readonly turns: LoggedTurn[] = [];
  /** The latest messages, all of one speaker, with their duplicates. */
  private run: Message[] = [];
  private hasHeader = false;
  private title = "";
  private folder = "";
  private branch = "";
  private moment: number | undefined;

  constructor(private readonly omitted: Omissions) {}

  add(record: Record<string, unknown>): "subagent" | undefined {
    const [type, { payload }] = [textAt(record, "type"), record];
    this.moment = momentAt(record, "timestamp") ?? this.moment;
    if (type === "session_meta" || (type === "" && "id" in record)) return this.addHeader(payload ?? record);
    if (type === "event_msg") this.addEvent(payload);
    else if (type === "turn_context") this.folder ||= textAt(payload, "cwd");
    else this.addItem(type === "response_item" ? payload : record);
    return undefined;
  }

  /** A fork repeats its parent's header after its own. */
  private addHeader(header: unknown): "subagent" | undefined {
    if (this.hasHeader) return undefined;
    this.hasHeader = true;
    this.folder = textAt(header, "cwd");
    this.branch = textAt(header, "git", "branch");
    this.moment ??= momentAt(header, "timestamp");
    const isSubagent = valueAt(header, "source", "subagent") || textAt(header, "thread_source") === "subagent";
    return isSubagent ? "subagent" : undefined;
  }

  private addItem(item: unknown): void {
    const [type, role] = [textAt(item, "type"), textAt(item, "role")];
    if (type !== "message") {
      if (!NOT_SAID.test(type) && hasProse(item)) this.omitted.unknown("record", type);
    } else if (role === "user" || role === "assistant")
      this.say(role === "user" ? USER : CODEX, this.wordsOf(valueAt(item, "content")), "item");
    else if (role !== "developer" && role !== "system") this.omitted.unknown("role", role);
  }

  /** Events of other kinds only display what items have, or tell of progress. */
  private addEvent(event: unknown): void {
    const type = textAt(event, "type");
    if (type === "user_message" || type === "agent_message")
      this.say(type === "user_message" ? USER : CODEX, [textAt(event, "message")], "event");
    else if (type === "thread_name_updated") this.title = textAt(event, "thread_name");
    else if (type === "thread_rolled_back") this.rollBack(valueAt(event, "num_turns"));
    else if (type === "item_completed") {
      const item = valueAt(event, "item");
      const kind = textAt(item, "type").replace("_", "").toLowerCase();
      if (!/^(?:usermessage|agentmessage|plan)$/.test(kind)) return;
      const texts = this.wordsOf(valueAt(item, "content") ?? textAt(item, "text"));
      this.say(kind === "usermessage" ? USER : CODEX, texts, "completed");
    }
  }

  private wordsOf(content: unknown): string[] {
    if (typeof content === "string") return [content];
    if (!Array.isArray(content)) this.omitted.add("a message of an unknown shape");
    return listAt(content).flatMap((part) => {
      const type = textAt(part, "type");
      if (/^(?:(?:in|out)put_)?text$/i.test(type)) return textAt(part, "text");
      if (type === "refusal") return textAt(part, "refusal");
      if (!/image|audio|^(?:skill|mention)$/i.test(type)) this.omitted.unknown("part", type);
      return [];
    });
  }

  private say(speaker: string, texts: string[], source: Source): void {
    const cleaned = texts.map((text) =>
      speaker === USER ? this.typedIn(text) : text.replace(REPLY_MARKUP, "").trim(),
    );
    for (const text of cleaned.some(wrapperOf) ? cleaned : [cleaned.filter(Boolean).join("\n\n")]) {
      if (!text) continue;
      if (this.run[0]?.speaker !== speaker) this.endRun();
      this.run.push({ speaker, text, moment: this.moment, branch: this.branch, source });
    }
  }

  private typedIn(text: string): string {
    if (text.startsWith("<environment_context>"))
      this.folder ||= /(?:<cwd>|Current working directory: )([^<\n]+)/.exec(text)?.[1] ?? "";
    return NOTICE.test(text.trim()) ? "" : withoutContext(text.trimStart().replace(REQUEST, ""));
  }

  private endRun(): void {
    const { run } = this;
    this.run = [];
    const bySource = Map.groupBy(run, ({ source }) => source);
    if (run[0]?.speaker === USER) {
      // Injected context has no event, so where there are events they alone are the user's words.
      for (const message of bySource.get("event") ?? bySource.get("completed") ?? run) {
        const wrapper = message.source === "item" && wrapperOf(message.text);
        if (wrapper) this.omitted.unknown("element", wrapper);
        else this.turns.push(message);
      }
      return;
    }
    // An event may be one part of an item.
    const textOf = (source: Source): string => (bySource.get(source) ?? []).map(({ text }) => text).join("\n\n");
    const stronger = { item: "", event: textOf("item"), completed: textOf("item") + textOf("event") };
    for (const message of run) if (!stronger[message.source].includes(message.text)) this.turns.push(message);
  }

  /** The user took back their last messages, and with them the replies. */
  private rollBack(prompts: unknown): void {
    this.endRun();
    for (let left = typeof prompts === "number" ? prompts : 0; left > 0 && this.turns.length > 0; )
      if (this.turns.pop()!.speaker === USER) left--;
  }

  finish(): Session {
    this.endRun();
    return { agent: "codex", title: this.title, folder: this.folder, turns: this.turns };
  }
}
