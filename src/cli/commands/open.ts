import { BrainError } from "../../errors.ts";
import { openArchive } from "../../history/archive.ts";
import type { Service } from "../../service/service.ts";
import { defineCommand } from "../command.ts";
import { describePlace, openPlace, type Place, placeOfExcerpt, placeOfSource } from "../open-note.ts";
import { plain } from "../text.ts";

async function findPlace(service: Service, reference: string): Promise<Place> {
  if (!/^\d{1,4}$/.test(reference)) return placeOfExcerpt(await service.get(reference));
  const turn = (await openArchive(service.config).sessions.last())?.turns.at(-1);
  if (turn) return placeOfSource(service, turn.sources, Number(reference));
  throw new BrainError("not-found", { message: "No answer has been saved.", fix: "brain ask QUESTION" });
}

export default defineCommand({
  area: "Ask",
  summary: "Open a source of the last answer, at its place.",
  usage: ["[N]", "PATH[:LINE]"],
  flags: {
    editor: { type: "boolean", about: "Use $VISUAL or $EDITOR, also for a note in an Obsidian vault." },
    print: { type: "boolean", about: "Print the file and line, and open nothing." },
  },
  examples: ["brain open 2", "brain open plan.md:12 --editor"],
  async run(words, flags, { service, config, report }) {
    const place = await findPlace(await service(), words.join(" ") || "1");
    if (flags.print) report(place, () => plain(describePlace(place)));
    else report(await openPlace(place, config.env, flags.editor), () => `Opened ${plain(describePlace(place))}`);
  },
});
