/** The tools of a model that answers a question: MCP's own, through a guest who sees no more than the question may. */

import { z } from "zod";
import type { Toolbox, ToolName, ToolOutputs } from "../../answer/research/toolbox.ts";
import { BrainError, errorMessage, usageError } from "../../errors.ts";
import { openEmbedder } from "../../models/embedder.ts";
import { hidesPrivate, openedFor, ownerAudience } from "../../privacy/audience.ts";
import type { AskOptions } from "../../requests.ts";
import { withoutEnded } from "../../scope/memories.ts";
import { resolveScope } from "../../scope/scope.ts";
import type { Audience, Workspace } from "../../store/workspace.ts";
import { publicError } from "../public-errors.ts";
import { ReadingGuest } from "../reading-guest.ts";
import { Service } from "../service.ts";
import { get, readNote } from "./get.ts";
import { links, list, listInput, listPage } from "./read.ts";
import { runSearch, search } from "./search.ts";
import { timeline, timelinePage } from "./timeline.ts";
import { jsonSchemaOf, type Tool } from "./tool.ts";

/** More than an agent gets at once: the question's own sources have many of the lines, and those are not shown again. */
const SEARCH_CHARS = 6000;

/** Each gives what it found, not yet cut down to MCP's JSON: the rounds make sources of it. */
const TOOLS: {
  [Name in ToolName]: Pick<Tool, "description" | "input"> & {
    run(guest: ReadingGuest, input: never, signal: AbortSignal): Promise<unknown>;
  };
} = {
  search: {
    description: search.description,
    // How to search is the user's choice: a reranker may be remote, and paid for.
    input: search.input.omit({ retrieval: true, rerank: true }),
    run: (guest, input, signal) => runSearch(guest, input, signal, SEARCH_CHARS),
  },
  read: { ...get, input: get.input.omit({ outline: true, verbatim: true }), run: readNote },
  list: { description: list.description, input: listInput, run: listPage },
  links,
  timeline: { ...timeline, run: timelinePage },
};

export const SPECS = Object.entries(TOOLS).map(([name, { description, input }]) => ({
  name,
  description,
  schema: jsonSchemaOf(input, "input"),
}));

export async function openToolbox(workspace: Workspace, options: AskOptions): Promise<Toolbox> {
  const { collections = null, signal = new AbortController().signal } = options;
  // The queries of a model that reads private notes or secrets may repeat them, so a remote embedder gets none.
  const embedder =
    (!hidesPrivate(workspace) || workspace.audience.secrets === "local") && (await workspace.store.embedder());
  const retrieval = embedder && (await openEmbedder(workspace, embedder)).remote ? "keyword" : options.retrieval;
  // Privacy is left to the guest, which reads the rules afresh for each call.
  const { scope } = await resolveScope({ ...workspace, audience: ownerAudience() }, options);
  const within = await withoutEnded(workspace.store, scope);
  const audience: Audience = { ...workspace.audience, isClient: true };
  const guest = new ReadingGuest(new Service(openedFor({ ...workspace, within }, audience)), collections);
  return {
    specs: SPECS,
    async run<Name extends ToolName>(name: Name, given: Record<string, unknown>) {
      const input = TOOLS[name].input.safeParse(given);
      if (!input.success) throw usageError(z.prettifyError(input.error));
      try {
        const chosen = name === "search" ? { retrieval } : {};
        return (await TOOLS[name].run(guest, { ...input.data, ...chosen } as never, signal)) as ToolOutputs[Name];
      } catch (cause) {
        const { code, message } = publicError(cause);
        if (code === "internal") workspace.notify({ type: "warning", message: `${name}: ${errorMessage(cause)}` });
        throw new BrainError(code, { message });
      }
    },
  };
}
