/** What a release offered still exists, and what it stored still opens. `write-fixtures.ts` records a release. */
import { describe, expect, test } from "bun:test";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { MINILM } from "../support/models.ts";
import { POSTGRES_BIN, startPostgres } from "../support/postgres.ts";
import { ROOT, sandbox } from "../support/sandbox.ts";
import { type Box, serve } from "../support/server.ts";
import { surface } from "./surface.ts";

const RELEASES = join(ROOT, "test/fixtures/releases");
const QUESTION = "What did the team decide about authentication?";

async function expectWhole(box: Box, token: string) {
  await box.run(["models", "pull", MINILM]);
  const status = await box.json(["status", "--check"]);
  expect(status).toMatchObject({ files: 5, embedded: status.passages, embedder: MINILM, checked: true });
  for (const retrieval of ["keyword", "vector"]) {
    const { hits } = await box.json(["search", "--retrieval", retrieval, "refresh tokens"]);
    expect(hits).toContainEqual(expect.objectContaining({ path: "session-tokens.md", stale: true }));
  }
  expect((await box.json(["collections"])).collections).toMatchObject([
    { name: "examples", context: "A team's notes" },
    { name: "uploads", kind: "stored" },
  ]);
  expect((await box.json(["map"])).folders).toContainEqual(
    expect.objectContaining({ description: "Meetings and decisions" }),
  );
  expect(await box.json(["history", "view", "1"])).toMatchObject({ question: QUESTION, command: "chat" });
  expect(await box.json(["sessions", "show", "auth"])).toMatchObject({ turns: [{ question: QUESTION }] });
  expect((await box.json(["eval", "--export-feedback"])).questions).toMatchObject([{ question: QUESTION }]);

  await using server = await serve(box);
  const client = server.as(token);
  expect(await client.json("GET", "/v1/me")).toMatchObject({ name: "ada", write: true });
  expect((await client.json("GET", "/v1/collections/uploads/documents/boiler.md")).text).toContain("2031");
  expect((await client.json("GET", "/v1/sessions")).sessions).toMatchObject([{ turns: 1 }]);
  expect((await client.json("GET", "/v1/history")).answers).toMatchObject([{ question: QUESTION, thumb: "up" }]);
  expect(await client.found("quokka")).not.toContain("examples/diary.md");
  expect((await box.json(["search", "quokka"])).hits[0].path).toBe("diary.md");
}

describe.each(readdirSync(RELEASES))("release %s", (version) => {
  const file = (name: string) => join(RELEASES, version, name);
  const tokens = JSON.parse(readFileSync(file("tokens.json"), "utf8"));

  test("none of its commands, flags, settings, fields, routes or tools is gone", async () => {
    const released = readFileSync(file("surface.txt"), "utf8").trimEnd().split("\n");
    const present = new Set(await surface());
    expect(released.length).toBeGreaterThan(1000);
    expect(released.filter((line) => !present.has(line))).toEqual([]);
  });

  test("a home that it wrote opens whole", async () => {
    await using box = sandbox();
    mkdirSync(box.home);
    await Bun.$`tar xzf ${file("home.tar.gz")} --no-same-owner -C ${box.home}`;
    expect((await box.json(["config", "get", "answer.passages"])).value).toBe(12);
    await expectWhole(box, tokens.sqlite);
  });

  test.skipIf(!POSTGRES_BIN)("a Postgres schema that it wrote opens whole", async () => {
    await using postgres = await startPostgres();
    const dump = Bun.gunzipSync(readFileSync(file("postgres.sql.gz")));
    await Bun.$`${POSTGRES_BIN}/psql -q -v ON_ERROR_STOP=1 ${postgres.url} < ${dump}`.quiet();
    await using box = sandbox({}, { BRAIN_DATABASE_URL: postgres.url });
    await expectWhole(box, tokens.postgres);
  });
});
