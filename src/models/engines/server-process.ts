/** One llama-server process on a private socket, which cannot outlive this process. */
import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { BrainError } from "../../errors.ts";
import { socketFolder } from "../../ipc/protocol.ts";
import type { Config, Env } from "../../settings/config.ts";
import type { DescribedModel } from "../facts.ts";
import { engineLost, promptTooLong } from "./engine.ts";

export interface ServerProcess extends AsyncDisposable {
  readonly pid: number;
  /** Throws unless the status is 200. */
  post(route: string, body: object, signal?: AbortSignal): Promise<Response>;
}

/**
 * The shell becomes the server, after forking a watcher that reads our end of a pipe. The system closes the pipe when
 * this process ends, however it ends; the watcher then kills its own process group, which no other process can be in.
 */
const TETHER = 'exec 3<&0; (read -r _ <&3; rm -f "$0"; kill -KILL 0) >/dev/null 2>&1 & exec "$@" </dev/null 3<&-';

/** Nothing else is passed on: `LLAMA_ARG_*` would act as flags, and the server has no business with the user's keys. */
const PASSED_ON =
  /^(PATH|HOME|TMPDIR|LANG|LD_LIBRARY_PATH|(DYLD|GGML|CUDA|HIP|HSA|ROCR|VK|XDG|OMP|MKL|ONEAPI|SYCL)_\w+)$/;

const MISSING_LIBRARY: Record<string, string> = {
  libgomp: "sudo apt install libgomp1 (on Fedora: sudo dnf install libgomp)",
  libssl: "sudo apt install libssl3 (on Fedora: sudo dnf install openssl-libs)",
};

function serverEnv(env: Env): Env {
  return Object.fromEntries(Object.entries(env).filter(([name]) => PASSED_ON.test(name)));
}

export async function startServer(
  config: Config,
  program: string,
  model: DescribedModel,
  flags: string[],
): Promise<ServerProcess> {
  const folder = socketFolder(config.paths.home);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const unix = join(folder, `${crypto.getRandomValues(new Uint8Array(8)).toHex()}.sock`);
  const command = [program, "-m", model.file, "--host", unix, "--no-webui", "--offline", "--no-warmup", ...flags];
  const child = Bun.spawn(["/bin/sh", "-c", TETHER, unix, ...command], {
    env: serverEnv(config.env),
    stdio: ["pipe", "ignore", "pipe"],
    detached: true,
  });
  const log = { tail: "" };
  const logged = keepTail(child.stderr, log);
  const ended = child.exited.then(async () => {
    await child.stdin.end();
    rmSync(unix, { force: true });
    await logged;
  });
  const stop = (): Promise<void> => {
    child.kill("SIGKILL");
    return ended;
  };
  const seconds = config.settings["llama_server.start_seconds"];
  for (const deadline = performance.now() + seconds * 1000; !(await isHealthy(unix)); await Bun.sleep(15)) {
    const exited = child.exitCode !== null || child.signalCode !== null;
    if (!exited && performance.now() < deadline) continue;
    await stop();
    throw startFailure(program, `load ${model.id}`, exited ? log.tail : `error: it was not ready after ${seconds} s`);
  }
  return {
    pid: child.pid,
    [Symbol.asyncDispose]: stop,
    async post(route, body, signal) {
      const init = { unix, method: "POST", body: JSON.stringify(body), signal, timeout: false };
      const response = await fetch(`http://localhost${route}`, init).catch(() => {
        signal?.throwIfAborted();
        throw engineLost(model, "llama-server does not answer.");
      });
      if (response.ok) return response;
      const said = (await response.text()).slice(0, 300);
      throw said.includes("exceed_context_size") ? promptTooLong(model) : engineLost(model, said);
    },
  };
}

/** Runs the program without a model. Returns the name of a GPU that it can use, if there is one. */
export async function probeServer({ env }: Config, program: string): Promise<string | null> {
  const child = Bun.spawn([program, "--list-devices"], { env: serverEnv(env), stderr: "pipe", timeout: 30_000 });
  const [devices, log, code] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  if (code !== 0) throw startFailure(program, "start", log);
  return /^\s*(?:CUDA|Vulkan|ROCm|SYCL|MTL|Metal)\d*: (.+?)(?: \(\d+ MiB.*)?$/m.exec(devices)?.[1] ?? null;
}

async function keepTail(stream: ReadableStream<Uint8Array>, log: { tail: string }): Promise<void> {
  const decoder = new TextDecoder();
  for await (const piece of stream) log.tail = (log.tail + decoder.decode(piece, { stream: true })).slice(-8000);
}

async function isHealthy(unix: string): Promise<boolean> {
  const response = await fetch("http://localhost/health", { unix, signal: AbortSignal.timeout(1000) }).catch(
    () => null,
  );
  return response?.ok ?? false;
}

function startFailure(program: string, task: string, log: string): BrainError {
  const [, library, name] = /((lib[\w+-]+)\.so[.\d]*): cannot open shared object/.exec(log) ?? [];
  if (library && name) {
    const fix = MISSING_LIBRARY[name] ?? `install the package that contains ${library}`;
    return new BrainError("missing-library", { message: `${program} needs ${library}, which this system lacks.`, fix });
  }
  const lines = log.trim().split("\n");
  const why =
    (lines.find((line) => /error|GLIBC/i.test(line)) ?? lines.at(-1))?.trim().slice(0, 300) || "it ended at once";
  return new BrainError("engine-failed", {
    message: `${program} could not ${task}: ${why}`,
    fix: "brain config set engine runtime",
  });
}
