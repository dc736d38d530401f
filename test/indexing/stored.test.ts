import { expect, test } from "bun:test";
import { deleteStored, getStored, listFields, listStored, putUpload } from "../../src/indexing/stored.ts";
import { removeCollections } from "../../src/service/remove.ts";
import { pdf } from "../formats/builders.ts";
import { putRecord } from "../support/documents.ts";
import { indexed, workspaceWith } from "./support.ts";

const upload = (name: string, text: string, more = {}) => ({
  collection: "up",
  name,
  bytes: Buffer.from(text),
  ...more,
});
const entryCount = async ({ data }) =>
  (await data.table("stored").list()).length + (await data.table("stored-bytes").list()).length;

test("an upload can be put, replaced, read back and deleted", async () => {
  await using brain = await workspaceWith();
  const { workspace } = brain;
  await putUpload(workspace, upload("d/a.md", "tea"));
  await putUpload(
    workspace,
    upload("d/a.md", "rum", { title: "Drinks", fields: { tags: ["bar"], date: "2024-03-05" } }),
  );
  expect(await brain.found("tea")).toEqual([]);
  expect((await brain.search("rum", { tags: ["bar"] })).hits).toMatchObject([
    { path: "d/a.md", title: "Drinks", date: "2024-03-05" },
  ]);
  expect([await deleteStored(workspace, "up", "d/a.md"), await deleteStored(workspace, "up", "d/a.md")]).toEqual([
    true,
    false,
  ]);
  expect([await brain.found("rum"), await entryCount(workspace)]).toEqual([[], 0]);
});

test("records have ids, typed values and searchable fields", async () => {
  await using brain = await workspaceWith();
  const { workspace } = brain;
  const fields = { name: "Ada", home: { city: "London" }, born: 1815, likes: ["tea", "maths"] };
  const ada = await putRecord(workspace, { collection: "people", type: "contact", fields });
  const jack = await putRecord(workspace, {
    collection: "people",
    type: "contact",
    fields: { name: "Jack London", private: true },
  });
  expect(await getStored(workspace, "people", ada.id)).toMatchObject({ type: "contact", fields });
  expect(await brain.found("name:london")).toEqual([jack.id]);
  expect((await brain.search("london", { includePrivate: false })).hits.map(({ path }) => path)).toEqual([ada.id]);
  expect(await listFields(workspace, "people")).toEqual(["born", "home.city", "likes", "name", "private", "type"]);
  const first = await listStored(workspace, "people", { limit: 1 });
  expect([first, await listStored(workspace, "people", { limit: 1, after: first.next })]).toEqual([
    { items: [ada], next: ada.id },
    { items: [jack], next: null },
  ]);
});

test("both are indexed again when the index is lost, and go with their collection", async () => {
  await using brain = await workspaceWith();
  const { workspace } = brain;
  await putUpload(workspace, { collection: "up", name: "a.pdf", bytes: pdf([[["tea", 72, 300]]]) });
  await putRecord(workspace, { collection: "up", type: "order", id: "7", fields: { drink: "tea" } });
  const { hits } = await brain.search("tea");
  await workspace.store.removeDocuments("up");
  expect((await brain.index({ embed: false })).added).toBe(2);
  expect((await brain.search("tea")).hits).toEqual(hits);
  await removeCollections(workspace, ["up"]);
  expect(await entryCount(workspace)).toBe(0);
});

test.each([
  [upload("a.pdf", "oops"), "damaged"],
  [upload("../a.md", "tea"), "usage"],
  [upload("/a.md", "tea"), "usage"],
  [upload("", "tea"), "usage"],
  [upload("a.md", "tea", { collection: "a/b" }), "usage"],
  [upload("a.md", "tea", { collection: "notes" }), "collection-exists"],
])("a bad upload keeps nothing: case %#", async (input, code) => {
  await using brain = await indexed({});
  await expect(putUpload(brain.workspace, input)).rejects.toMatchObject({ code });
  expect([await brain.paths(), await entryCount(brain.workspace)]).toEqual([[], 0]);
});
