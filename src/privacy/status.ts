/** What the private rules cover, and what has been sent. */
import { existsSync } from "node:fs";
import { readSent, type Sent } from "../history/sent.ts";
import { SETTINGS } from "../settings/all.ts";
import type { Config, PrivateKey } from "../settings/config.ts";
import type { Problem } from "../settings/problems.ts";
import { findCollections } from "../store/collections.ts";
import { filesOf, type NoteName } from "../store/documents.ts";
import { openWorkspace } from "../store/open.ts";
import type { Workspace } from "../store/workspace.ts";
import { privacyOf, resolveRules } from "./coverage.ts";
import { followersOf } from "./follow/followers.ts";
import { dropSavedRules, type PrivateRule, ruleId, rulesInForce } from "./rules.ts";

export type RuleCoverage = Pick<PrivateRule, "key" | "value"> & {
  notes: number;
  /** How many more are private only because it once covered them, or what they were copied from. */
  followed: number;
  /** It is not among the caller's settings, but was saved with the index. */
  saved: boolean;
};

/** `notes` are private in all, and `marked` of them say so themselves. `followed` are so only for where they came from. */
export type PrivacyStatus = { notes: number; marked: number; rules: RuleCoverage[]; followed: NoteName[] };

const NO_RULES = { tags: [], paths: [], collections: [] };

export async function privacyStatus(workspace: Workspace): Promise<PrivacyStatus> {
  const { store, data, config } = workspace;
  const all = await findCollections(data);
  const rules: RuleCoverage[] = [];
  const inForce = await rulesInForce(workspace);
  const followers = await followersOf(workspace, inForce);
  for (const [id, same] of Map.groupBy(inForce, ruleId)) {
    const { key, value } = same[0]!;
    const documents = await store.countDocuments({ onlyPrivate: resolveRules(same, all), ignoreMarks: true });
    const followed = followers.filter((each) => each.rules.includes(id)).length;
    rules.push({ key, value, notes: documents, followed, saved: !config.settings[key].includes(value) });
  }
  const [every, marked] = [await privacyOf(workspace), await store.countDocuments({ onlyPrivate: NO_RULES })];
  const followed = filesOf(followers.map(({ document }) => document));
  return { notes: await store.countDocuments({ onlyPrivate: every }), marked, rules, followed };
}

/** The rules that the user wrote and that cover nothing, as after a slip. One whose notes have moved still covers those. */
export function idleRules({ rules }: PrivacyStatus): Problem[] {
  return rules
    .filter(({ key, value, notes, followed }) => notes + followed === 0 && !SETTINGS[key].default.includes(value))
    .map(({ key, value, saved }) => ({
      code: "idle-private-rule",
      message: `The private rule "${value}" (${key}${saved ? ", saved with the index" : ""}) covers no note.`,
      fix: saved
        ? `brain config unset ${key}, then set the right ones`
        : `compare it with brain files, and correct ${key}`,
      fatal: false,
    }));
}

/** Creates no index where there is none. */
async function withIndex<T>(config: Config, work: (workspace: Workspace) => Promise<T>): Promise<T | undefined> {
  if (!config.settings["database.url"] && !existsSync(config.paths.data)) return undefined;
  await using workspace = await openWorkspace(config);
  return await work(workspace);
}

/** For `config`, which must work before any note is added, and when the index cannot be opened. */
export async function ruleProblems(config: Config): Promise<Problem[]> {
  const check = async (workspace: Workspace): Promise<Problem[]> =>
    (await findCollections(workspace.data)).length > 0 ? idleRules(await privacyStatus(workspace)) : [];
  return (await withIndex(config, check).catch(() => [])) ?? [];
}

export async function liftSavedRules(config: Config, key: PrivateKey): Promise<void> {
  await withIndex(config, (workspace) => dropSavedRules(workspace, key));
}

/** Newest first. */
export function sentLog({ config }: Workspace): { sent: Sent[] } {
  const entries = readSent(config).reverse();
  return { sent: entries.map((entry) => ({ ...entry, notes: entry.notes.map(({ hash: _hash, ...note }) => note) })) };
}
