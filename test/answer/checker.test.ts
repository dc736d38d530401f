import { afterAll, expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { startCheck } from "../../src/answer/claims/check.ts";
import { proposeFiling } from "../../src/curate/propose.ts";
import { stopHost } from "../../src/ipc/start.ts";
import { pullModels } from "../../src/models/manage.ts";
import type { AskResult } from "../../src/types.ts";
import { library, OTHER_NOTES } from "../support/library.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { MODELS } from "../support/sandbox.ts";
import { CLAIM_CASES, expectVerdicts } from "./claim-cases.ts";

const RAFT = "Election timeouts are randomised, so that split votes are rare.";
const FILES = {
  ...OTHER_NOTES,
  ...Object.fromEntries(CLAIM_CASES.map(({ note }, at) => [`case${at}.md`, note])),
  "board.md": "# Board\n\nThe board gave the merger the go-ahead.",
  "raft.md": `# Raft\n\nRaft is a consensus algorithm with one leader. ${RAFT}\n`,
};
const mock = mockProvider();
const brain = await library(FILES, { env: { ...mock.env.anthropic, BRAIN_ANSWER_CHECKER: "true" } });
await pullModels({ ...brain.workspace, confirm: async () => true }, ["checker"]);
afterAll(async () => {
  mock[Symbol.dispose]();
  await stopHost(brain.workspace.config);
  await brain[Symbol.asyncDispose]();
});

test.each(CLAIM_CASES)("with the checker: $name", async (each) => {
  expect(await expectVerdicts(brain, mock, each, `case${CLAIM_CASES.indexOf(each)}.md`)).toBe("checker");
});

const BOARD = "The board turned the merger down [board.md]. The board approved the merger [board.md].";

test("the checker sees an outcome reversed in other words, and the reason quotes the source", async () => {
  mock.reply(BOARD);
  expect((await brain.ask("board merger")).citations).toMatchObject([
    { verdict: "unsupported", reason: expect.stringContaining("“The board gave the merger the go-ahead.”") },
    { verdict: "supported" },
  ]);
});

test("a claim is judged while the answer is still being written", async () => {
  mock.reply(BOARD);
  const result: AskResult = { ...(await brain.ask("board merger")), answer: "", citations: [], check: undefined };
  const cancel = new AbortController();
  const check = startCheck(brain.workspace, result, { outbound: () => expect.unreachable(), signal: cancel.signal });
  const [first, second] = BOARD.split(/(?<=\. )/) as [string, string];
  async function* written() {
    result.answer = first;
    yield first;
    // One later answer may overtake this sentence on its way to the host. Five in a row leave it ample time.
    for (let turn = 0; turn < 5; turn++) {
      mock.reply(BOARD);
      await brain.ask("board merger");
    }
    // From here on the checker is not asked, and words alone do not see what is wrong with the first sentence.
    cancel.abort();
    result.answer += second;
    yield second;
  }
  await Array.fromAsync(check.during(written()));
  await check.finish();
  expect(result.citations.map(({ verdict }) => verdict)).toEqual(["unsupported", "supported"]);
});

test("a damaged checker leaves the answer to the check by words, with a warning", async () => {
  using other = mockProvider(BOARD);
  const env = { ...other.env.anthropic, BRAIN_ANSWER_CHECKER: "true", BRAIN_MODELS_DIR: "", BRAIN_OFFLINE: "1" };
  await using damaged = await library(FILES, { env });
  const { models } = damaged.workspace.config.paths;
  await Bun.write(join(models, readdirSync(MODELS).find((name) => /^nli-.*safetensors$/.test(name))!), "damaged");
  const result = await damaged.ask("board merger");
  await stopHost(damaged.workspace.config);
  expect(result).toMatchObject({ status: "answered", check: "words", citations: { length: 2 } });
  expect(damaged.notices.filter((each) => "message" in each && /words alone/.test(each.message))).toHaveLength(1);
});

test.each([
  ["Raft uses fixed timeouts.", [RAFT]],
  ["Raft uses random election timeouts.", []],
  ["Paxos and Zab use fixed election timeouts.", []],
  ["Raft was described in 2014, and its leader sends heartbeats.", []],
])("ingest finds the conflicts of %j", async (text, quotes) => {
  const { conflicts } = await proposeFiling(brain.workspace, { text }, { model: "extractive" });
  expect(conflicts.map(({ existing }) => existing.quote)).toEqual(quotes);
});
