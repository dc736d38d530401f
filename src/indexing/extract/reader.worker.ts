/** The worker of `isolate.ts`: one job in, one outcome out. */
import { errorMessage } from "../../errors.ts";
import { Unreadable } from "../unreadable.ts";
import { formatOf } from "./formats.ts";
import type { Job, Outcome } from "./isolate.ts";

declare const self: Worker;

async function perform({ bytes, options }: Job): Promise<Outcome> {
  try {
    const format = formatOf(options.extension);
    if (!format?.isolated) throw new Error(`.${options.extension} is not read in a worker`);
    return { extracted: await (await format.load()).read(bytes, options) };
  } catch (error) {
    if (error instanceof Unreadable) return { code: error.code, reason: error.reason };
    const cause = errorMessage(error).slice(0, 200).replace(/\.$/, "");
    return { code: "damaged", reason: `is damaged, cut off or not a .${options.extension} file (${cause})` };
  }
}

self.onmessage = async ({ data }: MessageEvent): Promise<void> => self.postMessage(await perform(data));
