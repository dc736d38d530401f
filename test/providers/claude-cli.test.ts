import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { type ClaudeCall, type ClaudeScript, mockClaude } from "../support/provider-mocks.ts";
import { BINARY, sandbox } from "../support/sandbox.ts";
import { caller, PROMPT, until } from "./caller.ts";

const saying = (content: string) => ({ prompt: { ...PROMPT, messages: [{ role: "user" as const, content }] } });
const failed = (result: string, more = {}) => ({ type: "result", subtype: "success", is_error: true, result, ...more });
const delta = { type: "stream_event", event: { delta: { type: "text_delta", text: "Half" } } };

test("200 KB go on stdin as text, with tools off, from an empty folder", async () => {
  using claude = mockClaude({ text: "It is so." });
  using user = caller({ PATH: claude.dir });
  const content = `/login @/etc/hosts ${"é".repeat(100_000)}`;
  const { text, done } = await user.reply(saying(content));
  expect(text).toBe("It is so.");
  expect(done).toMatchObject({ provider: "claude-cli", model: "claude-sonnet-5-6", usage: { inputTokens: 100 } });
  const [call] = claude.calls();
  expect(JSON.parse(call!.stdin)).toMatchObject({ message: { content }, client_composed: true });
  expect(call!.args).toEqual(expect.arrayContaining(["--tools=", "--setting-sources=", "--strict-mcp-config"]));
  expect([call!.system, call!.files, existsSync(call!.cwd)]).toEqual(["Be brief.", [], false]);
});

test("a version that would expand @path is not given one", async () => {
  using claude = mockClaude({ version: "2.1.100" });
  using user = caller(claude.env);
  await user.reply(saying("see @/etc/hosts, me@example.org"));
  expect(JSON.parse(claude.calls()[0]!.stdin).message.content).toBe("see @\u2060/etc/hosts, me@example.org");
});

test("earlier turns travel in the one message", async () => {
  using claude = mockClaude();
  using user = caller(claude.env);
  const earlier = [
    { role: "user", content: "Who?" },
    { role: "assistant", content: "Ada." },
  ] as const;
  await user.reply({ prompt: { ...PROMPT, messages: [...earlier, ...PROMPT.messages] } });
  expect(JSON.parse(claude.calls()[0]!.stdin).message.content).toMatch(/Who\?.*Ada\..*Why\?$/s);
});

test.each<{ script: ClaudeScript; code: string }>([
  { script: { lines: [failed("Not logged in · Please run /login")], exitCode: 1 }, code: "not-logged-in" },
  { script: { lines: [], stderr: "error: unknown option '--tools='", exitCode: 1 }, code: "claude-cli-flags" },
  { script: { lines: [], stderr: "Segmentation fault", exitCode: 139 }, code: "provider-failed" },
  { script: { lines: [failed("Limit reached", { api_error_status: 429 })] }, code: "rate-limited" },
  { script: { lines: [{ type: "assistant", error: "model_not_found" }, failed("Bad model")] }, code: "unknown-model" },
  { script: { lines: [{ type: "result", subtype: "error_max_turns", errors: ["Stop"] }] }, code: "provider-failed" },
  { script: { lines: ["a banner", "null", delta] }, code: "stream-cut" },
])("failure %#: $code", async ({ script, code }) => {
  using claude = mockClaude(script);
  using user = caller(claude.env);
  expect([(await user.reply()).error?.code, claude.calls().length]).toEqual([code, 1]);
});

test("a program that streams nothing still gives its result", async () => {
  using claude = mockClaude({ lines: [{ type: "result", subtype: "success", result: "All at once." }] });
  using user = caller(claude.env);
  expect(await user.reply()).toMatchObject({ text: "All at once.", done: { reason: "complete", usage: null } });
});

test("cancelling ends the program", async () => {
  using claude = mockClaude({ lines: [delta], hang: true });
  using user = caller(claude.env);
  const stop = new AbortController();
  const { text, done } = await user.reply({ signal: stop.signal, onText: () => setTimeout(() => stop.abort()) });
  expect([text, done?.reason]).toEqual(["Half", "cancelled"]);
  await until(() => Bun.spawnSync(["sh", "-c", `kill -0 ${claude.calls()[0]!.pid}`]).exitCode !== 0);
});

test("a login in the program's own settings is passed on, and nothing else of them", async () => {
  using claude = mockClaude();
  using user = caller({ ...claude.env, CLAUDE_CONFIG_DIR: claude.dir });
  const settings = { env: { CLAUDE_CODE_USE_BEDROCK: 1 }, apiKeyHelper: "get-key", hooks: { Stop: [] } };
  await Bun.write(`${claude.dir}/settings.json`, `\uFEFF${JSON.stringify(settings)}`);
  await user.reply();
  expect(claude.calls()).toMatchObject([
    { env: { CLAUDE_CODE_USE_BEDROCK: "1" }, settings: '{"apiKeyHelper":"get-key"}' },
  ]);
});

test("settings that cannot be read are named when the login fails", async () => {
  using claude = mockClaude({ lines: [failed("Not logged in")], exitCode: 1 });
  using user = caller(claude.env);
  await Bun.write(`${user.config.env.HOME}/.claude/settings.json`, '{"env": ');
  expect((await user.reply()).error?.message).toContain(".claude/settings.json could not be read");
});

test.each(["SIGHUP", "SIGKILL"] as const)("when ask gets %s, no program or folder stays", async (signal) => {
  using claude = mockClaude({ lines: [delta], hang: true });
  await using box = sandbox({ "a.md": "Tokens last an hour." }, claude.env);
  const asking = Bun.spawn([BINARY, "ask", "--from", box.notes, "how long?"], { env: box.env, stderr: "ignore" });
  await until(() => claude.calls().length > 0);
  asking.kill(signal);
  const [{ pid, cwd }] = claude.calls() as [ClaudeCall];
  // Linux lists an orphan that has ended as a zombie until something collects it, which in a container nothing may.
  const hasEnded = `! kill -0 ${pid} || grep -q zombie /proc/${pid}/status`;
  await until(() => !existsSync(cwd) && Bun.spawnSync(["sh", "-c", hasEnded]).exitCode === 0);
  expect(await asking.exited).not.toBe(0);
});
