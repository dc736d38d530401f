/** Where coding agents keep their logs. */

import { join } from "node:path";
import { type Env, userHome, userPath } from "../settings/config.ts";

/** `name` is that of its collection, and `agent` what people call the program. */
export type AgentFolder = { name: string; agent: string; path: string };

const AGENTS = [
  { name: "claude-code", agent: "Claude Code", variable: "CLAUDE_CONFIG_DIR", home: ".claude", logs: "projects" },
  { name: "codex", agent: "Codex", variable: "CODEX_HOME", home: ".codex", logs: "sessions" },
];

/** Whether they exist or not. */
export function agentFolders(env: Env): AgentFolder[] {
  return AGENTS.map(({ name, agent, variable, home, logs }) => ({
    name,
    agent,
    path: join(userPath(env[variable] || join(userHome(env), home), env), logs),
  }));
}

/** A name for the collection of a folder of logs or of one inside it, also another user's. Undefined for any other. */
export function agentFolderName(env: Env, folder: string): string | undefined {
  for (const [at, { name, path }] of agentFolders(env).entries()) {
    const usual = `/${AGENTS[at]!.home}/${AGENTS[at]!.logs}/`;
    const below = `${folder}/`.startsWith(`${path}/`) ? folder.slice(path.length) : `${folder}/`.split(usual)[1];
    if (below === undefined) continue;
    // Claude Code names a project's folder by its whole path, with dashes for slashes.
    const parts = below.split("/").flatMap((part) => part.split("-").findLast(Boolean) ?? []);
    return [name, ...parts].join("-");
  }
  return undefined;
}
