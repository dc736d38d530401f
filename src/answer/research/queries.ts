/** Reads the further searches that a model without tools asks for in plain text. */
import { newCallId } from "../../providers/backend.ts";
import type { ToolCall } from "../../providers/provider.ts";

const MOST_QUERIES = 5;
const LABELLED = /^[*_`]*(plan|search|query|read)[*_`]*\s*:[*_`]*\s*(.+)$/i;
/** Small models leave the label out. A sentence, a citation, a tag or a heading is no query. */
const BARE = /^(?!done\b|none\b)[^[\]<>]{2,100}(?<![.:!])$/i;

export function readQueries(reply: string): { plan: string; calls: ToolCall[] } {
  const lines = reply.split("\n").map((line) => line.replace(/^\s*(?:[-*•]|\d+[.)])\s+/, "").trim());
  const labelled = lines.flatMap((line) => {
    const [, label, text] = LABELLED.exec(line) ?? [];
    return label && text ? [{ label: label.toLowerCase(), text }] : [];
  });
  const bare = lines.filter((line) => BARE.test(line.replace(/[*_`]/g, ""))).map((text) => ({ label: "search", text }));
  const { plan = [], call = [] } = Object.groupBy(labelled.length > 0 ? labelled : bare, ({ label }) =>
    label === "plan" ? "plan" : "call",
  );
  const calls = call.slice(0, MOST_QUERIES).map(({ label, text }) => {
    // Quotation marks around a whole query would make a phrase of it.
    const words = text.replace(/^["`[]([^"`]+)["`\]]$/, "$1");
    const [name, input] = label === "read" ? ["read", { reference: words }] : ["search", { query: words }];
    return { id: newCallId(), name, arguments: JSON.stringify(input) };
  });
  return { plan: plan.map(({ text }) => text).join(" "), calls };
}
