import { citationName } from "../../document/citations.ts";
import { BrainError } from "../../errors.ts";
import type { Hit } from "../../types.ts";
import { parseArguments } from "../args.ts";
import { type CommandContext, defineCommand } from "../command.ts";
import { nameOf, remarkIfEmpty } from "../hits.ts";
import { CONVERSATION_FLAGS, FILTER_FLAGS, filtersOf, ORDER_FLAGS } from "../query-flags.ts";
import { isTerminal, STDOUT } from "../streams.ts";
import { plain } from "../text.ts";

async function chatAbout(hits: Hit[], context: CommandContext): Promise<void> {
  const [{ startChat }, { chatOnTerminal }] = await Promise.all([
    import("../chat/start.ts"),
    import("../chat/chat.ts"),
  ]);
  const collection = [...new Set(hits.map((hit) => hit.collection))];
  const flags = { ...parseArguments([], CONVERSATION_FLAGS).values, collection };
  const chat = await startChat(context, flags, { command: "chat", interactive: true });
  chat.options.pinned = hits.map(citationName);
  await chatOnTerminal(chat);
}

export default defineCommand({
  area: "Ask",
  summary: "Find a note as you type, and open it.",
  usage: ["[WORDS]"],
  details:
    "With no words it shows the newest notes. Enter opens, Tab marks, Ctrl+A asks about the marked notes, Ctrl+Y " +
    "prints their paths, Ctrl+T changes the collection and Ctrl+O the order. Without a terminal it prints the paths.",
  flags: {
    ...FILTER_FLAGS,
    sort: { ...ORDER_FLAGS.sort, choices: ["relevance", "date"], about: "With date: the newest good hits first." },
    editor: { type: "boolean", about: "Use $VISUAL or $EDITOR, also for a note in an Obsidian vault." },
    print: { type: "boolean", about: "Let Enter print the path, as it does when the output is piped." },
  },
  examples: ["brain find", "brain find budget -c work --sort date"],
  async run(words, flags, context) {
    const { config, signal, report } = context;
    const service = await context.service();
    const filters = { ...filtersOf(flags), sort: flags.sort };
    const locate = await service.locator();
    const paths = (hits: Hit[]): string => hits.map((hit) => plain(locate(hit) ?? nameOf(hit))).join("\n");
    const collections = (await service.collections(filters.collections)).map(({ name }) => name);
    if (!context.interactive || collections.length === 0) {
      await service.finder.catchUpForFinder(filters);
      report(await service.finder.findNotes(words.join(" "), { ...filters, signal }), ({ hits }) => paths(hits));
      return remarkIfEmpty(service);
    }
    // A wrong filter is told here, and not inside the finder.
    await service.finder.checkFilters(filters);
    const prints = flags.print || !isTerminal(STDOUT);
    const byMeaning = (await service.embedder()) !== null;
    const options = { words: words.join(" "), filters, collections, byMeaning, verb: prints ? "print" : "open" };
    const { action, hits } = await (await import("../find/finder.ts")).runFinder(config, options, signal);
    if (action === "interrupt") throw new BrainError("cancelled", { message: "Cancelled." });
    if (action === "ask") return chatAbout(hits, context);
    if (action === "print" || prints) return report({ hits }, () => paths(hits));
    const { describePlace, openPlace, placeOfEntry } = await import("../open-note.ts");
    for (const { id, ...hit } of hits) {
      const opened = await openPlace(await placeOfEntry(service, hit), config.env, flags.editor);
      report(opened, () => `Opened ${plain(describePlace(opened))}`);
    }
  },
});
