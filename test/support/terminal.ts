/** Runs a program in a real pseudo-terminal, and reads its screen through a terminal emulator. */
import { Terminal } from "@xterm/headless";
import { BINARY } from "./sandbox.ts";

export const KEYS = {
  ...{ enter: "\r", tab: "\t", escape: "\x1b", backspace: "\x7f", ctrlC: "\x03", ctrlD: "\x04" },
  ...{ up: "\x1b[A", down: "\x1b[B", right: "\x1b[C", left: "\x1b[D" },
  paste: (text: string) => `\x1b[200~${text}\x1b[201~`,
};

/** What `state()` gives for a terminal that a shell can use. */
export const SANE = { modesKept: true, cursorShown: true, bracketedPaste: false, screen: "normal" };

const PATIENCE_MS = 60_000;

export async function until<T>(condition: () => T, describe: () => string = () => String(condition)) {
  for (const started = Date.now(); Date.now() - started < PATIENCE_MS; await Bun.sleep(10)) {
    const value = condition();
    if (value) return value;
  }
  throw new Error(`Waited in vain for ${describe()}`);
}

type Options = { columns?: number; rows?: number; env?: Record<string, string>; program?: string };

/** Use it with `await using`. */
export function inTerminal(box: { dir: string; env: Record<string, string> }, args: string[], options: Options = {}) {
  const { columns = 80, rows = 24, program = BINARY } = options;
  const emulator = new Terminal({ cols: columns, rows, allowProposedApi: true, scrollback: 5000 });
  const decoder = new TextDecoder();
  let output = "";
  // The shell outlives the program and tells its process id, its exit code and the terminal's modes, in unseen codes.
  const tell = (name: string, value: string) => `printf '\\033]777;${name} %s\\007' "${value}"`;
  const script = [
    ...["trap : INT", tell("before", "$(stty -g)"), '/bin/sh -c "$0" - "$@"', "code=$?"],
    ...[tell("after", "$(stty -g)"), tell("code", "$code"), "exec cat >/dev/null"],
  ].join("; ");
  const starter = `${tell("pid", "$$")}; exec "$@"`;
  const child = Bun.spawn(["/bin/sh", "-c", script, starter, program, ...args], {
    cwd: box.dir,
    env: { ...box.env, TERM: "xterm-256color", ...options.env },
    terminal: {
      cols: columns,
      rows,
      data(_, bytes) {
        output += decoder.decode(bytes, { stream: true });
        emulator.write(bytes);
      },
    },
  });
  const told: Record<string, string | undefined> = {};
  emulator.parser.registerOscHandler(777, (data) => {
    const [name, value] = data.split(" ");
    told[name!] = value;
    return true;
  });

  /** Everything on the screen and above it, a row a line. */
  function text() {
    const buffer = emulator.buffer.active;
    const lines = Array.from({ length: buffer.length }, (_, row) => buffer.getLine(row)!.translateToString(true));
    return lines
      .map((line) => line.trimEnd())
      .join("\n")
      .trimEnd();
  }

  const shows = (wanted: string | RegExp) =>
    typeof wanted === "string" ? text().includes(wanted) : wanted.test(text());

  return {
    emulator,
    text,
    /** The bytes as they were written, escape codes included. */
    output: () => output,
    type: (keys: string) => void child.terminal!.write(keys),
    waitFor: (wanted: string | RegExp) =>
      until(
        () => shows(wanted),
        () => `${wanted} on:\n${text()}`,
      ),
    resize(newColumns: number, newRows: number) {
      emulator.resize(newColumns, newRows);
      child.terminal!.resize(newColumns, newRows);
    },
    kill: (signal: NodeJS.Signals) => process.kill(Number(told.pid), signal),
    /** Waits for the program's end, and gives its exit code. */
    async exited() {
      await until(
        () => told.code,
        () => `the end of:\n${text()}`,
      );
      return Number(told.code);
    },
    state: () => ({
      modesKept: told.after === told.before,
      cursorShown: output.lastIndexOf("\x1b[?25h") >= output.lastIndexOf("\x1b[?25l"),
      bracketedPaste: emulator.modes.bracketedPasteMode,
      screen: emulator.buffer.active.type as string,
    }),
    async [Symbol.asyncDispose]() {
      if (told.pid && !told.code) process.kill(Number(told.pid), "SIGKILL");
      child.kill("SIGKILL");
      await child.exited;
      child.terminal!.close();
    },
  };
}
