/** The steps of `brain init`. Each takes its likeliest answer where nobody is to be asked. */

import { existsSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import * as clack from "@clack/prompts";
import { toBrainError } from "../../errors.ts";
import { shellWord } from "../../platform/shell.ts";
import { describeOffer, suitsReader } from "../../service/hints.ts";
import { detectProviders, useModel, withProfileInUse } from "../../service/models.ts";
import type { Service } from "../../service/service.ts";
import type { IndexResult } from "../../service/types.ts";
import { loadConfig, userPath } from "../../settings/config.ts";
import { providerChoices, saveSetting, withModel } from "../answer/choices.ts";
import { offerModel } from "../answer/offers.ts";
import type { CommandContext } from "../command.ts";
import { backgroundMode, describeEmbedding, warnOfSkipped } from "../indexing-report.ts";
import { confirm, pickOne, prompted } from "../prompts.ts";
import { remark, stage } from "../screen.ts";
import { columns, STDERR } from "../streams.ts";
import { counted, errorStyle, hang, oneLine } from "../text.ts";
import { likelyFolders } from "./folders.ts";

export type Setup = { context: CommandContext; service: Service; asks: boolean };

const KEYS: Record<string, string> = { anthropic: "Anthropic", openai: "OpenAI" };
const ELSEWHERE = "elsewhere";
const NONE = "none";

function tell({ asks }: Setup, text: string): void {
  stage(null);
  if (asks) remark(errorStyle.dim("│"));
  remark(hang(`${errorStyle.green("✓")}  `, oneLine(text), columns(STDERR) - 1));
}

/** A step that fails is reported, and the set-up goes on without it. */
async function optional({ context }: Setup, step: () => Promise<void>): Promise<void> {
  try {
    await step();
  } catch (cause) {
    const { code, message, fix } = toBrainError(cause);
    if (code === "cancelled" || context.signal.aborted) throw cause;
    context.notify({ type: "warning", message, fix });
  }
}

function reportIndexed(setup: Setup, result: IndexResult): void {
  warnOfSkipped(result, setup.context);
  const counts = `${counted(result.files, "file")}, ${counted(result.passages, "passage")}`;
  tell(
    setup,
    [`Indexed ${result.collections.join(", ")}: ${counts}.`, ...describeEmbedding(result)].map(Bun.stripANSI).join(" "),
  );
}

async function indexAll(setup: Setup): Promise<void> {
  const { context, service } = setup;
  const background = backgroundMode(false, context);
  stage("Indexing");
  reportIndexed(setup, await service.sources.index({ background, signal: context.signal }));
}

export function offerTakeover(setup: Setup): Promise<void> {
  const { context, service, asks } = setup;
  return optional(setup, async () => {
    const names = await service.sources.goCollections();
    if (names.length === 0) return;
    const question = `Take over the Go brain's collections (${oneLine(names.join(", "))})?`;
    if (asks && !(await confirm(question, true))) return service.sources.declineTakeover();
    await service
      .for({ notify: (notice) => notice.type !== "info" && context.notify(notice) })
      .sources.takeOver(context.signal);
    await indexAll(setup);
  });
}

async function askForFolder({ context, service, asks }: Setup): Promise<string | undefined> {
  const { env } = context.config;
  const present = await service.collections();
  const likely = likelyFolders(env, process.cwd()).filter(({ path }) => !present.some(({ root }) => root === path));
  if (!asks) return present.length > 0 ? undefined : likely[0]?.path;
  const choices = [
    ...(present.length > 0 ? [{ value: NONE, label: `Keep to ${present.map(({ name }) => name).join(", ")}` }] : []),
    ...likely.map(({ path, because }) => ({ value: path, hint: because })),
    { value: ELSEWHERE, label: "Another folder" },
  ];
  const picked = choices.length > 1 ? await pickOne("Where are your notes?", choices) : ELSEWHERE;
  if (picked !== ELSEWHERE) return picked === NONE ? undefined : picked;
  // A folder that is dragged in arrives quoted, or with its spaces escaped.
  const pathOf = (typed = ""): string =>
    userPath(
      typed
        .trim()
        .replace(/^(["'])(.*)\1$/, "$2")
        .replaceAll("\\ ", " "),
      env,
    );
  const validate = (typed = ""): string | undefined =>
    typed.trim() !== "" && existsSync(pathOf(typed)) ? undefined : "There is no such folder.";
  const question = { message: "Which folder contains your notes?", placeholder: "~/notes", validate };
  return pathOf(await prompted<string>((streams) => clack.text({ ...question, ...streams })));
}

export async function addFolder(setup: Setup, given: string | undefined): Promise<void> {
  const { context, service } = setup;
  const folder = given ?? (await askForFolder(setup));
  if (folder === undefined) return;
  const background = backgroundMode(false, context);
  stage("Indexing");
  reportIndexed(setup, await service.sources.add(folder, { background, signal: context.signal }));
}

/** Logs may contain whatever was ever pasted to an agent, so only a yes adds them. */
export async function offerAgentLogs(setup: Setup): Promise<void> {
  const { context, service, asks } = setup;
  for (const { agent, path } of await service.sources.agentLogs()) {
    const found = `${agent}'s conversations are in ${oneLine(path)}.`;
    if (!asks)
      context.notify({ type: "info", message: `${found} They were not added.`, fix: `brain add ${shellWord(path)}` });
    else if (await confirm(`${found} Search them too?`, false)) await optional(setup, () => addFolder(setup, path));
  }
}

/** A better profile means a download and other vectors, so it is never taken unasked. */
export function offerProfile(setup: Setup): Promise<void> {
  const { context, service, asks } = setup;
  return optional(setup, async () => {
    const memory = Math.round(totalmem() / 2 ** 30);
    const machine = `${process.arch}, ${counted(availableParallelism(), "core")}, ${memory} GB`;
    const { settings } = await withProfileInUse(context.config, async () => service);
    tell(setup, `This machine: ${machine}. Search models: the ${settings.profile} profile.`);
    const better = await service.upkeep.suggestProfile();
    if (!better) return;
    const { profile, because } = better;
    const advice = `The ${profile} profile would search better, since ${because}.`;
    if (!asks) return context.notify({ type: "info", message: advice, fix: `brain models use ${profile}` });
    if (!(await confirm(`${advice} Download it?`))) return;
    await useModel(context, profile, { signal: context.signal });
    Object.assign(context.config, loadConfig(context.configOptions));
    await indexAll(setup);
  });
}

async function takeKey({ context }: Setup, provider: string): Promise<void> {
  const validate = (typed = ""): string | undefined => (/^\S+$/.test(typed.trim()) ? undefined : "Paste the key.");
  const message = `Your ${KEYS[provider]} key, to be kept in ${oneLine(context.config.paths.configFile)}`;
  const key = await prompted<string>((streams) => clack.password({ message, validate, ...streams }));
  await saveSetting(context, `${provider}.api_key`, key.trim());
}

export async function settleProvider(setup: Setup): Promise<void> {
  const { context, asks } = setup;
  const detected = await detectProviders(context.config);
  for (const { name, because, problem } of detected) {
    if (problem) context.notify({ type: "warning", message: problem.message, fix: problem.fix });
    else tell(setup, `Found ${name}: ${because}.`);
  }
  if (!asks) return;
  const found = providerChoices(detected);
  const keyless = Object.keys(KEYS).filter((name) => !found.some(({ value }) => value === name));
  const withKey = keyless.map((value) => ({ value, label: `${value}: enter a key`, hint: "billed to that key" }));
  const provider = await pickOne(
    "Who should write the answers?",
    [...found, ...withKey],
    context.config.settings.provider,
  );
  if (keyless.includes(provider)) await takeKey(setup, provider);
  await optional(setup, async () => saveSetting(context, "provider", await withModel(context, provider)));
}

export async function offerModels(setup: Setup): Promise<void> {
  const { context, service, asks } = setup;
  for (const kind of ["reader", "checker"] as const) {
    if (kind === "reader" && !suitsReader(await service.embedder())) continue;
    const message = describeOffer(context.config, kind);
    if (asks) await optional(setup, () => offerModel(context, kind));
    else if (message) context.notify({ type: "info", message, fix: `brain models pull ${kind}` });
  }
}

/** A question that the notes are sure to cover, unless the user has one. Null when there are no notes. */
export async function firstQuestion({ service, asks }: Setup): Promise<string | null> {
  const title = await service.reading.sampleTitle();
  if (title === null) return null;
  const suggested = `What is in "${oneLine(title)}"?`;
  if (!asks) {
    remark(`\n❯ ${suggested}`);
    return suggested;
  }
  const question = { message: "Ask a first question", placeholder: suggested, defaultValue: suggested };
  return (await prompted<string>((streams) => clack.text({ ...question, ...streams }))).trim() || suggested;
}
