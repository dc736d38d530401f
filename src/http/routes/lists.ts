/** Lists across collections, and a note by its name. */
import { z } from "zod";
import { type Named, splitItem } from "../../document/citations.ts";
import { usageError } from "../../errors.ts";
import {
  fileFields,
  fileListSchema,
  tagFields,
  tagListSchema,
  taskFields,
  taskListSchema,
  timelineFields,
  timelineSchema,
} from "../../service/list-schemas.ts";
import { excerptSchema, filterFields } from "../../service/schemas.ts";
import type { FileOptions, Listed, Timeline } from "../../service/types.ts";
import { nextField, pageQuery } from "../paging.ts";
import { type Call, route } from "../route.ts";

const repeatable = (about: string): z.ZodOptional<z.ZodString> =>
  z.string().min(1).max(1000).optional().describe(`${about} May be repeated.`);

const listQuery = pageQuery.extend({
  after: z
    .string()
    .regex(/^\d{1,12}$/)
    .optional()
    .describe("The `next` of the page before."),
  collection: repeatable("Default: all of them."),
  path: repeatable("A folder, file or glob inside a collection; a note matches any one."),
  tag: repeatable("A note has every one."),
  where: repeatable("A test of a field: status=open, status!=done, rating>=4, author or !author."),
  since: filterFields.since,
  until: filterFields.until,
});

const MOST_REPEATS = 100;

/** Reads one page of a list. The query as checked has only the last value of a name that is repeated. */
async function page<List extends Listed | Timeline>(
  { limit, after = "0", since, until }: z.infer<typeof listQuery>,
  { request, signal }: Call,
  list: (filters: Omit<FileOptions, "sort" | "fields">) => Promise<List>,
): Promise<List & { next: string | null }> {
  const { searchParams } = new URL(request.url);
  const [collections, paths, tags, conditions] = ["collection", "path", "tag", "where"].map((name) =>
    searchParams.has(name) ? searchParams.getAll(name) : undefined,
  );
  if (searchParams.size > MOST_REPEATS) throw usageError(`The address has more than ${MOST_REPEATS} filters.`);
  const offset = Number(after);
  const found = await list({ collections, paths, tags, conditions, since, until, limit, offset, signal });
  const isCut = (all: Listed | Timeline): boolean => ("total" in all ? offset + limit < all.total : all.more === true);
  return { ...found, next: isCut(found) ? String(offset + limit) : null };
}

/** A file's own name may end as an item's does, so both readings count. */
function notesNamed(name: string): Named[] {
  const [, collection, path] = /^([^/]+)\/(.+)$/s.exec(name) ?? [];
  if (!collection || !path) throw usageError(`"${name}" names no note. Write it as collection/path.`);
  return [
    { collection, path },
    { collection, ...splitItem(path) },
  ];
}

export const listRoutes = [
  route({
    id: "listFiles",
    method: "GET",
    path: "/v1/files",
    summary: "List the notes that pass some filters, with their fields.",
    query: listQuery.extend({
      note: repeatable("Only this note, as collection/path or collection/path#item."),
      sort: fileFields.sort,
      fields: z.string().max(2000).optional().describe("Fields to read, with commas between them."),
      items: z.enum(["true", "false"]).optional().describe(fileFields.items.description!),
    }),
    result: fileListSchema.extend(nextField),
    handle({ query }, call) {
      const fields = query.fields?.match(/[^,\s][^,]*/g)?.map((name) => name.trim());
      const notes = query.note ? new URL(call.request.url).searchParams.getAll("note").flatMap(notesNamed) : undefined;
      return page(query, call, (filters) =>
        call.guest.files({ ...filters, notes, sort: query.sort, fields, items: query.items === "true" }),
      );
    },
  }),
  route({
    id: "listTags",
    method: "GET",
    path: "/v1/tags",
    summary: "List the tags, with how many notes have each.",
    query: listQuery.extend(tagFields),
    result: tagListSchema.extend(nextField),
    handle: ({ query }, call) => page(query, call, (filters) => call.guest.tags({ ...filters, sort: query.sort })),
  }),
  route({
    id: "listTasks",
    method: "GET",
    path: "/v1/tasks",
    summary: "List the tasks, those with a deadline first.",
    query: listQuery.extend(taskFields),
    result: taskListSchema.extend(nextField),
    handle: ({ query }, call) =>
      page(query, call, (filters) => call.guest.tasks({ ...filters, status: query.status, due: query.due })),
  }),
  route({
    id: "getTimeline",
    method: "GET",
    path: "/v1/timeline",
    summary: "List the dated lines about a subject, or of a period, oldest first.",
    query: listQuery.extend({
      ...timelineFields,
      lines: z.coerce
        .number()
        .int()
        .min(1)
        .max(1000)
        .optional()
        .describe("Per entry. Default: 5, or 2 with no subject."),
    }),
    result: timelineSchema.extend(nextField),
    handle: ({ query }, call) =>
      page(query, call, (filters) => call.guest.timeline(query.subject ?? "", { ...filters, lines: query.lines })),
  }),
  route({
    id: "getNote",
    method: "GET",
    path: "/v1/note",
    summary: "Read a note by its path, title, alias or wikilink, or its `#heading` or `#^block`.",
    query: z.strictObject({ name: z.string().min(1).max(2000), collection: z.string().min(1).max(1000).optional() }),
    result: excerptSchema,
    handle: ({ query: { name, collection } }, { guest, signal }) =>
      guest.get(name, { collections: collection === undefined ? undefined : [collection], signal }),
  }),
];
