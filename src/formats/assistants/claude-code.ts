/** Claude Code's log. Its records form a tree by `parentUuid`, of which one branch is the conversation. */

import { type Omissions, USER } from "./conversation.ts";
import { type AgentLog, contextRemover, type LoggedTurn, type Session, wrapperOf } from "./session.ts";
import { entriesAt, hasProse, listAt, momentAt, pathTo, textAt, valueAt } from "./values.ts";

const CLAUDE = "Claude";
const BOOKKEEPING =
  /^(?:system|progress|queue-operation|last-prompt|tag|mode|result|[\w-]+-(?:snapshot|delta|summary|replacement|link|state|mode|setting|color|commit))$/;
/** The field of each record that names the conversation, strongest first. */
const TITLES = new Map(
  Object.entries({ "custom-title": "customTitle", "agent-name": "agentName", "ai-title": "aiTitle" }),
);
const NOT_SAID = /^(?:(?:redacted_)?thinking|image|document|fallback|tool_reference|\w+_tool_(?:use|result))$/;
const withoutContext = contextRemover(
  "system-reminder|(?:local-command|command|bash|task|teammate|agent|cross-session)-[a-z-]+|ide_\\w+|[a-z-]+-hook|tick|channel",
);
const NOTICE =
  /^(?:\[Request interrupted by user[^\]]*\]$|Caveat: The messages below were generated|This session is being continued from a previous conversation)/;
/** The reason that the user typed on refusing a tool's call comes back as the tool's result. */
const REFUSAL =
  /^The user doesn't want to proceed[^\n]*the user said:\s*(?!\s|The user wants to clarify)([\s\S]*?)(?:\n\nNote: The user's next message[\s\S]*)?$/;

type Node = {
  parentId: string;
  /** The one before it in the file. */
  previous?: Node;
  /** The user typed it with the agent at rest. Only there can a conversation be taken back and begun again. */
  isPrompt: boolean;
  isCommand: boolean;
  turns: LoggedTurn[];
};
type Speech = [speaker: string, text: string];

export class ClaudeCodeLog implements AgentLog {
  private readonly nodes: Node[] = [];
  private readonly byId = new Map<string, Node>();
  private readonly titles = new Map<string, string>();
  private readonly summaries: { text: string; leaf: string }[] = [];
  private folder = "";
  private branch = "";

  constructor(private readonly omitted: Omissions) {}

  add(record: Record<string, unknown>): undefined {
    const [type, id] = [textAt(record, "type"), textAt(record, "uuid")];
    // A resumed session may write its records again.
    if (record.isSidechain === true || this.byId.has(id)) return;
    if (type === "summary") this.summaries.push({ text: textAt(record, "summary"), leaf: textAt(record, "leafUuid") });
    else if (TITLES.has(type)) {
      // The agent renames a session as it goes, and each new title would have all of it embedded again.
      if (type !== "ai-title" || !this.titles.has(type)) this.titles.set(type, textAt(record, TITLES.get(type)!));
    } else this.addNode(record, type, id);
  }

  private addNode(record: Record<string, unknown>, type: string, id: string): void {
    this.folder ||= textAt(record, "cwd");
    this.branch = textAt(record, "gitBranch") || this.branch;
    const content = valueAt(record, "message", "content");
    const isTyped = type === "user" && isFromPerson(record);
    const command = isTyped ? commandOf(content) : undefined;
    const speech = command === undefined ? this.speechOf(record, type, content) : [[USER, command] as Speech];
    const turns = speech
      .filter(([, text]) => text.trim() !== "")
      .map(([speaker, text]) => ({ speaker, text, moment: momentAt(record, "timestamp"), branch: this.branch }));
    if (!id && turns.length === 0) return;
    const isResult = listAt(content).some((part) => textAt(part, "type") === "tool_result");
    const node: Node = {
      parentId: textAt(record, "parentUuid") || textAt(record, "logicalParentUuid"),
      previous: this.nodes.at(-1),
      isPrompt: isTyped && !isResult && (turns.length > 0 || command !== undefined),
      isCommand: command !== undefined,
      turns,
    };
    this.nodes.push(node);
    if (id) this.byId.set(id, node);
  }

  private speechOf(record: Record<string, unknown>, type: string, content: unknown): Speech[] {
    if (type === "assistant") {
      const isMadeUp =
        record.isApiErrorMessage || record.isMeta || textAt(record, "message", "model") === "<synthetic>";
      return isMadeUp ? [] : [[CLAUDE, this.wordsOf(content).join("\n\n")]];
    }
    if (type === "user") return isFromPerson(record) ? [...answersOf(record), [USER, this.typedIn(content)]] : [];
    if (type === "attachment") {
      // What the user types while the agent works is attached to its next step.
      const { attachment } = record;
      const isQueued = textAt(attachment, "type") === "queued_command" && isFromPerson(attachment);
      const isPrompt = isQueued && (textAt(attachment, "commandMode") || "prompt") === "prompt";
      return isPrompt ? [[USER, this.typedIn(valueAt(attachment, "prompt"))]] : [];
    }
    if (!BOOKKEEPING.test(type) && hasProse({ ...record, cwd: "" })) this.omitted.unknown("record", type);
    return [];
  }

  private wordsOf(content: unknown): string[] {
    if (typeof content === "string") return [content];
    if (!Array.isArray(content)) this.omitted.add("a message of an unknown shape");
    return listAt(content).flatMap((part) => {
      const type = textAt(part, "type");
      if (type === "text" || typeof part === "string") return textAt(part) || textAt(part, "text");
      // A plan is put to the user through a tool.
      if (type === "tool_use") return textAt(part, "name") === "ExitPlanMode" ? textAt(part, "input", "plan") : [];
      if (type === "tool_result")
        return (valueAt(part, "is_error") === true && REFUSAL.exec(textAt(part, "content"))?.[1]) || [];
      if (!NOT_SAID.test(type)) this.omitted.unknown("part", type);
      return [];
    });
  }

  private typedIn(content: unknown): string {
    const texts = this.wordsOf(content).map(withoutContext);
    for (const wrapper of texts.map(wrapperOf)) if (wrapper) this.omitted.unknown("element", wrapper);
    return texts.filter((text) => text && !NOTICE.test(text) && !wrapperOf(text)).join("\n\n");
  }

  finish(): Session {
    const spoken = this.shownNodes().filter(({ turns, isCommand }) => turns.length > 0 || isCommand);
    // A command that gets no reply, such as `/model`, was said to the program.
    const turns = spoken.flatMap(({ turns, isCommand }, at) =>
      isCommand && spoken[at + 1]?.turns[0]?.speaker !== CLAUDE ? [] : turns,
    );
    const titles = Array.from(TITLES.keys(), (type) => this.titles.get(type));
    // A file may open with the summaries of other sessions.
    const title = titles.find(Boolean) ?? this.summaries.find(({ leaf }) => this.byId.has(leaf))?.text ?? "";
    return { agent: "claude-code", title, folder: this.folder, turns };
  }

  /**
   * The way from the last record to the root would miss replies, since parallel tools and retried requests fork the
   * tree too. So that way only chooses the prompts, and all that follows from a chosen prompt is kept.
   */
  private shownNodes(): Node[] {
    const { nodes, byId } = this;
    if (!nodes.some(({ parentId }) => byId.has(parentId))) return nodes;
    // Compaction and lost writes break the chain. Only a prompt that names no parent begins anew.
    const parentOf = ({ parentId, previous, isPrompt, isCommand }: Node): Node | undefined =>
      byId.get(parentId) ?? (parentId === "" && isPrompt && !isCommand ? undefined : previous);
    const last = nodes.findLast(({ turns, isCommand }) => turns.length > 0 && !isCommand);
    const isShown = new Map(pathTo(last, parentOf).map((node) => [node, true]));
    return nodes.filter((node) => {
      const way = pathTo(node, (each) => (isShown.has(each) || each.isPrompt ? undefined : parentOf(each)));
      const verdict = isShown.get(way[0]!) ?? !way[0]!.isPrompt;
      for (const each of way) isShown.set(each, verdict);
      return verdict;
    });
  }
}

function isFromPerson(record: unknown): boolean {
  const isInjected = ["isMeta", "isCompactSummary", "isVisibleInTranscriptOnly"].some((flag) => valueAt(record, flag));
  return !isInjected && (textAt(record, "origin", "kind") || "human") === "human";
}

/** A slash command as it was typed. Empty for one without words of the user's own, and undefined for any other text. */
function commandOf(content: unknown): string | undefined {
  const text = (textAt(content) || textAt(listAt(content)[0], "text")).trimStart();
  if (!/^<command-(?:name|message)>/.test(text)) return undefined;
  const name = /<command-name>\/?([^<]*)</.exec(text)?.[1];
  const words = /<command-args>([\s\S]*)<\/command-args>/.exec(text)?.[1]?.trim();
  return name && words ? `/${name} ${words}` : "";
}

/** The questions that the agent put with choices, and what the user chose. */
function answersOf(record: unknown): Speech[] {
  return entriesAt(record, "toolUseResult", "answers").flatMap(([question, answer]): Speech[] => [
    [CLAUDE, question],
    [
      USER,
      [answer]
        .flat()
        .map((each) => textAt(each))
        .join(", "),
    ],
  ]);
}
