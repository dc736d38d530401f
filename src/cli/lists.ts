/** What `files`, `tags` and `tasks` share. */
import type { Listed } from "../service/types.ts";
import type { CommandContext, Flag } from "./command.ts";
import { remarkIfEmpty } from "./hits.ts";
import { FILTER_FLAGS } from "./query-flags.ts";
import { counted, formatCount } from "./text.ts";

export const LIST_FLAGS = {
  ...FILTER_FLAGS,
  top: { type: "count", short: "n", about: "Only the first N." },
} as const satisfies Record<string, Flag>;

export const CSV_FLAG = {
  type: "string",
  value: "FORM",
  choices: ["csv"],
  about: "Print the list in another form.",
} as const satisfies Flag;

/** Says on stderr, under a list, what it leaves out. */
export async function remarkOnList(
  context: CommandContext,
  { total, pending }: Listed,
  shown: number,
  none: string,
): Promise<void> {
  const { json, notify } = context;
  if (json) return;
  if (total === 0) {
    notify({ type: "info", message: none });
    await remarkIfEmpty(await context.service());
  }
  if (shown < total) notify({ type: "info", message: `${formatCount(shown)} of ${formatCount(total)} are shown.` });
  if (pending.files > 0) {
    notify({ type: "info", message: `${counted(pending.files, "file")} not yet indexed.`, fix: "brain index" });
  }
}
