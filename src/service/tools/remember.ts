import { z } from "zod";
import { usageError } from "../../errors.ts";
import type { Guest } from "../guest.ts";
import { defineTool } from "./tool.ts";

export const remember = defineTool({
  title: "Remember a fact",
  description:
    "Saves one lasting fact. `conflicts` are earlier memories that it may contradict. " +
    "To correct one, call again with its collection/path as `replaces`; to withdraw one, give only `retract`. " +
    "You can change only what an agent wrote.",
  input: z.strictObject({
    text: z.string().optional(),
    replaces: z.string().optional(),
    retract: z.string().optional(),
  }),
  output: z.looseObject({ name: z.string(), written: z.boolean() }),
  annotations: { readOnlyHint: false, destructiveHint: false },
  async run(guest: Guest, { text, replaces, retract }, signal, agent = "") {
    // Some models fill in every field, with an empty text for those that they do not mean.
    if (!retract) return guest.remember(text ?? "", { replaces: replaces || undefined, agent, signal });
    if (text || replaces) throw usageError("Give `retract` alone, or `text` with an optional `replaces`.");
    return guest.retract(retract, { agent, signal });
  },
});
