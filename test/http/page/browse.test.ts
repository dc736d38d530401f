import { expect, test } from "bun:test";
import { join } from "node:path";
import { writeFiles } from "../../support/sandbox.ts";
import { choose, describePage, file } from "./site.ts";

const NOTES = {
  ...Object.fromEntries(Array.from({ length: 200 }, (_, at) => [`work/log/${at}.md`, `Heron number ${at} was seen.`])),
  "work/trips.md": Array.from(
    { length: 60 },
    (_, at) => `## ${2000 + Math.floor(at / 9)}-0${1 + (at % 9)}-01\n\nKayak trip ${at}.\n`,
  ).join("\n"),
  "work/2025-04-01.md":
    "- Review the pelican budget\n- Ann:\n  - I think that the **pelican** is too big for the pond behind the office\n",
  "work/2025-04-08.md": "- Review the pelican budget\n- Bo: we have dropped the pelican for a swan\n",
  "work/plan.md":
    "---\ntags: [launch]\ndate: 2026-03-09\n---\n# Plan\n\n- [ ] Book the heron hall 📅 2026-03-20\n- [x] Print flyers\n",
};

describePage("the page's search, lists and uploads", NOTES, (site, device) => {
  async function uploading(name: string) {
    const visit = await site.signedIn(device);
    const collection = `${name}-${device}`;
    await visit.client.send("PUT", `/v1/collections/${collection}`, { embed: false });
    await visit.menu("Collections");
    await visit.page.getByLabel("Upload into").fill(collection);
    const read = async (path: string) =>
      (await visit.client.json("GET", `/v1/collections/${collection}/documents/${path}`)).text;
    return { ...visit, collection, read };
  }

  test("a timeline follows a subject, takes filters, shows more, and opens a line in its note", async () => {
    await using visit = await site.signedIn(device);
    const { page, button, menu, press, see, inspect } = visit;
    await menu("Timeline");
    await see("The first 50 days");
    await button("Show more");
    await see("Kayak trip 59");
    await page.getByLabel("Subject").fill("pelican");
    await see("2 days.");
    await see("again on 2025-04-08");
    await see("Ann: I think that");
    await inspect("timeline");
    await press(page.getByRole("link", { name: "dropped the pelican" }));
    await page.locator(".source-body mark", { hasText: "dropped the pelican" }).waitFor();
    await inspect("timeline-source");
    await page.keyboard.press("Escape");
    await button("Filters");
    await page.getByLabel("From").fill("2025-04-08");
    await page.keyboard.press("Tab");
    await see("1 day.");
    await page.getByLabel("Subject").fill("xylophone");
    await see("No dated line is about that");
  });

  test("a search says when it finds nothing, shows more on request, and survives a reload", async () => {
    await using visit = await site.signedIn(device);
    const { page, button, see, inspect } = visit;
    await page.getByLabel("Question").blur();
    await page.keyboard.press("/");
    await page.getByRole("searchbox").fill("xylophone");
    await see("Nothing found");
    await page.getByLabel("Collection", { exact: true }).selectOption("work");
    await page.getByRole("searchbox").fill("heron");
    await page.locator(".hit").first().waitFor();
    await inspect("search");
    for (const count of [30, 60, 120, 200]) {
      await button("Show more");
      await see(`${count} passages`);
    }
    await page.reload();
    await see("200 passages");
    expect(await page.getByLabel("Collection", { exact: true }).inputValue()).toBe("work");
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    await page.locator(".source mark").waitFor();
  });

  test("tags lead to their notes, filters narrow a search, and a task opens at its line", async () => {
    await using visit = await site.signedIn(device);
    const { page, button, menu, press, see, inspect } = visit;
    await menu("Tags");
    await press(page.getByRole("link", { name: "#launch" }));
    await see("work/plan.md · 2026-03-09");
    await page.getByRole("searchbox").fill("heron");
    await see("1 passage.");
    await button("Filters");
    await page.getByLabel("From").fill("2026-04");
    await page.keyboard.press("Enter");
    await see("Nothing found");
    await inspect("filters");
    await menu("Tasks");
    await see("due 2026-03-20");
    await inspect("tasks");
    await button("Done");
    await press(page.getByRole("link", { name: "Print flyers" }));
    await see("work/plan.md · line 8");
    expect(await page.locator(".source mark").textContent()).toBe("Print flyers");
  });

  test("an upload replaces nothing unasked, and nothing with an empty file", async () => {
    await using visit = await uploading("same");
    const { page, button, see, read, inspect } = visit;
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(["old"], "a.md"));
      transfer.items.add(new File(["<p>old</p>"], "b.html"));
      return transfer;
    });
    await page.locator(".drop").dispatchEvent("drop", { dataTransfer });
    await see("2 of 2 files uploaded");
    await choose(page, "Choose files", [file("a.md", ""), file("b.html", "<p> </p>"), file("cut.pdf", "%PDF-1.7")]);
    await see("It is empty");
    await see(/^cut.pdf ?It is damaged/);
    await inspect("uploads");
    await button("Replace");
    await see(/^b.html ?It has no text/);
    await choose(page, "Choose files", [file("a.md", "new")]);
    await button("Keep the old one");
    expect([await read("a.md"), await read("b.html")]).toEqual(["old", "old"]);
    await choose(page, "Choose files", [file("a.md", "new")]);
    await button("Replace");
    await see("1 of 3 files uploaded");
    expect(await read("a.md")).toBe("new");
  });

  test("a folder's upload outlives the screen and a lost server, and a reload warns and keeps the list", async () => {
    const folder = join(site.box.dir, "trip");
    writeFiles(folder, { "a.md": "Alpaca", "b.md": "Bison", "deep/c.md": "Camel", ".git/config": "x" });
    await using visit = await uploading("folder");
    const { page, button, menu, press, see, read } = visit;
    let allowed = 1;
    await page.route("**/documents", (route) => (allowed-- > 0 ? route.continue() : route.abort()));
    await choose(page, "Choose a folder", folder);
    await menu("Search");
    await press(page.getByRole("link", { name: "1 of 3 files uploaded · 2 failed" }));
    await see("The server cannot be reached.");
    allowed = 1;
    await button("Retry");
    await see("2 of 3 files uploaded · 1 failed");

    const warnings: string[] = [];
    page.on("dialog", (dialog) => void dialog.accept(String(warnings.push(dialog.type()))));
    await page.reload();
    await see("Choose it again");
    expect(warnings).toEqual(["beforeunload"]);
    allowed = 3;
    await page.getByLabel("Upload into").fill(visit.collection);
    await choose(page, "Choose a folder", folder);
    await see("2 waiting for your answer");
    await button("Keep all the old ones");
    await see("1 of 3 files uploaded · 2 left out");
    expect(await Promise.all(["a.md", "b.md", "deep/c.md"].map((path) => read(`trip/${path}`)))).toEqual([
      "Alpaca",
      "Bison",
      "Camel",
    ]);
  });

  test("a private upload is told as such, its sender alone can replace or delete it, and so its empty collection", async () => {
    await using visit = await uploading("private");
    const { page, client, collection, button, press, see, read, inspect } = visit;
    const secret = "---\nprivate: true\n---\nA wombat raise.";
    await choose(page, "Choose files", [file("pay.md", secret), file("plan.md", secret)]);
    await see("2 of 2 files uploaded");
    await see("It is marked private");
    const other = site.server.as(
      (await site.box.json(["serve", "token", "create", `other-${device}`, "--write"])).token,
    );
    expect([
      await other.json("GET", "/v1/private-uploads"),
      await other.status("DELETE", `/v1/private-uploads/${collection}/pay.md`),
      await other.status("POST", `/v1/collections/${collection}/documents`, {
        path: "pay.md",
        text: "x",
        replace: true,
      }),
      await client.found("wombat"),
    ]).toEqual([{ uploads: [] }, 404, 403, []]);

    await choose(page, "Choose files", [file("plan.md", "Now public.")]);
    await button("Replace");
    await see("1 of 1 file uploaded");
    expect(await read("plan.md")).toBe("Now public.");
    await page.reload();
    await press(page.locator("summary", { hasText: collection }));
    await page.getByLabel("Delete plan.md").waitFor();
    await inspect("collections");
    page.on("dialog", (dialog) => dialog.accept());
    for (const name of ["pay.md", "plan.md"]) await button(`Delete ${name}`);
    await page
      .locator("summary", { hasText: collection })
      .getByText(/0 documents$/)
      .waitFor();
    await button("Delete this collection");
    await page.locator("summary", { hasText: collection }).waitFor({ state: "detached" });
  });
});
