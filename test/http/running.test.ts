/** The server as an operator meets it: starting, limits, stopping, and what it reports. */
import { afterAll, expect, test } from "bun:test";
import { join } from "node:path";
import { fetchUrl } from "../../src/origins/fetch.ts";
import { publicOnly } from "../../src/service/uploads/address.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { openSqliteData } from "../../src/store/sqlite/data.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { ROOT } from "../support/sandbox.ts";
import { clientOf, eventsOf, eventually, makeToken, serve, teamBox } from "../support/server.ts";
import { inTerminal, until } from "../support/terminal.ts";

const QUESTION = "how long does an access token last?";
const box = await teamBox();
const [ada, bob] = [await makeToken(box, "ada", "--write"), await makeToken(box, "bob")];
afterAll(() => box[Symbol.asyncDispose]());

test("it listens on loopback, and names a port that is taken", async () => {
  await using server = await serve(box);
  expect(server.output.stdout).toMatch(/^Listening on http:\/\/127\.0\.0\.1:\d+\n$/);
  const second = await box.run(["serve", "--port", new URL(server.url).port]);
  expect([second.code, second.stderr]).toEqual([1, expect.stringContaining("in use")]);
});

test.each([
  ["--port", "x"],
  ["--port", "70000"],
  ["--write"],
  ["tokn"],
  ["token", "create"],
  ["token", "create", "a b"],
])("serve %s %s is wrong usage", async (...args) =>
  expect((await box.run(["serve", ...args.filter((each) => typeof each === "string")])).code).toBe(2),
);

test("the first start gives a person a link, and a log no secret", async () => {
  await using fresh = await teamBox();
  await using service = await serve(fresh);
  await until(() => service.output.stderr.includes("brain serve token create"));
  await using terminal = inTerminal(fresh, ["serve", "--port", "0"], { columns: 200 });
  const [, url, token] = (await until(() => /(http:\S+)\/#token=(\w{70})/.exec(terminal.text())))!;
  expect(await clientOf(url!, token!).json("GET", "/v1/me")).toMatchObject({ name: "owner", write: true });
});

test("it serves the page and indexes uploads from source too", async () => {
  await using server = await serve(box, {}, [], [process.execPath, join(ROOT, "src/main.ts")]);
  expect(await (await server.as(bob).send("GET", "/")).text()).toContain("Ask your notes");
  await server.as(ada).send("PUT", "/v1/collections/mail", { embed: false });
  expect((await server.as(ada).add("mail", { path: "a.html", text: "<p>A letter.</p>" })).status).toBe("done");
  await server.as(ada).send("DELETE", "/v1/collections/mail");
});

test("private notes are served on request, and answers from them are not served afterwards", async () => {
  await using open = await serve(box, {}, ["--include-private"]);
  const { id, answer } = await open.as(bob).ask("what is the quokka bonus?");
  expect(answer).toContain("9000");
  await using closed = await serve(box, { BRAIN_PRIVATE_COLLECTIONS: "home" });
  expect(await closed.as(bob).status("GET", `/v1/history/${id}`)).toBe(404);
  expect((await closed.as(bob).json("GET", "/v1/collections")).collections.map(({ name }) => name)).toEqual(["work"]);
});

test("with history.save off nothing is kept", async () => {
  await using server = await serve(box, { BRAIN_HISTORY_SAVE: "false" });
  const client = server.as(await makeToken(box, "forgetful"));
  expect((await client.ask(QUESTION)).id).toBeNull();
  expect([await client.status("POST", "/v1/sessions"), (await client.json("GET", "/v1/history")).answers]).toEqual([
    409,
    [],
  ]);
});

test("a listed site passes a preflight and may read", async () => {
  await using server = await serve(box, { BRAIN_SERVE_ORIGINS: "https://wiki.example" });
  const headers = { origin: "https://wiki.example", "access-control-request-headers": "authorization" };
  const preflight = await fetch(`${server.url}/v1/search`, { method: "OPTIONS", headers, proxy: false });
  expect([preflight.status, preflight.headers.get("access-control-allow-headers")]).toEqual([204, "authorization"]);
  const response = await server.as(bob).send("GET", "/v1/me", undefined, { headers });
  expect(response.headers.get("access-control-allow-origin")).toBe("https://wiki.example");
});

test("limits on size, rate and answers at once", async () => {
  const { promise: hold, resolve } = Promise.withResolvers();
  using mock = mockProvider({ text: "Soon.", hold });
  const limits = {
    BRAIN_SERVE_UPLOAD_MB: "1",
    BRAIN_SERVE_REQUESTS_PER_MINUTE: "6",
    BRAIN_SERVE_CONCURRENT_ANSWERS: "1",
  };
  await using server = await serve(box, { ...mock.env.local, ...limits });
  const large = JSON.stringify({ path: "a.md", text: "a".repeat(2 ** 20) });
  const unannounced = { body: ReadableStream.from([Buffer.from(large)]) };
  expect(await server.as(ada).status("POST", "/v1/collections/inbox/documents", large)).toBe(413);
  expect(await server.as(ada).status("POST", "/v1/collections/inbox/documents", undefined, unannounced)).toBe(413);

  const first = server.as(ada).ask(QUESTION);
  await until(() => mock.requests.length === 1);
  const busy = await server.as(bob).send("POST", "/v1/ask", { question: QUESTION });
  expect([busy.status, busy.headers.get("retry-after")]).toEqual([429, "2"]);
  resolve(null);
  await first;
  expect((await server.as(ada).ask(QUESTION)).status).toBe("answered");

  const burst = await Promise.all(Array.from({ length: 20 }, () => server.as(bob).send("GET", "/v1/me")));
  expect(Number(burst.find(({ status }) => status === 429)?.headers.get("retry-after"))).toBeGreaterThan(0);
  expect(await server.as(ada).status("GET", "/v1/me")).toBe(200);
});

test.each([
  { name: "lets an answer finish", seconds: "60", status: "answered" },
  { name: "cuts off one that outlasts the drain", seconds: "0", status: "incomplete" },
])("SIGTERM $name", async ({ seconds, status }) => {
  const { promise: hold, resolve } = Promise.withResolvers();
  using mock = mockProvider({ text: "It lasts", hold, rest: " 15 minutes [work/auth.md]." });
  await using server = await serve(box, { ...mock.env.local, BRAIN_SERVE_DRAIN_SECONDS: seconds });
  const events = eventsOf(await server.as(bob).send("POST", "/v1/ask", { question: QUESTION }));
  while ((await events.next()).value.type !== "text");
  const stopped = server.stop();
  await eventually(() =>
    server
      .as(bob)
      .status("GET", "/healthz")
      .then(
        (code) => code === 503,
        () => true,
      ),
  );
  if (status === "answered") resolve(null);
  expect((await Array.fromAsync(events)).at(-1).result.status).toBe(status);
  expect(await stopped).toBe(0);
});

test.each([
  { name: "was stopped is finished by another", signal: "SIGTERM", attempts: 0, status: "done" },
  { name: "was killed is finished when its lease ends", signal: "SIGKILL", attempts: 1, status: "done" },
  { name: "was the third to die on it is given up", signal: "SIGKILL", attempts: 3, status: "failed" },
] as const)("a job whose server $name", async ({ signal, attempts, status }) => {
  let fetches = 0;
  using site = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch: () => (++fetches === 1 ? new Promise<Response>(() => {}) : new Response("The ocelot rota.")),
  });
  const env = { BRAIN_SERVE_ALLOW_PRIVATE_URLS: "1", BRAIN_SERVE_DRAIN_SECONDS: "0" };
  await using first = await serve(box, env);
  await first.as(ada).send("PUT", "/v1/collections/web", { embed: false });
  const { id } = await first
    .as(ada)
    .json("POST", "/v1/collections/web/documents", { url: site.url.href, path: "rota" });
  await until(() => fetches === 1);
  await first.stop(signal);
  if (signal === "SIGKILL") {
    const data = openSqliteData(`${box.home}/data/default.db`);
    const queue = data.table<object>("upload-queue");
    for (const { key, value } of await queue.list())
      await queue.put(key, { ...value, attempts, leasedUntil: Date.now() });
    await data.close();
  }
  await using second = await serve(box, env);
  const job = await eventually(() =>
    second
      .as(ada)
      .json("GET", `/v1/jobs/${id}`)
      .then((each) => each.finished && each),
  );
  expect([job.status, await second.as(bob).found("ocelot")]).toEqual([status, status === "done" ? ["web/rota"] : []]);
  await second.as(ada).send("DELETE", "/v1/collections/web");
});

test("a ticket that outlived its finished job does not bring the old text back", async () => {
  await using server = await serve(box);
  const client = server.as(ada);
  await client.send("PUT", "/v1/collections/menu", { embed: false });
  const old = await client.add("menu", { path: "a.md", text: "Gazpacho." });
  await client.add("menu", { path: "a.md", text: "Borscht." });
  const data = openSqliteData(`${box.home}/data/default.db`);
  const { key } = (await data.table("upload-jobs").list()).find((each) => each.key.endsWith(old.id))!;
  await data.table("upload-inputs").put(key, { path: "a.md", base64: btoa("Gazpacho.") });
  await data.table("upload-queue").put("0", { job: key, attempts: 1, leasedUntil: 0 });
  await data.close();
  await client.add("menu", { path: "b.md", text: "Later in the queue." });
  expect([await client.found("gazpacho"), await client.json("GET", `/v1/jobs/${old.id}`)]).toEqual([[], old]);
  await client.send("DELETE", "/v1/collections/menu");
});

test("a redirect to this machine is refused before it is followed", async () => {
  const asked: string[] = [];
  using site = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch: ({ url }) => asked.push(new URL(url).pathname) && Response.redirect("/inner"),
  });
  // The first address stands for a public one.
  const check = async (url: URL) => (url.pathname === "/outer" ? undefined : publicOnly()(url));
  const failure = await fetchUrl(loadConfig({ env: box.env }), `${site.url}outer`, { check }).catch((error) => error);
  expect([failure.code, asked]).toEqual(["address-refused", ["/outer"]]);
});

test("metrics, traces and the log tell what happened, without a word of notes, questions or secrets", async () => {
  const exported: string[] = [];
  using collector = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    routes: { "/v1/traces": async (request) => exported.push(await request.text()) && Response.json({}) },
  });
  using mock = mockProvider("An access token lasts 15 minutes [work/auth.md].");
  const env = { ...mock.env.anthropic, OTEL_EXPORTER_OTLP_ENDPOINT: collector.url.origin, BRAIN_LOG_LEVEL: "debug" };
  await using server = await serve(box, env);
  const client = server.as(bob);
  const traceId = "4bf92f3577b34da6a3ce929d0e0e4736";
  const headers = { traceparent: `00-${traceId}-00f067aa0ba902b7-01` };
  await (await client.send("POST", "/v1/ask", { question: QUESTION }, { headers })).text();
  await client.ask("how to tame a zebra");
  await client.found("passkeys");
  await client.send("GET", "/v1/collections/work/documents/zebra.md");
  const metrics = await (await client.send("GET", "/metrics")).text();
  await server.stop();

  expect(metrics.split("\n")).toEqual(
    expect.arrayContaining([
      'brain_requests_total{method="POST",route="/v1/ask",status="200"} 2',
      'brain_stage_seconds_count{stage="writing"} 1',
      'brain_stage_seconds_count{stage="search"} 1',
      'brain_tokens_total{provider="anthropic",direction="output"} 20',
      "brain_refusals_total 1",
      "brain_requests_open 1",
    ]),
  );
  const spans = exported.flatMap((body) => JSON.parse(body).resourceSpans[0].scopeSpans[0].spans);
  const names = spans.filter((span) => span.traceId === traceId).map(({ name }) => name);
  expect(names).toEqual(["searching", "writing", "checking", "POST /v1/ask"]);
  expect(Bun.JSONL.parse(server.output.stderr)).toContainEqual(
    expect.objectContaining({ route: "/v1/ask", status: 200, token: "bob", trace: traceId }),
  );
  for (const secret of [bob, "test-anthropic-key", "zebra", "passkeys", "15 minutes"]) {
    expect(metrics + exported + server.output.stderr).not.toContain(secret);
  }
});
