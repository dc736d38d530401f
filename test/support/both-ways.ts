/** Runs the same tests on one set of notes by keywords alone, and with the default models. */
import { afterAll, describe } from "bun:test";
import { library } from "./library.ts";

export function describeBothWays(
  notes: Record<string, string>,
  tests: (brain: Awaited<ReturnType<typeof library>>, embed: boolean) => void,
): void {
  describe.each([
    ["keywords", false],
    ["the models", true],
  ])("by %s", async (_, embed) => {
    const brain = await library(notes, { embed });
    afterAll(() => brain[Symbol.asyncDispose]());
    tests(brain, embed);
  });
}
