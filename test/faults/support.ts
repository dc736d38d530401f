import { Database } from "bun:sqlite";
import { cpSync, existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { openSqliteStore } from "../../src/store/sqlite/store.ts";
import { embeddingService } from "../support/embedding-service.ts";
import { seeded } from "../support/random.ts";
import { sandbox, writeFiles } from "../support/sandbox.ts";

export type Box = ReturnType<typeof sandbox>;

const WORDS = "tea rum gin ale cider cocoa kettle barrel orchard harvest cellar winter".split(" ");

/** Every note holds "note", so that one search lists them all. */
export function madeUpNotes(count: number, seed: number, words = 12) {
  const random = seeded(seed);
  const text = () => Array.from({ length: words }, () => random.pick(WORDS)).join(" ");
  return Object.fromEntries(Array.from({ length: count }, (_, at) => [`${at}.md`, `Note ${at}: ${text()}.\n`]));
}

/** A sandbox whose vectors come from a service on loopback, so that a run costs no model's time. */
export function servedBox(files: Record<string, string>, env: Record<string, string> = {}) {
  const service = embeddingService();
  const box = sandbox(files, {
    BRAIN_EMBEDDER: "lab:first",
    BRAIN_EMBEDDING_BATCH: "4",
    BRAIN_ANSWER_READ: "false",
    ...env,
  });
  const configure = ({ base_url } = service) =>
    writeFiles(box.home, { "config.toml": `[providers.lab]\nbase_url = "${base_url}"\n` });
  configure();
  return {
    ...box,
    service,
    configure,
    async [Symbol.asyncDispose]() {
      await box[Symbol.asyncDispose]();
      service[Symbol.dispose]();
    },
  };
}

export const indexFile = (box: Box) => join(box.home, "indexes/default.db");

export function replaceFolder(folder: string, source: string) {
  rmSync(folder, { recursive: true, force: true });
  cpSync(source, folder, { recursive: true });
}

/** A running host may write the files, or close them and so delete their log, in the middle of a copy. */
async function copyAtRest(folder: string, source: string) {
  const state = () =>
    readdirSync(source)
      .map((name) => [name, statSync(join(source, name), { bigint: true }).mtimeNs])
      .join();
  for (; ; await Bun.sleep(20)) {
    try {
      const before = state();
      replaceFolder(folder, source);
      if (state() === before) return;
    } catch (error) {
      if (error.code !== "ENOENT") throw error;
    }
  }
}

/** What the integrity checks find. They run on a copy, since opening a file recovers it, which is the binary's job. */
export async function damage(box: Box) {
  const found: string[] = [];
  for (const folder of ["indexes", "data"].filter((name) => existsSync(join(box.home, name, "default.db")))) {
    await copyAtRest(join(box.dir, "checked"), join(box.home, folder));
    const path = join(box.dir, "checked/default.db");
    if (folder === "data") {
      using db = new Database(path);
      found.push(...(db.query("PRAGMA integrity_check").values().flat() as string[]).filter((row) => row !== "ok"));
    } else {
      const store = await openSqliteStore(path, null);
      found.push(...(await store.check()));
      await store.close();
    }
  }
  return found;
}

/** Every note with its score, and what is still to do. With no budget, the search cannot mend what it finds. */
export async function seen(box: Box, ...flags: string[]) {
  const env = { BRAIN_FRESH_BUDGET_MS: "0" };
  const { hits, pending, error } = await box.json(["search", "note tea kettle", "-n", "1000", ...flags], { env });
  if (error) throw new Error(error.message);
  const byId = hits.sort((a, b) => a.id.localeCompare(b.id));
  return { pending, hits: byId.map(({ id, path, score, text }) => ({ id, path, score, text })) };
}

/** Runs a command that has to succeed. */
export async function must(box: Box, ...args: string[]) {
  const { code, stderr } = await box.run(args);
  if (code !== 0) throw new Error(`brain ${args.join(" ")} ended with ${code}: ${stderr}`);
}

export function unembedded(box: Box) {
  using db = new Database(indexFile(box));
  db.run("PRAGMA busy_timeout = 30000");
  return db.query("SELECT count(*) FROM passages WHERE vector_id IS NULL").values()[0]![0] as number;
}

export const works = (...command: string[]) =>
  Bun.which(command[0]!) !== null && Bun.spawnSync(command, { stderr: "ignore" }).exitCode === 0;
