/** `brain search -l` and `--count`, which print as ripgrep's do. */

import { memoryWords } from "../document/memory-mark.ts";
import { usageError } from "../errors.ts";
import type { CommandContext, FlagValues } from "./command.ts";
import { nameOf, remarkIfEmpty } from "./hits.ts";
import { filtersOf, type ORDER_FLAGS, orderOf, type SEARCH_FLAGS } from "./query-flags.ts";
import { pendingRemarks } from "./search-report.ts";
import { counted } from "./text.ts";

type Flags = FlagValues<typeof SEARCH_FLAGS & typeof ORDER_FLAGS> & {
  count?: boolean;
  format?: string;
  output?: string;
};

const FOR_HITS = ["format", "output", "retrieval", "rerank", "expand", "hyde", "explain"] as const;

export async function runCount(query: string, flags: Flags, context: CommandContext): Promise<void> {
  const other = FOR_HITS.find((name) => flags[name]);
  if (other) throw usageError(`--${other} is for ranked hits, and does not go with -l or --count.`);
  const service = await context.service();
  const options = { ...filtersOf(flags), ...orderOf(flags), limit: flags.top, signal: context.signal };
  const result = await service.matching.count(query, options);
  const { files, total, more, pending } = result;
  context.report(result, () => files.map((file) => nameOf(file) + (flags.count ? `:${file.count}` : "")).join("\n"));
  if (context.json) return;
  for (const remark of pendingRemarks({ ...pending, passages: 0 }, {})) context.notify(remark);
  const next =
    more && `Of ${counted(total.files, "file")}. --offset ${(options.offset ?? 0) + files.length} shows the next.`;
  const none = flags.exact || flags.regex ? "No line matches." : "No passage has all these words.";
  if (next || total.files === 0) context.notify({ type: "info", message: next || none });
  // Its mark would spoil a name for the next program.
  for (const file of files.filter(({ memory }) => memory))
    context.notify({ type: "info", message: `${nameOf(file)} is a ${memoryWords(file)}.` });
  if (total.files === 0) await remarkIfEmpty(service);
}
