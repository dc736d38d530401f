/** Keys from the terminal in raw mode, which is undone on every way out. */
import { openSync } from "node:fs";
import { emitKeypressEvents, type Interface, type Key as NodeKey } from "node:readline";
import { ReadStream } from "node:tty";
import { isTerminal, STDERR, STDIN, writeAll } from "./streams.ts";

/**
 * `name` is `text` for what was typed or pasted, `resize` when the screen needs drawing again, `closed` when no key
 * will ever come, and otherwise the key with its modifier: `up`, `return`, `ctrl+c`, `alt+b`.
 */
export type Key = { name: string; text: string };

/** The escape codes that switch a terminal feature on and off. */
type Feature = { on: string; off: string };

const BRACKETED_PASTE: Feature = { on: "\x1b[?2004h", off: "\x1b[?2004l" };
export const FULL_SCREEN: Feature = { on: "\x1b[?1049h\x1b[?25l", off: "\x1b[?25h\x1b[?1049l" };
/** How long a lone Esc waits for the rest of a key's code. */
const ESCAPE_MS = 50;

let input: ReadStream | undefined;
let holder: Keyboard | undefined;

/** The terminal's keys, also when stdin carries a document. */
export function terminalInput(): ReadStream {
  if (input) return input;
  input = isTerminal(STDIN) ? process.stdin : new ReadStream(openSync("/dev/tty", "r"));
  emitKeypressEvents(input, { escapeCodeTimeout: ESCAPE_MS } as unknown as Interface);
  return input;
}

/** Runs a picker or an editor, with the terminal handed back for that time by any keyboard that holds it. */
export async function withTerminal<T>(work: () => Promise<T>): Promise<T> {
  const lender = holder;
  lender?.release();
  try {
    return await work();
  } finally {
    lender?.take();
  }
}

function toKey({ name, ctrl, meta, sequence = "" }: NodeKey): Key {
  if (/^\P{Cc}+$/u.test(sequence)) return { name: "text", text: sequence };
  const modifier = ctrl ? "ctrl+" : meta && name !== "escape" ? "alt+" : "";
  return { name: modifier + (name === "enter" ? "return" : name), text: "" };
}

export class Keyboard implements Disposable {
  private queue: Key[] = [];
  private wake: (() => void) | undefined;
  private pasted: string | null = null;
  private onInterrupt: (() => void) | undefined;
  private readonly features: Feature[];

  /** Once `signal` is aborted, every key is `closed`. */
  constructor(
    private readonly signal: AbortSignal,
    ...features: Feature[]
  ) {
    this.features = [BRACKETED_PASTE, ...features];
    signal.addEventListener("abort", this.close);
    this.take();
  }

  /** Keys pressed while nobody was asking are kept. */
  async next(): Promise<Key> {
    while (this.queue.length === 0 && !this.signal.aborted) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    return this.signal.aborted ? { name: "closed", text: "" } : this.queue.shift()!;
  }

  /** Whether another key is waiting, so that drawing can wait too. */
  get hasMore(): boolean {
    return this.queue.length > 0;
  }

  /** Runs work that Ctrl+C or Esc cancels, along with whatever was typed ahead. */
  async cancellable<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const controller = new AbortController();
    this.onInterrupt = () => {
      this.queue = [];
      controller.abort();
    };
    try {
      return await work(AbortSignal.any([controller.signal, this.signal]));
    } finally {
      this.onInterrupt = undefined;
    }
  }

  /** What Ctrl+Z does outside raw mode. It returns when the shell has brought the job back. */
  suspend(): void {
    this.release();
    process.kill(0, "SIGTSTP");
    this.take();
  }

  [Symbol.dispose](): void {
    this.signal.removeEventListener("abort", this.close);
    this.release();
  }

  take(): void {
    holder = this;
    terminalInput().setRawMode(true).on("keypress", this.pressed).on("end", this.close).resume();
    process.on("exit", this.release).on("SIGWINCH", this.resized);
    writeAll(STDERR, this.features.map(({ on }) => on).join(""));
  }

  readonly release = (): void => {
    holder = undefined;
    writeAll(STDERR, this.features.map(({ off }) => off).join(""));
    process.off("exit", this.release).off("SIGWINCH", this.resized);
    terminalInput().off("keypress", this.pressed).off("end", this.close).pause().setRawMode(false);
  };

  private readonly pressed = (_: unknown, raw: NodeKey): void => {
    if (raw.name === "paste-start") this.pasted = "";
    else if (raw.name === "paste-end") {
      this.add({ name: "text", text: this.pasted?.replace(/\r\n?/g, "\n") ?? "" });
      this.pasted = null;
    } else if (this.pasted !== null) this.pasted += raw.sequence;
    else this.add(toKey(raw));
  };

  private readonly resized = (): void => this.add({ name: "resize", text: "" });
  private readonly close = (): void => this.add({ name: "closed", text: "" });

  private add(key: Key): void {
    if (this.onInterrupt && (key.name === "ctrl+c" || key.name === "escape")) this.onInterrupt();
    else this.queue.push(key);
    this.wake?.();
  }
}
