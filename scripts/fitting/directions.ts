/** For the fits that find a direction among a default embedder's vectors. */
import { Database } from "bun:sqlite";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { PROFILES } from "../../src/models/catalogue.ts";
import { openEmbedder } from "../../src/models/embedder.ts";
import { loadConfig } from "../../src/settings/config.ts";
import { toInt8 } from "../../src/vectors/quantise.ts";

const ROOT = join(import.meta.dir, "../..");

/** Kept on disk. Neither model tells a query from a passage. */
export async function embedded(profile: "fast" | "multilingual", texts: string[]): Promise<Float32Array[]> {
  const home = join(process.env.BRAIN_BENCH_HOME ?? join(ROOT, ".cache/quality"), "planner", profile);
  mkdirSync(home, { recursive: true });
  const models = join(ROOT, ".cache/models", profile === "fast" ? "" : profile);
  const config = loadConfig({ home, env: { BRAIN_MODELS_DIR: models, ...process.env, BRAIN_PROFILE: profile } });
  const context = { config, notify: (): void => {}, confirm: async (): Promise<boolean> => true };
  const embedder = await openEmbedder(context, PROFILES[profile].embedder, { download: true });
  using db = new Database(join(home, "vectors.db"));
  db.run("PRAGMA synchronous = OFF; CREATE TABLE IF NOT EXISTS vectors (text TEXT PRIMARY KEY, vector BLOB)");
  const read = db.query<{ vector: Uint8Array }, [string]>("SELECT vector FROM vectors WHERE text = ?");
  for (const text of texts.filter((each) => !read.get(each))) {
    const [vector] = await embedder.embed([text], "query");
    db.run("INSERT OR REPLACE INTO vectors VALUES (?, ?)", [text, Float32Array.from(vector!)]);
  }
  return texts.map((text) => new Float32Array(read.get(text)!.vector.slice().buffer));
}

export function packed(direction: Float32Array): { direction: string; scale: number } {
  const scale = Number((Math.max(...direction.map(Math.abs)) / 127).toPrecision(4));
  return { direction: new Uint8Array(toInt8(direction).buffer).toBase64(), scale };
}
