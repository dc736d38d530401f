import { expect, test } from "bun:test";
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { clientAudience } from "../../src/privacy/audience.ts";
import { search } from "../../src/search/search.ts";
import { vectorInput } from "../../src/store/prepare.ts";
import {
  asked,
  CLAUDE_LOG,
  CODEX_LOG,
  claude,
  claudeLog,
  codexLog,
  jsonl,
  noon,
  replied,
  toolResult,
  user,
  uuid,
} from "../formats/agent-logs.ts";
import { writeFiles } from "../support/sandbox.ts";
import { indexed, read, workspaceWith } from "./support.ts";

const CART = [user("Where do we keep the cart?"), claude("The cart stays in Redis.")];
const GEARS = [...asked("Which gears?"), ...replied("Brass gears.")];

test("the agents' folders give their conversations, quietly, and nothing else", async () => {
  await using brain = await workspaceWith();
  const side = claudeLog([user("Side", { isSidechain: true })]);
  const packed = `${CODEX_LOG.replace(uuid(2), uuid(5))}.zst`;
  writeFiles(join(brain.dir, ".claude/projects"), {
    [CLAUDE_LOG]: claudeLog(CART),
    [`-home-ann-shop/${uuid(1)}/tool-results/a.txt`]: "Output",
    [`-home-ann-shop/${uuid(1)}/subagents/agent-a.jsonl`]: side,
    [`-home-ann-shop/${uuid(3)}.jsonl`]: jsonl([{ type: "summary", summary: "Only this", leafUuid: "x" }]),
    [`-home-ann-shop/${uuid(4)}.jsonl`]: "",
    "-home-ann-shop/agent-b.jsonl": side,
    "-home-ann-shop/sessions-index.json": "{}",
    "-home-ann-old/memory/MEMORY.md": "Memory",
  });
  writeFiles(join(brain.dir, ".codex/sessions"), {
    [CODEX_LOG]: codexLog(GEARS),
    [packed]: Bun.zstdCompressSync(codexLog(asked("Packed"), { git: null })),
    [CODEX_LOG.replace(uuid(2), uuid(6))]: codexLog(GEARS, { source: { subagent: "review" } }),
  });
  for (const [folder, name] of [
    ["~/.claude/projects", "claude-code"],
    ["~/.codex/sessions", "codex"],
  ])
    expect(await brain.add(folder)).toMatchObject({ collection: { name }, skipped: [], partial: [], leftOut: [] });
  expect(await brain.paths()).toEqual([CLAUDE_LOG, CODEX_LOG, packed]);
  expect(await brain.found("packed")).toEqual([packed]);
  expect(await brain.found("cart brass project:shop")).toEqual([CLAUDE_LOG]);
  expect(await brain.found("cart brass branch:fix/gears")).toEqual([CODEX_LOG]);
  expect((await brain.add("~/.claude/projects/-home-ann-shop")).collection.name).toBe("claude-code-shop");
});

test("among notes, a log is told by its content, and other JSONL stays out", async () => {
  await using brain = await indexed({
    "saved.jsonl": claudeLog([user(`Long ${"word ".repeat(9000)}`)]),
    "codex.jsonl": codexLog(GEARS),
    "training.jsonl": jsonl([{ messages: [{ role: "user", content: "Hi" }] }, { type: "user", id: 7 }]),
    "events.jsonl": jsonl([{ type: "user", sessionId: "a", parentUuid: "b", message: "Signed in" }]),
    "history.jsonl": jsonl([{ display: "Hi", sessionId: uuid(1), timestamp: 1 }]),
    "-drafts/memory/a.md": "Mine",
    "-drafts/b.md": "Mine",
  });
  expect(await brain.paths()).toEqual(["-drafts/b.md", "-drafts/memory/a.md", "codex.jsonl", "saved.jsonl"]);
});

test.each([0, 9])("a log of %i MB that grows hides nothing before it is indexed again", async (megabytes) => {
  const log = claudeLog([...CART, toolResult("x".repeat(megabytes * 2 ** 20))]);
  await using brain = await indexed({ [CLAUDE_LOG]: log });
  const append = (record: object) =>
    appendFileSync(join(brain.notes, CLAUDE_LOG), jsonl([{ parentUuid: "2", ...record }]));
  {
    await using _anotherWriter = await brain.workspace.store.lock("index", 0);
    append(user("And the invoices?", { uuid: "3" }));
    expect(await brain.search("redis")).toMatchObject({ hits: [{ path: CLAUDE_LOG }], pending: { files: 1 } });
    expect((await search({ ...brain.workspace, audience: clientAudience({}) }, "redis")).hits).toHaveLength(1);
    append(user("This one is #private", { parentUuid: "3" }));
    expect((await search({ ...brain.workspace, audience: clientAudience({}) }, "redis")).hits).toEqual([]);
  }
  expect((await brain.search("invoices", { includePrivate: true })).hits).toHaveLength(1);
});

test.each([
  ["Use #private fields, and read this.#private in the getter.", false],
  ["The class has **#private** static methods.", false],
  ["In TypeScript a #private method cannot be stubbed.", false],
  ["This one is #private", true],
  ["#private property dispute with the neighbour", true],
  ["Sort the #private members of my yoga class", true],
  ["#private field notes from the clinic", true],
  ["#private notes on my salary", true],
  ["Use #private fields. And keep this #private, please.", true],
])("a log in which either side says %p is private: %p", async (words, isPrivate) => {
  await using brain = await indexed({
    [CLAUDE_LOG]: claudeLog([user("The cart?"), claude(words)]),
    "moved.jsonl": claudeLog([user(words), claude("The cart stays.")]),
    "note.md": `The cart. ${words}`,
  });
  const { hits } = await search({ ...brain.workspace, audience: clientAudience({}) }, "cart");
  expect(hits.map(({ path }) => path).sort()).toEqual(isPrivate ? [] : [CLAUDE_LOG, "moved.jsonl"]);
});

test("a log that grows keeps what its passages are embedded from, but for the last few", async () => {
  const turns = Array.from({ length: 200 }, (_, at) =>
    (at % 2 ? claude : user)(`Step ${at}. ${"The tests pass now. ".repeat(3 + (at % 17))}`),
  );
  const inputs = async (records: object[]) => {
    const { title, text, passages } = await read("a.jsonl", claudeLog(records));
    return passages.map((passage) => vectorInput(title, passage, text));
  };
  const before = await inputs(turns);
  const nextDay = await inputs([...turns, user("More", { timestamp: noon(5), gitBranch: "tax" })]);
  expect(nextDay.slice(0, -1)).toEqual(before);
  const sameDay = await inputs([...turns, user("One more thing. ".repeat(20))]);
  expect([before.length > 20, before.filter((each) => !sameDay.includes(each)).length <= 4]).toEqual([true, true]);
});
