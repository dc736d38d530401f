/** A profile that would suit this machine or these notes better than the one in use. */
import type { Config } from "../settings/config.ts";
import { isMultilingual } from "../store/note-languages.ts";
import type { Workspace } from "../store/workspace.ts";
import { chosenEmbedder, openEmbedder } from "./embedder.ts";
import { findServer } from "./engines/server-install.ts";
import { probeServer } from "./engines/server-process.ts";

export type Suggestion = { profile: "standard" | "multilingual"; because: string };

export async function suggestProfile(workspace: Workspace): Promise<Suggestion | null> {
  const { config, store } = workspace;
  const chosen = chosenEmbedder(config);
  const id = chosen.explicit ? chosen.id : ((await store.embedder()) ?? chosen.id);
  if ((await openEmbedder(workspace, id)).englishOnly && (await isMultilingual(store))) {
    return { profile: "multilingual", because: "some of the notes are not in English" };
  }
  if (chosen.explicit || id !== chosen.id || !config.settings["host.gpu"]) return null;
  const gpu = await findGpu(config);
  return gpu ? { profile: "standard", because: `this machine has ${gpu}` } : null;
}

async function findGpu(config: Config): Promise<string | null> {
  if (process.platform === "darwin" && process.arch === "arm64") return "Apple Silicon";
  const program = config.settings.engine === "runtime" ? null : findServer(config);
  const name = program && (await probeServer(config, program).catch(() => null));
  return name ? `a GPU (${name})` : null;
}
