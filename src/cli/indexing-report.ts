/** How the commands that index say what they did. */
import type { IndexOptions, IndexResult, SkippedFile } from "../service/types.ts";
import type { CommandContext } from "./command.ts";
import { counted, formatCount, plain, style } from "./text.ts";

const MOST_NAMED = 20;
const MOST_KINDS = 6;

export const BACKGROUND_FLAG = {
  type: "boolean",
  about: "Return once keyword search works, and embed in the background.",
} as const;

/** A person at a terminal is not kept waiting for minutes; a script gets a finished index. */
export function backgroundMode(asked: boolean, context: CommandContext): IndexOptions["background"] {
  return asked || (context.interactive && "auto");
}

/** A path as it is on disk, but unable to steer the terminal or break the line. */
export function shownPath(...parts: string[]): string {
  return plain(parts.join("/")).replaceAll("\n", "␊");
}

export function describeSkipped({ collection, path, reason }: SkippedFile): string {
  return `${shownPath(collection, path)} ${style.dim(plain(reason))}`;
}

export function warnOfSkipped({ skipped, partial }: IndexResult, context: CommandContext): void {
  warnOf("Skipped", skipped, context);
  warnOf("Read only part of", partial, context);
}

function warnOf(verb: string, skipped: SkippedFile[], { notify }: CommandContext): void {
  for (const { collection, path, reason } of skipped.slice(0, MOST_NAMED)) {
    notify({ type: "warning", message: `${verb} ${shownPath(collection, path)}: it ${shownPath(reason)}.` });
  }
  if (skipped.length > MOST_NAMED) {
    notify({
      type: "warning",
      message: `${verb} ${counted(skipped.length - MOST_NAMED, "more file")}.`,
      fix: "brain files --skipped",
    });
  }
}

/** As `5 files (3 .log, 2 .json)`. */
export function describeKinds({ count, kinds }: IndexResult["leftOut"][number]): string {
  const named = Object.entries(kinds).map(([kind, files]) =>
    kind === "folder" ? counted(files, kind) : `${formatCount(files)} ${kind}`,
  );
  const list = [...named.slice(0, MOST_KINDS), ...(named.length > MOST_KINDS ? ["…"] : [])].join(", ");
  return shownPath(`${counted(count, "folder" in kinds ? "path" : "file")} (${list})`);
}

export function describeLeftOut(leftOut: IndexResult["leftOut"]): string[] {
  return leftOut.flatMap((each) => [
    `Left out ${describeKinds(each)} ${each.reason}.`,
    ...(each.fix ? [style.dim(`  To include: ${shownPath(each.fix)}`)] : []),
  ]);
}

export function describeChanges(result: Pick<IndexResult, "added" | "updated" | "removed">): string {
  const changes = (["added", "updated", "removed"] as const).filter((key) => result[key] > 0);
  return changes.map((key) => `${formatCount(result[key])} ${key}`).join(", ") || "nothing changed";
}

export function describeEmbedding({ embedding, pending }: IndexResult): string[] {
  const passages = counted(pending.passages, "passage");
  if (embedding === "background" && pending.passages > 0) {
    return [`Keyword search works now. ${passages} will be embedded in the background; brain status shows how far.`];
  }
  return embedding === "off" ? [style.dim("Keywords only. To search by meaning too: brain index --embed")] : [];
}
