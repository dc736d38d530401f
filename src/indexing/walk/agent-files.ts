/** What Claude Code keeps beside its logs: tools' output, subagents' logs and its own memory. Nobody said any of it. */

import { basename } from "node:path";
import type { Rule, Why } from "./rule.ts";

const SESSION = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}(\.jsonl)?$/;
/** A project's path, with dashes for its slashes. */
const PROJECT = /^(?:-|[A-Za-z]--)/;
const OUTLASTS_LOGS = /^(?:memory|sessions-index\.json|\.DS_Store)$/;
const WHY: Why = { code: "agent-files", reason: "is a coding agent's own, and no conversation" };

const sessionRule: Rule = (_, name) => (name === "tool-results" || name === "subagents" ? WHY : undefined);
const projectRule: Rule = (path, name) => (path.endsWith(".jsonl") && !name.startsWith("agent-") ? undefined : WHY);

/** The rules for a folder with these entries, if it is a project's or a session's. */
export function agentRules(absolute: string, entries: { name: string }[]): Rule[] {
  const folder = basename(absolute);
  if (SESSION.test(folder)) return [sessionRule];
  const isProject =
    PROJECT.test(folder) &&
    (entries.some(({ name }) => SESSION.exec(name)?.[1]) ||
      entries.every(({ name }) => SESSION.test(name) || OUTLASTS_LOGS.test(name) || name.endsWith(".jsonl")));
  return isProject ? [projectRule] : [];
}
