/**
 * Hands a `search` command line to a running host and prints what comes back. Loading brain's own code takes longer than
 * the host takes to search, so this file imports nothing until it must: even `node:fs` costs two milliseconds.
 */
import type { Display, Relayed, RelayRequest } from "../ipc/protocol.ts";
import type { Notice } from "../types.ts";

/** A host that takes longer is stuck, or has much to catch up with. */
const PATIENCE_MS = 2500;
const [FILE_TYPE, CHARACTER_DEVICE] = [0o170000, 0o020000];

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

async function mayBeTerminal(stream: Bun.BunFile): Promise<boolean> {
  return ((await stream.stat()).mode & FILE_TYPE) === CHARACTER_DEVICE;
}

/** Most searches remark that there are more hits. Such a line needs no layout in a pipe, and loading that takes 5 ms. */
async function show(notice: Notice): Promise<void> {
  const isBare = notice.type === "info" && !notice.fix && /^[ -~]*$/.test(notice.message);
  if (isBare && !(await mayBeTerminal(Bun.stderr))) await Bun.write(Bun.stderr, `${notice.message}\n`).catch(() => {});
  else (await import("./screen.ts")).showNotice(notice);
}

async function display(): Promise<Display> {
  if (!(await mayBeTerminal(Bun.stdout))) return { isTerminal: false, columns: null };
  return (await import("./streams.ts")).ownDisplay();
}

async function requestFor(argv: string[], home: string): Promise<RelayRequest> {
  const build = Bun.isStandaloneExecutable ? null : (await import("../ipc/protocol.ts")).currentBuild();
  return { type: "relay", program: process.execPath, build, argv, home, env: process.env, display: await display() };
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
