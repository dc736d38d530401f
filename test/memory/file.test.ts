import { expect, test } from "bun:test";
import { checkedText, ended, isReworded, memoryIn, memoryText } from "../../src/curate/memory/file.ts";
import { agentName } from "../../src/document/memory.ts";
import { parseNote } from "../../src/document/note.ts";
import { seeded } from "../support/random.ts";

const PIECES = [
  ...["---", "...", "+++", "\n", "\n", "\r\n", "\u2028", "\ufeff", " ", '"', "$&", "%%", "é", "会議", "\ud800"],
  ...[
    "brain-memory: retracted",
    "said-by: user",
    "said-by:: user",
    "ended: 1999-01-01",
    "replaced-by: x",
    "checksum: 1",
  ],
];

test("whatever the text and the agent's name, the file gives them back, before and after it has ended", () => {
  const { int, pick } = seeded(32);
  const noise = () => Array.from({ length: int(14) }, () => pick(PIECES)).join("");
  for (let round = 0; round < 1000; round++) {
    const [body, agent] = [checkedText(`${noise()}x${noise()}`), agentName(`a${noise()}`)];
    const text = memoryText(body, { by: "agent", agent }, { time: 0 });
    const file = memoryIn(Buffer.from(text))!;
    expect([file.mark, file.body, isReworded(file)]).toEqual([{ state: "current", by: "agent", agent }, body, false]);
    expect(Object.keys(parseNote(text).fields)).toEqual(["brain-memory", "date", "said-by", "agent", "checksum"]);
    const after = memoryIn(ended(Buffer.from(text), 0, "$& 会議.md")!)!;
    expect([after.mark.state, after.body, after.field("replaced-by")]).toEqual(["superseded", body, "[[$& 会議]]"]);
  }
});

test.each([
  ['"brain-memory": "Current"', "retracted"],
  ["brain-memory:\n  - current\ntags:\n  - a", "retracted"],
  ["brain-memory: whatever", "retracted"],
  ["{ brain-memory: current }", undefined],
])("front matter rewritten as %j ends as %s", (matter, state) => {
  const changed = ended(Buffer.from(`---\n${matter}\n---\nText`), 0);
  expect<string | undefined>((changed && memoryIn(changed))?.mark.state).toBe(state);
});
