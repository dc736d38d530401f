/** Which address, key and default model a provider's name stands for. */

import { BrainError } from "../errors.ts";
import type { Config } from "../settings/config.ts";
import type { PRESET_NAMES } from "../settings/providers.ts";

export type PresetName = (typeof PRESET_NAMES)[number];

export type Endpoint = {
  name: string;
  preset: PresetName;
  baseUrl: string;
  /** Empty when there is none. */
  key: string;
  /** What the user does to give it a key. */
  keyFix: string;
  /** Empty when the user has to name one. */
  model: string;
  /** The address is the vendor's own, which answers nobody without a key. */
  official: boolean;
  /** The user's own word on whether prompts leave the machine. */
  remote: boolean | undefined;
};

const PRESETS: Record<PresetName, { baseUrl: string; keyVariable?: string; model?: string }> = {
  anthropic: { baseUrl: "https://api.anthropic.com", keyVariable: "ANTHROPIC_API_KEY", model: "sonnet" },
  openai: { baseUrl: "https://api.openai.com/v1", keyVariable: "OPENAI_API_KEY", model: "gpt-4o" },
  ollama: { baseUrl: "http://127.0.0.1:11434/v1" },
  lmstudio: { baseUrl: "http://127.0.0.1:1234/v1" },
  openrouter: { baseUrl: "https://openrouter.ai/api/v1", keyVariable: "OPENROUTER_API_KEY" },
  gemini: { baseUrl: "https://generativelanguage.googleapis.com/v1beta/openai", keyVariable: "GEMINI_API_KEY" },
  groq: { baseUrl: "https://api.groq.com/openai/v1", keyVariable: "GROQ_API_KEY" },
  mistral: { baseUrl: "https://api.mistral.ai/v1", keyVariable: "MISTRAL_API_KEY" },
};

export function keyVariableOf(preset: PresetName): string | undefined {
  return PRESETS[preset].keyVariable;
}

export function endpointNames(config: Config): string[] {
  return [...new Set([...Object.keys(PRESETS), ...Object.keys(config.settings.providers)])];
}

export function findEndpoint(config: Config, name: string): Endpoint {
  const own = { ...builtInEntry(config, name), ...config.settings.providers[name] };
  const preset = own.preset ?? (Object.hasOwn(PRESETS, name) ? (name as PresetName) : "openai");
  const defaults = PRESETS[preset];
  if (!own.base_url && !own.preset && preset !== name) {
    const fix = `brain config set providers.${name}.base_url URL`;
    throw new BrainError("bad-setting", { message: `The provider "${name}" has no address.`, fix });
  }
  const baseUrl = checkedAddress(name, preset, own.base_url || defaults.baseUrl);
  const official = baseUrl === defaults.baseUrl && defaults.keyVariable !== undefined;
  // A vendor's key is never lent to another address that merely speaks its protocol.
  const keyVariable = own.api_key_env || (official || name === preset ? defaults.keyVariable : undefined);
  const fromVariable = keyVariable ? config.env[keyVariable] : undefined;
  const key = ((own.api_key_env && fromVariable) || own.api_key || fromVariable || "").trim();
  const token = name === "anthropic" ? config.settings["anthropic.auth_token"].trim() : "";
  return {
    name,
    preset,
    baseUrl,
    key: key || token,
    keyFix: keyVariable ? `export ${keyVariable}=KEY` : `brain config set providers.${name}.api_key KEY`,
    model: own.model || (official || name === preset ? defaults.model : "") || "",
    official,
    remote: own.remote === false && !canBeTrusted(config, name, baseUrl, official) ? undefined : own.remote,
  };
}

/** `remote = false` is said of one server. It must not pass to a vendor when `OPENAI_BASE_URL` is unset or changed. */
function canBeTrusted({ settings, origins, paths }: Config, name: string, baseUrl: string, official: boolean): boolean {
  if (official) return false;
  if (isLoopback(baseUrl) || settings.providers[name]?.base_url) return true;
  if (name !== "openai" && name !== "anthropic") return true;
  return [paths.configFile, "flag"].includes(origins[`${name}.base_url`] ?? "");
}

function builtInEntry({ settings, env }: Config, name: string): Config["settings"]["providers"][string] {
  if (name === "anthropic") return { base_url: settings["anthropic.base_url"], api_key: settings["anthropic.api_key"] };
  if (name === "openai") {
    const model = settings["openai.model"];
    return { base_url: settings["openai.base_url"], api_key: settings["openai.api_key"], model };
  }
  return name === "ollama" && env.OLLAMA_HOST ? { base_url: ollamaAddress(env.OLLAMA_HOST.trim()) } : {};
}

/** Ollama's variable may lack the scheme, the host or the port, and may name the address that it listens on. */
function ollamaAddress(host: string): string {
  if (host.includes("://")) return host.replace("//0.0.0.0", "//127.0.0.1");
  const address = host.replace(/^(0\.0\.0\.0)?(?=:\d+$)|^0\.0\.0\.0$/, "127.0.0.1");
  return `http://${address}${/:\d+$/.test(address) ? "" : ":11434"}`;
}

/** Fixes the usual slips: a pasted route, a `/v1` too many for Anthropic, and one too few for a local server. */
function checkedAddress(name: string, preset: PresetName, address: string): string {
  const url = URL.parse(address.trim());
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search) {
    throw new BrainError("bad-setting", {
      message: `The address of ${name} must start with http:// or https://, and contain no password or query.`,
      fix: "brain config",
    });
  }
  const path = url.pathname.replace(/\/+$/, "").replace(/\/(chat\/completions|messages)$/, "");
  if (preset === "anthropic") return url.origin + path.replace(/\/v1$/, "");
  return url.origin + (path || (preset === "ollama" || preset === "lmstudio" ? "/v1" : ""));
}

export function isLoopback(address: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(address).hostname);
}

/** Refuses, before anything is sent, a key that is missing or that no header could carry. */
export function requireKey({ name, key, official, keyFix }: Endpoint): void {
  if (!key && official) throw new BrainError("no-key", { message: `There is no key for ${name}.`, fix: keyFix });
  if (/[^ -~]/.test(key)) {
    const message = `The key for ${name} contains a line break or a character that no key has.`;
    throw new BrainError("bad-key", { message, fix: keyFix });
  }
}

/** What every request to a provider is made with. */
export function fetchOptions({ baseUrl }: Endpoint): Pick<BunFetchRequestInit, "redirect" | "timeout" | "proxy"> {
  // A redirect would carry notes to an address that the user never named, and HTTP_PROXY applies even to loopback.
  return { redirect: "manual", timeout: false, ...(isLoopback(baseUrl) && { proxy: false }) };
}
