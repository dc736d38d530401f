import { afterAll, beforeEach, describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import OpenAI from "openai";
import { z } from "zod";
import { listFeedback } from "../../src/history/feedback.ts";
import { openSqliteData } from "../../src/store/sqlite/data.ts";
import { claudeLog, user } from "../formats/agent-logs.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { eventsOf, makeToken, serve, teamBox } from "../support/server.ts";
import { until } from "../support/terminal.ts";

const ANSWER = "An access token lasts 15 minutes [work/auth.md].";
const QUESTION = "how long does an access token last?";

const mock = mockProvider();
const box = await teamBox({
  "work/deep/work/plan.md": "A deep plan.",
  "work/Küche #1?.md": "Saffron rice.",
  "home/copy.md": "Redis lost its sessions in the Postgres failover.",
});
const secrets = {
  ada: await makeToken(box, "ada", "--write"),
  bob: await makeToken(box, "bob"),
  gardener: await makeToken(box, "gardener", "--write", "-c", "home", "-c", "seeds"),
};
const server = await serve(box, { ...mock.env.local, BRAIN_SERVE_REQUESTS_PER_MINUTE: "0" });
const [ada, bob, gardener] = [server.as(secrets.ada), server.as(secrets.bob), server.as(secrets.gardener)];
const openApi = await bob.json("GET", "/v1/openapi.json");

beforeEach(() => mock.reply(ANSWER));
afterAll(async () => {
  await server.stop();
  mock[Symbol.dispose]();
  await box[Symbol.asyncDispose]();
});

function form(name: string, content: string | Uint8Array, more: Record<string, string> = {}) {
  const data = new FormData();
  data.set("file", new File([content], name));
  for (const [key, value] of Object.entries(more)) data.set(key, value);
  return data;
}

describe("who may call", () => {
  test("every route but /healthz needs a token", async () => {
    const routes = Object.entries(openApi.paths).flatMap(([path, methods]) =>
      Object.keys(methods as object).map((method) => [method.toUpperCase(), path.replace(/\{\w+\}/g, "work")]),
    );
    expect(routes.length).toBeGreaterThan(25);
    for (const [method, path] of routes) {
      const bare = await fetch(server.url + path, { method, proxy: false });
      const statuses = [bare.status, await server.as("brain_wrong").status(method!, path!)];
      expect([path, ...statuses]).toEqual(path === "/healthz" ? [path, 200, 200] : [path, 401, 401]);
    }
  });

  test("a foreign Host or Origin is refused, at /mcp too", async () => {
    for (const path of ["/v1/search", "/mcp"]) {
      for (const [name, value] of [
        ["host", "other.example"],
        ["origin", "https://other.example"],
      ]) {
        const response = await ada.send("POST", path, { query: "token" }, { headers: { [name!]: value! } });
        expect([response.status, (await response.json()).error.code]).toEqual([403, `bad-${name}`]);
      }
    }
  });

  test("tokens are kept as hashes, and revoking one acts at once and is not undone by its name", async () => {
    const secret = await makeToken(box, "temp");
    await server.as(secret).ask(QUESTION);
    const kept = ["default.db", "default.db-wal"].map((name) => readFileSync(`${box.home}/data/${name}`, "latin1"));
    expect(kept.join("") + (await box.run(["serve", "token", "list", "--json"])).stdout).not.toContain(secret);
    expect((await box.json(["serve", "token", "create", "temp"])).error.code).toBe("name-taken");
    await box.run(["serve", "token", "revoke", "temp"]);
    expect(await server.as(secret).status("GET", "/v1/me")).toBe(401);
    expect((await server.as(await makeToken(box, "temp")).json("GET", "/v1/history")).answers).toEqual([]);
  });

  test("a read-only token changes nothing", async () => {
    expect(await bob.status("POST", "/v1/collections/new/documents", { path: "a.md", text: "a" })).toBe(403);
    expect(await bob.status("PUT", "/v1/collections/new", {})).toBe(403);
    expect(await bob.status("DELETE", "/v1/collections/work")).toBe(403);
    expect(await bob.status("DELETE", "/v1/collections/work/documents/auth.md")).toBe(403);
  });

  test("a limited token meets other collections as it does ones that do not exist", async () => {
    const [{ id }] = (await ada.json("POST", "/v1/search", { query: "passkeys" })).hits;
    expect(await gardener.found("passkeys")).toEqual([]);
    expect((await gardener.ask(QUESTION)).status).toBe("not-found");
    expect((await gardener.json("GET", "/v1/collections")).collections.map(({ name }) => name)).toEqual(["home"]);
    for (const path of ["work/documents", "work/documents/auth.md", "work/links/auth.md"]) {
      expect(await gardener.status("GET", `/v1/collections/${path}`)).toBe(404);
    }
    expect(await gardener.status("GET", `/v1/passages/${id}`)).toBe(404);
    const around = async (client: typeof ada) =>
      (await client.send("GET", "/v1/collections/home/links/copy.md")).text();
    expect(await around(ada)).toContain("storage.md");
    expect(await around(gardener)).not.toContain("storage.md");
    for (const name of ["work", "wrok"]) {
      const { error } = await gardener.json("POST", "/v1/search", { query: "a", collections: [name] });
      expect(error.message).toBe(`There is no collection named "${name}".`);
    }
    expect(await gardener.status("POST", "/v1/collections/other/documents", { path: "a.md", text: "a" })).toBe(403);
  });

  test("a token whose collections are not there yet sees nothing, not everything", async () => {
    expect(await server.as(await makeToken(box, "early", "--write", "-c", "later")).found("passkeys")).toEqual([]);
  });

  test("a private note is in no result, count, link or prompt, even for a model on this machine", async () => {
    expect(await ada.found("quokka bonus")).toEqual([]);
    expect((await ada.json("POST", "/v1/search", { query: "quokak" })).corrected).toBeUndefined();
    await ada.ask("what is the salary bonus, and the access token?", { anyway: true });
    expect(mock.requests.at(-1)!.text).not.toContain("9000");
    expect(await ada.status("GET", "/v1/collections/work/documents/salary.md")).toBe(404);
    const listed = [
      await ada.json("GET", "/v1/collections/work/documents"),
      await ada.json("GET", "/v1/collections/work/links/auth.md"),
    ];
    expect(JSON.stringify(listed)).not.toContain("salary.md");
    expect((await ada.json("GET", "/v1/collections")).collections.find(({ name }) => name === "work").files).toBe(4);
    expect(await ada.status("POST", "/v1/search", { query: "quokka", includePrivate: true })).toBe(400);
  });

  test("no request names a path of the server, and no answer tells one", async () => {
    const onDisk = encodeURIComponent(`${box.notes}/work/auth.md`);
    expect(await ada.status("GET", `/v1/passages/${onDisk}`)).toBe(400);
    expect(await ada.status("GET", `/v1/collections/work/documents/${onDisk}`)).toBe(404);
    expect(await ada.status("GET", "/v1/collections/work/documents/..%2Fhome%2Fgarden.md")).toBe(404);
    for (const body of [
      { path: `${box.notes}/work/auth.md` },
      { url: `file://${box.notes}/work/auth.md` },
      { path: "../a.md", text: "a" },
    ]) {
      expect(await ada.status("POST", "/v1/collections/inbox/documents", body)).toBe(400);
    }
    const read = [
      await ada.json("GET", "/v1/collections"),
      await ada.json("GET", "/v1/collections/work/documents/auth.md"),
    ];
    expect(JSON.stringify(read)).not.toContain(box.dir);
  });
});

describe("reading", () => {
  test("search gives what the command line does", async () => {
    const overHttp = await ada.json("POST", "/v1/search", { query: "refresh tokens" });
    expect(overHttp).toEqual(await box.json(["search", "refresh", "tokens"]));
  });

  test("a note is read whole, by lines or by a hit's id, under its exact path", async () => {
    const read = (path: string) => ada.json("GET", `/v1/collections/work/documents/${path}`);
    expect((await read("auth.md?lines=3-3")).text).toBe("The team picked passkeys for login.");
    expect((await read(encodeURIComponent("Küche #1?.md"))).text).toBe("Saffron rice.");
    expect((await read("plan.md")).error.code).toBe("not-found");
    const [hit] = (await ada.json("POST", "/v1/search", { query: "rhubarb", highlight: true })).hits;
    expect(hit.text.slice(...hit.matches[0])).toBe("rhubarb");
    expect((await ada.json("GET", `/v1/passages/${hit.id}`)).text).toBe(hit.text);
  });

  test.each([
    { path: "/v1/collections", key: "collections" },
    { path: "/v1/collections/work/documents", key: "documents" },
    { path: "/v1/history", key: "answers" },
  ])("$path is paged", async ({ path, key }) => {
    await Promise.all([ada.ask(QUESTION), ada.ask(QUESTION)]);
    const paged = [];
    for (let next = ""; next !== null; ) {
      const page = await ada.json("GET", `${path}?limit=1${next && `&after=${next}`}`);
      paged.push(...page[key]);
      next = page.next;
    }
    expect(paged.length).toBeGreaterThan(1);
    expect(paged).toEqual((await ada.json("GET", path))[key]);
  });

  test("results fit the OpenAPI document", async () => {
    const samples = [
      ["post", "/v1/search", await ada.json("POST", "/v1/search", { query: "token", explain: true })],
      ["post", "/v1/ask", await ada.ask(QUESTION)],
      ["get", "/v1/history", await ada.json("GET", "/v1/history")],
      ["get", "/v1/collections/{collection}/links/{path}", await ada.json("GET", "/v1/collections/work/links/auth.md")],
    ];
    for (const [method, path, result] of samples) {
      const { schema } = openApi.paths[path][method].responses[200].content["application/json"];
      expect([
        z.fromJSONSchema(schema).safeParse(result).error,
        z.fromJSONSchema(schema).safeParse({}).success,
      ]).toEqual([undefined, false]);
    }
  });

  test.each([
    { method: "POST", path: "/v1/search", body: "{", status: 400, says: "JSON is malformed" },
    { method: "POST", path: "/v1/search", body: "null", status: 400, says: "expected object" },
    { method: "POST", path: "/v1/search", body: { query: " " }, status: 400, says: "nothing to search" },
    { method: "POST", path: "/v1/search", body: { query: "a", limt: 3 }, status: 400, says: "limt" },
    { method: "POST", path: "/v1/search", body: { query: "a", since: "soon" }, status: 400, says: "since" },
    { method: "POST", path: "/v1/search", body: { query: "a".repeat(2 ** 20) }, status: 413, says: "1 MB" },
    { method: "POST", path: "/v1/ask", body: { question: "a", session: "none" }, status: 404, says: "session" },
    { method: "GET", path: "/v1/history?limit=0", status: 400, says: "limit" },
    { method: "GET", path: "/v1/passages/%E0%A4", status: 400, says: "malformed" },
    { method: "GET", path: "/v1/search", status: 405, says: "POST" },
    { method: "GET", path: "/v2/search", status: 404, says: "openapi.json" },
  ])("$method $path is a $status that says $says", async ({ method, path, body, status, says }) => {
    const response = await ada.send(method, path, body);
    expect([response.status, (await response.json()).error.message]).toEqual([status, expect.stringContaining(says)]);
  });
});

describe("asking", () => {
  test("text is streamed before the model has finished, and the end is checked", async () => {
    const { promise: hold, resolve } = Promise.withResolvers();
    mock.reply({ text: "An access token lasts", hold, rest: " 15 minutes [work/auth.md]." });
    const events = [];
    for await (const event of eventsOf(await ada.send("POST", "/v1/ask", { question: QUESTION }))) {
      events.push(event);
      if (event.type === "text") resolve(null);
    }
    expect([...new Set(events.map(({ type }) => type))]).toEqual(["stage", "sources", "text", "done"]);
    expect(events.at(-1).result).toMatchObject({ answer: ANSWER, citations: [{ verdict: "supported" }] });
  });

  test.each([
    ["/v1/ask", { question: QUESTION }],
    ["/v1/ask", { question: QUESTION, stream: false }],
    ["/v1/chat/completions", { messages: [{ role: "user", content: QUESTION }], stream: true }],
    [
      "/mcp",
      { jsonrpc: "2.0", id: 1, method: "tools/call", params: { name: "ask", arguments: { question: QUESTION } } },
    ],
  ])("leaving %s stops the model", async (path, body) => {
    mock.reply({ text: "An access", hold: true });
    const [leave, before] = [new AbortController(), mock.requests.length];
    const headers = { accept: "application/json, text/event-stream", "content-type": "application/json" };
    const reading = ada.json("POST", path, body, { signal: leave.signal, headers }).catch(() => "left");
    const request = await until(() => mock.requests[before]);
    leave.abort();
    await until(() => request.aborted);
    expect(await reading).toBe("left");
  });

  test("a provider's failure is a 502, or in a stream its last event", async () => {
    mock.reply({ status: 401 });
    expect(await ada.status("POST", "/v1/ask", { question: QUESTION, stream: false })).toBe(502);
    const events = await Array.fromAsync(eventsOf(await ada.send("POST", "/v1/ask", { question: QUESTION })));
    expect(events.at(-1)).toMatchObject({ type: "error", error: { code: "bad-key" } });
  });

  test("a session carries the conversation, and is its token's alone", async () => {
    const { id: session } = await ada.json("POST", "/v1/sessions");
    const first = await ada.ask(QUESTION, { session });
    await ada.ask("and where are refresh tokens kept?", { session });
    expect(mock.requests.at(-1)!.messages.map(({ role }) => role)).toEqual(["user", "assistant", "user"]);
    expect(await ada.json("GET", `/v1/sessions/${session}`)).toMatchObject({
      title: QUESTION,
      turns: 2,
      answers: [{ id: first.id }, {}],
    });
    expect((await bob.json("GET", "/v1/sessions")).sessions).toEqual([]);
    for (const method of ["GET", "DELETE"]) {
      for (const path of [`sessions/${session}`, `history/${first.id}`])
        expect(await bob.status(method, `/v1/${path}`)).toBe(404);
    }
    expect(await bob.status("POST", "/v1/ask", { question: QUESTION, session })).toBe(404);
    expect(await bob.status("PUT", `/v1/history/${first.id}/feedback`, { thumb: "up" })).toBe(404);
    expect(await ada.status("DELETE", `/v1/sessions/${session}`)).toBe(204);
    expect(await ada.status("GET", `/v1/history/${first.id}`)).toBe(404);
  });

  test("feedback is kept with the cited notes, and can be taken back", async () => {
    const { id } = await bob.ask(QUESTION);
    const data = openSqliteData(`${box.home}/data/default.db`);
    await bob.send("PUT", `/v1/history/${id}/feedback`, { thumb: "up" });
    expect(await listFeedback(data)).toMatchObject([{ question: QUESTION, cited: ["work/auth.md"], thumb: "up" }]);
    expect((await bob.json("GET", `/v1/history/${id}`)).thumb).toBe("up");
    expect((await box.run(["eval", "--export-feedback"])).stdout).toContain(QUESTION);
    await bob.send("PUT", `/v1/history/${id}/feedback`, { thumb: null });
    expect(await listFeedback(data)).toEqual([]);
    await data.close();
  });

  test("forgetting a note takes the answers, sessions and feedback that drew on it", async () => {
    box.write({ "home/bike.md": "The bicycle lock opens with marmoset." });
    mock.reply("It opens with marmoset [home/bike.md].");
    const { id: session } = await bob.json("POST", "/v1/sessions");
    const { id } = await bob.ask("what opens the bicycle lock?", { session });
    await bob.send("PUT", `/v1/history/${id}/feedback`, { thumb: "up" });
    expect((await box.json(["forget", "home/bike.md", "--yes"])).answers).toBe(1);
    expect([await bob.status("GET", `/v1/history/${id}`), await bob.status("GET", `/v1/sessions/${session}`)]).toEqual([
      404, 404,
    ]);
    expect(readFileSync(`${box.home}/data/default.db`, "latin1")).not.toContain("marmoset");
  });

  test("a saved answer is withheld once its note is marked private", async () => {
    box.write({ "home/safe.md": "The safe's combination is 4711." });
    mock.reply("It is 4711 [home/safe.md].");
    const { id } = await bob.ask("what is the safe's combination?");
    expect(await bob.status("GET", `/v1/history/${id}`)).toBe(200);
    box.write({ "home/safe.md": "---\nprivate: true\n---\nThe safe's combination is 4711." });
    expect(await bob.status("GET", `/v1/history/${id}`)).toBe(404);
    expect(JSON.stringify(await bob.json("GET", "/v1/history"))).not.toContain("is 4711");
  });
});

describe("the openai package", () => {
  const client = new OpenAI({ baseURL: `${server.url}/v1`, apiKey: secrets.bob, maxRetries: 0 });
  const messages = [{ role: "user" as const, content: QUESTION }];

  test("lists the collections as models", async () => {
    expect((await client.models.list()).data.map(({ id }) => id)).toEqual(["brain", "brain/home", "brain/work"]);
    expect((await client.models.retrieve("brain/work")).id).toBe("brain/work");
    const unknown = await client.chat.completions.create({ model: "gpt-4o", messages }).catch((error) => error);
    expect(unknown).toBeInstanceOf(OpenAI.NotFoundError);
  });

  test("chats, with earlier turns and content in parts", async () => {
    const reply = await client.chat.completions.create({
      model: "brain/work",
      temperature: 0,
      messages: [
        { role: "system", content: "Be a pirate." },
        { role: "user", content: "what did the team pick?" },
        { role: "assistant", content: "Passkeys." },
        { role: "user", content: [{ type: "text", text: QUESTION }] },
      ],
    });
    expect(reply).toMatchObject({
      choices: [{ message: { content: ANSWER }, finish_reason: "stop" }],
      usage: { total_tokens: 120 },
    });
    expect(mock.requests.at(-1)!.messages[1]).toEqual({ role: "assistant", content: "Passkeys." });
  });

  test.each([
    { reply: ANSWER, model: "brain", content: ANSWER, finish_reason: "stop" },
    {
      reply: { text: "An access", stop: "length" as const },
      model: "brain",
      content: "An access",
      finish_reason: "length",
    },
    { reply: ANSWER, model: "brain/home", content: expect.stringContaining("Not found"), finish_reason: "stop" },
  ])("streams from $model to $finish_reason", async ({ reply, model, content, finish_reason }) => {
    mock.reply(reply);
    const stream = client.chat.completions.stream({ model, messages, stream_options: { include_usage: true } });
    expect(await stream.finalChatCompletion()).toMatchObject({
      choices: [{ message: { content }, finish_reason }],
      usage: {},
    });
  });

  test("throws when the model breaks off", async () => {
    mock.reply({ text: "An access", fault: "cut" });
    const stream = await client.chat.completions.create({ model: "brain", messages, stream: true });
    await expect(Array.fromAsync(stream)).rejects.toMatchObject({ code: "stream-cut" });
  });
});

describe("uploads", () => {
  test("a file is indexed by a job, with its title and fields, and can be replaced and deleted", async () => {
    await ada.send("PUT", "/v1/collections/inbox", { embed: false });
    const more = { title: "Boiler manual", fields: JSON.stringify({ room: "cellar" }) };
    const job = await ada.add("inbox", form("Kessel ü.md", "The boiler warranty ends in 2031.", more));
    expect(job).toMatchObject({ status: "done", path: "Kessel ü.md" });
    expect(await bob.status("GET", `/v1/jobs/${job.id}`)).toBe(404);
    expect(await bob.found("boiler", { where: { room: "cellar" } })).toEqual(["inbox/Kessel ü.md"]);
    expect((await bob.json("GET", "/v1/collections/inbox/documents/Kessel ü.md")).title).toBe("Boiler manual");
    await ada.add("inbox", { path: "Kessel ü.md", text: "It is a heat pump now." });
    expect([await bob.found("warranty"), await bob.found("pump")]).toEqual([[], ["inbox/Kessel ü.md"]]);
    expect(await ada.status("DELETE", "/v1/collections/inbox/documents/Kessel ü.md")).toBe(204);
    expect(await bob.found("pump")).toEqual([]);
    expect(await ada.status("DELETE", "/v1/collections/inbox")).toBe(204);
  });

  test("a file that cannot be read fails its job with the reason, and the next one is indexed", async () => {
    await gardener.send("PUT", "/v1/collections/seeds", { embed: false });
    const failed = await gardener.add("seeds", form("cut.pdf", "%PDF-1.7\n1 0 obj"));
    expect(failed).toMatchObject({ status: "failed", error: { message: expect.stringContaining("cut.pdf") } });
    expect((await gardener.add("seeds", form("empty.md", ""))).status).toBe("done");
  });

  test("a private upload cannot be read, replaced or deleted", async () => {
    await ada.send("PUT", "/v1/collections/hr", { embed: false });
    await ada.add("hr", { path: "pay.md", text: "A wombat raise.", fields: { private: true } });
    expect(await ada.found("wombat")).toEqual([]);
    expect(await ada.status("POST", "/v1/collections/hr/documents", { path: "pay.md", text: "" })).toBe(403);
    expect(await ada.status("DELETE", "/v1/collections/hr/documents/pay.md")).toBe(404);
    expect(await ada.status("DELETE", "/v1/collections/hr")).toBe(403);
  });

  test("the sender and the log are told what was not read of an upload", async () => {
    await ada.send("PUT", "/v1/collections/exports", { embed: false });
    const content = [{ type: "text", text: "Hello" }, { type: "hologram" }];
    const text = JSON.stringify([{ uuid: "c", name: "Hi", chat_messages: [{ sender: "human", content }] }]);
    expect(await ada.add("exports", { path: "conversations.json", text })).toMatchObject({
      status: "done",
      warning: expect.stringContaining('unknown part "hologram"'),
    });
    const log = claudeLog([user("Hello"), user([{ type: "smell" }])]);
    expect((await ada.add("exports", { path: "a.jsonl", text: log })).warning).toContain("smell");
    await until(() => server.output.stderr.includes("hologram"));
    expect(server.output.stderr).toMatch(/Read only part of exports\/conversations.json: .*unknown part/);
    await ada.send("DELETE", "/v1/collections/exports");
  });

  test("the operator's folders are not changed", async () => {
    expect(await ada.status("POST", "/v1/collections/work/documents", form("a.md", "a"))).toBe(409);
    expect(await ada.status("DELETE", "/v1/collections/work/documents/auth.md")).toBe(409);
    expect(await ada.status("DELETE", "/v1/collections/work")).toBe(409);
  });

  test("an address on this machine is fetched only when the operator allows it", async () => {
    let fetched = 0;
    using site = Bun.serve({
      hostname: "127.0.0.1",
      port: 0,
      fetch: () =>
        new Response(`<h1>Wiki</h1><p>The ocelot rota, ${++fetched}.</p>`, {
          headers: { "content-type": "text/html" },
        }),
    });
    for (const host of ["127.0.0.1", "localhost"]) {
      const { error } = await ada.json("POST", "/v1/collections/web/documents", {
        url: `http://${host}:${site.port}/a`,
      });
      expect([error.code, fetched]).toEqual(["address-refused", 0]);
    }
    await using own = await teamBox();
    await using allowing = await serve(own, { BRAIN_SERVE_ALLOW_PRIVATE_URLS: "1" });
    const client = allowing.as(await makeToken(own, "ada", "--write"));
    await client.send("PUT", "/v1/collections/web", { embed: false });
    await client.add("web", { url: `${site.url}rota`, path: "rota" });
    expect(await client.found("ocelot")).toEqual(["web/rota"]);
  });
});
