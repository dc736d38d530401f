/** Stand-ins for the paid services: one loopback server that speaks both wire formats, and a `claude` program. */
import { chmodSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A text is streamed word by word. */
export type Reply =
  | string
  | {
      /** A list gives the exact pieces. */
      text?: string | string[];
      /** Sent as reasoning, in the protocol's own field, before the text. */
      thinking?: string;
      /** Waited before each piece. */
      delayMs?: number;
      /** After the text, the stream stays open until this settles, or with `true` until the client leaves. */
      hold?: Promise<unknown> | true;
      /** Sent once `hold` has settled. */
      rest?: string;
      /** Tools that it calls after the text. An input that is a string is sent as it is, in pieces. */
      calls?: [name: string, input: object | string][];
      stop?: "complete" | "length" | "refusal";
      /** After the text: end with no closing event, or with an error event. */
      fault?: "cut" | "error";
      /** An HTTP error in place of the stream. */
      status?: number;
      message?: string;
      headers?: Record<string, string>;
      /** The model that it says it is. Default: the one asked for. */
      model?: string;
      /** Default: 100 in, 20 out. */
      usage?: { input: number; output: number; cacheRead?: number } | null;
    }
  | Response;

export type MockRequest = {
  protocol: "anthropic" | "openai";
  headers: Record<string, string>;
  body: ReturnType<typeof JSON.parse>;
  model: string;
  system: string;
  messages: { role: string; content: string }[];
  /** Whether it offers tools, and lets the model call them. */
  mayCall: boolean;
  /** What the calls so far gave, oldest first. */
  results: string[];
  /** The system prompt and all messages, for `toContain`. */
  text: string;
  /** The client went away before the reply's end. */
  aborted: boolean;
};

type Script = Reply | ((request: MockRequest) => Reply | Promise<Reply>);
type Details = Exclude<Reply, string | Response>;

const ERRORS: Record<number, [type: string, message: string]> = {
  400: ["invalid_request_error", "Bad request"],
  401: ["authentication_error", "invalid x-api-key"],
  402: ["billing_error", "No credit"],
  403: ["permission_error", "Not allowed"],
  404: ["not_found_error", "model not found"],
  429: ["rate_limit_error", "Too many requests"],
  529: ["overloaded_error", "Overloaded"],
};

const pieces = (text: string | string[] = "") => (Array.isArray(text) ? text : (text.match(/\s*\S+|\s+/g) ?? []));
type Content = string | { text?: string; content?: string; type?: string }[] | null;
const flat = (content: Content = "") =>
  Array.isArray(content) ? content.map((block) => block.text ?? block.content ?? "").join("") : (content ?? "");
const argumentPieces = (input: object | string) =>
  (typeof input === "string" ? input : JSON.stringify(input)).match(/.{1,7}/gsu) ?? [];
let callCount = 0;

function anthropicWire(model: string, { usage = { input: 100, output: 20 }, stop = "complete", calls = [] }: Details) {
  const event = (type: string, data = {}) => `event: ${type}\ndata: ${JSON.stringify({ type, ...data })}\n\n`;
  const start = (index: number, content_block: object) => event("content_block_start", { index, content_block });
  const call = (index: number, name: string, input: object | string) =>
    start(index, { type: "tool_use", id: `toolu_${++callCount}`, name, input: {} }) +
    argumentPieces(input)
      .map((partial_json) => event("content_block_delta", { index, delta: { type: "input_json_delta", partial_json } }))
      .join("") +
    event("content_block_stop", { index });
  const counts = { input_tokens: usage?.input, output_tokens: 1, cache_read_input_tokens: usage?.cacheRead ?? 0 };
  const stop_reason = {
    complete: calls.length > 0 ? "tool_use" : "end_turn",
    length: "max_tokens",
    refusal: "refusal",
  }[stop];
  return {
    open: (thinking = "") =>
      event("message_start", { message: { id: "msg_1", role: "assistant", model, content: [], usage: counts } }) +
      start(0, { type: "thinking", thinking: "" }) +
      event("content_block_delta", { index: 0, delta: { type: "thinking_delta", thinking } }) +
      event("content_block_delta", { index: 0, delta: { type: "signature_delta", signature: "signed" } }) +
      event("content_block_stop", { index: 0 }) +
      event("ping") +
      start(1, { type: "text", text: "" }),
    text: (text: string) => event("content_block_delta", { index: 1, delta: { type: "text_delta", text } }),
    error: () => event("error", { error: { type: "overloaded_error", message: "Overloaded" } }),
    close: () =>
      event("content_block_stop", { index: 1 }) +
      calls.map(([name, input], at) => call(at + 2, name, input)).join("") +
      event("message_delta", { delta: { stop_reason }, usage: { input_tokens: null, output_tokens: usage?.output } }) +
      event("message_stop"),
  };
}

function openaiWire(model: string, { usage = { input: 100, output: 20 }, stop = "complete", calls = [] }: Details) {
  const data = (value: object) => `data: ${JSON.stringify({ id: "c1", model, ...value })}\n\n`;
  const delta = (value: object, finish_reason: string | null = null) =>
    data({ choices: [{ index: 0, delta: value, finish_reason }] });
  const call = (index: number, name: string, input: object | string) =>
    delta({ tool_calls: [{ index, id: `call_${++callCount}`, type: "function", function: { name, arguments: "" } }] }) +
    argumentPieces(input)
      .map((piece) => delta({ tool_calls: [{ index, function: { arguments: piece } }] }))
      .join("");
  return {
    open: (thinking?: string) => `: PROCESSING\n\n${delta({ role: "assistant", reasoning_content: thinking })}`,
    text: (content: string) => delta({ content }),
    error: () => data({ error: { code: 503, message: "Overloaded" } }),
    close: () =>
      calls.map(([name, input], at) => call(at, name, input)).join("") +
      delta(
        {},
        { complete: calls.length > 0 ? "tool_calls" : "stop", length: "length", refusal: "content_filter" }[stop],
      ) +
      (usage ? data({ choices: [], usage: { prompt_tokens: usage.input, completion_tokens: usage.output } }) : "") +
      "data: [DONE]\n\n",
  };
}

/** Both APIs refuse a conversation in which calls and results do not pair up, or a block of text is empty. */
function unansweredCall(messages: MockRequest["body"][]) {
  const blocks = messages.flatMap((each) => [each, ...(each.tool_calls ?? []), ...[each.content ?? []].flat()]);
  const asked = blocks.flatMap(({ type, id }) => (type === "tool_use" || type === "function" ? id : []));
  const answered = blocks.flatMap((block) => block.tool_use_id ?? block.tool_call_id ?? []);
  if (blocks.some(({ type, text }) => type === "text" && !text)) return "text content blocks must be non-empty";
  return String(asked) === String(answered) ? null : "ids were found without results immediately after";
}

function respond(request: MockRequest, reply: Details, gone: Promise<unknown>) {
  if (reply.status) {
    const [type, message] = ERRORS[reply.status] ?? ["api_error", "Internal error"];
    const body = { type: "error", error: { type, message: reply.message ?? message } };
    return Response.json(body, { status: reply.status, headers: { "retry-after": "0", ...reply.headers } });
  }
  const wire = (request.protocol === "anthropic" ? anthropicWire : openaiWire)(reply.model ?? request.model, reply);
  async function* events() {
    yield wire.open(reply.thinking);
    for (const piece of pieces(reply.text)) {
      if (reply.delayMs) await Bun.sleep(reply.delayMs);
      yield wire.text(piece);
    }
    if (reply.hold) await Promise.race(reply.hold === true ? [gone] : [gone, reply.hold]);
    yield* pieces(reply.rest).map(wire.text);
    if (reply.fault === "error") yield wire.error();
    if (!reply.fault) yield wire.close();
  }
  const source = events();
  const body = new ReadableStream<string>({
    async pull(controller) {
      const { done, value } = await source.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  }).pipeThrough(new TextEncoderStream());
  return new Response(body, { headers: { "content-type": "text/event-stream" } });
}

/**
 * Replies are used in order, and the last one repeats. Use it with `using`.
 * @example
 * using mock = mockProvider("Tokens last an hour [notes/a.md].");
 * await box.run(["ask", "how long do tokens last?"], { env: mock.env.anthropic });
 * expect(mock.requests[0].text).toContain("a.md");
 */
export function mockProvider(...replies: Script[]) {
  let script = replies;
  const requests: MockRequest[] = [];
  /** Paths of the requests that were not for a reply. */
  const lookups: string[] = [];
  /** JSON to serve on other paths, such as Ollama's `/api/ps`. Its `/api/tags` shows that `mock-model` runs here. */
  const routes: Record<string, unknown> = { "/api/tags": { models: [{ name: "mock-model:latest" }] } };
  /** Served two to a page. */
  const models: Record<string, unknown>[] = [{ id: "mock-model" }, { id: "mock-large" }, { id: "mock-small" }];

  function lookup(url: URL) {
    lookups.push(url.pathname);
    if (url.pathname in routes) return Response.json(routes[url.pathname]);
    if (url.pathname !== "/v1/models") return new Response("404 page not found", { status: 404 });
    const after = url.searchParams.get("after_id") ?? url.searchParams.get("after");
    const from = models.findIndex(({ id }) => id === after) + 1;
    const data = models.slice(from, from + 2);
    return Response.json({ data, has_more: from + 2 < models.length, first_id: data[0]?.id, last_id: data.at(-1)?.id });
  }

  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    idleTimeout: 0,
    async fetch(incoming) {
      const url = new URL(incoming.url);
      if (url.pathname !== "/v1/messages" && url.pathname !== "/v1/chat/completions") return lookup(url);
      const body = JSON.parse(await incoming.text());
      const all: MockRequest["messages"] = body.messages.map((each: MockRequest["messages"][0]) => ({
        role: each.role,
        content: flat(each.content),
      }));
      const system = flat(body.system) || (all.find(({ role }) => role === "system")?.content ?? "");
      const messages = all.filter(({ role }) => role !== "system");
      const request: MockRequest = {
        protocol: url.pathname === "/v1/messages" ? "anthropic" : "openai",
        headers: incoming.headers.toJSON() as Record<string, string>,
        body,
        model: body.model,
        system,
        messages,
        mayCall: body.tools !== undefined && (body.tool_choice?.type ?? body.tool_choice) !== "none",
        results: body.messages.flatMap(({ role, content }: MockRequest["body"]) => {
          if (role === "tool") return content;
          return Array.isArray(content)
            ? content.flatMap((block) => (block.type === "tool_result" ? block.content : []))
            : [];
        }),
        text: [system, ...messages.map(({ content }) => content)].join("\n"),
        aborted: false,
      };
      requests.push(request);
      const gone = new Promise((resolve) => incoming.signal.addEventListener("abort", resolve));
      void gone.then(() => Object.assign(request, { aborted: true }));
      const fault = unansweredCall(body.messages);
      if (fault) return respond(request, { status: 400, message: fault }, gone);
      const next = (script.length > 1 ? script.shift() : script[0]) ?? "A mock answer.";
      const reply = typeof next === "function" ? await next(request) : next;
      if (reply instanceof Response) return reply.clone() as Response;
      return respond(request, typeof reply === "string" ? { text: reply } : reply, gone);
    },
  });
  const url = `http://127.0.0.1:${server.port}`;

  return {
    url,
    requests,
    lookups,
    routes,
    models,
    /** Variables that make brain use this server. */
    env: {
      /** Counts as remote, so private notes are kept from it. */
      anthropic: { ANTHROPIC_API_KEY: "test-anthropic-key", ANTHROPIC_BASE_URL: url },
      /** Counts as remote too: the server does not show that it runs `gpt-4o`. */
      openai: { OPENAI_API_KEY: "test-openai-key", OPENAI_BASE_URL: `${url}/v1` },
      /** A keyless server with a model of its own, which may see private notes. */
      local: { OPENAI_BASE_URL: `${url}/v1`, OPENAI_MODEL: "mock-model" },
      /** For `-m ollama:NAME`, and for `doctor`'s offer. */
      ollama: { OLLAMA_HOST: url },
    },
    /** Replaces the replies still to come. */
    reply(...more: Script[]) {
      script = more;
    },
    /** Breaks every open connection, as a failing network does. */
    [Symbol.dispose]: () => void server.stop(true),
  };
}

export type ClaudeScript = {
  text?: string;
  version?: string;
  /** Printed in place of the usual events; an object as one line of JSON. */
  lines?: (object | string)[];
  stderr?: string;
  exitCode?: number;
  /** After its lines, it stays until it is killed. */
  hang?: boolean;
};

export type ClaudeCall = {
  pid: number;
  args: string[];
  stdin: string;
  system: string;
  cwd: string;
  files: string[];
  env: Record<string, string>;
  settings: string | null;
};

function claudeLines(text: string) {
  const model = "claude-sonnet-5-6";
  const delta = (piece: string) => ({ type: "content_block_delta", delta: { type: "text_delta", text: piece } });
  const usage = { input_tokens: 100, output_tokens: 20 };
  return [
    { type: "system", subtype: "init", model, tools: [] },
    ...pieces(text).map((piece) => ({ type: "stream_event", event: delta(piece) })),
    { type: "assistant", message: { model, content: [{ type: "text", text }] } },
    { type: "result", subtype: "success", is_error: false, result: text, stop_reason: "end_turn", usage },
    { type: "prompt_suggestion" },
  ];
}

/** A program that answers as `claude -p` does, and records how it was called. Use it with `using`. */
export function mockClaude(script: ClaudeScript = {}) {
  const dir = mkdtempSync(join(tmpdir(), "brain-mock-claude-"));
  const [program, log] = [join(dir, "claude"), join(dir, "calls.jsonl")];
  const lines = script.lines ?? claudeLines(script.text ?? "A mock answer.");
  const output = lines.map((line) => `${typeof line === "string" ? line : JSON.stringify(line)}\n`).join("");
  const plan = { version: "2.1.358", stderr: "", exitCode: 0, ...script, output, log };
  writeFileSync(
    join(dir, "main.js"),
    `const fs = require("node:fs"), plan = ${JSON.stringify(plan)}, args = process.argv.slice(2);
    if (args[0] === "--version") { console.log(plan.version + " (Claude Code)"); process.exit(0); }
    const system = fs.readFileSync(args[args.indexOf("--system-prompt-file") + 1], "utf8");
    const settings = args.includes("--settings") ? fs.readFileSync(args[args.indexOf("--settings") + 1], "utf8") : null;
    const call = { pid: process.pid, args, system, settings, env: process.env, cwd: process.cwd(), files: fs.readdirSync(".") };
    fs.appendFileSync(plan.log, JSON.stringify({ ...call, stdin: await Bun.stdin.text() }) + "\\n");
    await Bun.write(Bun.stdout, plan.output);
    await Bun.write(Bun.stderr, plan.stderr);
    if (plan.hang) await Bun.sleep(120000);
    process.exit(plan.exitCode);`,
  );
  writeFileSync(program, `#!/bin/sh\nexec "${process.execPath}" "${join(dir, "main.js")}" "$@"\n`);
  chmodSync(program, 0o755);
  return {
    dir,
    program,
    env: { BRAIN_CLAUDE_BIN: program },
    calls: (): ClaudeCall[] => (existsSync(log) ? (Bun.JSONL.parse(readFileSync(log, "utf8")) as ClaudeCall[]) : []),
    [Symbol.dispose]: () => rmSync(dir, { recursive: true, force: true }),
  };
}
