import { choice, integer, text, toggle } from "./setting.ts";

export const modelSettings = {
  offline: toggle(false, "Download nothing."),
  profile: choice(
    "fast",
    ["fast", "standard", "multilingual"],
    "Which embedder and reranker to use. Unset: multilingual for notes that need it.",
  ),
  embedder: text(
    "",
    "An embedder in place of the profile's: a name, a GGUF file, hf:owner/repo/file or provider:model.",
  ),
  reranker: text("", "A reranker in place of the profile's, named like an embedder."),
  "embedding.query_prefix": text("", "Put before each query, for an embedder that brain does not know by name."),
  "embedding.passage_prefix": text("", "Put before each passage, for such an embedder."),
  expander: text("", "A GGUF model for --expand and --hyde in place of qmd-query-expansion-1.7B."),
  expander_max_tokens: integer(600, 16, 2000, "The longest reply of that model."),
  "local.model": text("", "The chat model of the local provider: a name, a GGUF file or hf:owner/repo/file."),
  engine: choice(
    "auto",
    ["auto", "runtime", "llama-server"],
    "What runs models. auto: onnxruntime for the small ones, and llama-server for the others where there is one.",
  ),
  "llama_server.path": text("", "The llama-server program. Empty: the one on the PATH, else the one brain installed."),
  "llama_server.mirror": text("https://github.com/ggml-org/llama.cpp/releases/download", "Where its builds are kept."),
  "llama_server.release": text("", "Another build to install than the pinned one, as TAG:SHA256."),
  "llama_server.start_seconds": integer(180, 1, 3600, "How long it may take to load a model."),
  "download.ask_over_mb": integer(200, 0, 1_000_000, "A larger download needs a yes first."),
  "download.offer": toggle(
    true,
    "Offer the reader, and fetch the checker and the multilingual models when they would help.",
  ),
  "embedding.batch": integer(32, 1, 2048, "How many passages are embedded and stored at a time."),
  "download.mirror": text("https://huggingface.co", "Where models are downloaded from.", { env: ["HF_ENDPOINT"] }),
  "download.token": text("", "The token for gated models on that mirror.", { env: ["HF_TOKEN"], secret: true }),
  "download.timeout_seconds": integer(60, 1, 3600, "How long a download may stall before it is tried again."),
  "host.idle_seconds": integer(1800, 1, 2_000_000, "How long the host stays without work."),
  "host.unload_seconds": integer(900, 1, 2_000_000, "How long a model stays loaded without work."),
  "host.threads": integer(0, 0, 1024, "How many processor cores the models use. 0: all."),
  "host.gpu": toggle(true, "Run models on the GPU where the engine has one."),
};
