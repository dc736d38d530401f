/** The owner's conversation, as `ask` and `chat` have it: remembered between turns, and saved in the history. */

import { BrainError, toBrainError } from "../errors.ts";
import type { SavedConversation, SavedTurn } from "../history/types.ts";
import { formatDuration } from "../language/days.ts";
import type { AskEvent, AskOptions, AskPreview } from "../requests.ts";
import type { AskResult } from "../types.ts";
import { askWithHost } from "./gathering.ts";
import type { Service } from "./service.ts";
import { type Memory, previewTurn, takeTurn } from "./turn.ts";

export type Keeping = {
  command: "ask" | "chat";
  saves: boolean;
  /** What `--from` names, which a saved chat keeps. */
  from?: SavedConversation["from"];
  /** The index that saves it. That of `--from` is in memory, where no other chat would meet its lock. */
  home?(): Promise<Service>;
};

/** A first question goes to the host before this is loaded. */
const savedTurns = (): Promise<typeof import("./saved-turns.ts")> => import("./saved-turns.ts");

const NOTHING_ELSE = { answer: "No other passage bears on that answer.", nearest: [] };

export class Conversation {
  turns: SavedTurn[] = [];
  /** The name that a chat is saved under; it gets one with its first answer. */
  session: string | undefined;

  /** `options` go with every question, and may be changed between them. */
  constructor(
    readonly service: Service,
    readonly options: AskOptions,
    readonly keeping: Keeping,
  ) {}

  ask(question: string, more: AskOptions = {}): AsyncGenerator<AskEvent> {
    const respond = this.keeping.command === "ask" ? askWithHost : undefined;
    return takeTurn(this.service, question, { ...this.options, ...more }, this.memory, respond);
  }

  preview(question: string, signal: AbortSignal): Promise<AskPreview> {
    return previewTurn(this.service, question, { ...this.options, signal }, this.memory);
  }

  /** Tests the last answer against other notes. The outcome is a turn of its own. */
  challenge(turn: SavedTurn, more: AskOptions): AsyncGenerator<AskEvent> {
    return takeTurn(
      this.service,
      turn.question,
      { ...this.options, ...more },
      this.memory,
      async function* (workspace, question, options = {}) {
        const told = options.turns ?? [];
        if (told.at(-1)?.answer !== turn.answer) {
          const message = "The last answer drew on private notes, so this model may not see it.";
          throw new BrainError("private-answer", { message, fix: "choose a local model with /model" });
        }
        const [{ challenge }, { bareTurn }] = await Promise.all([import("../answer/challenge.ts"), savedTurns()]);
        for await (const event of challenge(workspace, bareTurn(turn), turn.sources, {
          ...options,
          turns: told.slice(0, -1),
        })) {
          if (event.type === "done")
            Object.assign(
              event.result,
              { question: `Challenge: ${question}` },
              event.result.status === "not-found" && NOTHING_ELSE,
            );
          yield event;
        }
      },
    );
  }

  private readonly memory: Memory = async () => {
    const began = performance.now();
    const told = this.turns.length > 0 ? await this.turnsToTell() : [];
    const keep = async (result: AskResult): Promise<AskResult> => {
      const { command, saves } = this.keeping;
      if (result.status !== "answered" || result.plan?.kind === "small-talk") return result;
      if (command === "ask" && !saves) return result;
      this.turns.push(await (await savedTurns()).turnOf(this.service.workspace, result, told, saves));
      if (saves) await this.save(result, performance.now() - began);
      return result;
    };
    return { turns: told.length > 0 ? told.map((await savedTurns()).bareTurn) : [], keep };
  };

  private async turnsToTell(): Promise<SavedTurn[]> {
    const { withoutForgotten, turnsToTell } = await savedTurns();
    this.turns = await withoutForgotten(this.service.workspace, this.turns);
    return turnsToTell(this.service.workspace, this.turns, this.options);
  }

  /** A failure is only a warning: the answer has been given, and may have been paid for. */
  private async save(result: AskResult, ms: number): Promise<void> {
    const { command, from, home } = this.keeping;
    const { collections } = this.options;
    try {
      const { workspace } = (await home?.()) ?? this.service;
      const [{ entryOf, saveTurn }, { purgeExpired }] = await Promise.all([
        savedTurns(),
        import("../history/purge.ts"),
      ]);
      const entry = entryOf(result, { command, collections: collections ?? [], elapsed: formatDuration(ms) });
      const conversation = { collections: collections ?? null, turns: this.turns, from };
      this.session = await saveTurn(
        workspace,
        conversation,
        entry,
        command === "chat" ? (this.session ?? null) : undefined,
      );
      await purgeExpired(workspace);
    } catch (cause) {
      const { code, message, fix } = toBrainError(cause);
      if (code !== "cancelled")
        this.service.notify({ type: "warning", message: `The answer was not saved. ${message}`, fix });
    }
  }
}
