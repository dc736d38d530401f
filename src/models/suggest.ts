/** A profile that would suit this machine or these notes better than the default. It is offered, never applied. */
import type { Config } from "../settings/config.ts";
import type { Workspace } from "../store/workspace.ts";
import { chosenEmbedder, openEmbedder } from "./embedder.ts";
import { findServer } from "./engines/server-install.ts";
import { probeServer } from "./engines/server-process.ts";

export type Suggestion = { profile: "standard" | "multilingual"; because: string };

export async function suggestProfile(workspace: Workspace): Promise<Suggestion | null> {
  const { config, store } = workspace;
  const chosen = chosenEmbedder(config);
  const id = chosen.explicit ? chosen.id : ((await store.embedder()) ?? chosen.id);
  if ((await openEmbedder(workspace, id)).englishOnly && (await isMostlyForeign(store))) {
    return { profile: "multilingual", because: "most of the notes are not in English" };
  }
  if (chosen.explicit || id !== chosen.id || !config.settings["host.gpu"]) return null;
  const gpu = await findGpu(config);
  return gpu ? { profile: "standard", because: `this machine has ${gpu}` } : null;
}

/** The index tells languages by their small words, so it takes Chinese or Thai for English. A sample shows the script. */
async function isMostlyForeign(store: Workspace["store"]): Promise<boolean> {
  const { passages, languages } = await store.statistics();
  if ((languages.en ?? 0) < passages / 2) return true;
  const recent = await store.documents({}, { limit: 50, newestFirst: true });
  const texts = [...(await store.texts(recent.map(({ id }) => id))).values()].map((text) => text.slice(0, 2000));
  const count = (text: string, letters: RegExp): number => text.match(letters)?.length ?? 0;
  return texts.filter((text) => count(text, /\p{sc=Latin}/gu) < count(text, /\p{L}/gu) / 2).length > texts.length / 2;
}

async function findGpu(config: Config): Promise<string | null> {
  if (process.platform === "darwin" && process.arch === "arm64") return "Apple Silicon";
  const program = config.settings.engine === "runtime" ? null : findServer(config);
  const name = program && (await probeServer(config, program).catch(() => null));
  return name ? `a GPU (${name})` : null;
}
