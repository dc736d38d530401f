import { choice, decimal, integer, type Setting, text, toggle } from "./setting.ts";
import { tables } from "./tables.ts";

export const PRESET_NAMES = [
  "anthropic",
  "openai",
  "ollama",
  "lmstudio",
  "openrouter",
  "gemini",
  "groq",
  "mistral",
] as const;

function taskModel(task: string): Setting<string> {
  return text("", `The model that ${task}, as for -m. Empty: the one that answers.`);
}

export const providerSettings = {
  provider: text("", "Who writes answers. Empty: the first of anthropic, openai, claude-cli and local that is there."),
  model: text("", "The model that answers, as for -m. Empty: the provider's own default."),
  fallback: text("", "A provider, or provider:model, that answers when the first one fails before writing anything."),

  "tasks.expand": taskModel("writes query variants for --expand and --hyde"),
  "tasks.deep": taskModel("narrows the passages for --deep"),
  "tasks.verify": taskModel("judges claims for --verify"),
  "tasks.brief": taskModel("writes briefs"),
  "tasks.ingest": taskModel("helps `ingest` file a note"),
  "tasks.extract": taskModel("extracts facts from notes"),

  "anthropic.api_key": text("", "The key for Anthropic.", { env: ["ANTHROPIC_API_KEY"], secret: true }),
  "anthropic.auth_token": text("", "A bearer token for a gateway, used when there is no key.", {
    env: ["ANTHROPIC_AUTH_TOKEN"],
    secret: true,
  }),
  "anthropic.base_url": text("", "Another address that speaks Anthropic's protocol, without /v1.", {
    env: ["ANTHROPIC_BASE_URL"],
  }),
  "openai.api_key": text("", "The key for OpenAI, or for the server at openai.base_url.", {
    env: ["OPENAI_API_KEY"],
    secret: true,
  }),
  "openai.base_url": text("", "Another address that speaks OpenAI's protocol, with /v1.", {
    env: ["OPENAI_BASE_URL", "OPENAI_API_BASE"],
  }),
  "openai.model": text("gpt-4o", "The default model of the openai provider.", { env: ["OPENAI_MODEL"] }),
  "claude.bin": text("", "The claude program, by name or path. Empty: claude, on the PATH."),

  "request.timeout_seconds": decimal(300, 0.1, 86_400, "How long a provider may stay silent before it is given up."),
  "request.retries": integer(2, 0, 20, "How often a rate limit, an overload or a lost connection is tried again."),
  "request.max_wait_seconds": decimal(60, 0, 3600, "The longest wait before a retry. A longer one is an error."),

  "log.level": choice("info", ["error", "warning", "info", "debug"], "What is shown on stderr. --verbose is debug."),
  "log.usage": toggle(true, "Record each model call's tokens and cost, never its text, for `brain status`."),

  takeover: toggle(true, "On first use, take over the collections of the Go brain's index of the same name."),

  providers: tables(
    {
      preset: choice("openai", PRESET_NAMES, "Whose protocol and defaults it has. Default: its name, else openai."),
      base_url: text("", "Its address."),
      api_key: text("", "Its key.", { secret: true }),
      api_key_env: text("", "The environment variable that contains its key."),
      model: text("", "Its default model."),
      remote: toggle(
        true,
        "Whether private notes are kept from it. Default: unless it shows that it runs the model on this machine.",
      ),
    },
    "work",
    "Providers of your own, and changes to the presets, by name.",
  ),
  per_model: tables(
    {
      temperature: decimal(1, 0, 2, "Sent only when it is set, since many models refuse it. Ollama gets 0.3."),
      reasoning_effort: choice(
        "medium",
        ["none", "minimal", "low", "medium", "high"] as const,
        "How long an OpenAI-compatible model thinks. Sent only when it is set. Ollama gets none.",
      ),
      context_tokens: integer(32_768, 256, 100_000_000, "How many tokens prompt and reply may have together."),
      input_price: decimal(0, 0, 100_000, "Dollars for a million tokens sent."),
      output_price: decimal(0, 0, 100_000, "Dollars for a million tokens written."),
      thinks_first: toggle(false, "Its replies open with reasoning that has a </think> but no <think>."),
    },
    "llama3.1:8b",
    "Settings of one model, by its name or as provider:model.",
  ),
};
