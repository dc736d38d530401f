/** A conversation as the terminal shows it. `ask` is one turn. */

import { toBrainError } from "../../errors.ts";
import type { AskEvent, AskOptions } from "../../requests.ts";
import type { Keeping } from "../../service/conversation.ts";
import { Conversation } from "../../service/conversation.ts";
import { suitsReader } from "../../service/hints.ts";
import type { Service } from "../../service/service.ts";
import type { AskResult, Hit } from "../../types.ts";
import { offerModel, providerHint } from "../answer/offers.ts";
import { streamAnswer } from "../answer/stream.ts";
import type { CommandContext } from "../command.ts";
import { remarkIfEmpty } from "../hits.ts";
import { linksFor } from "../links.ts";
import { pendingRemarks } from "../search-report.ts";
import { isScreen, STDOUT, textWidth } from "../streams.ts";

export type ChatOptions = Keeping & {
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

export class ChatSession extends Conversation {
  /** The latest result, answered or not. */
  latest: AskResult | undefined;

  /** The hits of a `/search` since the last answer, which `/open` then counts in. */
  listed: Hit[] | undefined;

  constructor(
    readonly context: CommandContext,
    service: Service,
    options: AskOptions,
    readonly behaviour: ChatOptions,
  ) {
    super(service, options, behaviour);
  }

  answer(question: string, signal: AbortSignal, extra: AskOptions = {}): Promise<AskResult> {
    return this.show(this.ask(question, { ...extra, signal }), signal);
  }

  async show(events: AsyncIterable<AskEvent>, signal: AbortSignal): Promise<AskResult> {
    const { context, service, behaviour } = this;
    const link = await linksFor(service);
    const result = await streamAnswer(events, { context, link, signal, service });
    this.latest = result;
    if (result.status === "answered" && result.plan?.kind !== "small-talk") {
      this.listed = undefined;
      // `open` finds a saved answer by itself, and only for as long as it is saved.
      if (behaviour.saves || isScreen(STDOUT))
        await service.searching.rememberList(behaviour.saves ? null : result.sources);
    }
    const isQuoted = result.sources.length > 0 && result.provider === "extractive";
    if (!context.json && !signal.aborted) {
      const { footer, refusal } = await import("../answer/footer.ts");
      const hints = HINTS[behaviour.command];
      const moreWith = isScreen(STDOUT) && !behaviour.excerpts && !this.options.explain ? hints.sources : undefined;
      const look = {
        width: textWidth(context.config),
        link,
        excerpts: behaviour.excerpts,
        moreWith,
        explain: this.options.explain,
        wayToProvider: isQuoted && !result.list ? providerHint(context) : undefined,
      };
      context.write(
        `${result.status === "not-found" ? refusal(result, hints.anyway, look) : `\n${footer(result, look)}`}\n`,
      );
    }
    for (const remark of result.pending ? pendingRemarks(result.pending, this.options) : []) context.notify(remark);
    if (result.status === "not-found") await remarkIfEmpty(service);
    if (behaviour.speaks && result.status !== "incomplete") await this.speak(result.answer, signal);
    if (isQuoted && !signal.aborted) await this.offerReader(result, signal);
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

  private async offerReader({ answer }: AskResult, signal: AbortSignal): Promise<void> {
    // With the answer going to a pager or a file, a question would get in its way or wait unseen.
    if (this.behaviour.offers === false || !this.context.interactive || !isScreen(STDOUT)) return;
    if (!suitsReader(await this.service.embedder(), answer)) return;
    await this.besides("The reader was not installed.", () => offerModel(this.context, "reader", signal));
  }

  private speak(answer: string, signal: AbortSignal): Promise<void> {
    return this.besides("The answer was not read aloud.", async () =>
      (await import("../speech.ts")).speak(answer, { signal }, this.context),
    );
  }
}
