import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

export const ROOT = resolve(import.meta.dir, "../..");
export const BINARY = process.env.BRAIN_TEST_BINARY ?? join(ROOT, "dist/brain");
/** Where the binary under test finds other programs. */
export const SYSTEM_PATH = process.env.BRAIN_TEST_PATH ?? "/usr/bin:/bin";
/** Shared by all tests and runs, so that each model is downloaded once. */
export const MODELS = process.env.BRAIN_TEST_MODELS_DIR ?? join(ROOT, ".cache/models");
/** Apart, or which embedder a test's notes get would depend on whether an earlier test had downloaded these. */
export const MULTILINGUAL_MODELS = join(MODELS, "multilingual");
/** Sample data kept beside the repository. Tests that read it use `skipIf(!hasShared)`. */
export const SHARED = resolve(ROOT, "../shared");
export const hasShared = existsSync(SHARED);

const PASSED_ON = ["NODE_EXTRA_CA_CERTS", "SSL_CERT_FILE", "HF_ENDPOINT", "HTTPS_PROXY", "NO_PROXY", "TMPDIR"];

export type Files = Record<string, string | Uint8Array>;

export function writeFiles(folder: string, files: Files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/** A new user: an empty home, a folder of notes, and an environment with no key, Bun or `claude` in it. */
export function sandbox(files: Files = {}, extraEnv: Record<string, string> = {}) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "brain-")));
  const home = join(dir, "home");
  const notes = join(dir, "notes");
  mkdirSync(notes);
  writeFiles(notes, files);
  const env: Record<string, string> = {
    ...Object.fromEntries(PASSED_ON.flatMap((name) => (process.env[name] ? [[name, process.env[name]]] : []))),
    PATH: SYSTEM_PATH,
    LANG: "C.UTF-8",
    TZ: process.env.TZ ?? "UTC",
    HOME: dir,
    BRAIN_HOME: home,
    BRAIN_MODELS_DIR: MODELS,
    // Otherwise verdicts would depend on whether an earlier test had downloaded the checker.
    BRAIN_ANSWER_CHECKER: "false",
    BRAIN_ANSWER_READER: "false",
    // Otherwise an answer from a mock provider would start the download of the checker.
    BRAIN_DOWNLOAD_OFFER: "off",
    ...extraEnv,
  };

  async function run(args: string[], options: { env?: Record<string, string>; stdin?: string; cwd?: string } = {}) {
    const child = Bun.spawn([BINARY, ...args], {
      cwd: options.cwd ?? dir,
      env: { ...env, ...options.env },
      stdin: options.stdin === undefined ? "ignore" : new Blob([options.stdin]),
      stdout: "pipe",
      stderr: "pipe",
    });
    const [stdout, stderr, code] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
    return { stdout, stderr, code };
  }

  return {
    dir,
    home,
    notes,
    env,
    /** Runs the compiled binary. */
    run,
    /** Runs it with `--json` and parses what it prints. */
    json: async (args: string[], options?: Parameters<typeof run>[1]) =>
      JSON.parse((await run([args[0]!, "--json", ...args.slice(1)], options)).stdout),
    write: (more: Files) => writeFiles(notes, more),
    async [Symbol.asyncDispose]() {
      if (existsSync(BINARY) && existsSync(join(home, "run"))) await run(["host", "stop"]);
      rmSync(dir, { recursive: true, force: true });
    },
  };
}
