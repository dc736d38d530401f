import { citationName } from "../../document/citations.ts";
import { BrainError, usageError } from "../../errors.ts";
import { graphAround, looseGraph, toDot, toMermaid } from "../../service/graph-drawing.ts";
import type {
  BrokenLink,
  Connection,
  Estimate,
  ExtractOptions,
  Graph,
  Neighbourhood,
  NotePath,
  NoteRef,
} from "../../service/types.ts";
import { type CommandContext, defineCommand } from "../command.ts";
import { marksOf } from "../hits.ts";
import { shownPath } from "../indexing-report.ts";
import { SEARCH_FLAGS } from "../query-flags.ts";
import { expectWords, subcommandOf } from "../subcommands.ts";
import { counted, formatCount, oneLine, style, table, toJson } from "../text.ts";

const SUBCOMMANDS = {
  show: "A note's links, backlinks and similar notes; without a note, the whole graph.",
  path: "The shortest way between two notes.",
  orphans: "Notes with no link to or from another.",
  broken: "Links that lead nowhere.",
  extract: "Have the model add subject-relation-object facts. It tells the cost first.",
};

function shown(note: NoteRef): string {
  return style.cyan(shownPath(citationName(note))) + marksOf(note);
}

function renderNeighbourhood({ note, links, backlinks, unresolved, tags, similar, facts }: Neighbourhood): string {
  const connection = (each: Connection): string[] => {
    const how = [each.field ?? (each.kind === "embed" ? "embedded" : ""), each.count > 1 ? `×${each.count}` : ""];
    return [shown(each), style.dim(oneLine(how.join(" ")))];
  };
  const sections: [string, string[][]][] = [
    ["Links", links.map(connection)],
    ["Backlinks", backlinks.map(connection)],
    ["Links to no indexed note", unresolved.map((target) => [oneLine(target)])],
    ["Similar, not linked", similar.map((each) => [shown(each), style.dim(each.score.toFixed(2))])],
    [
      "Facts",
      facts.map(({ subject, relation, object }) => [
        `${oneLine(subject)} ${style.dim(oneLine(relation))} ${oneLine(object)}`,
      ]),
    ],
  ];
  const heading = [style.bold(oneLine(note.title)), shown(note), ...tags.map((tag) => `#${oneLine(tag)}`)].join("  ");
  const parts = sections.flatMap(([name, rows]) =>
    rows.length > 0 ? `${style.bold(name)}\n${table(rows, { indent: 2 })}` : [],
  );
  return [heading, ...(parts.length > 0 ? parts : ["Nothing links to it or from it, and no note is like it."])].join(
    "\n\n",
  );
}

function renderTotals({ nodes, edges }: Graph): string {
  const rows = Array.from(
    Map.groupBy(edges, ({ type }) => type),
    ([type, all]) => [type, formatCount(all.length)],
  );
  const notes = nodes.filter(({ type }) => type === "note").length;
  return `${counted(notes, "note")}, ${counted(edges.length, "edge")}\n${table(rows, { indent: 2, right: [1] })}`.trimEnd();
}

function renderPath({ from, to, found, nodes, edges }: NotePath): string {
  if (!found) return `Nothing joins ${shown(from)} to ${shown(to)}.`;
  const lines = nodes.map(({ id, type, label }, at) => {
    const name = type === "note" ? style.cyan(shownPath(id)) : oneLine(label);
    const edge = edges[at - 1];
    return edge ? `  ${edge.to === id ? "→" : "←"} ${name}  ${style.dim(oneLine(edge.label ?? edge.type))}` : name;
  });
  return lines.join("\n");
}

function renderBroken(broken: BrokenLink[]): string {
  return table(broken.map((link) => [`${shown(link)}:${link.line}`, oneLine(link.target)])) || "No link is broken.";
}

function describeCost({ passages, requests, provider, model, inputTokens, outputTokens, cost }: Estimate): string {
  const price =
    cost === null ? "no price is set for this model" : cost < 0.01 ? "under $0.01" : `about $${cost.toFixed(2)}`;
  const tokens = `about ${formatCount(inputTokens)} tokens in and ${formatCount(outputTokens)} out`;
  return `${counted(passages, "passage")} to read, in ${counted(requests, "request")} to ${provider} (${oneLine(model)}): ${tokens}; ${price}.`;
}

async function extract(
  options: ExtractOptions,
  flags: { yes: boolean; "dry-run": boolean },
  context: CommandContext,
): Promise<void> {
  const service = await context.service();
  const plan = await service.links.planExtraction(options);
  const { estimate } = plan;
  const unrun = { estimate, extracted: null };
  if (estimate.passages === 0) return context.report(unrun, () => "Every passage has been read.");
  if (flags["dry-run"]) return context.report(unrun, () => describeCost(estimate));
  context.notify({ type: "info", message: describeCost(estimate) });
  if (!flags.yes && !(await context.confirm("Extract the facts?"))) {
    return context.report(unrun, () => "Nothing was sent. To go ahead: brain graph extract --yes");
  }
  const extracted = await service.links.extractFacts(plan, options.signal);
  const { facts, passages, rejected, failed } = extracted;
  const dropped = rejected > 0 ? ` Dropped ${formatCount(rejected)} that their passages do not bear out.` : "";
  context.report(
    { estimate, extracted },
    () => `Kept ${counted(facts, "fact")} from ${counted(passages, "passage")}.${dropped}`,
  );
  if (failed > 0) {
    const message = `The reply for ${counted(failed, "passage")} could not be used.`;
    throw new BrainError("bad-reply", { message, fix: "brain graph extract" });
  }
}

export default defineCommand({
  area: "Notes",
  summary: "Show how notes are linked, and extract facts from them.",
  usage: ["show [NOTE]", "path NOTE NOTE", "orphans", "broken", "extract"],
  subcommands: SUBCOMMANDS,
  flags: {
    collection: SEARCH_FLAGS.collection,
    path: SEARCH_FLAGS.path,
    tag: SEARCH_FLAGS.tag,
    format: {
      type: "string",
      value: "FORMAT",
      choices: ["json", "dot", "mermaid"],
      about: "Print it as data or as a drawing.",
    },
    model: { type: "string", short: "m", value: "MODEL", about: "With extract: the model that reads the passages." },
    limit: { type: "count", short: "n", about: "With extract: read at most this many passages." },
    yes: { type: "boolean", short: "y", about: "With extract: go ahead without asking." },
    "dry-run": { type: "boolean", about: "With extract: only tell the cost." },
    "include-private": { type: "boolean", about: "With extract: let private notes reach a remote model." },
    "include-secrets": { type: "boolean", about: "With extract: let passwords and keys reach a remote model." },
  },
  examples: [
    "brain graph show session-tokens",
    "brain graph broken",
    "brain graph show --format dot",
    "brain graph extract --dry-run",
  ],
  async run([first = "show", ...words], flags, context) {
    const action = subcommandOf(first, SUBCOMMANDS);
    const { format, model, limit } = flags;
    const options = { collections: flags.collection, paths: flags.path, tags: flags.tag, signal: context.signal };
    if (action !== "show" && action !== "path") expectWords(words);
    if (action === "extract") {
      if (format) throw usageError("extract has no --format.", "brain graph extract --json");
      return extract({ ...options, model, limit }, flags, context);
    }
    const report = <T extends object>(result: T, text: (result: T) => string, graph: (result: T) => Graph): void =>
      context.report(result, () => {
        if (format === "json") return toJson(result, 2);
        return format ? { dot: toDot, mermaid: toMermaid }[format](graph(result)) : text(result);
      });
    const service = await context.service();
    if (action === "path") {
      const [from, to] = expectWords(words, "The first NOTE", "The second NOTE");
      report(await service.links.findPath(from, to, options), renderPath, (path) => path);
    } else if (action === "orphans") {
      const result = await service.links.orphans(options);
      report(
        result,
        () => result.orphans.map(shown).join("\n") || "No note is an orphan.",
        () => looseGraph(result.orphans, []),
      );
    } else if (action === "broken") {
      const result = await service.links.brokenLinks(options);
      report(
        result,
        () => renderBroken(result.broken),
        () => looseGraph([], result.broken),
      );
    } else if (words.length > 0) {
      report(await service.links.around(words.join(" "), options), renderNeighbourhood, graphAround);
    } else report(await service.links.graph(options), renderTotals, (graph) => graph);
  },
});
