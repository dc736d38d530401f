/** What a release offered still exists, and what it stored still opens. `write-fixtures.ts` records a release. */
import { describe, expect, test } from "bun:test";
import { mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { MINILM } from "../support/models.ts";
import { POSTGRES_BIN, startPostgres } from "../support/postgres.ts";
import { ROOT, sandbox } from "../support/sandbox.ts";
import { type Box, serve } from "../support/server.ts";
import { MAILBOX } from "./mailbox.ts";
import { surface } from "./surface.ts";

const RELEASES = join(ROOT, "test/fixtures/releases");
const QUESTION = "What did the team decide about authentication?";

/** The first fixture has no mailbox, forgotten note, saved rule or log of what was sent. */
const isFirst = (release: string) => release === "1.0.0";

async function expectWhole(box: Box, token: string, release: string) {
  await box.run(["models", "pull", MINILM]);
  const status = await box.json(["status", "--check"]);
  expect(status).toMatchObject({
    files: isFirst(release) ? 5 : 7,
    embedded: status.passages,
    embedder: MINILM,
    checked: true,
  });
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

  // The notes' folder is gone, and only a server that is set not to read it goes by the index alone.
  await using server = await serve(box, { BRAIN_DATABASE_READ_FOLDERS: "false" });
  const client = server.as(token);
  expect(await client.json("GET", "/v1/me")).toMatchObject({ name: "ada", write: true });
  expect((await client.json("GET", "/v1/collections/uploads/documents/boiler.md")).text).toContain("2031");
  expect((await client.json("GET", "/v1/sessions")).sessions).toMatchObject([{ turns: 1 }]);
  expect((await client.json("GET", "/v1/history")).answers).toMatchObject([{ question: QUESTION, thumb: "up" }]);
  expect(await client.found("quokka")).not.toContain("examples/diary.md");
  expect((await box.json(["search", "quokka"])).hits[0].path).toBe("diary.md");
  if (isFirst(release)) return;
  expect((await box.json(["search", "otter"])).hits[0]).toMatchObject({ path: "inbox.mbox", date: "2024-03-05" });
  expect((await box.json(["search", "wombat"])).hits[0].path).toBe("salary.md");
  expect(await client.found("wombat")).not.toContain("examples/salary.md");
}

/** The notes turn up in another folder, and are read again with no model at hand. */
async function expectRenewed(box: Box, release: string) {
  const { files } = await box.json(["files", "-c", "examples"]);
  for (const { path } of files) {
    const { text } = await box.json(["get", `examples/${path}`]);
    box.write({ [path]: path === "inbox.mbox" ? MAILBOX : `${text}\n` });
  }
  box.write({ "health.md": "# Health\n", "later.mbox": MAILBOX });
  await box.run(["host", "stop"]);
  const env = { BRAIN_MODELS_DIR: join(box.dir, "no-models"), BRAIN_OFFLINE: "1" };
  const added = await box.json(["add", box.notes, "--name", "examples"], { env });
  // One release could not read mailboxes, and the other has forgotten health.md. Each message is embedded anew.
  expect(added).toMatchObject({
    updated: files.length,
    added: 1,
    collection: { embedded: added.collection.passages - (isFirst(release) ? 1 : 4) },
  });
  expect(added.leftOut.map(({ code }) => code)).toEqual(isFirst(release) ? ["new-format"] : []);
  // The upload is read again too, once.
  for (const updated of [1, 0]) expect(await box.json(["index"], { env })).toMatchObject({ added: 0, updated });
  if (isFirst(release)) return;
  // What it kept private by a rule, and what it forgot, are followed.
  renameSync(join(box.notes, "salary.md"), join(box.notes, "pay.md"));
  renameSync(join(box.notes, "health.md"), join(box.notes, "body.md"));
  expect(await box.json(["index"], { env })).toMatchObject({ added: 1, removed: 1 });
  expect((await box.json(["status"])).privacy.followed).toEqual([{ collection: "examples", path: "pay.md" }]);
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
    await expectWhole(box, tokens.sqlite, version);
    if (!isFirst(version)) expect((await box.json(["status", "--sent"])).sent).toMatchObject([{ purpose: "answer" }]);
    await expectRenewed(box, version);
  });

  test.skipIf(!POSTGRES_BIN)("a Postgres schema that it wrote opens whole", async () => {
    await using postgres = await startPostgres();
    const dump = Bun.gunzipSync(readFileSync(file("postgres.sql.gz")));
    await Bun.$`${POSTGRES_BIN}/psql -q -v ON_ERROR_STOP=1 ${postgres.url} < ${dump}`.quiet();
    await using box = sandbox({}, { BRAIN_DATABASE_URL: postgres.url });
    await expectWhole(box, tokens.postgres, version);
    await expectRenewed(box, version);
  });
});
