/** Reading a document in a worker. The asker waits and writes the result itself, so a job can index nothing twice. */

import { deserialiseBlocks, serialiseBlocks } from "../../document/serialise.ts";
import type { Extracted, ReadOptions } from "../../formats/extracted.ts";
import { Unreadable } from "../../formats/unreadable.ts";
import { limitsOf } from "../../origins/read-file.ts";
import type { Config } from "../../settings/config.ts";
import { withQueue } from "../../store/postgres/store.ts";
import type { Queue } from "../../store/queue.ts";

type Input = Pick<ReadOptions, "charset" | "formats"> & { path: string; extension?: string; ocr?: boolean };
type Request = { input: Input; settings: Partial<Config["settings"]> };
/** A document that is refused is a job done: another attempt would refuse it too. */
type Result = { extracted: Omit<Extracted, "blocks">; blocks: string } | { refused: { code: string; reason: string } };

const POLL_MS = 50;

/** All that decides what a document reads as, and all that a worker takes from a job. */
function readingSettings(config: Config): Request["settings"] {
  return { ...limitsOf(config), "ocr.languages": config.settings["ocr.languages"] };
}

async function waitFor(queue: Queue, id: number, signal?: AbortSignal): Promise<Extracted | null> {
  for (; ; await Bun.sleep(POLL_MS)) {
    signal?.throwIfAborted();
    const outcome = await queue.outcome(id);
    if (outcome?.state === "failed") throw new Unreadable("job-failed", `could not be read: ${outcome.reason}`);
    if (outcome?.state === "done") {
      const result = JSON.parse(outcome.result) as Result;
      if ("extracted" in result) return { ...result.extracted, blocks: deserialiseBlocks(result.blocks) };
      throw new Unreadable(result.refused.code, result.refused.reason);
    }
    if (!outcome || (await queue.workers()).length === 0) return null;
  }
}

/** Null when no worker is running, or none is left: the caller then reads the document itself. */
export function extractByWorker(
  config: Config,
  document: Input & { collection: string; bytes: Uint8Array; signal?: AbortSignal },
): Promise<Extracted | null> {
  const { path, bytes, extension, charset, ocr, formats, signal } = document;
  return withQueue(config, async (queue) => {
    if ((await queue.workers()).length === 0) return null;
    const request: Request = {
      input: { path, extension, charset, ocr, formats },
      settings: readingSettings(config),
    };
    const id = await queue.submit(document, JSON.stringify(request), bytes);
    try {
      return await waitFor(queue, id, signal);
    } finally {
      await queue.withdraw(id);
    }
  });
}

export async function runExtraction(
  config: Config,
  job: { request: string; bytes: Uint8Array },
  readDocument: (config: Config, input: Input & { bytes: Uint8Array; signal: AbortSignal }) => Promise<Extracted>,
  signal: AbortSignal,
): Promise<string> {
  const { input, settings } = JSON.parse(job.request) as Request;
  const asked = readingSettings({ ...config, settings: { ...config.settings, ...settings } });
  const reading = { ...config, settings: { ...config.settings, ...asked } };
  let result: Result;
  try {
    const { blocks, ...extracted } = await readDocument(reading, { ...input, bytes: job.bytes, signal });
    result = { extracted, blocks: serialiseBlocks(blocks) };
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    result = { refused: { code: error.code, reason: error.reason } };
  }
  return JSON.stringify(result);
}
