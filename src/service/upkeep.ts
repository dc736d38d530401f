/** Looking after an index. */
import type { Workspace } from "../store/workspace.ts";

export { feedbackQuestions } from "../eval/feedback-questions.ts";
export { embedInBackground } from "../indexing/embed.ts";
export { runWorker } from "../indexing/jobs/worker.ts";
export { suggestProfile } from "../models/suggest.ts";
export { sentLog } from "../privacy/status.ts";
export { copyIndex as copyTo } from "./copy-index.ts";
export { status } from "./status.ts";

/** What is wrong with the stored index. It reads all of it. */
export async function check({ data, store }: Workspace): Promise<string[]> {
  await data.verify?.();
  return store.check();
}
