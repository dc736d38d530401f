/** Stores a small index and its data as this version writes them. Run it when a format gains a migration. */
import { Database } from "bun:sqlite";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { addSource } from "../src/indexing/sources.ts";
import { stopHost } from "../src/ipc/start.ts";
import { loadConfig } from "../src/settings/config.ts";
import { collectionTable } from "../src/store/collections.ts";
import { closeWorkspace, openWorkspace } from "../src/store/open.ts";
import { DATA_MIGRATIONS, INDEX_MIGRATIONS } from "../src/store/sqlite/schema.ts";

const ROOT = resolve(import.meta.dir, "..");
const home = await mkdtemp(join(tmpdir(), "brain-"));
const config = loadConfig({ home, env: { ...process.env, BRAIN_MODELS_DIR: join(ROOT, ".cache/models") } });
const workspace = await openWorkspace(config);
await addSource(workspace, join(ROOT, "examples"), { context: "A team's notes" });
// With its folder out of reach, whatever a test finds was read from the stored index.
await collectionTable(workspace.data).update("examples", (each) => each && { ...each, root: "/nowhere/examples" });
await closeWorkspace(workspace);
await stopHost(config);

const files = {
  [`index-${INDEX_MIGRATIONS.length}`]: config.paths.index,
  [`data-${DATA_MIGRATIONS.length}`]: config.paths.data,
};
for (const [name, path] of Object.entries(files)) {
  using db = new Database(path);
  db.run("VACUUM");
  await Bun.write(join(ROOT, `test/fixtures/formats/${name}.db.gz`), Bun.gzipSync(new Uint8Array(db.serialize())));
}
await rm(home, { recursive: true });
