/** An answer while it arrives: a spinner that names the stage, then its text. */

import type { AskEvent } from "../../requests.ts";
import type { Service } from "../../service/service.ts";
import type { AskResult, Source } from "../../types.ts";
import type { CommandContext } from "../command.ts";
import type { Link } from "../links.ts";
import { LiveRows } from "../live.ts";
import { isScreen, STDOUT, textWidth } from "../streams.ts";
import { plain, style } from "../text.ts";
import { citationStyle } from "./citations.ts";

const STAGES = {
  searching: "Searching your notes",
  narrowing: "Choosing the passages that matter",
  writing: "Writing",
  checking: "Checking the claims",
};

/** How long cancelled work may take to hand over what it has, before it is left behind. */
const LAST_WORD_MS = 250;

type TextSink = { push(text: string): void; end(): void };

function plainSink({ write }: CommandContext): TextSink {
  // White space waits for what follows it: the answer then ends in one line break, and a cut CRLF stays whole.
  let held = "";
  return {
    push(text) {
      const all = held + text;
      const shown = all.trimEnd();
      held = all.slice(shown.length);
      write(plain(shown));
    },
    end: () => write("\n"),
  };
}

async function screenSink(
  { config }: CommandContext,
  sources: Source[],
  link: Link,
  secrets: Map<string, string>,
): Promise<TextSink> {
  const { MarkdownStream } = await import("../markdown/stream.ts");
  const width = (): number => textWidth(config);
  const markdown = new MarkdownStream({ colours: style, width, citation: citationStyle(sources, link), secrets });
  const rows = new LiveRows(STDOUT);
  const redraw = (): void => rows.update([], markdown.preview());
  process.stdout.on("resize", redraw);
  return {
    push: (text) => rows.update(markdown.push(text), markdown.preview()),
    end() {
      process.stdout.off("resize", redraw);
      rows.update(markdown.end(), []);
    },
  };
}

/** The events, until shortly after the signal: not every step of a search can be interrupted. */
async function* promptly(events: AsyncIterable<AskEvent>, signal: AbortSignal): AsyncIterable<AskEvent> {
  const iterator = events[Symbol.asyncIterator]();
  const { promise: givenUp, reject } = Promise.withResolvers<never>();
  givenUp.catch(() => {});
  signal.throwIfAborted();
  signal.addEventListener("abort", () => setTimeout(() => reject(signal.reason), LAST_WORD_MS), { once: true });
  for (;;) {
    const next = await Promise.race([iterator.next(), givenUp]);
    if (next.done) return;
    yield next.value;
  }
}

/** Shows the text, unless the output is JSON, and returns the whole result. Only a screen is shown its secrets. */
export async function streamAnswer(
  events: AsyncIterable<AskEvent>,
  { context, link, signal, service }: { context: CommandContext; link: Link; signal: AbortSignal; service: Service },
): Promise<AskResult> {
  let sources: Source[] = [];
  let written = "";
  const secrets = new Map<string, string>();
  let sink: TextSink | undefined;
  let isStreamed = false;
  const endText = (): void => {
    sink?.end();
    sink = undefined;
  };
  let result: AskResult | undefined;
  try {
    for await (const event of promptly(events, signal)) {
      if (event.type === "sources") sources = event.sources;
      else if (event.type === "done") result = event.result;
      else if (event.type === "stage") {
        endText();
        isStreamed = event.stage === "writing";
        context.stage(STAGES[event.stage]);
        // What follows the text is loaded while a host searches. A failure shows where it is used.
        import("./footer.ts").catch(() => {});
      } else if (event.type === "step") {
        context.notify({ type: "info", message: event.step.summary });
      } else if (!context.json) {
        sink ??= isScreen(STDOUT) ? await screenSink(context, sources, link, secrets) : plainSink(context);
        written += event.text;
        if (secrets.size === 0 && isScreen(STDOUT) && written.slice(-event.text.length - 8).includes("REDACTED"))
          for (const [placeholder, value] of await service.reading.secretValues()) secrets.set(placeholder, value);
        sink.push(event.text);
        // Text that no model writes comes whole, and a warning from saving it must not land in its last line.
        if (!isStreamed) endText();
      }
    }
  } finally {
    endText();
    context.stage(null);
  }
  return result!;
}
