import { BrainError } from "../../errors.ts";
import { PastAnswers } from "../../service/past-answers.ts";
import type { Service } from "../../service/service.ts";
import { defineCommand } from "../command.ts";
import { describePlace, openPlace, type Place, placeOfEntry, placeOfExcerpt, placeOfSource } from "../open-note.ts";
import { readReferences } from "../references.ts";
import { plain } from "../text.ts";

const NUMBER = /^\d{1,4}$/;

async function findPlace(service: Service, reference: string): Promise<Place> {
  if (!NUMBER.test(reference)) return placeOfExcerpt(await service.reading.get(reference));
  const entry = await service.searching.listedEntry(Number(reference));
  if (entry) return placeOfEntry(service, entry);
  const turn = (await new PastAnswers(service.config).last())?.turns.at(-1);
  if (turn) return placeOfSource(service, turn.sources, Number(reference));
  throw new BrainError("not-found", {
    message: "No list of hits or sources has been shown.",
    fix: "brain search WORDS",
  });
}

export default defineCommand({
  area: "Ask",
  summary: "Open a hit, a source or a note at its place.",
  usage: ["[N…]", "NOTE[:LINE]…", "NOTE#HEADING"],
  details:
    "N counts in the last answer, or in a later search, timeline or list of tasks on a terminal. A NOTE is named as for get.",
  flags: {
    editor: { type: "boolean", about: "Use $VISUAL or $EDITOR, also for a note in an Obsidian vault." },
    print: { type: "boolean", about: "Print the file and line, and open nothing." },
  },
  examples: ["brain open 1", "brain open plan.md:12 --editor"],
  async run(words, flags, context) {
    const { config, report } = context;
    const service = await context.service();
    const find = (reference: string): Promise<Place> => findPlace(service, reference);
    const { found, isSeveral, failure } =
      words.length > 1 && words.every((word) => NUMBER.test(word))
        ? { found: await Promise.all(words.map(find)), isSeveral: true, failure: undefined }
        : await readReferences(words.length > 0 ? words : ["1"], find);
    if (failure) throw failure;
    const places: Place[] = [];
    for (const place of found) places.push(flags.print ? place : await openPlace(place, config.env, flags.editor));
    const lines = places.map((place) => (flags.print ? "" : "Opened ") + plain(describePlace(place)));
    report(isSeveral ? { places } : places[0]!, () => lines.join("\n"));
  },
});
