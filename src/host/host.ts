/** The background process that keeps models loaded between commands. There is one for each home. */
import { existsSync, mkdirSync, rmSync, statSync, watch } from "node:fs";
import { join } from "node:path";
import type { Config } from "../config.ts";
import { BrainError, toBrainError } from "../errors.ts";
import { ModelPool } from "../models/pool.ts";
import { fileLock } from "../store/sqlite/lock.ts";
import { Activity } from "./activity.ts";
import { Background } from "./background.ts";
import { type Call, HANDLERS, type Host, type RequestType } from "./handlers.ts";
import {
  buildOfBinary,
  currentBuild,
  hostSocket,
  PROTOCOL,
  RELEASE,
  type RelayRequest,
  type Request,
  runFolder,
  socketFolder,
  Wire,
} from "./protocol.ts";
import type { Relayed } from "./search.ts";
import { isListening } from "./start.ts";

type Connection = { wire: Wire; left: AbortController };
type Session = { host: Host; build: string; activity: Activity; makeWay(): void };

/** A host that is replaced finishes the requests that it took; one that is stopped only lets them wind up. */
const GRACE_MS = { replaced: 120_000, stopped: 3000 };
/** A new host keeps its seat this long, or two builds in use at once could unseat each other before either is served. */
const SHORTEST_TURN_MS = 1000;

/** Serves until `signal` is aborted, or the host is stopped, replaced, idle or homeless. */
export async function runHost(config: Config, signal: AbortSignal): Promise<void> {
  const { home } = config.paths;
  const ended = new AbortController();
  const ending = AbortSignal.any([signal, ended.signal]);
  const stop = (): void => ended.abort();
  const seat = await takeSeat(home);
  const activity = new Activity(config.settings["host.idle_seconds"], stop);
  const host: Host = {
    models: new ModelPool(config.settings["host.gpu"]),
    background: new Background(ending),
    signal: ending,
    keepFor: (work) => activity.add(work),
    stop,
  };
  let replaced = false;
  const turnEnds = performance.now() + SHORTEST_TURN_MS;
  const leave = (): void => {
    replaced ||= !ending.aborted;
    stop();
  };
  const makeWay = (): void => void setTimeout(leave, Math.max(0, turnEnds - performance.now())).unref();
  const listener = listen(hostSocket(home), { host, activity, makeWay, build: currentBuild() });
  const homeWatch = whenHomeless(home, stop);
  if (!ending.aborted) await new Promise((resolve) => ending.addEventListener("abort", resolve));
  homeWatch[Symbol.dispose]();
  listener.stop(!replaced);
  if (replaced) seat[Symbol.dispose]();
  await activity.settle(replaced ? GRACE_MS.replaced : GRACE_MS.stopped);
  await host.models.close();
  if (!replaced) seat[Symbol.dispose]();
}

function listen(unix: string, session: Session): Bun.UnixSocketListener<Connection> {
  return Bun.listen<Connection>({
    unix,
    socket: {
      open(socket) {
        socket.data = { wire: new Wire(socket), left: new AbortController() };
      },
      data(socket, piece) {
        for (const line of socket.data.wire.receive(piece)) void serve(line, socket.data, session);
      },
      drain: (socket) => socket.data.wire.flush(),
      close: (socket) => socket.data.left.abort(),
    },
  });
}

/** Another build may share this host's models, but must get the results of its own code. */
async function serveRelay(
  request: RelayRequest,
  { left }: Connection,
  { host, build, activity }: Session,
): Promise<Relayed> {
  if ((request.build ?? buildOfBinary(request.program)) !== build) return null;
  const { searchFor } = await import("./search.ts");
  const searching = searchFor(request, host, left.signal, ({ settings }) => {
    activity.idleSeconds = settings["host.idle_seconds"];
  });
  activity.add(searching.catch(() => {}));
  return searching;
}

async function serve(line: string, connection: Connection, session: Session): Promise<void> {
  const [{ wire, left }, { host, build, activity, makeWay }] = [connection, session];
  try {
    const request: Request | RelayRequest = JSON.parse(line);
    if ("argv" in request) return wire.send({ result: await serveRelay(request, connection, session) });
    // Asking after the host neither replaces it nor keeps it awake.
    const isWork = request.type !== "status" && request.type !== "stop";
    if (isWork) {
      if (!runsSameCode(request, build)) {
        wire.send({ outdated: true });
        return makeWay();
      }
      wire.send({ taken: true });
      activity.idleSeconds = request.config.settings["host.idle_seconds"];
    }
    const call: Call = {
      host,
      config: request.config,
      signal: left.signal,
      notify: (notice) => wire.send({ notice }),
      write: (text) => wire.send({ text }),
    };
    const handling: Promise<unknown> = HANDLERS[request.type as RequestType](request.input as never, call);
    // The work lasts until the handler has ended and the connection has closed, whichever is later.
    if (isWork)
      activity.add(
        Promise.allSettled([handling, new Promise((closed) => left.signal.addEventListener("abort", closed))]),
      );
    wire.send({ result: (await handling) ?? null });
    if (isWork && host.background.wasCutShort(request.config)) host.keepFor(host.background.embed(request.config));
  } catch (error) {
    wire.send({ error: toBrainError(error).toJSON() });
  } finally {
    wire.end();
  }
}

/** `build` is what this host was started from, which an upgrade may since have overwritten. */
function runsSameCode(request: Request, build: string): boolean {
  if (request.protocol !== PROTOCOL) return false;
  return request.build === build || (RELEASE !== null && request.release === RELEASE && currentBuild() === build);
}

/** Becomes the one host of this home, waiting for one that is on its way out. */
async function takeSeat(home: string): Promise<Disposable> {
  const sockets = socketFolder(home);
  for (const folder of [runFolder(home), sockets]) mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (;;) {
    const release = fileLock(join(runFolder(home), "host.lock"))();
    if (release) {
      mkdirSync(sockets, { recursive: true, mode: 0o700 });
      rmSync(hostSocket(home), { force: true });
      return {
        [Symbol.dispose]() {
          if (sockets !== runFolder(home) && !existsSync(hostSocket(home)))
            rmSync(sockets, { recursive: true, force: true });
          release();
        },
      };
    }
    if (await isListening(home)) {
      throw new BrainError("host-running", {
        message: `A host is already running for ${home}.`,
        fix: "brain host stop",
      });
    }
    await Bun.sleep(10);
  }
}

/** Calls back when the host's files are deleted, since nobody could reach or stop it then. */
function whenHomeless(home: string, callback: () => void): Disposable {
  const identity = (): string =>
    [join(runFolder(home), "host.lock"), hostSocket(home)]
      .map((path) => statSync(path, { throwIfNoEntry: false })?.ino)
      .join();
  const own = identity();
  const check = (): void => {
    if (identity() !== own) callback();
  };
  const timer = setInterval(check, 60_000);
  let watcher: ReturnType<typeof watch> | undefined;
  try {
    watcher = watch(runFolder(home), check).on("error", check);
  } catch {
    // The system has run out of watches; the timer will do.
  }
  return {
    [Symbol.dispose]() {
      clearInterval(timer);
      watcher?.close();
    },
  };
}
