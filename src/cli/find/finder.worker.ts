/** Runs the finder's searches, so that a key is never kept waiting by one. */
import { type ErrorJson, toBrainError } from "../../errors.ts";
import { Service } from "../../service/service.ts";
import type { Config } from "../../settings/config.ts";

export type Calls = Pick<Service, "findNotes" | "catchUpForFinder" | "viewNote">;
export type Request = { id: number; name: keyof Calls; args: unknown[]; config?: Config };
export type Reply = { id: number; result?: unknown; error?: ErrorJson };

declare const self: Worker;
let service: Promise<Service> | undefined;

self.onmessage = async ({ data: { id, name, args, config } }: MessageEvent<Request>) => {
  try {
    service ??= Service.open(config!);
    const result = await ((await service)[name] as (...given: unknown[]) => Promise<unknown>)(...args);
    self.postMessage({ id, result } satisfies Reply);
  } catch (error) {
    self.postMessage({ id, error: toBrainError(error).toJSON() } satisfies Reply);
  }
};
