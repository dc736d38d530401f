/**
 * Hands a `search` command line to a running host and prints what comes back. Loading brain's own code takes longer than
 * the host takes to search, so this file imports nothing until it must: even `node:fs` costs two milliseconds.
 */
import type { Display, Relayed, RelayRequest } from "../ipc/protocol.ts";
import type { Notice } from "../types.ts";

/** A host that takes longer is stuck, or has much to catch up with. */
const PATIENCE_MS = 2500;

/** What `node:tty` is built on. That module and `process.stdout` take longer to load than a search does. */
type Terminals = { isTTY(fd: number): boolean; TTY: new (fd: number) => { getWindowSize(size: number[]): boolean } };

/** The usual place is worked out here; any other takes the code that knows them all. */
async function socketOf({ BRAIN_HOME, HOME }: NodeJS.ProcessEnv): Promise<{ home: string; unix: string }> {
  const home = BRAIN_HOME || (HOME && `${HOME}/.brain`) || "";
  if (/^(?:\/\.?[\w-][\w.-]*)+$/.test(home) && home.length < 70) return { home, unix: `${home}/run/host.sock` };
  const [{ homeOf }, { hostSocket }] = await Promise.all([
    import("../settings/config.ts"),
    import("../ipc/protocol.ts"),
  ]);
  const found = homeOf({}, process.env);
  return { home: found, unix: hostSocket(found) };
}

function terminals(): Terminals {
  return (process as unknown as { binding(name: string): Terminals }).binding("tty_wrap");
}

/** Most searches remark that there are more hits. Such a line needs no layout in a pipe, and loading that takes 5 ms. */
async function show(notice: Notice): Promise<void> {
  const isBare = notice.type === "info" && !notice.fix && /^[ -~]*$/.test(notice.message);
  if (isBare && !terminals().isTTY(2)) await Bun.write(Bun.stderr, `${notice.message}\n`).catch(() => {});
  else (await import("./screen.ts")).showNotice(notice);
}

/** The same as `ownDisplay`. */
function display(): Display {
  const isTerminal = terminals().isTTY(1);
  if (!isTerminal || process.env.TERM === "dumb") return { isTerminal, columns: null };
  const size = [0, 0];
  new (terminals().TTY)(1).getWindowSize(size);
  return { isTerminal, columns: size[0] || 80 };
}

async function requestFor(argv: string[], home: string): Promise<RelayRequest> {
  const build = Bun.isStandaloneExecutable ? null : (await import("../ipc/protocol.ts")).currentBuild();
  return { type: "relay", program: process.execPath, build, argv, home, env: process.env, display: display() };
}

async function exchange(argv: string[]): Promise<Relayed> {
  const { home, unix } = await socketOf(process.env);
  const { promise, resolve } = Promise.withResolvers<void>();
  const pieces: Uint8Array[] = [];
  const socket = await Bun.connect({
    unix,
    socket: { data: (_, piece) => void pieces.push(piece), close: () => resolve(), error: () => resolve() },
  });
  const timer = setTimeout(resolve, PATIENCE_MS);
  try {
    const request = new TextEncoder().encode(`${JSON.stringify(await requestFor(argv, home))}\n`);
    if (socket.write(request) < request.length) return null;
    await promise;
    return JSON.parse(Buffer.concat(pieces).toString()).result ?? null;
  } finally {
    clearTimeout(timer);
    socket.terminate();
  }
}

/** The exit code. Null, whatever the reason, means that nothing was printed and the command must run as usual. */
export async function relay(argv: string[]): Promise<number | null> {
  const relayed = await exchange(argv).catch(() => null);
  if (!relayed) return null;
  for (const notice of relayed.notices) await show(notice);
  try {
    await Bun.write(Bun.stdout, relayed.output);
  } catch (error) {
    const { errorCode, toBrainError } = await import("../errors.ts");
    if (errorCode(error) === "EPIPE" || errorCode(error) === "EIO") return 0;
    (await import("./screen.ts")).showError(toBrainError(error));
    return 1;
  }
  return 0;
}
