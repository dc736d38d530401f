import { z } from "zod";
import { parseJson } from "../../platform/json.ts";
import { documentSchema, excerptSchema, neighbourhoodSchema } from "../../service/schemas.ts";
import type { JobInput } from "../../service/uploads/upload.worker.ts";
import { nextField, pageOf, pageQuery } from "../paging.ts";
import { route } from "../route.ts";
import { jobSchema } from "../shapes.ts";

const pathSchema = z
  .string()
  .max(500)
  .refine((name) => !/\p{Cc}|(?:^|\/)\.{0,2}(?:\/|$)/u.test(name), 'Expected a relative path without ".."')
  .describe("Its name in the collection, whose extension chooses the format. It replaces an upload of that name.");
const title = z.string().max(1000).optional();
const value = z.union([z.string(), z.number(), z.boolean()]);
const fields = z
  .record(z.string().max(200), z.union([value, z.array(value)]))
  .describe("For the filter `where`. `tags`, `date` and `private` mean what they do in front matter.");
const REPLACE = "False: a `path` that is taken is refused. True: it also replaces this token's own private upload.";
const REQUIRE_TEXT =
  "True: the job fails, and replaces nothing, when the document has no text or is named as a program or a recording.";

const asJson = z
  .strictObject({
    url: z
      .url({ protocol: /^https?$/ })
      .optional()
      .describe("A page or file to fetch once."),
    text: z.string().optional().describe("In place of `url`: the document itself. It needs a `path`."),
    path: pathSchema.optional(),
    title,
    fields: fields.optional(),
    replace: z.boolean().optional().describe(REPLACE),
    requireText: z.boolean().optional().describe(REQUIRE_TEXT),
  })
  .refine(
    ({ url, text, path }) => (url === undefined ? text !== undefined && path !== undefined : text === undefined),
    "Give a `url`, or a `text` with its `path`",
  )
  .transform(({ url, text, ...about }): JobInput => {
    return url ? { ...about, url } : { ...about, path: about.path!, base64: Buffer.from(text!).toBase64() };
  });

/** A form's fields are all text, so the others are sent as JSON. */
export function parsedOrAsIs(text: string): unknown {
  return parseJson(text) ?? text;
}

const asForm = z
  .strictObject({
    file: z.file(),
    path: pathSchema.optional().describe("Default: the file's name."),
    title,
    fields: z.string().transform(parsedOrAsIs).pipe(fields).optional().describe("A JSON object."),
    replace: z.stringbool().optional().describe(REPLACE),
    requireText: z.stringbool().optional().describe(REQUIRE_TEXT),
  })
  .refine(
    ({ file, path: given }) => given || pathSchema.safeParse(file.name).success,
    "The file's name cannot be its `path`",
  )
  .transform(async ({ file, ...about }): Promise<JobInput> => {
    return { ...about, path: about.path ?? file.name, base64: (await file.bytes()).toBase64() };
  });

export const documentRoutes = [
  route({
    id: "listDocuments",
    method: "GET",
    path: "/v1/collections/{collection}/documents",
    summary: "List a collection's documents, by path.",
    query: pageQuery.extend({
      after: z
        .string()
        .regex(/^\d{1,12}$/)
        .optional(),
    }),
    result: z.object({ documents: z.array(documentSchema), ...nextField }),
    async handle({ params, query: { limit, after = "0" } }, { guest }) {
      const offset = Number(after);
      const { files } = await guest.files({ collections: [params.collection], limit: limit + 1, offset });
      const { items, next } = pageOf(files, limit, () => String(offset + limit));
      return { documents: items, next };
    },
  }),
  route({
    id: "addDocument",
    method: "POST",
    path: "/v1/collections/{collection}/documents",
    summary: "Upload a file or a text, or name an address. A job indexes it.",
    write: true,
    body: asJson,
    form: asForm,
    result: jobSchema,
    status: 202,
    async handle({ params: { collection }, body }, { guest, jobs, token }) {
      const job = await jobs.submit(token.id, guest, collection, body);
      return Response.json(job, { status: 202, headers: { location: `/v1/jobs/${job.id}` } });
    },
  }),
  route({
    id: "getDocument",
    method: "GET",
    path: "/v1/collections/{collection}/documents/{path}",
    summary: "Read a document's text: whole, by lines or by page.",
    query: z
      .strictObject({
        lines: z
          .string()
          .regex(/^\d+(-\d*)?$/)
          .optional()
          .describe("12, 12-18 or 12-"),
        page: z.coerce.number().int().min(1).optional(),
      })
      .refine(({ lines, page }) => !(lines && page), "Give `lines` or `page`, not both"),
    result: excerptSchema,
    handle: ({ params, query: { lines, page } }, { guest, signal }) =>
      guest.read(params, { place: page ? `p${page}` : lines, signal }),
  }),
  route({
    id: "deleteDocument",
    method: "DELETE",
    path: "/v1/collections/{collection}/documents/{path}",
    summary: "Delete an upload.",
    write: true,
    status: 204,
    handle: ({ params }, { guest, signal }) => guest.deleteUpload(params, signal),
  }),
  route({
    id: "listPrivateUploads",
    method: "GET",
    path: "/v1/private-uploads",
    summary: "Name this token's own uploads that are private, and so are in no other list.",
    result: z.object({ uploads: z.array(z.object({ collection: z.string(), path: z.string() })) }),
    handle: async (_, { guest, jobs, token }) => ({ uploads: await jobs.privateUploads.list(token.id, guest) }),
  }),
  route({
    id: "deletePrivateUpload",
    method: "DELETE",
    path: "/v1/private-uploads/{collection}/{path}",
    summary: "Delete one of those.",
    write: true,
    status: 204,
    handle: ({ params }, { guest, jobs, token }) => jobs.privateUploads.delete(token.id, guest, params),
  }),
  route({
    id: "getPassage",
    method: "GET",
    path: "/v1/passages/{id}",
    summary: "Read the passage of a hit.",
    result: excerptSchema,
    handle: ({ params }, { guest, signal }) => guest.get(params.id, { signal }),
  }),
  route({
    id: "getLinks",
    method: "GET",
    path: "/v1/collections/{collection}/links/{path}",
    summary: "A note's links, backlinks, tags and facts, and similar notes.",
    result: neighbourhoodSchema,
    handle: ({ params }, { guest, signal }) => guest.links(`${params.collection}/${params.path}`, { signal }),
  }),
  route({
    id: "listJobs",
    method: "GET",
    path: "/v1/jobs",
    summary: "List this token's uploads of the last week, newest first.",
    query: pageQuery,
    result: z.object({ jobs: z.array(jobSchema), ...nextField }),
    handle: ({ query }, { jobs, token }) => jobs.list(token.id, query),
  }),
  route({
    id: "getJob",
    method: "GET",
    path: "/v1/jobs/{id}",
    summary: "See how an upload is doing.",
    result: jobSchema,
    handle: ({ params }, { jobs, token }) => jobs.get(token.id, params.id),
  }),
];
