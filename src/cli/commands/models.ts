import { usageError } from "../../errors.ts";
import type { ListedModel, ModelContext, Offer } from "../../service/models.ts";
import { loadConfig } from "../../settings/config.ts";
import { defineCommand } from "../command.ts";
import { expectWords, subcommandOf } from "../subcommands.ts";
import { formatBytes, oneLine, style, table } from "../text.ts";

type Listing = { profile: string; models: ListedModel[]; providers: Offer[] };

const SUBCOMMANDS = {
  list: "Show the local models and what each provider offers (the default)",
  pull: "Download a profile's models, a named model, or the embedder, reranker, reader, checker, expander or chat model",
  rm: "Delete downloaded models; the checker is then not fetched again unasked",
  use: "Choose a profile or a model; a new embedder is applied in the background",
  "install-server": "Download the pinned llama-server",
};

function render({ profile, models, providers }: Listing): string {
  const rows = models.map(({ id, role, installed, chosen, bytes }) => [
    chosen ? style.green("●") : "",
    oneLine(id),
    role ?? "",
    bytes === null ? "" : formatBytes(bytes),
    installed ? "installed" : bytes === null ? "" : style.dim("to download"),
  ]);
  const parts = [`${style.bold("On this machine")} (profile ${profile}; ● chosen)\n${table(rows, { right: [3] })}`];
  for (const { name, models, error } of providers) {
    const lines = error
      ? [error.message, `fix: ${error.fix ?? "brain doctor"}`]
      : models.map(({ id }) => `${name}:${id}`);
    parts.push([style.bold(oneLine(name)), ...lines.map((line) => `  ${oneLine(line)}`)].join("\n"));
  }
  return parts.join("\n\n");
}

export default defineCommand({
  area: "Set-up",
  summary: "List, download, remove and choose models",
  usage: ["[list [PROVIDER…]]", "pull [PROFILE|MODEL…]", "rm MODEL…", "use PROFILE|MODEL", "install-server"],
  subcommands: SUBCOMMANDS,
  flags: {
    yes: { type: "boolean", short: "y", about: "Allow a large download without asking" },
    as: {
      type: "string",
      value: "KIND",
      choices: ["embedder", "reranker", "expander", "chat"],
      about: "With use: what the model is for, where its file or name does not tell",
    },
  },
  examples: [
    "brain models",
    "brain models pull chat  # needs a 2.5 GB download",
    "brain models use multilingual  # needs a download",
    "brain models use ollama:nomic-embed-text  # needs Ollama",
  ],
  async run([first = "list", ...names], flags, context) {
    const action = subcommandOf(first, SUBCOMMANDS);
    const { notify, signal, report } = context;
    const models = await import("../../service/models.ts");
    const config = await models.withProfileInUse(context.config, () => context.service({ takeOver: false }));
    // Where nobody can be asked, nobody has declined.
    const ask = context.interactive ? context.confirm : undefined;
    const fetching: ModelContext = { config, notify, confirm: flags.yes ? async () => true : ask };
    if (action === "list") {
      const listed = models.listModels(config);
      report(
        { profile: config.settings.profile, models: listed, providers: await models.offers(config, names, signal) },
        render,
      );
    } else if (action === "pull") {
      const pulled = await models.pullModels(fetching, names.length > 0 ? names : ["embedder", "reranker"], signal);
      report({ models: pulled }, () => pulled.map(({ id }) => `${oneLine(id)} is installed.`).join("\n"));
    } else if (action === "rm") {
      if (names.length === 0) throw usageError("MODEL is missing.");
      const removed = models.removeModels(config, names);
      report(
        { removed },
        () => removed.map((id) => `Removed ${oneLine(id)}.`).join("\n") || "Nothing to remove: it is not installed.",
      );
    } else if (action === "use") {
      const [name] = expectWords(names, "PROFILE or MODEL");
      const settings = await models.useModel(fetching, name, { role: flags.as, signal });
      const service = (await context.service()).for({ config: loadConfig(context.configOptions) });
      const reembedding = await models.followEmbedder(service, settings);
      const rest = reembedding ? " The index is being embedded again in the background, and works meanwhile." : "";
      report({ settings, reembedding }, () => `Using ${oneLine(name)}.${rest}`);
    } else {
      expectWords(names);
      const path = await models.installServer(fetching, signal);
      report({ path }, () => `llama-server is installed at ${oneLine(path)}.`);
    }
  },
});
