import { z } from "zod";
import { collectionSchema } from "../../service/schemas.ts";
import { nextField, pageOf, pageQuery } from "../paging.ts";
import { route } from "../route.ts";

export const collectionRoutes = [
  route({
    id: "listCollections",
    method: "GET",
    path: "/v1/collections",
    summary: "List the collections that this token may use, by name.",
    query: pageQuery,
    result: z.object({ collections: z.array(collectionSchema), ...nextField }),
    async handle({ query: { limit, after = "" } }, { guest }) {
      const later = (await guest.collections()).filter(({ name }) => Buffer.from(name).compare(Buffer.from(after)) > 0);
      const { items, next } = pageOf(later, limit, ({ name }) => name);
      return { collections: items, next };
    },
  }),
  route({
    id: "putCollection",
    method: "PUT",
    path: "/v1/collections/{collection}",
    summary: "Make or describe a collection of uploads. An upload also makes its collection.",
    write: true,
    body: z.strictObject({
      context: z.string().max(2000).optional().describe("What it is about. It is told to the model."),
      embed: z.boolean().optional().describe("False: it is searched by keywords only."),
    }),
    result: collectionSchema,
    async handle({ params, body }, { guest }) {
      return (await guest.collections([await guest.putCollection(params.collection, body)]))[0]!;
    },
  }),
  route({
    id: "deleteCollection",
    method: "DELETE",
    path: "/v1/collections/{collection}",
    summary: "Delete a collection of uploads, with all that it contains.",
    write: true,
    status: 204,
    handle: ({ params }, { guest, signal }) => guest.deleteCollection(params.collection, signal),
  }),
];
