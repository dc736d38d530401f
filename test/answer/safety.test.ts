import { describe, expect, test } from "bun:test";
import { library, OTHER_NOTES } from "../support/library.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { eachStore } from "../support/stores.ts";

const FIGURES = `# Atlas

The Atlas newsletter has 20k readers.

The Atlas pilot cost $42k.

Atlas raised $3M in its seed round.

Uploads to Atlas are limited to 5MB.
`;
const FILLER = Array.from(
  { length: 2000 },
  (_, at) => `## Day ${at}\n\nWatered bed ${at} and pulled the weeds along its edge.`,
);
const FILES = {
  ...OTHER_NOTES,
  "atlas.md": FIGURES,
  "house.md": `# House\n\n## Boiler\n\nThe boiler is serviced by Hallam Heating.\n\n${FILLER.join("\n\n")}\n`,
};

describe.each(eachStore())("on $name", (store) => {
  const open = async (mock: ReturnType<typeof mockProvider>) =>
    library(FILES, { env: { ...mock.env.anthropic, ...(await store.env()) } });

  test("a wrong figure with a suffix, a unit or a currency is flagged, and the right one passes however it is spelt", async () => {
    using mock = mockProvider();
    await using brain = await open(mock);
    for (const [claim, right, wrong] of [
      ["The newsletter has # readers", ["20k", "20,000"], ["90k", "20M", "20"]],
      ["The pilot cost #", ["$42k", "$42,000"], ["$75k", "€42k", "$42", "$3M"]],
      ["Atlas raised # in its seed round", ["$3M", "$3 million"], ["$7M", "$3B", "$42k"]],
      ["Uploads are limited to #", ["5MB", "5 megabytes"], ["9MB", "5GB"]],
      ["The notes do not say who paid, but the pilot cost #", ["$42k"], ["$75k"]],
    ] as const) {
      mock.reply([...right, ...wrong].map((figure) => `${claim.split("#").join(figure)} [atlas.md].`).join(" "));
      expect((await brain.ask("Atlas")).citations).toMatchObject([
        ...right.map(() => ({ verdict: "supported" })),
        ...wrong.map((figure) => ({ verdict: "unsupported", reason: expect.stringContaining(`“${figure}”`) })),
      ]);
    }
    // The provider's word clears no wrong figure, and each of its lines is read.
    mock.reply(
      "The newsletter has 90k readers [atlas.md]. The pilot cost $42k [atlas.md].",
      "1: SUPPORTED\n2: SUPPORTED",
    );
    expect((await brain.ask("Atlas", { verify: true })).citations).toMatchObject([
      { verdict: "unsupported", reason: expect.stringContaining("“90k”") },
      { verdict: "supported" },
    ]);
  });

  test("an answer that cites lines that the model was not shown is flagged", async () => {
    using mock = mockProvider();
    await using brain = await open(mock);
    const places = {
      ":5": "supported",
      ":900-905": "unknown-source",
      ":5-1500": "unknown-source",
      ":9000": "unknown-source",
    };
    mock.reply(
      Object.keys(places)
        .map((place) => `Hallam Heating services the boiler [house.md${place}].`)
        .join(" "),
    );
    const { citations, sources } = await brain.ask("who services the boiler");
    expect(Math.max(...sources.map(({ endLine }) => endLine!))).toBeWithin(1, 900);
    expect<string[]>(citations.map(({ verdict }) => verdict)).toEqual(Object.values(places));
    expect(citations[1]!.reason).toBe("the model was not shown all of lines 900-905 of house.md");
  });
});
