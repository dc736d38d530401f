import { expect, test } from "bun:test";
import { join } from "node:path";
import { openBrain } from "../../src/index.ts";
import { renameCollection } from "../../src/service/rename.ts";
import { saveFacts, storedFacts } from "../../src/store/facts.ts";
import { library } from "../support/library.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { sandbox } from "../support/sandbox.ts";
import { makeToken, serve, teamBox } from "../support/server.ts";

const QUESTION = "how long does an access token last?";

test("a renamed collection keeps its vectors and records, and gives up its old name", async () => {
  await using box = sandbox({ "tea.md": "Green tea likes cool water." });
  let calls = 0;
  const embed = async (texts: string[]) => texts.map((text) => [++calls, text.length, 1]);
  await using brain = await openBrain({ env: box.env, embedder: { name: "counter", local: true, embed } });
  await brain.add(box.notes);
  await brain.records("people").put({ name: "Ada" }, { id: "ada" });
  await brain.index();
  const before = calls;
  expect(await brain.rename("notes", "kitchen")).toEqual({ from: "notes", to: "kitchen", files: 1 });
  await brain.rename("people", "crew");
  expect(await brain.index()).toMatchObject({ added: 0, updated: 0, removed: 0 });
  expect(calls).toBe(before);
  expect(await brain.collections()).toMatchObject([
    { name: "crew", files: 1, embedded: 1 },
    { name: "kitchen", files: 1, embedded: 1 },
  ]);
  expect([(await brain.records("crew").get("ada"))?.fields, await brain.records("people").get("ada")]).toEqual([
    { name: "Ada" },
    null,
  ]);
  for (const [from, to, code] of [
    ["notes", "other", "unknown-collection"],
    ["kitchen", "crew", "collection-exists"],
    ["kitchen", "a/b", "usage"],
  ])
    await expect(brain.rename(from!, to!)).rejects.toMatchObject({ code });
});

test("extracted facts follow their passages to the new name", async () => {
  await using notes = await library({ "tea.md": "Green tea likes cool water." });
  const { workspace } = notes;
  const [hit] = (await notes.search("tea")).hits;
  const facts = [{ subject: "green tea", relation: "likes", object: "cool water" }];
  await saveFacts(workspace.data, { collection: "notes", path: "tea.md", passage: hit!.id, facts, model: "m" });
  await renameCollection(workspace, "notes", "kitchen");
  const passage = (await notes.search("tea")).hits[0]!.id;
  expect(await storedFacts(workspace.data)).toEqual([
    { collection: "kitchen", path: "tea.md", passage, facts, model: "m" },
  ]);
});

test("a rename that was cut short leaks nothing, and is finished by running it again", async () => {
  await using box = sandbox({ "tea.md": "Green tea." });
  const stop = new AbortController();
  await using brain = await openBrain({
    env: { ...box.env, BRAIN_PRIVATE_COLLECTIONS: "notes" },
    onNotice: (notice) => notice.type === "progress" && notice.task === "Renaming" && stop.abort(),
  });
  box.write(Object.fromEntries(Array.from({ length: 1000 }, (_, at) => [`${at}.md`, "tea"])));
  await brain.add(box.notes, { embed: false });
  await expect(brain.rename("notes", "kitchen", { signal: stop.signal })).rejects.toMatchObject({ code: "cancelled" });
  expect((await brain.search("tea", { includePrivate: false })).hits).toEqual([]);
  await expect(brain.rename("notes", "third")).rejects.toThrow("cut short");
  await brain.rename("notes", "kitchen");
  expect(await brain.collections()).toMatchObject([{ name: "kitchen", files: 1001 }]);
});

test("renaming lifts no private rule, widens no token, and leaves nothing beyond forget", async () => {
  await using box = await teamBox();
  const [worker, early] = [
    await makeToken(box, "worker", "-c", "work"),
    await makeToken(box, "early", "--write", "-c", "later"),
  ];
  // Rules that only the server knows.
  await using server = await serve(box, { BRAIN_PRIVATE_COLLECTIONS: "home", BRAIN_PRIVATE_PATHS: "work/stor*" });
  const { id } = await server.as(worker).ask(QUESTION);
  await box.run(["chat", "-c", "work", "--session", "auth"], { stdin: QUESTION });

  expect(await box.run(["rename", "work", "later"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('"early"'),
  });
  expect((await box.run(["rename", "work", "office"])).stdout).toBe("Renamed work to office (3 files).\n");
  await box.run(["rename", "home", "flat"]);
  await box.run(["add", join(box.notes, "home"), "--no-embed"]);
  const all = server.as(await makeToken(box, "all"));
  expect([await all.found("tomatoes Redis quokka"), await server.as(early).found("passkeys")]).toEqual([[], []]);
  expect(await server.as(worker).found("passkeys")).toEqual(["office/auth.md"]);
  expect((await server.as(worker).json("GET", `/v1/history/${id}`)).sources[0].collection).toBe("office");
  expect((await box.json(["sessions", "show", "auth"])).collections).toEqual(["office"]);
  expect(await box.json(["forget", "office/auth.md", "--yes"])).toMatchObject({ answers: 2, turns: 1 });
});

test("a named chat with --from goes on from its own sources, as they are then, and tells no private turn", async () => {
  using mock = mockProvider();
  mock.reply("An access token lasts 15 minutes [notes/auth.md].");
  await using box = sandbox({ "auth.md": "An access token lasts 15 minutes." }, mock.env.anthropic);
  await box.run(["chat", "--from", "notes", "--session", "auth"], { stdin: QUESTION });
  expect((await box.json(["sessions", "show", "auth"])).from).toEqual({ sources: [box.notes] });
  const resume = () =>
    box.run(["chat", "--resume", "auth"], { stdin: "how long does a refresh token last?", cwd: "/" });

  box.write({ "more.md": "A refresh token lasts 30 days." });
  expect(await resume()).toMatchObject({ code: 0, stderr: expect.stringContaining(box.notes) });
  expect([mock.requests.at(-1)!.text.includes("30 days"), mock.requests.at(-1)!.messages.length]).toEqual([true, 3]);
  box.write({ "auth.md": "---\nprivate: true\n---\nAn access token lasts 15 minutes." });
  await resume();
  expect([mock.requests.length, mock.requests.at(-1)!.text.includes("15 minutes")]).toEqual([3, false]);
  expect((await box.json(["sessions"])).sessions).toMatchObject([{ name: "auth", turns: 3 }]);
  expect((await box.run(["history"])).stdout).not.toContain("token");
});
