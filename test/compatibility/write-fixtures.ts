/**
 * Stores what a release wrote and offered, for every later build to be tested against:
 * `BRAIN_TEST_BINARY=FILE BRAIN_TEST_POSTGRES_BIN=DIR bun test/compatibility/write-fixtures.ts [NAME]`
 * NAME is the folder of `test/fixtures/releases`. Default: the version.
 */
import { cpSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { POSTGRES_BIN, startPostgres } from "../support/postgres.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { MODELS, ROOT, sandbox } from "../support/sandbox.ts";
import { type Box, makeToken, serve } from "../support/server.ts";
import { MAILBOX } from "./mailbox.ts";
import { surface } from "./surface.ts";

/** It is deleted afterwards, so whatever a test finds was read from the stored index. */
const NOTES = "/tmp/brain-release/examples";
/** A link to the real folder, since the saved settings record this path. */
const MODELS_LINK = "/tmp/brain-release/models";
const QUESTION = "What did the team decide about authentication?";
async function use(box: Box) {
  cpSync(join(ROOT, "examples"), NOTES, { recursive: true });
  symlinkSync(MODELS, MODELS_LINK);
  await Bun.write(join(NOTES, "diary.md"), "---\nprivate: true\n---\n# Diary\n\nThe quokka bit me.\n");
  await Bun.write(join(NOTES, "inbox.mbox"), MAILBOX);
  await Bun.write(join(NOTES, "salary.md"), "# Salary\n\nThe wombat bonus is paid in May.\n");
  await Bun.write(join(NOTES, "health.md"), "# Health\n\nThe platypus rash has gone.\n");
  await box.run(["config", "set", "answer.passages", "12"]);
  await box.run(["config", "set", "private.tags", "secret"]);
  // No file lists this rule, so only the index knows it.
  await box.run(["add", NOTES, "--context", "A team's notes"], { env: { BRAIN_PRIVATE_PATHS: "salary.md" } });
  await box.run(["forget", "health.md", "--yes"]);
  {
    using mock = mockProvider("Refresh tokens rotate [session-tokens.md].");
    await box.run(["ask", "--no-history", "How long do refresh tokens last?"], { env: mock.env.anthropic });
  }
  await box.run(["map", "describe", "examples", "Meetings and decisions"]);
  await box.run(["chat", "--session", "auth"], { stdin: `${QUESTION}\n` });
  const token = await makeToken(box, "ada", "--write");
  {
    await using server = await serve(box);
    const client = server.as(token);
    await client.add("uploads", { path: "boiler.md", text: "# Boiler\n\nThe boiler warranty ends in 2031.\n" });
    const session = await client.json("POST", "/v1/sessions", {});
    const { id } = await client.ask(QUESTION, { session: session.id });
    await client.send("PUT", `/v1/history/${id}/feedback`, { thumb: "up" });
  }
  await box.run(["index"]);
  await box.run(["host", "stop"]);
  rmSync(join(NOTES, ".."), { recursive: true });
  return token;
}

await using local = sandbox({}, { BRAIN_MODELS_DIR: MODELS_LINK });
await using postgres = await startPostgres();
await using team = sandbox({}, { BRAIN_MODELS_DIR: MODELS_LINK, BRAIN_DATABASE_URL: postgres.url });
const { version } = await local.json(["version"]);
const folder = join(ROOT, "test/fixtures/releases", process.argv[2] ?? version);
mkdirSync(folder, { recursive: true });
const tokens = { sqlite: await use(local), postgres: await use(team) };
await Bun.write(join(folder, "tokens.json"), `${JSON.stringify(tokens, null, 2)}\n`);
await Bun.$`tar czf ${folder}/home.tar.gz --owner=0 --group=0 ${"--exclude=*.lock"} -C ${local.home} config.toml indexes data history`;
const dump = await Bun.$`${POSTGRES_BIN}/pg_dump --no-owner --schema=brain_default ${postgres.url}`.bytes();
await Bun.write(join(folder, "postgres.sql.gz"), Bun.gzipSync(dump));
await Bun.write(join(folder, "surface.txt"), `${(await surface()).join("\n")}\n`);
