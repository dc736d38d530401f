/** The reader that the docs have in mind: somebody with the files, collections and past chats that examples name. */
import { chmodSync, cpSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { PRESET_NAMES } from "../../src/settings/providers.ts";
import { pdf } from "../support/pdf.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { BINARY, ROOT, sandbox, writeFiles } from "../support/sandbox.ts";

const QUESTION = "What did the team decide about authentication?";
const PLAN = `---\ntags: [finance]\n---\n# Plan\n\n${"The budget covers passkeys and [[session-tokens]].\n\n".repeat(12)}## Budget\n\n- [ ] Ask for a quote\n`;

const REPORT = "The team decided to ship the report in April.";
const FILES = {
  "notes/plan.md": PLAN,
  "notes/handbook.pdf": pdf(["Welcome to the team.", "Holidays are thirty days.", "Expenses are paid monthly."]),
  "notes/health/results.md": "All results are fine.",
  "notes/diary/monday.md": "It rained.",
  "work/passkeys.md": "We should switch to passkeys once refresh tokens are retired.",
  "code/shop/README.md": "A web shop.",
  "report.md": REPORT,
  "report.pdf": pdf([REPORT]),
  "answer.md": REPORT,
  "questions.txt": `${QUESTION}\n`,
  "questions.yaml": `- question: ${QUESTION}\n  expected: 2026-03-09-platform-meeting.md\n- question: how to tame a zebra\n  expected: []\n`,
  "datasets/scifact/corpus.jsonl": '{"_id":"1","title":"Tea","text":"Tea holds caffeine."}\n',
  "datasets/scifact/queries.jsonl": '{"_id":"1","text":"caffeine in tea"}\n',
  "datasets/scifact/qrels/test.tsv": "query-id\tcorpus-id\tscore\n1\t1\t1\n",
  ".config/fish/completions/.keep": "",
};

/** A command that runs until it is stopped passes when it says that it has started, and then ends cleanly. */
export const LAUNCHER = `#!/bin/bash
case "$* " in
  "serve token "* | "worker "*--drain*) ;;
  "serve "* | "watch "* | "worker "*)
    log=$(mktemp "$HOME/log.XXXXXX")
    "${BINARY}" "$@" >"$log" 2>&1 &
    while [ ! -s "$log" ] && kill -0 $! 2>/dev/null; do sleep 0.05; done
    kill $! 2>/dev/null; wait $!; code=$?; cat "$log"; exit $code ;;
esac
exec "${BINARY}" "$@"
`;

export async function createWorld() {
  const mock = mockProvider("The team chose short-lived tokens [session-tokens.md].");
  // No preset keeps its real address, so that no example can reach one.
  const preset = (name: string) => [
    name,
    { base_url: `${mock.url}/v1`, api_key: "test", model: name === "anthropic" ? "" : "m" },
  ];
  const providers = JSON.stringify(Object.fromEntries(PRESET_NAMES.map(preset)));
  const box = sandbox({}, { ...mock.env.anthropic, ...mock.env.ollama, BRAIN_PROVIDERS: providers });
  const user = join(box.dir, "user");
  const env = { ...box.env, HOME: user, BRAIN_HOME: join(user, ".brain"), PATH: `${user}/bin:${box.env.PATH}` };

  async function sh(script: string, offline = "1") {
    const child = Bun.spawn(["bash", "-e", "-o", "pipefail", "-c", script], {
      cwd: user,
      env: { ...env, BRAIN_OFFLINE: offline, EDITOR: "true", BRAIN_SERVE_PORT: "0" },
      stdio: ["ignore", "pipe", "pipe"],
    });
    const [stdout, stderr, code] = await Promise.all([child.stdout.text(), child.stderr.text(), child.exited]);
    return { code, output: stdout + stderr };
  }

  mkdirSync(user);
  writeFiles(user, { ...FILES, "bin/brain": LAUNCHER });
  chmodSync(join(user, "bin/brain"), 0o755);
  for (const folder of ["examples", "notes"]) cpSync(join(ROOT, "examples"), join(user, folder), { recursive: true });
  const setUp = await sh(readFileSync(join(import.meta.dir, "set-up.sh"), "utf8"), "0");
  if (setUp.code !== 0) throw new Error(setUp.output);
  cpSync(user, `${user}.saved`, { recursive: true });
  const stopHost = () => box.run(["host", "stop"], { env });

  return {
    sh,
    async reset() {
      await stopHost();
      rmSync(user, { recursive: true });
      cpSync(`${user}.saved`, user, { recursive: true });
    },
    async [Symbol.asyncDispose]() {
      await stopHost();
      await box[Symbol.asyncDispose]();
      mock[Symbol.dispose]();
    },
  };
}
