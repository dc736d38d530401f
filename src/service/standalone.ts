/** What a front end can ask for with settings alone, and no open index. Each is loaded when it is first called. */

function lazy<Args extends unknown[], Result>(
  load: () => Promise<(...args: Args) => Result>,
): (...args: Args) => Promise<Awaited<Result>> {
  return async (...args): Promise<Awaited<Result>> => await (await load())(...args);
}

export const chunkFile = lazy(async () => (await import("../indexing/chunk-file.ts")).chunkFile);
export const readNamedFile = lazy(async () => (await import("../origins/read-file.ts")).readNamedFile);
export const readStream = lazy(async () => (await import("../origins/read-file.ts")).readStream);
export const readNewText = lazy(async () => (await import("../curate/incoming.ts")).readNewText);
export const decodeText = lazy(async () => (await import("../formats/decode.ts")).decodeText);
export const liftSavedRules = lazy(async () => (await import("../privacy/status.ts")).liftSavedRules);
export const ruleProblems = lazy(async () => (await import("../privacy/status.ts")).ruleProblems);
export const evaluate = lazy(async () => (await import("../eval/evaluate.ts")).evaluate);
export const parseFloor = lazy(async () => (await import("../eval/evaluate.ts")).parseFloor);
export const requireFloors = lazy(async () => (await import("../eval/evaluate.ts")).requireFloors);
export const parseVariant = lazy(async () => (await import("../eval/variant.ts")).parseVariant);

export { ownerAudience } from "../privacy/audience.ts";
