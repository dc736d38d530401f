/** The lists and names over HTTP and MCP, where a token's collections and privacy bind them. */

import { afterAll, expect, test } from "bun:test";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { itemOf, message } from "../mail/support.ts";
import { makeToken, serve, teamBox } from "../support/server.ts";

const box = await teamBox({
  "work/a.md": "alias:: First\nrank:: 1\n\n#x #y\n\n## Part\n\n- [ ] one\n- [ ] two",
  "work/b.md": "rank:: 2\n\n#x",
  "work/c.md": "private:: true\nalias:: First\nrank:: 3\n\n#x #hush\n- [ ] hush",
  "home/d.md": "rank:: 4\n\n#x #away\n- [ ] away",
});
const token = await makeToken(box, "ada", "-c", "work");
const server = await serve(box, {});
const get = (path: string) => server.as(token).json("GET", path);
afterAll(async () => {
  await server.stop();
  await box[Symbol.asyncDispose]();
});

test("the routes filter, sort and page", async () => {
  const first = await get("/v1/files?where=rank>0&sort=rank:desc&fields=rank&limit=1");
  expect(first).toMatchObject({ files: [{ path: "b.md", fields: { rank: ["2"] } }], total: 2, next: "1" });
  expect(await get("/v1/files?where=rank>0&sort=rank:desc&after=1")).toMatchObject({
    files: [{ path: "a.md" }],
    next: null,
  });
  expect((await get("/v1/files?tag=y&tag=x")).total).toBe(1);
  expect((await get("/v1/tags?where=rank")).tags).toEqual([
    { tag: "x", count: 2 },
    { tag: "y", count: 1 },
  ]);
  expect((await get("/v1/tasks")).tasks).toMatchObject([{ text: "one" }, { text: "two" }]);
  expect(await get("/v1/note?name=First%23Part")).toMatchObject({ path: "a.md", startLine: 6 });
  expect((await get("/v1/tasks?collection=home")).error.code).toBe("unknown-collection");
  expect((await get("/v1/files?where=rank>")).error.code).toBe("usage");
});

test("so do the tools, and ask lists no more than they do", async () => {
  const client = new Client({ name: "test", version: "1" });
  const requestInit = { headers: { authorization: `Bearer ${token}` } };
  await client.connect(new StreamableHTTPClientTransport(new URL(`${server.url}/mcp`), { requestInit }));
  await client.listTools();
  const call = async (name: string, input: Record<string, unknown>) =>
    (await client.callTool({ name, arguments: input })).structuredContent;
  expect(await call("tasks", { limit: 1 })).toMatchObject({ tasks: [{ text: "one" }], total: 2, nextOffset: 1 });
  expect(await call("tags", { conditions: ["rank>1"] })).toMatchObject({ tags: [{ tag: "x", count: 1 }] });
  expect(await call("get_many", { references: ["[[First#Part]]", "b", "c.md"] })).toMatchObject({
    notes: [{ path: "a.md", text: expect.stringMatching(/^6\|## Part/) }, { path: "b.md" }],
    failed: [{ reference: "c.md", error: { code: "not-found" } }],
  });
  expect(await call("ask", { question: "what are my open tasks?" })).toMatchObject({
    answer: "Your notes have 2 open tasks:\n\n- one [work/a.md:8]\n- two [work/a.md:9]",
  });
  await client.close();
});

test("`note` keeps the files to those named, and shows no more than the token may see", async () => {
  const mailbox = ["a", "b"].map((id) => `From x Fri Mar  1 10:00:00 2024\n${message({ id, body: `About ${id}.` })}\n`);
  await using own = await teamBox({ "work/in.mbox": mailbox.join("") });
  await using server = await serve(own);
  const client = server.as(await makeToken(own, "narrow", "-c", "work"));
  const listed = async (query: string) =>
    (await client.json("GET", `/v1/files?${query}`)).files.map((each) => [each.title, each.itemCount]);
  expect(await listed("note=work/auth.md&note=work/salary.md&note=home/garden.md&note=work/in.mbox")).toEqual([
    ["Auth", undefined],
    ["in.mbox", 2],
  ]);
  expect(await listed("note=work/in.mbox&items=true")).toHaveLength(2);
  expect(await listed(`note=work/in.mbox%23${itemOf("b")}&items=true`)).toEqual([["b", undefined]]);
  expect(await client.status("GET", "/v1/files?note=work")).toBe(400);
});
