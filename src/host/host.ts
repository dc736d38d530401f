/** The background process that keeps models loaded between commands. There is one for each home. */
import { existsSync, mkdirSync, rmSync, statSync, watch } from "node:fs";
import { join } from "node:path";
import type { Config } from "../config.ts";
import { BrainError, toBrainError } from "../errors.ts";
import { ModelPool } from "../models/pool.ts";
import { fileLock } from "../store/sqlite/lock.ts";
import { Background } from "./background.ts";
import { type Call, HANDLERS, type Host, type RequestType } from "./handlers.ts";
import { currentBuild, hostSocket, PROTOCOL, type Request, runFolder, socketFolder, Wire } from "./protocol.ts";
import { isListening } from "./start.ts";

type Connection = { wire: Wire; left: AbortController };

/** Serves until `signal` is aborted, or the host is stopped, replaced, idle or homeless. */
export async function runHost(config: Config, signal: AbortSignal): Promise<void> {
  const { home } = config.paths;
  const build = currentBuild();
  const ended = new AbortController();
  const stop = (): void => ended.abort();
  const ending = AbortSignal.any([signal, ended.signal]);
  const seat = await takeSeat(home);
  const activity = new Activity(config.settings["host.idle_seconds"], stop);
  const host: Host = {
    models: new ModelPool(config.settings["host.gpu"]),
    background: new Background(ending),
    signal: ending,
    keepFor: (work) => activity.add(work),
    stop,
  };

  const serve = async (line: string, { wire, left }: Connection): Promise<void> => {
    try {
      const request: Request = JSON.parse(line);
      if (request.type !== "stop" && (request.protocol !== PROTOCOL || request.build !== build)) {
        // Other callers lose nothing: they send their request again, to the next host.
        listener.stop();
        wire.send({ outdated: true });
        return stop();
      }
      if (request.type !== "stop") activity.idleSeconds = request.config.settings["host.idle_seconds"];
      const call: Call = {
        host,
        config: request.config,
        signal: left.signal,
        notify: (notice) => wire.send({ notice }),
        write: (text) => wire.send({ text }),
      };
      wire.send({ result: (await HANDLERS[request.type as RequestType](request.input as never, call)) ?? null });
    } catch (error) {
      wire.send({ error: toBrainError(error).toJSON() });
    } finally {
      wire.end();
    }
  };

  const listener = Bun.listen<Connection>({
    unix: hostSocket(home),
    socket: {
      open(socket) {
        socket.data = { wire: new Wire(socket), left: new AbortController() };
      },
      data(socket, piece) {
        for (const line of socket.data.wire.receive(piece)) activity.add(serve(line, socket.data));
      },
      drain: (socket) => socket.data.wire.flush(),
      close: (socket) => socket.data.left.abort(),
    },
  });
  using _watch = whenHomeless(home, stop);
  if (!host.signal.aborted) await new Promise((resolve) => host.signal.addEventListener("abort", resolve));
  listener.stop(true);
  await activity.settle();
  await host.models.close();
  seat[Symbol.dispose]();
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

/** The work under way, and a timer that runs while there is none. */
class Activity {
  private readonly work = new Set<Promise<unknown>>();
  private timer: Timer;

  constructor(
    public idleSeconds: number,
    private readonly onIdle: () => void,
  ) {
    this.timer = setTimeout(onIdle, idleSeconds * 1000).unref();
  }

  add(work: Promise<unknown>): void {
    clearTimeout(this.timer);
    this.work.add(work);
    work
      .catch((error) => process.stderr.write(`${toBrainError(error).message}\n`))
      .finally(() => {
        this.work.delete(work);
        if (this.work.size === 0) this.timer = setTimeout(this.onIdle, this.idleSeconds * 1000).unref();
      });
  }

  /** Gives cancelled work a moment to end in good order. */
  async settle(): Promise<void> {
    for (let waited = 0; this.work.size > 0 && waited < 3000; waited += 10) await Bun.sleep(10);
  }
}
