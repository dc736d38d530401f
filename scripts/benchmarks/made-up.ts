/** Notes and vectors for benchmarks of speed, which cannot wait for a model. */
import { join } from "node:path";
import { loadConfig } from "../../src/settings/config.ts";
import { collectionTable } from "../../src/store/collections.ts";
import type { NewDocument } from "../../src/store/documents.ts";
import { closeWorkspace, openWorkspace } from "../../src/store/open.ts";
import type { Store } from "../../src/store/store.ts";
import { madeUpProse } from "../../test/support/prose.ts";
import { seeded } from "../../test/support/random.ts";
import { timed } from "./timing.ts";

export const PER_NOTE = 10;
const [PASSAGE_LENGTH, NOTES_PER_WRITE] = [500, 500];
const [random, prose] = [seeded(1), madeUpProse(1)];

export function madeUpNote(number: number): NewDocument {
  const parts = Array.from({ length: PER_NOTE }, () => prose(PASSAGE_LENGTH, " "));
  let end = 0;
  const passages = parts.map(({ length }, line) => {
    end += length + 1;
    return {
      start: end - length - 1,
      end: end - 1,
      heading: "",
      startLine: line + 1,
      endLine: line + 1,
      page: null,
      date: null,
    };
  });
  const state = { collection: "made-up", path: `${number}.md`, stamp: "", hash: "", pipelineVersion: "", modified: 0 };
  return {
    ...state,
    origin: "upload",
    title: `Note ${number}`,
    text: parts.join("\n"),
    date: null,
    private: false,
    aliases: [],
    tags: [],
    fields: {},
    links: [],
    blocks: [],
    passages,
  };
}

/** The seconds that the store took to write this many made-up passages, with their vectors. */
export async function fill(
  store: Store,
  embedder: string,
  passages: number,
  vectorOf: (place: number) => Float32Array,
  segments = 1,
): Promise<number> {
  await store.useEmbedder(embedder);
  let [ms, place] = [0, 0];
  for (let first = 0; first < passages / PER_NOTE; first += NOTES_PER_WRITE) {
    const notes = Array.from({ length: Math.min(NOTES_PER_WRITE, passages / PER_NOTE - first) }, (_, at) =>
      madeUpNote(first + at),
    );
    ms += (await timed(() => store.replaceDocuments(notes))).ms;
    const vectors = (await store.unembedded(embedder, ["made-up"], passages)).map(({ key }) => {
      const vector = vectorOf(place++);
      // Copies cost as much to store and score as other vectors, and leave the nearest passages the same.
      return { key, vector, segments: segments > 1 ? Array<Float32Array>(segments).fill(vector) : undefined };
    });
    ms += (await timed(() => store.putVectors(embedder, vectors))).ms;
  }
  return ms / 1000;
}

export function randomVector(dimensions: number): Float32Array {
  return new Float32Array(dimensions).map(() => random.next() - 0.5);
}

/** Adds the folder as `notes`. One real note goes first, so that the index has the embedder that `brain` would choose. */
export async function addRandomVectors(
  brain: (args: string[]) => Promise<unknown>,
  home: string,
  notes: string,
): Promise<void> {
  const first = join(home, "../first.md");
  await Bun.write(first, "The only note that a model reads.");
  await brain(["add", first, "--name", "first"]);
  await brain(["add", notes, "--name", "notes", "--no-embed"]);
  const workspace = await openWorkspace(loadConfig({ home, env: {} }));
  const { store, data } = workspace;
  const embedder = (await store.embedder())!;
  const { length } = (await store.vectors([1])).get(1)!;
  const inputs = await store.unembedded(embedder, ["notes"], Number.MAX_SAFE_INTEGER);
  await store.putVectors(
    embedder,
    inputs.map(({ key }) => ({ key, vector: randomVector(length) })),
  );
  await collectionTable(data).update("notes", (each) => each && { ...each, embed: true });
  await closeWorkspace(workspace);
  await brain(["remove", "first", "--yes"]);
}
