/** `--expand` and `--hyde`: other ways to put a query, written by a model that sees the query and no note. */

import { errorMessage, toBrainError } from "../../errors.ts";
import { expandWithLocalModel } from "../../models/expander.ts";
import { withoutNotes } from "../../privacy/outbound.ts";
import { chooseProvider } from "../../providers/choose.ts";
import { complete } from "../../providers/complete.ts";
import type { Caller } from "../../providers/reply.ts";
import { cachedReply, cacheReply } from "./expansion-cache.ts";
import { readVariants, type Variants } from "./expansion-reply.ts";

export type ExpandOptions = { expand: boolean; hyde: boolean; model?: string; signal?: AbortSignal };

/** `id` names it in the cache. `write` gives null when the model is not there. */
type Expander = { id: string; write(query: string, signal?: AbortSignal): Promise<string | null> };

/** The reply is short, but hidden reasoning counts against the limit too. */
const REPLY_TOKENS = 4096;
const LONGEST_QUERY = 2000;

const SYSTEM = `You expand search queries for a search over a person's own notes. Reply with exactly these five lines:
lex: <a few keywords that such a note would hold, with synonyms of the query's words>
lex: <other keywords, from another angle>
vec: <the query as a full question, in other words>
vec: <another wording>
hyde: <two or three sentences of a note that would answer it; made-up details are fine>
Write in the language of the query. Keep its names and identifiers as they are. Add nothing else.`;

/** Never fails a search: without a working model it warns once and gives empty lists. */
export async function expandQuery(caller: Caller, query: string, options: ExpandOptions): Promise<Variants> {
  const none: Variants = { lex: [], vec: [], hyde: [] };
  if (!options.expand && !options.hyde) return none;
  const flags = [options.expand && "--expand", options.hyde && "--hyde"].filter(Boolean).join(" and ");
  const goOnWithout = (reason: string, fix: string | null): Variants => {
    caller.notify({ type: "warning", message: `Searching without ${flags}: ${reason}`, fix });
    return none;
  };
  try {
    for await (const expander of expanders(caller, options)) {
      const found = await variantsFrom(caller, expander, query, options.signal);
      if (!found) continue;
      const { lex, vec, hyde } = found;
      return { ...none, ...(options.expand && { lex, vec }), ...(options.hyde && { hyde }) };
    }
    return goOnWithout("there is no model to write variants.", "brain models pull expander");
  } catch (error) {
    if (options.signal?.aborted) throw error;
    const { message, fix } = toBrainError(error);
    return goOnWithout(message, fix);
  }
}

/** The model that is trained for this comes first, unless the settings give the task to another. */
async function* expanders(caller: Caller, { model }: ExpandOptions): AsyncGenerator<Expander> {
  const { settings } = caller.config;
  if (!settings["tasks.expand"]) {
    yield {
      id: `expander ${settings.expander}`,
      write: (query, signal) => expandWithLocalModel(caller, query, signal),
    };
  }
  const provider = await chooseProvider(caller, { model, task: "expand" });
  if (!provider) return;
  yield {
    id: `${provider.name}:${provider.model} at ${provider.destination}, told ${SYSTEM}`,
    async write(query, signal) {
      const maxTokens = Math.min(REPLY_TOKENS, Math.floor((await provider.contextTokens(signal)) / 2));
      return complete(
        provider,
        withoutNotes(caller, { system: SYSTEM, messages: [{ role: "user", content: `Query: ${query}` }], maxTokens }),
        signal,
      );
    },
  };
}

async function variantsFrom(
  caller: Caller,
  expander: Expander,
  query: string,
  signal?: AbortSignal,
): Promise<Variants | null> {
  const { config, notify } = caller;
  const asked = query.normalize().replace(/\s+/g, " ").trim().slice(0, LONGEST_QUERY).toWellFormed();
  const cached = cachedReply(config, [expander.id, asked]);
  const reply = cached ?? (await expander.write(asked, signal));
  if (reply === null) return null;
  const variants = readVariants(asked, reply);
  notify({ type: "debug", message: `Variants${cached ? ", from the cache" : ""}: ${JSON.stringify(variants)}` });
  // Junk is not kept, since the model may do better next time.
  if (cached || Object.values(variants).flat().length === 0) return variants;
  try {
    cacheReply(config, [expander.id, asked], reply);
  } catch (error) {
    notify({ type: "debug", message: `The variants could not be cached: ${errorMessage(error)}` });
  }
  return variants;
}
