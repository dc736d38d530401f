/** The background process that keeps models loaded between commands. There is one for each home. */

import { existsSync, mkdirSync, rmSync, statSync, watch } from "node:fs";
import { join } from "node:path";
import { BrainError, toBrainError } from "../errors.ts";
import { callInThisProcess } from "../ipc/call.ts";
import type { Relayed } from "../ipc/protocol.ts";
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
} from "../ipc/protocol.ts";
import type { RequestType } from "../ipc/requests.ts";
import { isListening } from "../ipc/start.ts";
import { stuckHost, writeHostPid } from "../ipc/trouble.ts";
import { ModelPool } from "../models/pool.ts";
import { fileLock } from "../platform/file-lock.ts";
import type { Service } from "../service/service.ts";
import type { Config } from "../settings/config.ts";
import { Activity } from "./activity.ts";
import { Background } from "./background.ts";
import type { Call, Host } from "./call.ts";
import { HANDLERS } from "./handlers.ts";

type Connection = { wire: Wire; left: AbortController };
/** Runs a relayed command line. The command line hands it in, so that the host knows nothing of flags or terminals. */
export type RelayHandler = (
  request: RelayRequest,
  serviceFor: (config: Config) => Promise<Service | null>,
  signal: AbortSignal,
) => Promise<Relayed>;

type Session = { host: Host; onRelay: RelayHandler; build: string; activity: Activity; handOver(): void };

/** A host that is replaced finishes the requests that it took; one that is stopped only lets them wind up. */
const GRACE_MS = { replaced: 120_000, stopped: 3000 };
/** A new host keeps its lock this long, or two builds in use at once could replace each other before either is served. */
const SHORTEST_TURN_MS = 1000;
const HEARTBEAT_MS = 1000;
const LOCK_WAIT_MS = 30_000;

/** Serves until `signal` is aborted, or the host is stopped, replaced, or idle, or its home is deleted. */
export async function runHost(config: Config, onRelay: RelayHandler, signal: AbortSignal): Promise<void> {
  const { home } = config.paths;
  const ended = new AbortController();
  const ending = AbortSignal.any([signal, ended.signal]);
  const stop = (): void => ended.abort();
  const lock = await acquireHostLock(home);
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
  const handOver = (): void => void setTimeout(leave, Math.max(0, turnEnds - performance.now())).unref();
  const listener = listen(hostSocket(home), { host, onRelay, activity, handOver, build: currentBuild() });
  writeHostPid(home);
  callInThisProcess({
    home,
    handle: (type, input, { config, notify = () => {} }, signal = ending) =>
      HANDLERS[type](input, { host, config, notify, signal, write() {} }),
  });
  const homeWatch = onHomeDeleted(home, stop);
  if (!ending.aborted) await new Promise((resolve) => ending.addEventListener("abort", resolve));
  homeWatch[Symbol.dispose]();
  listener.stop(!replaced);
  if (replaced) lock[Symbol.dispose]();
  await activity.settle(replaced ? GRACE_MS.replaced : GRACE_MS.stopped);
  callInThisProcess(undefined);
  await host.models.close();
  if (!replaced) lock[Symbol.dispose]();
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
  { host, build, activity, onRelay }: Session,
): Promise<Relayed> {
  if ((request.build ?? buildOfBinary(request.program)) !== build) return null;
  const { serviceFor } = await import("./open-indexes.ts");
  const open = async (config: Config): Promise<Service | null> => {
    const service = await serviceFor({ config, host });
    if (!service) return null;
    activity.idleSeconds = config.settings["host.idle_seconds"];
    if (host.background.wasCutShort(config)) host.keepFor(host.background.embed(config));
    return service;
  };
  const searching = onRelay(request, open, left.signal);
  activity.add(searching.catch(() => {}));
  return searching;
}

async function serve(line: string, connection: Connection, session: Session): Promise<void> {
  const [{ wire, left }, { host, build, activity, handOver }] = [connection, session];
  let heartbeat: Timer | undefined;
  try {
    const request: Request | RelayRequest = JSON.parse(line);
    if ("argv" in request) return wire.send({ result: await serveRelay(request, connection, session) });
    // Asking after the host neither replaces it nor keeps it awake.
    const isWork = request.type !== "status" && request.type !== "stop";
    if (isWork) {
      if (!runsSameCode(request, build)) {
        wire.send({ outdated: true });
        return handOver();
      }
      // As with a relayed search, another build may share the models but not the search.
      if (request.type === "gather" && request.build !== build) return wire.send({ result: null });
      wire.send({ taken: true });
      heartbeat = setInterval(() => wire.send({ taken: true }), HEARTBEAT_MS);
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
    clearInterval(heartbeat);
    wire.end();
  }
}

/** `build` is what this host was started from, which an upgrade may since have overwritten. */
function runsSameCode(request: Request, build: string): boolean {
  if (request.protocol !== PROTOCOL) return false;
  return request.build === build || (RELEASE !== null && request.release === RELEASE && currentBuild() === build);
}

/** Becomes the one host of this home, waiting for one that is on its way out. */
async function acquireHostLock(home: string): Promise<Disposable> {
  const sockets = socketFolder(home);
  for (const folder of [runFolder(home), sockets]) mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (const deadline = performance.now() + LOCK_WAIT_MS; performance.now() < deadline; ) {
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
  throw stuckHost(home, "keeps its lock, but does not listen");
}

/** Calls back when the host's files are deleted, since nobody could reach or stop it then. */
function onHomeDeleted(home: string, callback: () => void): Disposable {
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
