import { memorySuffix } from "../../document/memory-mark.ts";
import { usageError } from "../../errors.ts";
import { dayOf } from "../../language/days.ts";
import type { Task } from "../../service/types.ts";
import { defineCommand } from "../command.ts";
import { toCsv } from "../csv.ts";
import { marksOf, nameOf } from "../hits.ts";
import { type Link, linksFor } from "../links.ts";
import { CSV_FLAG, LIST_FLAGS, remarkOnList } from "../lists.ts";
import { filtersOf } from "../query-flags.ts";
import { isTerminal, STDOUT, textWidth } from "../streams.ts";
import { hang, oneLine, pad, style } from "../text.ts";

const BOXES = { open: "[ ]", done: "[x]", cancelled: "[-]" };
const COLUMNS = ["status", "text", "due", "scheduled", "completed", "date", "collection", "path", "line"] as const;

const TODAY = dayOf(Date.now());

function wording({ text, status, due, scheduled, completed }: Task): string {
  if (!due && !scheduled && !completed) return oneLine(text);
  const dates = [due && `due ${due}`, scheduled && `scheduled ${scheduled}`, completed && `done ${completed}`];
  const isLate = status === "open" && due !== null && due < TODAY;
  return oneLine(text) + (isLate ? style.red : style.dim)(` (${dates.filter(Boolean).join(", ")})`);
}

/** A line each, as grep prints them. */
function forPrograms(tasks: Task[]): string {
  return tasks
    .map((task) => `${nameOf(task)}:${task.line}: ${BOXES[task.status]} ${wording(task)}${memorySuffix(task)}`)
    .join("\n");
}

/** Numbered for `open`, under the name of their note. */
function forPeople(tasks: Task[], width: number, link: Link): string {
  const lines = tasks.flatMap((task, at) => {
    const lead = `${style.dim(pad(String(at + 1), String(tasks.length).length + 1, "right"))} ${BOXES[task.status]} `;
    const line = hang(lead, `${wording(task)} ${style.dim(`:${task.line}`)}`, width);
    if (at > 0 && nameOf(tasks[at - 1]!) === nameOf(task)) return line;
    return [...(at > 0 ? [""] : []), hang("", link(style.cyan(nameOf(task)), task) + marksOf(task), width), line];
  });
  return lines.join("\n");
}

export default defineCommand({
  area: "Notes",
  summary: "List the open tasks, those with a deadline first.",
  usage: [""],
  details: "Tasks are checkboxes, and the keywords of Logseq and Org. Those in code and in templates do not count.",
  flags: {
    done: { type: "boolean", about: "List those that are done instead." },
    all: { type: "boolean", about: "List the open, the done and the cancelled." },
    due: { type: "string", value: "DATE", about: 'Only those due by then: 2024-03-15, today, friday, "next week".' },
    ...LIST_FLAGS,
    format: CSV_FLAG,
  },
  examples: ["brain tasks", "brain tasks --due tomorrow", "brain tasks --done -c work --format csv"],
  async run(words, flags, context) {
    const { json, signal, config } = context;
    if (words.length > 0) throw usageError("tasks takes no words. Choose notes with -c, --path or --tag.");
    if (flags.done && flags.all) throw usageError("Choose --done or --all, not both.");
    if (json && flags.format) throw usageError("Choose --json or --format, not both.");
    const status = flags.all ? "all" : flags.done ? "done" : "open";
    const service = await context.service();
    const list = await service.reading.tasks({ ...filtersOf(flags), status, due: flags.due, limit: flags.top, signal });
    const isNumbered = isTerminal(STDOUT) && !json && !flags.format && list.tasks.length > 0;
    if (isNumbered)
      await service.searching.rememberList(list.tasks.map((task) => ({ ...task, startLine: task.line, page: null })));
    const link = await linksFor(service);
    context.report(list, ({ tasks }) => {
      if (flags.format)
        return toCsv(
          [...COLUMNS],
          tasks.map((task) => COLUMNS.map((column) => task[column])),
        );
      return isNumbered ? forPeople(tasks, textWidth(config), link) : forPrograms(tasks);
    });
    await remarkOnList(context, list, list.tasks.length, `No ${flags.all ? "" : `${status} `}tasks found.`);
  },
});
