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
import { get, links, list, search } from "./read.ts";
import { timeline } from "./timeline.ts";
import { jsonSchemaOf, type Tool } from "./tool.ts";

const TOOLS: Record<ToolName, Tool> = {
  // How to search is the user's choice: a reranker may be remote, and paid for.
  search: { ...search, input: search.input.omit({ retrieval: true, rerank: true }) },
  read: get,
  list,
  links,
  timeline,
};

/** They are checked here all the same. Sent, they cost tokens in every request, and Gemini refuses some. */
const BOUNDS = /^(?:(?:min|max)(?:Length|Items|imum)|propertyNames)$/;

const SPECS = Object.entries(TOOLS).map(([name, { description, input }]) => {
  const { additionalProperties: _strict, ...schema } = jsonSchemaOf(input, "input");
  const unbounded = JSON.stringify(schema, (key, value) => (BOUNDS.test(key) ? undefined : value));
  return { name, description, schema: JSON.parse(unbounded) };
});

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
        return (await TOOLS[name].run(guest, { ...input.data, ...chosen }, signal)) as ToolOutputs[Name];
      } catch (cause) {
        const { code, message } = publicError(cause);
        if (code === "internal") workspace.notify({ type: "warning", message: `${name}: ${errorMessage(cause)}` });
        throw new BrainError(code, { message });
      }
    },
  };
}
