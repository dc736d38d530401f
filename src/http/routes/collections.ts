import { z } from "zod";
import { BrainError } from "../../errors.ts";
import { removeCollection } from "../../indexing/sources.ts";
import { storedCollection } from "../../indexing/stored.ts";
import { collectionSchema } from "../../schemas.ts";
import { Refusal } from "../failures.ts";
import { nextField, pageOf, pageQuery } from "../paging.ts";
import { type Call, route } from "../route.ts";

/** Folders and addresses are the operator's. A client changes only collections of uploads. */
export async function checkChangeable({ guest }: Call, name: string): Promise<void> {
  const { kind } = await guest.collection(name);
  if (kind === "stored") return;
  throw new BrainError("collection-exists", {
    message: `The collection "${name}" is a ${kind} of the server's, and cannot be changed from here.`,
    fix: "upload to a collection of another name",
  });
}

export function checkCreatable({ guest }: Call, name: string): void {
  if (!guest.mayUse(name)) throw new Refusal(403, "forbidden", `This token may not write to "${name}".`);
}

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
    async handle({ params, body }, call) {
      checkCreatable(call, params.collection);
      const { name } = await storedCollection(call.workspace, params.collection, body);
      return (await call.guest.collections([name]))[0]!;
    },
  }),
  route({
    id: "deleteCollection",
    method: "DELETE",
    path: "/v1/collections/{collection}",
    summary: "Delete a collection of uploads, with all that it holds.",
    write: true,
    status: 204,
    async handle({ params: { collection } }, call) {
      await checkChangeable(call, collection);
      const { files } = await call.workspace.store.counts({ collections: [collection.normalize()] });
      if (files > (await call.guest.collections([collection]))[0]!.files) {
        throw new Refusal(403, "forbidden", "Only the operator can delete this collection.", {
          fix: "brain remove NAME",
        });
      }
      await removeCollection(call.workspace, collection, call.signal);
    },
  }),
];
