import type { Hit } from "../../src/types.ts";
import { BINARY, type Files, sandbox } from "./sandbox.ts";
import { until } from "./terminal.ts";

export type Box = ReturnType<typeof sandbox>;

export const TEAM_NOTES: Files = {
  "work/auth.md":
    "# Auth\n\nThe team picked passkeys for login.\n\n## Tokens\n\nAn access token lasts 15 minutes. See [[storage]] and [[salary]].\n",
  "work/storage.md": "# Storage\n\nRefresh tokens are kept in Postgres. Redis lost sessions in a failover.\n",
  "work/salary.md": "---\nprivate: true\n---\n# Salary\n\nThe quokka bonus is 9000 euros. See [[auth]].\n",
  "home/garden.md": "# Garden\n\nThe tomatoes were planted in April, beside the rhubarb.\n",
};

/** A user with the collections `work` and `home`, indexed by keywords. */
export async function teamBox(more: Files = {}) {
  const box = sandbox({ ...TEAM_NOTES, ...more }, { BRAIN_OFFLINE: "1" });
  await box.run(["add", `${box.notes}/work`, "--no-embed", "--context", "Platform team notes"]);
  await box.run(["add", `${box.notes}/home`, "--no-embed"]);
  return box;
}

export async function makeToken(box: Box, name: string, ...flags: string[]): Promise<string> {
  return (await box.json(["serve", "token", "create", name, ...flags])).token;
}

export async function eventually<T>(read: () => Promise<T>): Promise<NonNullable<T>> {
  for (const started = Date.now(); Date.now() - started < 60_000; await Bun.sleep(20)) {
    const value = await read();
    if (value) return value;
  }
  throw new Error(`Waited in vain for ${read}`);
}

export function clientOf(url: string, token: string) {
  const send = (method: string, path: string, body?: unknown, init: RequestInit = {}) =>
    fetch(url + path, {
      method,
      body: body instanceof FormData || typeof body === "string" ? body : JSON.stringify(body),
      proxy: false,
      ...init,
      headers: { authorization: `Bearer ${token}`, ...init.headers },
    });
  const json = async (...args: Parameters<typeof send>) => JSON.parse(await (await send(...args)).text());
  return {
    send,
    json,
    status: async (...args: Parameters<typeof send>) => (await send(...args)).status,
    ask: (question: string, more = {}) => json("POST", "/v1/ask", { question, stream: false, ...more }),
    found: async (query: string, more = {}) =>
      (await json("POST", "/v1/search", { query, ...more })).hits.map((hit: Hit) => `${hit.collection}/${hit.path}`),
    /** Adds a document, and returns its job once that has ended. */
    async add(collection: string, body: unknown) {
      const { id, error } = await json("POST", `/v1/collections/${collection}/documents`, body);
      if (!id) throw new Error(error.message);
      return eventually(() => json("GET", `/v1/jobs/${id}`).then((job) => job.finished && job));
    },
  };
}

/** Runs `brain serve` on a free port of loopback. Use it with `await using`. */
export async function serve(box: Box, env: Record<string, string> = {}, flags: string[] = [], program = [BINARY]) {
  const child = Bun.spawn([...program, "serve", "--port", "0", ...flags], {
    cwd: box.dir,
    env: { ...box.env, ...env },
    stdout: "pipe",
    stderr: "pipe",
  });
  const output = { stdout: "", stderr: "" };
  const reading = (["stdout", "stderr"] as const).map(async (name) => {
    for await (const text of child[name].pipeThrough(new TextDecoderStream())) output[name] += text;
  });
  await until(() => output.stdout.includes("\n") || child.exitCode !== null);
  const url = /http:\S+/.exec(output.stdout)?.[0];
  if (!url) throw new Error(output.stderr);
  async function stop(signal: NodeJS.Signals = "SIGTERM") {
    child.kill(signal);
    await Promise.all(reading);
    return child.exited;
  }
  return {
    url,
    output,
    pid: child.pid,
    stop,
    as: (token: string) => clientOf(url, token),
    [Symbol.asyncDispose]: async () => void (await stop("SIGKILL")),
  };
}

/** The data of each server-sent event, as it comes. */
export async function* eventsOf(response: Response) {
  let pending = "";
  for await (const text of response.body!.pipeThrough(new TextDecoderStream())) {
    const frames = (pending + text).split("\n\n");
    pending = frames.pop()!;
    for (const [, data] of frames.join("\n").matchAll(/^data: (.*)$/gm)) yield JSON.parse(data!);
  }
}
