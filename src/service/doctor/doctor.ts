/** Is everything in working order? Nothing is downloaded and no paid call is made. One failure hides no other. */
import { existsSync } from "node:fs";
import { toBrainError } from "../../errors.ts";
import type { ModelContext } from "../../models/resolve.ts";
import { detectProviders } from "../../providers/choose.ts";
import type { Config } from "../../settings/config.ts";
import { openWorkspace } from "../../store/open.ts";
import type { Workspace } from "../../store/workspace.ts";
import { CHECK_IDS, type Check, type CheckId, type Finding } from "./check.ts";
import { checkChecker, checkEmbedder, checkEngine, checkProfile, checkReader, checkReranker } from "./models.ts";
import { checkOllama, checkProvider } from "./providers.ts";
import { checkCollections, checkCore, checkIndex, checkPrivacy, checkSqliteVec } from "./storage.ts";

/** Takes the result of `inspectConfig`, so that a broken configuration is one more finding. */
export async function examine(context: ModelContext, signal?: AbortSignal): Promise<Check[]> {
  const opening = openWorkspace(context.config, context.notify);
  await using workspace = await opening.catch(() => null);
  const withIndex = (check: (workspace: Workspace) => Promise<Finding>) => (): Promise<Finding> | Finding =>
    workspace ? check(workspace) : { status: "skipped", message: "The index cannot be opened." };
  let detected: ReturnType<typeof detectProviders> | undefined;
  const providers = (): ReturnType<typeof detectProviders> => {
    detected ??= detectProviders(context.config);
    return detected;
  };
  const checks: Record<CheckId, () => Promise<Finding> | Finding> = {
    config: () => checkConfig(context.config),
    index: async () => checkIndex(await opening),
    collections: withIndex(checkCollections),
    privacy: withIndex(checkPrivacy),
    core: checkCore,
    "sqlite-vec": withIndex(checkSqliteVec),
    engine: () => checkEngine(context),
    embedder: () => checkEmbedder(context, workspace, signal),
    reranker: () => checkReranker(context, workspace?.store, signal),
    reader: () => checkReader(context, signal),
    checker: () => checkChecker(context, signal),
    profile: withIndex(checkProfile),
    provider: async () => checkProvider(context, await providers()),
    ollama: async () => checkOllama(context, await providers(), signal),
  };
  const results: Check[] = [];
  for (const id of CHECK_IDS) {
    const { status, message, fix = null } = await attempt(checks[id]);
    signal?.throwIfAborted();
    results.push({ id, status, message, fix });
  }
  return results;
}

async function attempt(check: () => Promise<Finding> | Finding): Promise<Finding> {
  try {
    return await check();
  } catch (error) {
    const { message, fix } = toBrainError(error);
    return {
      status: "fail",
      message,
      fix: fix?.endsWith("brain doctor") ? "brain host stop, then try again with --verbose" : fix,
    };
  }
}

function checkConfig({ problems, paths }: Config): Finding {
  const problem = problems.find(({ fatal }) => fatal) ?? problems[0];
  if (problem) return { status: problem.fatal ? "fail" : "warn", message: problem.message, fix: problem.fix };
  return {
    status: "ok",
    message: existsSync(paths.configFile) ? paths.configFile : "No file; the defaults and the environment apply.",
  };
}
