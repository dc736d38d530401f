import { expect, test } from "bun:test";
import { ThinkingFilter } from "../../src/providers/thinking.ts";
import { seeded } from "../support/random.ts";

test.each<{ reply: string; shown: string; thinksFirst?: boolean; cut?: boolean }>([
  { reply: "<think>a < b</think>\n\nSo.", shown: "So." },
  { reply: "\n<think></think>One <think>hm</think>two", shown: "One two" },
  { reply: "a <b> <thin <<th", shown: "a <b> <thin <<th" },
  { reply: "The `<think>` and `</think>` tags", shown: "The `<think>` and `</think>` tags" },
  { reply: "It emits <think> first.", shown: "It emits <think> first." },
  { reply: "So. <think>cut off", shown: "So. ", cut: true },
  { reply: "<think>never closed", shown: "" },
  { reply: "</think>\nSo.", shown: "So." },
  { reply: "hm, well</think>So.", shown: "So.", thinksFirst: true },
  { reply: "So.", shown: "So.", thinksFirst: true },
])("$reply, however it is split", ({ reply, shown, thinksFirst, cut }) => {
  const random = seeded(reply.length);
  for (let round = 0; round < 50; round++) {
    const filter = new ThinkingFilter(thinksFirst);
    let text = "";
    for (let at = 0; at < reply.length; ) {
      const size = 1 + random.int(round + 1);
      text += filter.push(reply.slice(at, at + size));
      at += size;
    }
    expect(text + filter.end(!cut)).toBe(shown);
  }
});
