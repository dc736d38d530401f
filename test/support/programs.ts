/** The outside programs that some tests need. Run as a script, it names those that are missing. */
import { existsSync } from "node:fs";
import { CHROMIUM } from "./browser.ts";
import { LLAMA_SERVER } from "./models.ts";
import { PGBOUNCER, POSTGRES_BIN } from "./postgres.ts";
import { hasShared, SYSTEM_PATH } from "./sandbox.ts";

const has = (program: string) => Bun.which(program, { PATH: SYSTEM_PATH }) !== null;

export const hasVoice = has("espeak-ng") || has("say");
export const FAKETIME = ["x86_64", "aarch64"]
  .map((cpu) => `/usr/lib/${cpu}-linux-gnu/faketime/libfaketimeMT.so.1`)
  .find(existsSync);

export const ARM64_LIBRARIES = "/usr/aarch64-linux-gnu/lib";
export const hasArm64Emulator = has("qemu-aarch64") && existsSync(`${ARM64_LIBRARIES}/libstdc++.so.6`);

const NEEDS: [present: unknown, tests: string, remedy: string][] = [
  [hasVoice, "brain speak", "apt install espeak-ng"],
  [CHROMIUM, "the web page", "apt install chromium"],
  [has("tesseract") && has("pdftoppm"), "OCR", "apt install tesseract-ocr poppler-utils"],
  [has("zsh") && has("fish"), "completion in zsh and fish", "apt install zsh fish"],
  [has("strace"), "commands killed at every write", "apt install strace"],
  [FAKETIME, "a clock that jumps", "apt install faketime"],
  [has("shellcheck") && has("groff") && has("ruby"), "the release files", "apt install shellcheck groff-base ruby"],
  [Bun.which("actionlint"), "the GitHub workflows", "put actionlint on the PATH"],
  [LLAMA_SERVER, "the llama-server engine", "set BRAIN_TEST_LLAMA_SERVER to a llama-server"],
  [POSTGRES_BIN, "Postgres", "set BRAIN_TEST_POSTGRES_BIN to the bin folder of a Postgres with pgvector"],
  [PGBOUNCER, "Postgres behind a pooler", "apt install pgbouncer"],
  [process.env.BRAIN_TEST_OLD_SQLITE, "macOS 13's SQLite", "set BRAIN_TEST_OLD_SQLITE to a sqlite3 of version 3.39"],
  [hasArm64Emulator, "the build for Linux on arm64", "apt install qemu-user libstdc++6-arm64-cross"],
  [process.env.BRAIN_TEST_RELEASE, "the package and other platforms' builds", "set BRAIN_TEST_RELEASE=1"],
  [hasShared, "sample notes and documents", "they need a folder shared/ beside the repository"],
];

if (import.meta.main) {
  const missing = NEEDS.filter(([present]) => !present);
  if (missing.length > 0) console.log("\nTests of these were skipped (.ci/run installs the programs):");
  for (const [, tests, remedy] of missing) console.log(`  ${tests}: ${remedy}`);
}
