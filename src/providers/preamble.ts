/**
 * A model with tools may write before it calls one ("Let me search for that"), which is no part of its answer. Shown
 * text cannot be taken back, so a reply's opening is held until a call begins, or until it has grown too long for that.
 */
import { parseJson } from "../platform/json.ts";
import { CALL_BEGINS, type Finish, newCallId, type Piece } from "./backend.ts";
import type { ToolCall, ToolOffer } from "./provider.ts";

/** How small models write a call when their server does not parse it. */
const CALL_IN_TEXT = /^(?:<tool_call>|<\|python_tag\|>|\[TOOL_CALLS\]|```(?:json)?)?\s*(?=\[?\s*\{)/;

function callsInText(text: string): ToolCall[] {
  const json = text.replace(CALL_IN_TEXT, "").replace(/(?:<\/tool_call>|```)\s*$/, "");
  return [parseJson(json.replace(/<\/tool_call>[\s\S]*/, ""))].flat().flatMap((written) => {
    const { name, arguments: given, parameters = given } = Object(written);
    if (typeof name !== "string" || parameters === undefined) return [];
    return {
      id: newCallId(),
      name,
      arguments: typeof parameters === "string" ? parameters : JSON.stringify(parameters),
    };
  });
}

/** Yields the text that belongs to the answer, and returns the rest with the calls. */
export async function* withoutPreamble(
  pieces: AsyncGenerator<Piece, Finish>,
  { characters, ms }: ToolOffer["preamble"],
): AsyncGenerator<string, Finish & { preamble: string }> {
  let held = "";
  let state: "holding" | "answering" | "calling" = "holding";
  let timer: Timer | undefined;
  const { promise: late, resolve: onLate } = Promise.withResolvers<"late">();
  let isLate = false;
  try {
    for (let next = pieces.next(); ; ) {
      const step: Awaited<typeof next> | "late" = await (isLate ? next : Promise.race([next, late]));
      if (step === "late") isLate = true;
      else if (step.done) {
        const written = step.value.calls?.length || !CALL_IN_TEXT.test(held) ? [] : callsInText(held);
        if (written.length > 0) return { ...step.value, calls: written, echo: undefined, preamble: "" };
        if (step.value.calls?.length) return { ...step.value, preamble: held };
        if (held) yield held;
        return { ...step.value, preamble: "" };
      } else if (step.value === CALL_BEGINS) state = "calling";
      else held += step.value;
      if (held && ms !== undefined) timer ??= setTimeout(onLate, ms, "late");
      if (state === "holding" && (isLate || held.length > characters) && !CALL_IN_TEXT.test(held)) state = "answering";
      if (state === "answering" && held) {
        const text = held;
        held = "";
        yield text;
      }
      if (step !== "late") next = pieces.next();
    }
  } catch (error) {
    // Half an answer is shown as it is without tools.
    if (held && state === "holding") yield held;
    throw error;
  } finally {
    clearTimeout(timer);
  }
}
