/** The engine that runs each model in a llama-server of its own. It uses only flags that old builds know too. */

import { errorMessage } from "../../errors.ts";
import type { Written } from "../../ipc/model-types.ts";
import { streamLines } from "../../platform/streams.ts";
import type { Config } from "../../settings/config.ts";
import type { DescribedModel } from "../facts.ts";
import {
  type Encoder,
  type Engine,
  type EngineOptions,
  engineLost,
  SAMPLING,
  WITHOUT_METAL,
  type Writer,
} from "./engine.ts";
import { type ServerProcess, startServer } from "./server-process.ts";

type Chunk = {
  choices?: { delta?: { content?: string | null }; finish_reason?: string | null }[];
  usage?: { prompt_tokens: number; completion_tokens: number };
};

/** One input is computed while the next is tokenized and sent. */
const SLOTS = 2;

export function serverEngine(config: Config, program: string): Engine {
  const start = (
    model: DescribedModel,
    { gpu, threads }: EngineOptions,
    flags: (string | number)[],
  ): Promise<ServerProcess> => {
    const hardware = [
      ...(gpu ? [] : ["-ngl", 0, "--device", "none"]),
      ...(threads ? ["-t", threads] : []),
      "--poll",
      0,
    ];
    const env = { ...config.env, ...(!gpu && WITHOUT_METAL) };
    return startServer({ ...config, env }, program, model, [...flags, ...hardware, "--cache-ram", 0].map(String));
  };
  return {
    name: "llama-server",
    async encoder(model, options) {
      const pooling = model.role === "reranker" ? "rank" : (model.pooling ?? "mean");
      // A slot refuses an input of exactly its own size.
      const sizes = ["-c", SLOTS * (model.tokens + 1), "-b", model.tokens, "-ub", model.tokens, "-np", SLOTS];
      const server = await start(model, options, ["--embedding", "--pooling", pooling, ...sizes]);
      return openEncoder(server, model).catch(async (error) => {
        await server[Symbol.asyncDispose]();
        throw error;
      });
    },
    writer: async (model, options) =>
      openWriter(await start(model, options, ["-c", model.tokens, "-np", 1, "--jinja"]), model),
  };
}

async function openEncoder(server: ServerProcess, model: DescribedModel): Promise<Encoder> {
  const ask = async <T>(route: string, body: object): Promise<T> =>
    (await server.post(route, body)).json().catch((error) => {
      throw engineLost(model, errorMessage(error));
    }) as Promise<T>;
  const tokenize = async (content: string, options: object): Promise<number[]> =>
    (await ask<{ tokens: number[] }>("/tokenize", { content, ...options })).tokens;
  const [bare, framed] = await Promise.all([tokenize("a", {}), tokenize("a", { add_special: true })]);
  const start = framed.indexOf(bare[0]!);
  return {
    ...server,
    lanes: SLOTS,
    tokens: model.tokens,
    frame: { before: framed.slice(0, start), after: framed.slice(start + bare.length) },
    tokenize: (text, special = false) => tokenize(text, { parse_special: special }),
    async encode(content) {
      const [reply] = await ask<{ embedding: number[][] }[]>("/embedding", { content, embd_normalize: -1 });
      return reply?.embedding[0] ?? [];
    },
  };
}

function openWriter(server: ServerProcess, model: DescribedModel): Writer {
  return {
    ...server,
    lanes: 1,
    async write({ messages, maxTokens, temperature, grammar }, onText, signal) {
      const body = {
        ...{ messages, grammar, temperature, top_k: SAMPLING.topK, top_p: SAMPLING.topP, max_tokens: maxTokens },
        ...{ stream: true, stream_options: { include_usage: true }, return_progress: true },
        chat_template_kwargs: { enable_thinking: false },
      };
      const response = await server.post("/v1/chat/completions", body, signal);
      let reason: Written["reason"] | undefined;
      let usage: Chunk["usage"];
      try {
        for await (const line of streamLines(response.body!)) {
          if (!line.startsWith("data: {")) continue;
          const chunk: Chunk = JSON.parse(line.slice("data: ".length));
          const choice = chunk.choices?.[0];
          if (choice?.finish_reason) reason = choice.finish_reason === "stop" ? "complete" : "truncated";
          usage = chunk.usage ?? usage;
          onText(choice?.delta?.content ?? "");
        }
      } catch (error) {
        signal.throwIfAborted();
        throw engineLost(model, errorMessage(error));
      }
      if (!reason) throw engineLost(model, "its reply was cut off.");
      return { reason, inputTokens: usage?.prompt_tokens ?? 0, outputTokens: usage?.completion_tokens ?? 0 };
    },
  };
}
