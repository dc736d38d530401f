/** Vectors of a client's own texts. No note is read, and nothing is stored. */

import { chosenEmbedder, embedderName, openEmbedder } from "../models/embedder.ts";
import type { Embedder } from "../models/model.ts";
import { isFileName } from "../models/resolve.ts";
import type { Service } from "./service.ts";

/** The index's embedder, or else the one that it would get. `name` does not tell where a model's file is. */
export async function clientEmbedder({ workspace }: Service): Promise<Pick<Embedder, "embed"> & { name: string }> {
  const id = (await workspace.store.embedder()) ?? chosenEmbedder(workspace.config).id;
  const embedder = await openEmbedder(workspace, id, { download: true });
  const name = embedderName(id);
  return {
    name: isFileName(name) ? name.split("/").at(-1)! : name,
    async embed(texts, as, signal) {
      const vectors: Float32Array[] = [];
      // In batches, so that searches get their turn in between.
      const size = workspace.config.settings["embedding.batch"];
      for (let at = 0; at < texts.length; at += size)
        vectors.push(...(await embedder.embed(texts.slice(at, at + size), as, signal)));
      return vectors;
    },
  };
}
