/** One turn of a conversation, for every front end: recall what the model may be told, answer, and keep the result. */

import { ask } from "../answer/ask.ts";
import type { OpenToolbox } from "../answer/research/toolbox.ts";
import type { AskEvent, AskOptions, AskPreview, Turn } from "../requests.ts";
import type { AskResult } from "../types.ts";
import { withoutPaths } from "./public-errors.ts";
import type { Service } from "./service.ts";

export type TurnEvent<Result = AskResult> = Exclude<AskEvent, { type: "done" }> | { type: "done"; result: Result };

/** Where a conversation is kept. It gives the earlier turns that may be repeated now, and the way to add this one. */
export type Memory<Result = AskResult> = () => Promise<{ turns: Turn[]; keep(result: AskResult): Promise<Result> }>;

/** The tools are loaded only for a model that gets them. */
const openToolbox: OpenToolbox = async (...given) => (await import("./tools/toolbox.ts")).openToolbox(...given);

/** Without a memory, the caller keeps the conversation itself and passes it as `turns`. */
export async function* takeTurn<Result = AskResult>(
  service: Service,
  question: string,
  options: AskOptions,
  memory?: Memory<Result>,
  respond = ask,
): AsyncGenerator<TurnEvent<Result>> {
  const recalled = await memory?.();
  const { workspace } = service;
  for await (const given of respond(
    workspace,
    question,
    { ...options, turns: recalled?.turns ?? options.turns },
    openToolbox,
  )) {
    const event = await service.screen(given, true);
    if (event.type === "done" && event.result.error && workspace.audience.isClient)
      event.result.error = withoutPaths(event.result.error);
    yield event.type === "done" && recalled
      ? { type: "done", result: await recalled.keep(event.result) }
      : (event as TurnEvent<Result>);
  }
}

/** What that turn would send. */
export async function previewTurn(
  service: Service,
  question: string,
  options: AskOptions,
  memory: Memory,
): Promise<AskPreview> {
  const { previewAsk } = await import("../answer/preview.ts");
  return previewAsk(service.workspace, question, { ...options, turns: (await memory()).turns }, openToolbox);
}
