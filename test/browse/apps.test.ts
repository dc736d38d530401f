/** Notes as Logseq, Dataview, Obsidian and Org mean them. */
import { expect, test } from "bun:test";
import { join } from "node:path";
import { parse as read } from "../../src/formats/markdown.ts";
import { Service } from "../../src/service/service.ts";
import { library } from "../support/library.ts";
import { hasShared, SHARED } from "../support/sandbox.ts";

const BLOCK = "60ab6f5b-4bdc-4ef0-a0f8-6cad9dcad2b2";

test.each<[string, object]>([
  [
    "title:: A page\nalias:: One, [[Two, too]]\ntags:: machine\u00a0learning, #ai, [[deep dive]]\ndate:: [[Mar 3rd, 2024]]\n\n- text",
    {
      title: "A page",
      aliases: ["One", "Two, too"],
      tags: ["machine learning", "ai", "deep dive"],
      date: "2024-03-03",
    },
  ],
  [
    "- title:: First bullet\n  alias:: B\n- text #[[two words]]",
    { title: "First bullet", aliases: ["B"], tags: ["two words"] },
  ],
  [
    "- text\n- a book\n  title:: Dune\n  alias:: D",
    { title: undefined, aliases: [], fields: { title: ["Dune"], alias: ["D"] } },
  ],
  ["- [ ] call [created:: 2020-01-01]", { date: undefined, fields: { created: ["2020-01-01"] } }],
  [
    "---\ntitle: Mine\nmood: calm\n---\ntitle:: Other\nmood:: glad",
    { title: "Mine", fields: { mood: ["calm", "glad"] } },
  ],
  [
    "I felt [mood:: glad] with (who:: [[Ann]]).\n**Due Date**:: soon, I hope\nstatus::done\nby:: [[A]], [[B]]",
    {
      fields: {
        mood: ["glad"],
        who: ["[[Ann]]"],
        "Due Date": ["soon, I hope"],
        status: ["done"],
        by: ["[[A]]", "[[B]]"],
      },
    },
  ],
])("the fields of %j", (text, facts) => {
  expect(read(text)).toMatchObject(facts);
});

test("code has no fields", () => {
  const text =
    "```\na:: 1\n```\n`b:: 2`\nstd::sort(v);\nf :: Int\nsee http://[::1]/ and (Foo::bar(x))\n#+BEGIN_SRC\nc:: 3\n#+END_SRC";
  expect(read(text).fields).toEqual({});
});

test("links lead where Logseq and org-roam take them, both ways", async () => {
  await using brain = await library({
    "pages/start.md": `type:: [[term/page]]\n- [[Sep 14th, 2020]] [why](((${BLOCK})))\n- {{embed [[Why?]]}} [it]([[Given name]]) [[Nowhere]]`,
    "pages/term___page.md": "- a",
    "pages/Why%3F.md": "- b",
    "pages/other.md": "title:: Given name\n- c",
    "pages/blocks.md": `- d\n  id:: ${BLOCK}`,
    "journals/2020_09_14.md": "- e",
    "roam/a.org": `:PROPERTIES:\n:ID: ${BLOCK.replace("6", "7")}\n:ROAM_ALIASES: "The first"\n:END:\n#+title: A`,
    "roam/b.org": `See [[id:${BLOCK.replace("6", "7")}][A]].`,
    "vault/note.md": "# A title\n",
    "vault/by-title.md": "In Obsidian, [[A title]] leads nowhere.",
  });
  const service = new Service(brain.workspace);
  const { links } = await service.links.around("start");
  expect(links.map(({ path, kind, field }) => `${path} ${field ?? kind}`)).toEqual([
    "pages/term___page.md type",
    "journals/2020_09_14.md wikilink",
    "pages/blocks.md wikilink",
    "pages/Why%3F.md embed",
    "pages/other.md wikilink",
  ]);
  for (const { path } of links)
    expect((await service.links.around(path)).backlinks).toMatchObject([{ path: "pages/start.md" }]);
  expect((await service.links.around("The first")).backlinks).toMatchObject([{ path: "roam/b.org" }]);
  expect((await service.links.brokenLinks()).broken.map(({ target }) => target)).toEqual(["Nowhere", "A title"]);
});

test.skipIf(!hasShared)("in a real Logseq graph, no link is broken that can be followed by its name", async () => {
  await using brain = await library({}, { folder: join(SHARED, "notes/outline") });
  const service = new Service(brain.workspace);
  const targets = new Set((await service.links.brokenLinks()).broken.map(({ target }) => target));
  expect(targets.size).toBeGreaterThan(10);
  for (const target of targets) await expect(service.links.around(target)).rejects.toMatchObject({ code: "not-found" });
});
