import { choice, integer, text, toggle } from "./setting.ts";

export const modelSettings = {
  offline: toggle(false, "Download nothing."),
  profile: choice("fast", ["fast", "standard", "multilingual"], "Which embedder and reranker to use."),
  embedder: text(
    "",
    "An embedder in place of the profile's: a name, a GGUF file, hf:owner/repo/file or provider:model.",
  ),
  reranker: text("", "A reranker in place of the profile's, named like an embedder."),
  "embedding.batch": integer(32, 1, 2048, "How many passages are embedded and stored at a time."),
  "download.mirror": text("https://huggingface.co", "Where models are downloaded from.", { env: ["HF_ENDPOINT"] }),
  "download.token": text("", "The token for gated models on that mirror.", { env: ["HF_TOKEN"], secret: true }),
  "download.timeout_seconds": integer(60, 1, 3600, "How long a download may stall before it is tried again."),
  "host.idle_seconds": integer(1800, 1, 2_000_000, "How long the host, and each model in it, stays without work."),
  "host.threads": integer(0, 0, 1024, "How many processor cores the models use. 0: all."),
  "host.gpu": toggle(true, "Run models on the GPU where the engine has one."),
};
