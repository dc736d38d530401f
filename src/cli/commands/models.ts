import { type ErrorJson, toBrainError, usageError } from "../../errors.ts";
import type { ListedModel } from "../../models/manage.ts";
import type { ChosenRole, ModelContext } from "../../models/resolve.ts";
import type { ModelInfo } from "../../providers/backend.ts";
import type { SettingKey } from "../../settings/all.ts";
import type { Config } from "../../settings/config.ts";
import { type CommandContext, defineCommand } from "../command.ts";
import { expectWords, subcommandOf } from "../subcommands.ts";
import { formatBytes, oneLine, style, table } from "../text.ts";

type Offer = { name: string; models: ModelInfo[]; error: ErrorJson | null };
type Listing = { profile: string; models: ListedModel[]; providers: Offer[] };

const SUBCOMMANDS = {
  list: "Show the local models and what each provider offers (the default)",
  pull: "Download a profile's models, a named model, or the embedder, reranker, reader, checker, expander or chat model",
  rm: "Delete downloaded models",
  use: "Choose a profile or a model; a new embedder is applied in the background",
  "install-server": "Download the pinned llama-server",
};

const manage = (): Promise<typeof import("../../models/manage.ts")> => import("../../models/manage.ts");

async function offers(config: Config, only: string[], signal: AbortSignal): Promise<Offer[]> {
  const { detectProviders, listModels } = await import("../../providers/choose.ts");
  if (only.length > 0)
    return Promise.all(
      only.map(async (name) => ({ name, models: await listModels(config, name, signal), error: null })),
    );
  const found = (await detectProviders(config)).filter(({ name }) => name !== "local");
  return Promise.all(
    found.map(({ name }) =>
      listModels(config, name, signal).then(
        (models) => ({ name, models, error: null }),
        (error) => ({ name, models: [], error: toBrainError(error).toJSON() }),
      ),
    ),
  );
}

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

async function use(
  name: string,
  role: ChosenRole | undefined,
  fetching: ModelContext,
  context: CommandContext,
): Promise<void> {
  const [{ loadConfig }, { chosenEmbedder }] = await Promise.all([
    import("../../settings/config.ts"),
    import("../../models/embedder.ts"),
  ]);
  const settings = await (await manage()).useModel(fetching, name, { role, signal: context.signal });
  const service = (await context.service()).for({ config: loadConfig(context.configOptions) });
  const current = await service.embedder();
  const inForce = Object.entries(settings).every(
    ([key, value]) => service.config.settings[key as SettingKey] === value,
  );
  const reembedding =
    "embedder" in settings && inForce && current !== null && current !== chosenEmbedder(service.config).id;
  if (reembedding) await service.embedInBackground({ mayChange: true });
  const rest = reembedding ? " The index is being embedded again in the background, and works meanwhile." : "";
  context.report({ settings, reembedding }, () => `Using ${oneLine(name)}.${rest}`);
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
    const { config, notify, signal, report } = context;
    const fetching: ModelContext = { config, notify, confirm: flags.yes ? async () => true : context.confirm };
    if (action === "list") {
      const models = (await manage()).listModels(config);
      report({ profile: config.settings.profile, models, providers: await offers(config, names, signal) }, render);
    } else if (action === "pull") {
      const models = await (await manage()).pullModels(
        fetching,
        names.length > 0 ? names : ["embedder", "reranker"],
        signal,
      );
      report({ models }, () => models.map(({ id }) => `${oneLine(id)} is installed.`).join("\n"));
    } else if (action === "rm") {
      if (names.length === 0) throw usageError("MODEL is missing.");
      const removed = (await manage()).removeModels(config, names);
      report(
        { removed },
        () => removed.map((id) => `Removed ${oneLine(id)}.`).join("\n") || "Nothing to remove: it is not installed.",
      );
    } else if (action === "use") {
      await use(expectWords(names, "PROFILE or MODEL")[0], flags.as, fetching, context);
    } else {
      expectWords(names);
      const path = await (await import("../../models/engines/server-install.ts")).installServer(fetching, signal);
      report({ path }, () => `llama-server is installed at ${oneLine(path)}.`);
    }
  },
});
