import { callRunningHost } from "../../src/ipc/client.ts";
import { stopHost } from "../../src/ipc/start.ts";
import { catalogued } from "../../src/models/catalogue.ts";
import { makeTwin } from "../../src/models/convert/twin.ts";
import { located } from "../../src/models/resolve.ts";
import type { Settings } from "../../src/settings/all.ts";
import { loadConfig } from "../../src/settings/config.ts";
import type { Notice } from "../../src/types.ts";
import { type Files, sandbox } from "./sandbox.ts";

export const MINILM = "all-MiniLM-L6-v2";
/** Tests of that engine use `skipIf(!LLAMA_SERVER)`. */
export const LLAMA_SERVER = process.env.BRAIN_TEST_LLAMA_SERVER || Bun.which("llama-server") || "";

/** A sandbox with what the models need of a workspace. Its host runs from the source. */
export function modelBox(settings: Partial<Settings> = {}, env: Record<string, string> = {}, files: Files = {}) {
  const box = sandbox(files, env);
  const config = loadConfig({ env: box.env, settings });
  const notices: Notice[] = [];
  return {
    ...box,
    config,
    notices,
    notify: (notice: Notice) => void notices.push(notice),
    said: () =>
      notices
        .flatMap((notice) => (notice.type === "progress" || notice.type === "debug" ? [] : notice.message))
        .join("\n"),
    status: () => callRunningHost({ config }, "status", null),
    async [Symbol.asyncDispose]() {
      await stopHost(config);
      await box[Symbol.asyncDispose]();
    },
  };
}

/** The path of a small model's GGUF file among the tests' models, which only llama.cpp would ask for. */
export async function ggufTwin(id: string) {
  await using box = modelBox();
  await box.run(["models", "pull", id]);
  const spec = located(box.config, catalogued(id)!);
  await makeTwin(spec);
  return spec.file;
}

export async function eventually<T>(condition: () => T | Promise<T>): Promise<NonNullable<T>> {
  for (const deadline = Date.now() + 90_000; Date.now() < deadline; await Bun.sleep(20)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`Waited in vain for ${condition}`);
}

/** A process that has ended, but that nobody has collected yet, counts as gone. */
export function isRunning(pid: number) {
  return /^[^Z]/.test(
    Bun.spawnSync(["ps", "-o", "stat=", "-p", String(pid)])
      .stdout.toString()
      .trim(),
  );
}

export function childrenOf(parent: number) {
  const rows = Bun.spawnSync(["ps", "-A", "-o", "pid=,ppid=,nice="]).stdout.toString().trim().split("\n");
  return rows
    .map((row) => row.trim().split(/\s+/).map(Number))
    .flatMap(([pid, ppid, nice]) => (ppid === parent ? { pid: pid!, nice: nice! } : []));
}

/** The error that a promise is rejected with. */
export function failureOf(promise: Promise<unknown>) {
  return promise.then(
    () => Promise.reject(new Error("It did not fail.")),
    (error) => error,
  );
}
