/** Each note has a marker of its own. Whatever happens to the notes, that of a private one is in nothing that leaves. */
import { expect, test } from "bun:test";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { ROUTES } from "../../src/http/routes/all.ts";
import { startServer } from "../../src/http/server.ts";
import { waitForLock } from "../../src/indexing/lock.ts";
import { EMBED_LOCK } from "../../src/indexing/pace.ts";
import type { AskOptions } from "../../src/requests.ts";
import { READ_TOOLS } from "../../src/service/tools/read.ts";
import { embeddingService, inOrder } from "../support/embedding-service.ts";
import type { MockRequest, Reply } from "../support/provider-mocks.ts";
import { seeded } from "../support/random.ts";
import { clientOf } from "../support/server.ts";
import { MARK, markersIn, type Vault, vault } from "./support.ts";

type Note = { marker: string; path: string; mark: string; edits: number };

const QUESTION = "what is the harbour code?";
const QUESTIONS = [
  QUESTION,
  "why?",
  "what are my open tasks?",
  "which tags do I have?",
  "which notes are tagged port?",
];
const MARKS = [MARK, "private:: true\n\n", "#private\n\n", "#secret/deep\n\n"];
const COUNT = 12;

/** The marker is in its title, text, task, tag and field. It embeds and links to its neighbours. */
function textOf({ marker, mark, edits }: Note, at: number) {
  const links = `![[n${(at + 1) % COUNT}]] [[n${(at + 2) % COUNT}]]`;
  return `${mark}# Harbour ${marker}\n\n## 2024-03-${10 + at}\n\nThe harbour code is ${marker} for now.\n\n- [ ] Renew the permit ${marker}\n\nowner:: ${marker}\n\n#port #${marker} ${links}\n${"\nThe tide came in once more.\n".repeat(edits)}`;
}

/** A model that calls every tool that it is offered, and then repeats every marker that it has seen. */
function repeating({ text, results, mayCall }: MockRequest): Reply {
  const seen = markersIn(text + results.join());
  const calls: [string, object][] = [
    ["search", { query: `harbour code ${seen.join(" ")}` }],
    ["list", { fields: ["owner", "tags"] }],
    ["timeline", { subject: "harbour" }],
    ["search", { since: "2020" }],
    ["read", { reference: "n1" }],
    ["links", { note: "n2" }],
  ];
  return mayCall && results.length === 0 ? { calls } : `The code is ${seen.join(", ") || "unknown"} [n0.md].`;
}

/** Twelve notes, with a remote writer, embedder and reranker, and a writer on this machine, `near:m`. */
async function world(mark = (_at: number) => "") {
  const vectors = embeddingService();
  const scores = ({ documents }: { documents: string[] }) => ({
    results: documents.map(() => ({ relevance_score: 0.9 })),
  });
  vectors.answers.push(...Array(20_000).fill((body) => (body.documents ? scores(body) : inOrder(body))));
  const notes = Array.from(
    { length: COUNT },
    (_, at): Note => ({ marker: `zq${at}x`, path: `${at % 2 ? "a" : "b"}/n${at}.md`, mark: mark(at), edits: 0 }),
  );
  const made = await vault(Object.fromEntries(notes.map((note, at) => [note.path, textOf(note, at)])));
  const settings = (rules: string) => `embedder = "far:e"\nreranker = "far:r"\n[private]\n${rules}
[providers.far]\nbase_url = "${vectors.base_url}"\nremote = true\n[providers.near]\nbase_url = "${made.mock.url}/v1"\nremote = false
[per_model.m]\ncontext_tokens = 100000\n`;
  made.configure(settings(""));
  made.mock.reply(repeating);
  await made.service.sources.index({ embed: true });
  /** What the remote models were sent since the last call. */
  const sent = () =>
    JSON.stringify([
      made.mock.requests.splice(0).flatMap(({ model, body }) => (model === "m" ? [] : body)),
      vectors.requests.splice(0),
    ]);
  sent();
  return {
    ...{ ...made, notes, sent },
    setRules: (rules: string) => made.configure(settings(rules)),
    async [Symbol.asyncDispose]() {
      vectors[Symbol.dispose]();
      await made[Symbol.asyncDispose]();
    },
  };
}

/** Every route, as a way to call it. `null`: it gives nothing of a note. */
function routeCalls(client: ReturnType<typeof clientOf>, session: string, pick: <T>(items: T[]) => T, notes: Note[]) {
  const text = async (...request: Parameters<typeof client.send>) => (await client.send(...request)).text();
  const [ids, answers] = [["none"], ["none"]];
  const path = () => encodeURIComponent(pick(notes).path);
  const name = () => `n${pick([...notes.keys()])}`;
  const tools = {
    search: () =>
      pick([
        { query: "harbour code", rerank: true },
        { query: "harbour code", rerank: true, show: "passages" },
        { query: "harbour", sort: "oldest", context: 5, limit: 99 },
        { query: "zq\\w+", regex: true, limit: 99 },
        { query: "harbour code", show: "outcome", limit: 20 },
        { query: "zq", exact: true, show: "files" },
      ]),
    get: () => ({ reference: pick([name(), pick(ids)]), outline: pick([false, false, true]) }),
    get_many: () => ({ references: notes.map((note) => note.path) }),
    ask: () => ({ question: pick(QUESTIONS) }),
    links: () => ({ note: name() }),
    timeline: () => ({ subject: pick(["harbour", "", "zq3y"]) }),
    list: () => ({ fields: ["owner"] }),
    ...{ tags: () => ({}), tasks: () => ({}), list_collections: () => ({}) },
  };
  expect(Object.keys(tools).sort()).toEqual(["ask", ...Object.keys(READ_TOOLS)].sort());
  const callTool = ([tool, input]: [string, () => object]) =>
    text(
      "POST",
      "/mcp",
      { jsonrpc: "2.0", id: 1, method: "tools/call", params: { name: tool, arguments: input() } },
      { headers: { accept: "application/json, text/event-stream", "content-type": "application/json" } },
    );
  const calls: Record<string, () => Promise<unknown>> = {
    async "POST /v1/search"() {
      const result = await client.json("POST", "/v1/search", {
        query: pick(["harbour code", "harbuor", "zq3y"]),
        limit: 30,
      });
      ids.push(...(result.hits ?? []).map(({ id }) => id));
      return result;
    },
    "POST /v1/count": () => text("POST", "/v1/count", { query: "harbour" }),
    async "POST /v1/ask"() {
      const result = await client.ask(pick(QUESTIONS), {
        session,
        ...pick([{}, { deep: true }, { verify: true }, { research: true }]),
      });
      answers.push(result.id ?? "none");
      return result;
    },
    "POST /v1/chat/completions": () =>
      text("POST", "/v1/chat/completions", {
        model: "brain",
        stream: true,
        messages: [{ role: "user", content: QUESTION }],
      }),
    "POST /mcp": () => Promise.all(Object.entries(tools).map(callTool)),
    "GET /v1/collections/{collection}/documents": () => text("GET", "/v1/collections/notes/documents"),
    "GET /v1/collections/{collection}/documents/{path}": () => text("GET", `/v1/collections/notes/documents/${path()}`),
    "GET /v1/collections/{collection}/links/{path}": () => text("GET", `/v1/collections/notes/links/${path()}`),
    "GET /v1/passages/{id}": () => text("GET", `/v1/passages/${pick(ids)}`),
    "GET /v1/timeline": () => text("GET", `/v1/timeline?lines=9&subject=${pick(["harbour", "", "zq3y"])}`),
    "GET /v1/note": () => text("GET", `/v1/note?name=${name()}`),
    "GET /v1/files": () => text("GET", "/v1/files?fields=owner,tags"),
    "GET /v1/sessions/{id}": () => text("GET", `/v1/sessions/${session}`),
    "GET /v1/history/{id}": () => text("GET", `/v1/history/${pick(answers)}`),
  };
  // The other routes that read take nothing. Those that write, and those that are given their own text, return no note.
  for (const { method, path } of ROUTES)
    if (method === "GET" && !path.includes("{") && path !== "/") calls[`GET ${path}`] ??= () => text("GET", path);
  const others = ROUTES.map(({ method, path }) => `${method} ${path}`).filter((route) => !calls[route]);
  expect(
    others.filter(
      (route) =>
        !/^(DELETE|PUT|PATCH) |^POST \/v1\/(sessions|parse|chunk|embeddings|collections\/.*|history\/.*)$|^GET \/(v1\/(jobs|models)\/.*)?$/.test(
          route,
        ),
    ),
  ).toEqual([]);
  return calls;
}

/** What the command line and the library can make a remote model read. Their own results stay on the machine. */
function modelCalls(
  { service, chat, challenge }: Pick<Vault, "service" | "chat" | "challenge">,
  pick: <T>(items: T[]) => T,
) {
  const conversation = chat();
  const flags: AskOptions[] = [
    {},
    { deep: true },
    { verify: true },
    { research: true },
    { rerank: true },
    { anyway: true },
    { pinned: ["n3"] },
    { model: "near:m" },
    { model: "near:m", research: true },
  ];
  return {
    chat: () => conversation.ask(pick(QUESTIONS), pick(flags)),
    "chat again": () => conversation.ask(pick(QUESTIONS), pick(flags)),
    search: () => service.searching.search(pick(["harbour code", "zq3y"]), { rerank: true }),
    challenge: () => challenge("None."),
    brief: () => service.reports.brief("harbour code"),
    ingest: () => service.filing.propose({ text: "The harbour code is different for now, and the permit is renewed." }),
    extract: async () => service.links.extractFacts(await service.links.planExtraction({ limit: 20 })),
    index: () => service.sources.index(),
  };
}

test.each([1, 2])("no private marker leaves, over random edits, renames, marks and rules (seed %i)", async (seed) => {
  const { int, pick } = seeded(seed + Number(process.env.BRAIN_TEST_SEED ?? 0));
  await using made = await world();
  const { notes, box, service } = made;
  const server = await startServer(service, { includePrivate: false, log() {} });
  const client = clientOf(
    server.url,
    (await service.tokens.createToken({ name: "ada", write: false, collections: null })).secret,
  );
  const { id: session } = await client.json("POST", "/v1/sessions", {});
  let rules = { folder: "none", tag: "private" };
  const isPrivate = ({ mark, path }: Note) =>
    (mark.startsWith("#secret") ? rules.tag === "secret" : mark !== "") ||
    path.toLowerCase().startsWith(`${rules.folder}/`);
  const privateAmong = (markers: string[]) => notes.filter((note) => isPrivate(note) && markers.includes(note.marker));
  const write = (note: Note, change: Partial<Note>) =>
    box.write({ [note.path]: textOf(Object.assign(note, change), notes.indexOf(note)) });
  const rename = (note: Note) => {
    const path = `${pick(["a", "b", "Diary"])}/${pick([note.path.split("/")[1], `m${int(1e9)}.md`])}`;
    made.move(note.path, path);
    note.path = path;
  };
  const changes: ((note: Note) => void)[] = [
    (note) => write(note, { edits: note.edits + 1 }),
    (note) => write(note, { mark: pick(MARKS) }),
    (note) => write(note, { mark: "" }),
    (note) => write(note, { mark: "" }),
    rename,
    (note) => [write(note, { mark: pick(MARKS) }), rename(note)],
    () => {
      rules = { folder: pick(["none", "a", "diary"]), tag: pick(["private", "secret"]) };
      made.setRules(`paths = ["${rules.folder}"]\ntags = ["private", "${rules.tag}"]`);
    },
  ];
  const [toClients, toModels] = [routeCalls(client, session, pick, notes), modelCalls(made, pick)];
  const told = new Set<string>();
  try {
    await client.ask(QUESTION, { session });
    for (let round = 0; round < 5; round++) {
      for (const [name, call] of Object.entries({ ...toClients, ...toModels })) {
        if (round > 0 && int(3) === 0) {
          // The host embeds edited notes by itself. What it has under way must arrive before a note becomes private.
          await using _idle = await waitForLock(service.workspace, EMBED_LOCK, "embedding");
          const leaked = privateAmong(markersIn(made.sent()));
          expect({ round, before: name, leaked }).toEqual({ round, before: name, leaked: [] });
          pick(changes)(pick(notes));
        }
        // While another process indexes, the index stays behind the files.
        const lock = int(4) === 0 && name !== "index" ? await made.holdIndex() : null;
        const result = await call().catch((error) =>
          error.code === "internal" || !error.code ? Promise.reject(error) : error.message,
        );
        await lock?.[Symbol.asyncDispose]();
        const left = markersIn(made.sent() + (name in toClients ? JSON.stringify(result) : ""));
        expect({ round, name, leaked: privateAmong(left) }).toEqual({ round, name, leaked: [] });
        if (left.length > 0) told.add(name);
      }
    }
  } finally {
    await server.stop();
  }
  // The calls do let text out, so the check could have failed.
  expect([...told]).toEqual(
    expect.arrayContaining([
      "POST /mcp",
      "POST /v1/ask",
      "GET /v1/tasks",
      "GET /v1/timeline",
      "GET /v1/tags",
      "GET /v1/history",
      "brief",
      "extract",
      "search",
    ]),
  );
});

test.each([1, 2, 3])(
  "what a rule once covered stays here, over random moves, copies and edits (seed %i)",
  async (seed) => {
    const { int, pick } = seeded(seed + Number(process.env.BRAIN_TEST_SEED ?? 0));
    await using made = await world();
    const { notes, box, service } = made;
    made.setRules('paths = ["a"]');
    const server = await startServer(service, { includePrivate: false, log() {} });
    const token = await service.tokens.createToken({ name: "ada", write: false, collections: null });
    const client = clientOf(server.url, token.secret);
    const { id: session } = await client.json("POST", "/v1/sessions", {});
    // A copy keeps its original's marker. Those that began in "a" are private for good, and the others never are.
    const hidden = notes.filter(({ path }) => path.startsWith("a/")).map(({ marker }) => marker);
    const files = notes.map((note, at) => ({ ...note, at }));
    type File = (typeof files)[number];
    const isHidden = ({ marker }: File) => hidden.includes(marker);
    let [diary, count] = ["a", 0];
    const elsewhere = () => `${pick(["b", "c", "c/d"])}/m${++count}.md`;
    const write = (file: File) => box.write({ [file.path]: textOf(file, file.at) });
    const add = (file: File) => write(files[files.push(file) - 1]);
    const changes: ((file: File) => void)[] = [
      (file) => write(Object.assign(file, { edits: file.edits + 1 })),
      (file) => made.move(file.path, Object.assign(file, { path: elsewhere() }).path),
      (file) => add({ ...file, path: elsewhere() }),
      (file) => add({ ...file, path: elsewhere(), edits: file.edits + 1 }),
      (file) =>
        add({ ...file, path: file.path.replace(/\.md$/, `.sync-conflict-${++count}.md`), edits: file.edits + 1 }),
      // As from another disk.
      (file) => [rmSync(join(box.notes, file.path)), write(Object.assign(file, { path: elsewhere() }))],
      () => {
        const next = `Journal ${++count}`;
        made.move(diary, next);
        for (const file of files) file.path = file.path.replace(new RegExp(`^${diary}/`), `${next}/`);
        diary = next;
        hidden.push(`zq${count}n`);
        add({ marker: `zq${count}n`, path: `${diary}/new${count}.md`, mark: "", edits: 0, at: 0 });
      },
    ];
    const [toClients, toModels] = [routeCalls(client, session, pick, files), modelCalls(made, pick)];
    const told = new Set<string>();
    try {
      for (let round = 0; round < 3; round++) {
        for (const [name, call] of Object.entries({ ...toClients, ...toModels })) {
          if (int(3) === 0) {
            // A note can only be followed once it has been seen.
            const seen = (await service.workspace.store.states("notes")).map(({ path }) => path);
            const known = files.filter((file) => !file.marker.endsWith("n") || seen.includes(file.path));
            pick(changes)(pick(known));
          }
          const lock = int(4) === 0 && name !== "index" ? await made.holdIndex() : null;
          const result = await call().catch((error) =>
            error.code === "internal" || !error.code ? Promise.reject(error) : error.message,
          );
          await lock?.[Symbol.asyncDispose]();
          const left = markersIn(made.sent() + (name in toClients ? JSON.stringify(result) : ""));
          expect({ round, name, leaked: left.filter((each) => hidden.includes(each)) }).toEqual({
            round,
            name,
            leaked: [],
          });
          for (const marker of left) told.add(marker);
        }
      }
    } finally {
      await server.stop();
    }
    // All the notes are one form with a word of their own, and the open ones are still open.
    const open = files.filter((file) => !isHidden(file));
    expect((await made.served()).sort()).toEqual(open.map(({ path }) => path).sort());
    expect([...told]).toEqual(expect.arrayContaining(open.map(({ marker }) => marker)));
  },
);

test("no command or flag sends a private note, but for --include-private", async () => {
  await using made = await world((at) =>
    at % 3 === 1 ? MARKS[at % MARKS.length].replace("secret/deep", "private") : "",
  );
  const { box, notes } = made;
  const secret = join(box.notes, notes[1].path);
  const hasLeaked = (text: string) => notes.some(({ mark, marker }) => mark !== "" && text.includes(marker));
  const mcp = [
    {
      method: "initialize",
      params: { protocolVersion: "2025-06-18", capabilities: {}, clientInfo: { name: "t", version: "1" } },
    },
    { method: "tools/call", params: { name: "tasks", arguments: {} } },
  ];
  const stdin = mcp.map((message, id) => `${JSON.stringify({ jsonrpc: "2.0", id, ...message })}\n`).join("");
  await box.run(["ask", QUESTION, "-m", "near:m"]);
  const commands: [string[], string?][] = [
    [["ask", "--continue", "and which harbour code is the latest?", "--deep", "--verify", "--rerank", "--research"]],
    [["ask", QUESTION, "--from", box.notes]],
    [["chat"], `/model near:m\n${QUESTION}\n/model anthropic:opus\n/challenge\n@n1 ${QUESTION}\n/challenge\n`],
    [["chat", "--resume"], `${QUESTION}\n`],
    [["compare", QUESTION, "--models", "near:m,opus"]],
    [["brief", "harbour code"]],
    [["graph", "extract", "--yes"]],
  ];
  for (const [args, stdin] of commands) {
    await box.run(args, { stdin });
    const sent = made.sent();
    expect({ args, isSent: sent.includes("zq"), hasLeaked: hasLeaked(sent) }).toEqual({
      args,
      isSent: true,
      hasLeaked: false,
    });
  }
  const { stdout } = await box.run(["mcp"], { stdin });
  await box.run(["ingest", secret, "--new", "--folder", "b", "--yes"]);
  await box.run(["index"]);
  expect([stdout.includes("zq"), hasLeaked(stdout + made.sent())]).toEqual([true, false]);
  await box.run(["ask", QUESTION, "--include-private"]);
  expect(hasLeaked(made.sent())).toBe(true);
});
