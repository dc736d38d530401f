/** The part of the `claude` program's settings that logs it in. The rest, hooks above all, must stay off. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { errorCode, errorMessage } from "../errors.ts";
import type { Config } from "../settings/config.ts";

/** Commands that give or renew a credential: for a gateway, Bedrock and Vertex. */
const HELPERS = ["apiKeyHelper", "awsAuthRefresh", "awsCredentialExport", "gcpAuthRefresh"];

export type ClaudeLogin = {
  env: Record<string, string>;
  helpers: Record<string, string>;
  /** Why the settings could not be read. */
  problem?: string;
};

export function claudeLogin({ CLAUDE_CONFIG_DIR, HOME }: Config["env"]): ClaudeLogin {
  const folder = CLAUDE_CONFIG_DIR || (HOME && join(HOME, ".claude"));
  if (!folder) return { env: {}, helpers: {} };
  const file = join(folder, "settings.json");
  try {
    const settings = Object(
      Bun.JSONC.parse(
        readFileSync(file, "utf8")
          .replace(/^\uFEFF/, "")
          .trim() || "{}",
      ),
    );
    const variables = Object.entries(Object(settings.env)).filter(([, value]) => typeof value !== "object");
    return {
      env: Object.fromEntries(variables.map(([name, value]) => [name, String(value)])),
      helpers: Object.fromEntries(
        HELPERS.flatMap((key) => (typeof settings[key] === "string" ? [[key, settings[key]]] : [])),
      ),
    };
  } catch (error) {
    if (errorCode(error) === "ENOENT") return { env: {}, helpers: {} };
    return {
      env: {},
      helpers: {},
      problem: `${file} could not be read, so no login in it was used: ${errorMessage(error)}`,
    };
  }
}
