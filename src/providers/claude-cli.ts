/** The `claude` program as a plain text model: no tools, hooks, MCP servers, slash commands or saved session. */

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { cutStream, describeFailure, tidy } from "../endpoints/failures.ts";
import { BrainError, errorCode } from "../errors.ts";
import { parseJson } from "../platform/json.ts";
import { streamLines } from "../platform/streams.ts";
import type { Config } from "../settings/config.ts";
import { type Backend, type Finish, modelSettings } from "./backend.ts";
import { claudeLogin } from "./claude-login.ts";
import { CLAUDE_CONTEXT_TOKENS, type ClaudeUsage, claudeFinish } from "./claude-models.ts";
import type { Prompt } from "./provider.ts";

const NAME = "claude-cli";
const FLAGS = [
  ...["-p", "--output-format", "stream-json", "--verbose", "--include-partial-messages"],
  ...["--input-format", "stream-json", "--tools=", "--setting-sources=", "--strict-mcp-config"],
  ...["--disable-slash-commands", "--no-session-persistence"],
];
/** The first version that honours `client_composed`. Older ones replace `@path` in a note with that file's content. */
const TAKES_TEXT_AS_TEXT = ">=2.1.248";
const MENTION = /(?<![\w.])@(?=\S)/g;
/**
 * Reads the program's id, then waits. Its input ends without a second line only when this process has died, as by
 * SIGKILL, and nothing else is left to end the program and remove its folder.
 */
const WATCHDOG = 'read -r pid; read -r _ || { [ -z "$pid" ] || kill -9 "$pid"; rm -rf -- "$1"; }';
const STATUS_OF_ERROR: Record<string, number> = {
  authentication_failed: 401,
  billing_error: 402,
  model_not_found: 404,
  rate_limit: 429,
  overloaded: 529,
};

type Line = {
  type?: string;
  model?: string;
  event?: { delta?: { type?: string; text?: string } };
  message?: { model?: string };
  error?: string;
  is_error?: boolean;
  result?: string;
  errors?: string[];
  stop_reason?: string | null;
  usage?: ClaudeUsage;
  api_error_status?: number | null;
};

export function findClaude({ settings, env }: Config): string | null {
  const found = Bun.which(settings["claude.bin"] || "claude", { PATH: env.PATH ?? "" });
  return found && resolve(found);
}

export function claudeBackend(config: Config, model: string): Backend {
  const program = findClaude(config);
  if (!program) {
    throw new BrainError("no-claude-cli", {
      message: `The program "${config.settings["claude.bin"] || "claude"}" was not found.`,
      fix: "install Claude Code, or set BRAIN_CLAUDE_BIN to its path",
    });
  }
  return {
    name: NAME,
    model,
    destination: program,
    remote: true,
    contextTokens: async () => modelSettings(config, NAME, model).context_tokens ?? CLAUDE_CONTEXT_TOKENS,
    stream: (prompt, signal) => run(config, program, model, prompt, signal),
  };
}

async function* run(
  { env }: Config,
  program: string,
  model: string,
  prompt: Prompt,
  signal: AbortSignal,
): AsyncGenerator<string, Finish> {
  const folder = mkdtempSync(join(tmpdir(), "brain-claude-"));
  const watchdog = Bun.spawn(["/bin/sh", "-c", WATCHDOG, "sh", folder], {
    env: { PATH: "/usr/bin:/bin" },
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
  const login = claudeLogin(env);
  try {
    const [cwd, systemFile, settingsFile] = [
      join(folder, "empty"),
      join(folder, "system.txt"),
      join(folder, "login.json"),
    ];
    mkdirSync(cwd);
    writeFileSync(systemFile, prompt.system);
    const flags = [...FLAGS, "--model", model, "--system-prompt-file", systemFile];
    if (Object.keys(login.helpers).length > 0) {
      writeFileSync(settingsFile, JSON.stringify(login.helpers));
      flags.push("--settings", settingsFile);
    }
    const options = { cwd, env: { ...env, ...login.env }, signal, killSignal: "SIGKILL" } as const;
    const content = await asPlainText(transcript(prompt), program, options);
    const input = { type: "user", message: { role: "user", content }, parent_tool_use_id: null, client_composed: true };
    const child = Bun.spawn([program, ...flags], {
      ...options,
      stdin: new Blob([`${JSON.stringify(input)}\n`]),
      stdout: "pipe",
      stderr: "pipe",
    });
    try {
      watchdog.stdin.write(`${child.pid}\n`);
      await watchdog.stdin.flush();
      const complaint = child.stderr.text();
      // Read under the signal, since a child of the program may keep the pipe open after the program is killed.
      const finish = yield* readLines(model, streamLines(child.stdout, signal));
      if (finish) return finish;
      signal.throwIfAborted();
      throw endedEarly(program, await child.exited, await Promise.race([complaint, Bun.sleep(500).then(() => "")]));
    } finally {
      child.kill();
    }
  } catch (error) {
    if (!login.problem || !["not-logged-in", "bad-key"].includes(errorCode(error) ?? "")) throw error;
    const message = `The claude program is not logged in. ${login.problem}`;
    throw new BrainError("not-logged-in", { message, fix: "correct that file, or: claude auth login" });
  } finally {
    rmSync(folder, { recursive: true, force: true });
    watchdog.kill("SIGKILL");
  }
}

/** The program answers every user message that it is given, so earlier turns travel inside the one. */
function transcript({ messages }: Prompt): string {
  const earlier = messages.slice(0, -1).map(({ role, content }) => `<${role}>\n${content}\n</${role}>`);
  const last = messages.at(-1)?.content ?? "";
  return (earlier.length ? `The conversation so far:\n${earlier.join("\n")}\n\n${last}` : last).toWellFormed();
}

async function asPlainText(
  text: string,
  program: string,
  options: { cwd: string; env: Config["env"]; signal: AbortSignal },
): Promise<string> {
  if (text.search(MENTION) < 0) return text;
  const child = Bun.spawn([program, "--version"], { ...options, stdout: "pipe", stderr: "ignore", timeout: 10_000 });
  const version = /\d+\.\d+\.\d+/.exec(await child.stdout.text())?.[0];
  // A word joiner is invisible, and leaves a path that names no file.
  return version && Bun.semver.satisfies(version, TAKES_TEXT_AS_TEXT) ? text : text.replace(MENTION, "@\u2060");
}

async function* readLines(asked: string, lines: AsyncIterable<string>): AsyncGenerator<string, Finish | undefined> {
  let model = asked;
  let streamed = false;
  let problem = "";
  for await (const json of lines) {
    const line: Line = Object(parseJson(json));
    if (line.type === "system") model = line.model ?? model;
    if (line.type === "assistant" && line.error) problem = line.error;
    else if (line.type === "assistant") model = line.message?.model ?? model;
    if (line.type === "result") {
      if (problem === "max_output_tokens") return claudeFinish(model, "max_tokens", line.usage);
      if (line.is_error || line.errors?.length) throw failure(asked, line, problem);
      if (!streamed) yield line.result ?? "";
      return claudeFinish(model, line.stop_reason ?? "end_turn", line.usage);
    }
    const text = line.event?.delta?.type === "text_delta" ? (line.event.delta.text ?? "") : "";
    streamed ||= text !== "";
    yield text;
  }
}

function failure(model: string, result: Line, problem: string): BrainError {
  const detail = tidy(result.result ?? result.errors?.join(" ") ?? "");
  const keyFix = "claude auth login";
  if (/not logged in|\/login/i.test(detail)) {
    return new BrainError("not-logged-in", { message: "The claude program is not logged in.", fix: keyFix });
  }
  const status = result.api_error_status ?? STATUS_OF_ERROR[problem];
  // The CLI retries by itself, so we never retry it.
  const error = describeFailure({ name: NAME, model, keyFix }, { status, detail });
  return new BrainError(error.code, error);
}

function endedEarly(program: string, exitCode: number, stderr: string): BrainError {
  const said = tidy(stderr);
  if (/unknown (option|flag|arg)|unrecogni[sz]ed|unexpected arg|invalid option|not defined/i.test(said)) {
    return new BrainError("claude-cli-flags", {
      message: `${program} does not accept the flags that switch its tools off, so it cannot be given notes. It said: ${said}`,
      fix: "update it, or set BRAIN_CLAUDE_BIN to a current claude program",
    });
  }
  if (exitCode === 0 || !said) return cutStream(NAME);
  const message = `${program} failed with exit code ${exitCode}. It said: ${said}`;
  return new BrainError("provider-failed", { message, fix: "claude doctor" });
}
