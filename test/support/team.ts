import { asLlamaServer, inOrder } from "./embedding-service.ts";
import { eventually } from "./models.ts";
import { BINARY, type Files, sandbox } from "./sandbox.ts";

type Box = ReturnType<typeof sandbox>;

/** An embedding service on loopback. `before` sees each request's texts, and may hold it up or answer in its place. */
export function slowEmbedder() {
  const service = {
    before: (async () => {}) as (texts: string[]) => Promise<Response | undefined>,
    /** Every text that was given a vector. */
    embedded: [] as string[],
  };
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    idleTimeout: 0,
    async fetch(request) {
      if (request.method === "GET") return asLlamaServer(request);
      const body = (await request.json()) as Parameters<typeof inOrder>[0];
      const answer = await service.before(body.input);
      if (!answer && !request.signal.aborted) service.embedded.push(...body.input);
      return answer ?? Response.json(inOrder(body));
    },
  });
  const env = { OPENAI_BASE_URL: `${server.url}v1`, OPENAI_API_KEY: "key", BRAIN_EMBEDDER: "openai:mock" };
  return Object.assign(service, { env, [Symbol.dispose]: () => void server.stop(true) });
}

/** One machine of a team: a home of its own, and the shared database. */
export function machine(url: string, files: Files = {}, env: Record<string, string> = {}) {
  return sandbox(files, { BRAIN_DATABASE_URL: url, BRAIN_PROVIDER: "extractive", BRAIN_OFFLINE: "1", ...env });
}

/** Runs `brain worker`, and returns once it is ready. */
export async function startWorker(box: Box, flags: string[] = [], env: Record<string, string> = {}) {
  const child = Bun.spawn([BINARY, "worker", "--json", ...flags], {
    cwd: box.dir,
    env: { ...box.env, ...env },
    stdout: "pipe",
    stderr: "pipe",
  });
  let log = "";
  const reading = (async () => {
    for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) log += text;
  })();
  await eventually(() => log.includes("is ready") || child.exitCode !== null);
  if (child.exitCode) throw new Error(await reading.then(() => log));
  return {
    log: () => log,
    kill: (signal: NodeJS.Signals) => child.kill(signal),
    /** Waits for its end. */
    result: async () => ({ ...JSON.parse(await child.stdout.text()), code: await child.exited }),
    async [Symbol.asyncDispose]() {
      child.kill("SIGKILL");
      await child.exited;
    },
  };
}
