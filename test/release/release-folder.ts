import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../support/sandbox.ts";

/** These build releases and install packages, which takes minutes, so they run only when asked for. */
export const RELEASE_TESTS = Boolean(process.env.BRAIN_TEST_RELEASE);
export const PLATFORM = { "linux-x64": "linux-amd64", "linux-arm64": "linux-arm64", "darwin-arm64": "darwin-arm64" }[
  `${process.platform}-${process.arch}`
];

export async function spawn(command: string[], options: Bun.SpawnOptions.BaseOptions<"ignore", "pipe", "pipe"> = {}) {
  const child = Bun.spawn(command, { stdin: "ignore", stdout: "pipe", stderr: "pipe", ...options });
  const [stdout, stderr, code] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
  return { stdout, stderr, code };
}

/** For a step that the test only builds on. */
export async function succeed(...args: Parameters<typeof spawn>) {
  const { stdout, stderr, code } = await spawn(...args);
  if (code !== 0) throw new Error(`${args[0].join(" ")} ended with ${code}:\n${stdout}${stderr}`);
  return stdout;
}

/** A real release, as `scripts/release` writes it. */
export async function buildRelease(...args: string[]) {
  const folder = mkdtempSync(join(tmpdir(), "brain-release-"));
  chmodSync(folder, 0o755);
  const script = join(ROOT, "scripts/packaging/release.ts");
  const env = { ...process.env, GITHUB_REPOSITORY: "" };
  const log = await succeed([process.execPath, script, "--out", folder, ...args], { cwd: ROOT, env });
  return { folder, log, [Symbol.dispose]: () => rmSync(folder, { recursive: true }) };
}
