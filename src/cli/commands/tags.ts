import { usageError } from "../../errors.ts";
import { defineCommand } from "../command.ts";
import { toCsv } from "../csv.ts";
import { CSV_FLAG, LIST_FLAGS, remarkOnList } from "../lists.ts";
import { filtersOf } from "../query-flags.ts";
import { formatCount, oneLine, table } from "../text.ts";

export default defineCommand({
  area: "Notes",
  summary: "List the tags, with how many notes have each.",
  usage: [""],
  flags: {
    ...LIST_FLAGS,
    sort: { type: "string", value: "ORDER", choices: ["count", "name"], about: "Default: the most used first." },
    format: CSV_FLAG,
  },
  examples: ["brain tags", 'brain tags -c work --since "last month"'],
  async run(words, flags, context) {
    if (words.length > 0) throw usageError("tags takes no words.", `brain files --tag ${JSON.stringify(words[0])}`);
    if (context.json && flags.format) throw usageError("Choose --json or --format, not both.");
    const options = { ...filtersOf(flags), limit: flags.top, sort: flags.sort, signal: context.signal };
    const list = await (await context.service()).reading.tags(options);
    context.report(list, ({ tags }) =>
      flags.format
        ? toCsv(
            ["tag", "count"],
            tags.map(({ tag, count }) => [tag, count]),
          )
        : table(
            tags.map(({ tag, count }) => [formatCount(count), oneLine(tag)]),
            { right: [0] },
          ),
    );
    await remarkOnList(context, list, list.tags.length, "No tags found.");
  },
});
