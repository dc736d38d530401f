/** A conversation as the terminal holds it: each question is answered, shown, remembered and saved. `ask` is one turn. */

import { BrainError, toBrainError } from "../../errors.ts";
import { type Conversation, openArchive, type SavedTurn } from "../../history/archive.ts";
import { purgeExpired } from "../../history/purge.ts";
import { wayToProvider } from "../../providers/target.ts";
import type { AskEvent, AskOptions, AskPreview } from "../../requests.ts";
import type { Service } from "../../service/service.ts";
import { bareTurn, entryOf } from "../../service/turns.ts";
import type { AskResult, Hit } from "../../types.ts";
import { footer, refusal } from "../answer/footer.ts";
import { streamAnswer } from "../answer/stream.ts";
import type { CommandContext } from "../command.ts";
import { remarkIfEmpty } from "../hits.ts";
import { linksFor } from "../links.ts";
import { pendingRemarks } from "../search-report.ts";
import { isScreen, STDOUT, textWidth } from "../streams.ts";
import { formatDuration } from "../text.ts";

export type ChatOptions = {
  command: "ask" | "chat";
  saves: boolean;
  /** What `--from` names, which a saved chat keeps. */
  from?: Conversation["from"];
  speaks?: boolean;
  /** Whether an answer may be followed by the offer of a model that would improve it. Default: yes. */
  offers?: boolean;
  excerpts?: boolean;
};

/** How each command names the ways to go on. */
const HINTS = {
  ask: { anyway: "--anyway", sources: "--sources" },
  chat: { anyway: "/anyway", sources: "/sources" },
};

const NOTHING_ELSE = { answer: "No other passage bears on that answer.", nearest: [] };

async function* challengeEvents(service: Service, turn: SavedTurn, options: AskOptions): AsyncIterable<AskEvent> {
  const told = options.turns ?? [];
  if (told.at(-1)?.answer !== turn.answer) {
    const message = "The last answer drew on private notes, so this model may not see it.";
    throw new BrainError("private-answer", { message, fix: "choose a local model with /model" });
  }
  for await (const event of service.challenge(bareTurn(turn), turn.sources, {
    ...options,
    turns: told.slice(0, -1),
  })) {
    if (event.type === "done") {
      event.result.question = `Challenge: ${turn.question}`;
      if (event.result.status === "not-found") Object.assign(event.result, NOTHING_ELSE);
    }
    yield event;
  }
}

export class ChatSession {
  turns: SavedTurn[] = [];
  /** The name that a chat is saved under; it gets one with its first answer. */
  session: string | undefined;
  /** The latest result, answered or not. */
  latest: AskResult | undefined;

  /** The hits of a `/search` since the last answer, which `/open` then counts in. */
  listed: Hit[] | undefined;

  /** `options` go with every question, and a chat's commands change them. */
  constructor(
    readonly context: CommandContext,
    readonly service: Service,
    readonly options: AskOptions,
    readonly behaviour: ChatOptions,
  ) {}

  ask(question: string, signal: AbortSignal, extra: AskOptions = {}): Promise<AskResult> {
    return this.exchange((options) => this.service.ask(question, { ...options, ...extra }), signal);
  }

  async preview(question: string, signal: AbortSignal): Promise<AskPreview> {
    const turns = (await this.service.turnsToTell(this.turns, this.options)).map(bareTurn);
    return this.service.previewAsk(question, { ...this.options, turns, signal });
  }

  /** Tests the last answer against other notes. The outcome is a turn of its own. */
  challenge(turn: SavedTurn, collections: string[] | undefined, signal: AbortSignal): Promise<AskResult> {
    return this.exchange((options) => challengeEvents(this.service, turn, { ...options, collections }), signal);
  }

  /** One turn, whose events `start` produces. */
  private async exchange(
    start: (options: AskOptions) => AsyncIterable<AskEvent>,
    signal: AbortSignal,
  ): Promise<AskResult> {
    const { context, service, behaviour } = this;
    const began = performance.now();
    this.turns = await service.unforgotten(this.turns);
    const told = await service.turnsToTell(this.turns, this.options);
    const link = await linksFor(service);
    const events = start({ ...this.options, turns: told.map(bareTurn), signal });
    const result = await streamAnswer(events, { context, link, signal });
    this.latest = result;
    if (result.status === "answered") {
      this.turns.push(await service.turnOf(result, told, behaviour.saves));
      this.listed = undefined;
      // `open` finds a saved answer by itself, and only for as long as it is saved.
      if (behaviour.saves || isScreen(STDOUT)) await service.rememberList(behaviour.saves ? null : result.sources);
      if (behaviour.saves) await this.save(result, formatDuration(performance.now() - began));
    }
    if (!context.json && !signal.aborted) {
      const hints = HINTS[behaviour.command];
      const moreWith = isScreen(STDOUT) && !behaviour.excerpts && !this.options.explain ? hints.sources : undefined;
      const look = {
        width: textWidth(context.config),
        link,
        excerpts: behaviour.excerpts,
        moreWith,
        steps: this.options.explain,
        wayToProvider: wayToProvider(context.config),
      };
      context.write(
        `${result.status === "not-found" ? refusal(result, hints.anyway, look) : `\n${footer(result, look)}`}\n`,
      );
    }
    for (const remark of result.pending ? pendingRemarks(result.pending, this.options) : []) context.notify(remark);
    if (result.status === "not-found") await remarkIfEmpty(service);
    if (behaviour.speaks && result.status !== "incomplete") await this.speak(result.answer, signal);
    if (result.status === "answered" && !signal.aborted) await this.offer(result, signal);
    return result;
  }

  /** A failure here is only a warning: the answer is on the screen, and may have been paid for. */
  private async besides(failure: string, work: () => Promise<unknown>): Promise<void> {
    try {
      await work();
    } catch (cause) {
      const { code, message, fix } = toBrainError(cause);
      if (code !== "cancelled") this.context.notify({ type: "warning", message: `${failure} ${message}`, fix });
    }
  }

  private async offer({ provider }: AskResult, signal: AbortSignal): Promise<void> {
    // With the answer going to a pager or a file, a question would get in its way or wait unseen.
    if (this.behaviour.offers === false || !this.context.interactive || !isScreen(STDOUT)) return;
    const kind = provider === "extractive" ? "reader" : "checker";
    await this.besides(`The ${kind} was not installed.`, async () =>
      (await import("../answer/offers.ts")).offerModel(this.context, kind, signal),
    );
  }

  private speak(answer: string, signal: AbortSignal): Promise<void> {
    return this.besides("The answer was not read aloud.", async () =>
      (await import("../speech.ts")).speak(answer, { signal }, this.context),
    );
  }

  private save(result: AskResult, elapsed: string): Promise<void> {
    const { command, from } = this.behaviour;
    const conversation: Conversation = { collections: this.options.collections ?? null, turns: this.turns, from };
    return this.besides("The answer was not saved.", async () => {
      const entry = entryOf(result, { command, collections: this.options.collections ?? [], elapsed });
      const session = command === "chat" ? (this.session ?? null) : undefined;
      // The index of `--from` is in memory, where no other chat would meet its lock.
      const service = from ? await this.context.service({ takeOver: false }) : this.service;
      this.session = await service.saveTurn(openArchive(this.context.config), conversation, entry, session);
      await purgeExpired(this.context);
    });
  }
}
