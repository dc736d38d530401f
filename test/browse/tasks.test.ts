/** Tasks come from a table of their own, a page at a time, and are checked against their files. */

import { describe, expect, test } from "bun:test";
import { renameSync, rmSync } from "node:fs";
import { listTasks } from "../../src/browse/tasks.ts";
import { citationName } from "../../src/document/citations.ts";
import { indexLock } from "../../src/indexing/lock.ts";
import { readSummary } from "../../src/origins/summary.ts";
import { get } from "../../src/service/get.ts";
import { Guest } from "../../src/service/guest.ts";
import { Service } from "../../src/service/service.ts";
import { library } from "../support/library.ts";
import { seeded } from "../support/random.ts";
import { eachStore } from "../support/stores.ts";

describe.each(eachStore())("tasks on $name", ({ env }) => {
  test("are ordered by deadline, note and line, and any page is a part of that list", async () => {
    const random = seeded(3);
    const day = () => `2024-03-0${1 + random.int(4)}`;
    const all = Array.from({ length: 60 }, (_, at) => ({
      ...{ path: `${"Zab"[at % 3]}${at % 4}.md`, text: `Task ${at}`, isDone: random.int(3) === 0 },
      ...{ due: random.pick([day(), null]), scheduled: random.pick([day(), null, null]) },
    }));
    const lineOf = ({ isDone, text, due, scheduled }: (typeof all)[number]) =>
      `- [${isDone ? "x" : " "}] ${text}${due ? ` 📅 ${due}` : ""}${scheduled ? ` ⏳ ${scheduled}` : ""}\n`;
    const files = { "Templates/day.md": "- [ ] Blank" };
    for (const task of all) files[task.path] = (files[task.path] ?? "") + lineOf(task);
    await using brain = await library(files, { env: await env() });

    const keyOf = ({ due, scheduled, path }) => `${due ?? scheduled ?? "9"} ${path}`;
    const ordered = all.toSorted((a, b) => Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b)));
    for (let round = 0; round < 30; round++) {
      const [status, due] = [random.pick(["open", "done", "all"] as const), random.pick([undefined, day()])];
      const [offset, limit] = [random.int(25), random.pick([undefined, 1 + random.int(20)])];
      const wanted = ordered.filter(
        (task) => (status === "all" || task.isDone === (status === "done")) && (!due || keyOf(task) < `${due}~`),
      );
      const { tasks, total } = await listTasks(brain.workspace, { status, due, offset, limit });
      const page = wanted.slice(offset, limit && offset + limit);
      expect([tasks.map(({ text }) => text), total]).toEqual([page.map(({ text }) => text), wanted.length]);
    }
  });

  test("a change that no watcher has seen keeps a note's tasks off the page, until it is indexed", async () => {
    await using brain = await library({ "a.md": "- [ ] Old", "b.md": "- [ ] One\n- [ ] Two" }, { env: await env() });
    const listings = { notes: (await readSummary(brain.workspace.store, "notes"))!.fingerprint! };
    const unaware = { ...brain.workspace, watchedFingerprints: async () => ({ listings, isBusy: false }) };
    brain.box.write({ "a.md": "- [x] Old\n- [ ] New" });
    expect(await listTasks(unaware, { limit: 1 })).toMatchObject({
      tasks: [{ text: "One" }],
      total: 2,
      pending: { files: 1 },
    });
    expect(await listTasks(brain.workspace, { limit: 1 })).toMatchObject({
      tasks: [{ text: "New", line: 2 }],
      total: 3,
    });
  });

  test("a deleted note's tasks are gone while another writer has the index, and those of a folder that is away are stale", async () => {
    await using brain = await library({ "a.md": "- [ ] Old", "b.md": "- [ ] One" }, { env: await env() });
    const listed = async () => (await listTasks(brain.workspace)).tasks.map(({ text, stale }) => [text, stale]);
    {
      await using _lock = await indexLock(brain.workspace);
      rmSync(`${brain.box.notes}/a.md`);
      expect(await listed()).toEqual([["One", undefined]]);
    }
    await listed();
    renameSync(brain.box.notes, `${brain.box.notes}-away`);
    expect(await listed()).toEqual([["One", true]]);
  });

  test("get reads the line that a task names, also in a document that is not cited by lines", async () => {
    const files = {
      "a.ics": "BEGIN:VCALENDAR\nBEGIN:VTODO\nUID:1\nSUMMARY:File taxes\nEND:VTODO\nEND:VCALENDAR\n",
      "b.html": '<p>Errands</p><ul><li><input type="checkbox"> Buy milk</li><li>Other</li></ul>',
    };
    await using brain = await library(files, { env: await env() });
    const { tasks } = await listTasks(brain.workspace);
    const read = await Promise.all(tasks.map((task) => get(brain.workspace, `${citationName(task)}:${task.line}`)));
    expect(read).toMatchObject([
      { text: expect.stringContaining("File taxes"), startLine: null },
      { text: expect.stringMatching(/^.*Buy milk$/), startLine: null },
    ]);
    await expect(get(brain.workspace, "b.html:1")).rejects.toThrow("has no lines");
  });

  test("an agent sees no part of a secret that a long heading is cut in", async () => {
    const key = `ghp_${"a1B2c3D4e5F6".repeat(3)}`;
    const text = `# Keys\n\n## ${"word ".repeat(35)}${key}\n\n- [ ] Revoke ${key}`;
    await using brain = await library({ "a.md": text }, { env: await env() });
    const agent = new Guest(new Service(brain.workspace), { collections: null, includePrivate: false, isAgent: true });
    const { tasks } = await agent.tasks({});
    expect(tasks).toMatchObject([{ text: expect.stringContaining("Revoke"), line: 5 }]);
    expect(JSON.stringify(tasks)).not.toContain("a1B2");
  });
});
