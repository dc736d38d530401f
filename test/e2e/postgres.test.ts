/** The commands, as a team runs them. */

import { afterAll, beforeAll, describe, expect, test } from "bun:test";
import { cpSync, existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { loadConfig } from "../../src/settings/config.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import { putRecord } from "../support/documents.ts";
import { PASSWORD, POSTGRES_BIN, type Postgres, startPostgres } from "../support/postgres.ts";
import { ROOT } from "../support/sandbox.ts";
import { machine, slowEmbedder } from "../support/team.ts";

const QUESTION = "how long does an access token last";

describe.skipIf(!POSTGRES_BIN)("with Postgres", () => {
  let postgres: Postgres;
  const service = slowEmbedder();
  beforeAll(async () => {
    postgres = await startPostgres();
  });
  afterAll(async () => {
    service[Symbol.dispose]();
    await postgres[Symbol.asyncDispose]();
  });

  function withExamples(url: string) {
    const box = machine(url, { "secret.md": "---\nprivate: true\ntags: [pay]\n---\nThe quokka bonus." }, service.env);
    cpSync(join(ROOT, "examples"), box.notes, { recursive: true, filter: (path) => !path.endsWith(".yaml") });
    return box;
  }

  test("the commands print what they print with SQLite, and keep no index or history on the disk", async () => {
    const commands = [
      ...["add notes", "collections", "files", "index --rebuild --compact", `search ${QUESTION}`, "search tokn*"],
      ...['search "refresh token" -- -stolen', "search acess tokens --retrieval keyword", "search bonus --tag pay"],
      ...["search session --since 2026-03-10", "get session-tokens.md:11-12", `ask ${QUESTION}`, "ask what is a zebu"],
      ...["ask --continue and a refresh token", "history search access", "sessions", "graph show session-tokens"],
      ...["graph broken", "forget notes/session-tokens.md --yes", "history", `search ${QUESTION}`],
      ...["remove notes --yes", "files"],
    ];
    await using box = withExamples(postgres.url);
    const transcript = async (env: Record<string, string>) => {
      const printed = [];
      rmSync(join(box.home, "offered"), { recursive: true, force: true });
      for (const command of commands) {
        const { stdout, code } = await box.run(command.split(" "), { env });
        printed.push({ command, code, stdout: stdout.replace(/\d{4}-\d\d-\d\d \d\d:\d\d/g, "TIME") });
      }
      return printed;
    };
    const shared = await transcript({});
    expect(
      ["indexes", "data/default.db", "data/sessions", "history"].filter((folder) => existsSync(join(box.home, folder))),
    ).toEqual([]);
    expect(shared.filter(({ code }) => code !== 0)).toEqual([]);
    expect(shared).toEqual(await transcript({ BRAIN_DATABASE_URL: "" }));
  });

  test("a forgotten note's text leaves the database's files", async () => {
    const secret = "The wombat diagnosis was benign";
    await using box = machine(postgres.url, { "a.md": `${secret}.`, "b.md": "Green tea." }, service.env);
    const brain = (...args: string[]) => box.run([...args, "--index", "forgetting"]);
    const traces = async () => {
      await postgres.admin("brain", "ANALYZE", "CHECKPOINT");
      return Bun.spawnSync(["grep", "-rl", secret, join(postgres.data, "base")]).stdout.toString();
    };
    await brain("add", box.notes);
    await brain("ask", "what was the wombat diagnosis");
    expect(await traces()).not.toBe("");
    await brain("forget", "notes/a.md", "--yes");
    expect(await traces()).toBe("");
  });

  test("no report shows the password", async () => {
    await using box = machine(postgres.url, {}, service.env);
    for (const command of ["status", "config", "config get database.url", "doctor", "history path"]) {
      for (const flags of [[], ["--json"]]) {
        const { stdout, stderr } = await box.run([...command.split(" "), "--verbose", ...flags]);
        expect(stdout).not.toBe("");
        expect(stdout + stderr).not.toContain(PASSWORD);
      }
    }
  });

  test("a machine answers for a folder that it cannot see, or that holds other files there", async () => {
    await using writer = withExamples(postgres.url);
    await using reader = machine(postgres.url, {}, service.env);
    await writer.run(["add", writer.notes, "--index", "away"]);
    rmSync(writer.notes, { recursive: true });
    const ask = (env = {}) => reader.run(["ask", QUESTION, "--json", "--index", "away"], { env });
    const answer = { status: "answered", sources: expect.arrayContaining([expect.objectContaining({ stale: true })]) };
    expect(JSON.parse((await ask()).stdout)).toMatchObject(answer);
    writer.write({ "unrelated.md": "Another machine's file." });
    const { stdout, stderr } = await ask({ BRAIN_DATABASE_READ_FOLDERS: "false" });
    expect(JSON.parse(stdout)).toMatchObject(answer);
    expect(stderr).not.toContain(writer.notes);
    expect((await writer.json(["history", "--index", "away"])).entries.length).toBe(2);
  });

  test("--copy-to moves an index up without embedding it again, and overwrites no other", async () => {
    await using box = withExamples("");
    const brain = (args: string[], url = "") =>
      box.json([...args, "--index", "up"], { env: { BRAIN_DATABASE_URL: url } });
    const local = await openWorkspace(loadConfig({ env: box.env, index: "up" }));
    await putRecord(local, { collection: "crm", type: "contact", id: "ada", fields: { name: "Ada Lovelace" } });
    await closeWorkspace(local);
    await brain(["add", box.notes]);
    const { files, passages, embedded } = await brain(["index"]);
    const sent = service.embedded.length;
    const copy = ["index", "--copy-to", postgres.url];
    const { stdout } = await box.run([...copy, "--index", "up", "--json"]);
    expect(JSON.parse(stdout)).toMatchObject({ files, passages, embedded, collections: ["crm", "notes"] });
    expect(stdout).not.toContain(PASSWORD);
    expect(await brain(["index"], postgres.url)).toMatchObject({ files, added: 0, updated: 0, removed: 0, embedded });
    expect([embedded, service.embedded.length]).toEqual([passages, sent]);
    for (const query of [QUESTION, "name:lovelace"]) {
      const ids = async (url?: string) => (await brain(["search", query], url)).hits.map(({ id }) => id);
      expect(await ids(postgres.url)).toEqual(await ids());
    }
    const hidden = await postgres.admin("brain", "SELECT path FROM brain_up.documents WHERE private");
    expect(hidden).toEqual([{ path: "secret.md" }]);
    expect((await brain(copy)).error.code).toBe("target-not-empty");

    // A copy that is cut short has everything but its collections.
    await postgres.admin("brain", "DELETE FROM brain_up.shelves WHERE kind = 'collections'");
    await brain(["remove", "crm", "--yes"]);
    expect(await brain(copy)).toMatchObject({ files: files - 1, collections: ["notes"] });
    expect(await postgres.admin("brain", "SELECT FROM brain_up.shelves WHERE kind = 'stored'")).toEqual([]);
  });
});
