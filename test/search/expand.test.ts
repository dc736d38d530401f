import { expect, test } from "bun:test";
import { expandQuery } from "../../src/search/query/expand.ts";
import { purgeExpansions } from "../../src/search/query/expansion-cache.ts";
import { readVariants } from "../../src/search/query/expansion-reply.ts";
import { caller } from "../providers/caller.ts";
import { mockProvider } from "../support/provider-mocks.ts";

const REPLY = "lex: login tokens\nvec: How do users sign in?\nhyde: We chose short-lived tokens for the login.";
const BOTH = { expand: true, hyde: true };
const NONE = { lex: [], vec: [], hyde: [] };
const OFFLINE = { BRAIN_OFFLINE: "1" };

test.each<[string, string, string, object]>([
  [
    "Markdown around the lines",
    "auth",
    "Sure!\n- **lex:** login\n2. VEC: “Who signs in?”",
    { lex: ["login"], vec: ["Who signs in?"] },
  ],
  ["query syntax", "auth", 'lex: "single sign-on" OR -password login*', { lex: ["single sign-on password login"] }],
  ["repeats", "Auth plan", "lex: auth plan!\nlex: login\nlex: Login", { lex: ["login"] }],
  ["too many", "auth", "lex: a1x\nlex: b2x\nlex: c3x\nlex: d4x", { lex: ["a1x", "b2x", "c3x"] }],
  [
    "junk",
    "auth",
    `lex: ???\nlex: the of\nlex: <keywords>\nvec: go go go go go go\nvec: ${"word ".repeat(99)}\nhyde: I cannot help.`,
    {},
  ],
  ["prose", "auth", "Here are some thoughts on authentication.", {}],
  ["English for Russian", "Какой бюджет у Postgres?", `${REPLY}\nlex: смета Postgres`, { lex: ["смета Postgres"] }],
  ["English for Chinese", "预算是多少", `${REPLY}\nlex: 经费 成本`, { lex: ["经费 成本"] }],
  ["Chinese for English", "the budget", "lex: 经费 成本", {}],
  [
    "English for German",
    "Wie hoch ist das Budget?",
    "vec: What is the budget?\nvec: Was kostet es?",
    { vec: ["Was kostet es?"] },
  ],
  [
    "English for Turkish",
    "Bütçe ne kadar?",
    "vec: What is the budget?\nvec: Maliyet nedir?",
    { vec: ["Maliyet nedir?"] },
  ],
  ["English with a foreign name", "who is a painter?", "lex: Leonardo da Vinci", { lex: ["Leonardo da Vinci"] }],
])("reads a reply with %s", (_name, query, reply, variants) => {
  expect(readVariants(query, reply)).toEqual({ ...NONE, ...variants });
});

test("one call serves both flags, until the cache is purged or the model changes", async () => {
  using mock = mockProvider(REPLY);
  using user = caller({ ...mock.env.anthropic, ...OFFLINE });
  const expanded = await expandQuery(user, "auth plan", { expand: true, hyde: false });
  expect(expanded).toEqual({ lex: ["login tokens"], vec: ["How do users sign in?"], hyde: [] });
  const imagined = await expandQuery(user, " auth  plan", { expand: false, hyde: true });
  expect(imagined).toEqual({ ...NONE, hyde: ["We chose short-lived tokens for the login."] });
  expect(mock.requests).toHaveLength(1);
  await expandQuery(user, "auth plan", { ...BOTH, model: "haiku" });
  purgeExpansions(user.config);
  await expandQuery(user, "auth plan", BOTH);
  expect(mock.requests).toHaveLength(3);
});

test("a failure warns and gives nothing, and junk is not cached", async () => {
  using mock = mockProvider({ status: 401 }, "???", REPLY);
  using user = caller({ ...mock.env.openai, ...OFFLINE });
  expect([await expandQuery(user, "auth", BOTH), await expandQuery(user, "auth", BOTH)]).toEqual([NONE, NONE]);
  expect(user.said("warning")).toEqual([expect.stringContaining("rejected the API key")]);
  expect((await expandQuery(user, "auth", BOTH)).lex).toEqual(["login tokens"]);
});

test("with no model there is one warning", async () => {
  using user = caller(OFFLINE);
  expect(await expandQuery(user, "auth", BOTH)).toEqual(NONE);
  expect(user.said("warning")).toEqual([expect.stringContaining("--expand and --hyde")]);
});

test("cancelling is not taken for a failure of the model", async () => {
  using mock = mockProvider(REPLY);
  using user = caller({ ...mock.env.openai, ...OFFLINE });
  await expect(expandQuery(user, "auth", { ...BOTH, signal: AbortSignal.abort() })).rejects.toThrow();
  expect(user.said("warning")).toEqual([]);
});
