/** What goes wrong for somebody in a hurry: bad files, double clicks, several chats, and notes that change meanwhile. */
import { expect, test } from "bun:test";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pdf } from "../../support/pdf.ts";
import { hasShared, SHARED } from "../../support/sandbox.ts";
import { serve } from "../../support/server.ts";
import { until } from "../../support/terminal.ts";
import { choose, describePage, file, QUESTION } from "./site.ts";

const LONG_NAMES = [
  "WORKSHOP MEMORANDUM ON WAREHOUSE MANAGEMENT",
  "来年度の倉庫管理と配送計画についての打ち合わせの記録と今後の課題の一覧",
  "Supercalifragilisticexpialidocious_warehouse_management_memorandum_for_the_whole_of_next_year_and_the_one_after",
];
const NOTES = {
  "work/hub.md": `# ${LONG_NAMES[1]}のまとめ\n\n${LONG_NAMES.map((_, at) => `[[far-${at}]]`).join(" ")}\n`,
  ...Object.fromEntries(LONG_NAMES.map((name, at) => [`work/far-${at}.md`, `# ${name}\n\nSee [[hub]].\n`])),
  "work/2026-02-03.md":
    "- [ ] Send the **signed** `lease.pdf` to [the agent](https://example.com/a), see [[hub|the hub]]\n",
  "work/handbook.pdf": pdf(["Parental leave is paid.", "Sick leave needs a letter.", "Unpaid leave is rare."]),
};

describePage("the page's mishaps", NOTES, (site, device) => {
  async function uploadingInto(name: string, server = site.server) {
    const visit = await site.signedIn(device, server);
    await visit.menu("Collections");
    await visit.page.getByLabel("Upload into").fill(name);
    const names = async () => (await visit.client.json("GET", "/v1/collections")).collections.map(({ name }) => name);
    const problems = async () =>
      Object.fromEntries((await visit.page.locator(".uploads li").allInnerTexts()).map((row) => row.split(/\n+/)));
    return { ...visit, names, problems };
  }

  test("each failed upload gives its reason or its limit, whatever its name, and leaves no collection", async () => {
    await using server = await serve(site.box, { BRAIN_SERVE_UPLOAD_MB: "1", BRAIN_LIMITS_PAGES: "3" });
    await using visit = await uploadingInto("failures", server);
    await choose(visit.page, "Choose files", [
      file("talk.mp3", "ID3\x03\0\0\0\0\0\0".padEnd(2000, "\0\x01")),
      file("a.exe", "MZ\0\0"),
      file("brain dump.docx", "PK\x03\x04 and no more"),
      file("photos.zip", "PK\x03\x04\0\0"),
      file("big.md", "word ".repeat(300_000)),
      file("limits.file_mb.pdf", pdf(["One", "Two", "Three", "Four"])),
    ]);
    await visit.see("0 of 6 files uploaded · 6 failed");
    expect(await visit.problems()).toEqual({
      "talk.mp3": "It is not in a format that brain reads.",
      "a.exe": "It is not in a format that brain reads.",
      "brain dump.docx": "It is damaged, or is not the kind of file that its name says.",
      "photos.zip": "It is not in a format that brain reads. First unpack it.",
      "big.md": "It is too large: this server's limit is 1 MB.",
      "limits.file_mb.pdf": "It has too many pages: this server's limit is 3 pages.",
    });
    await visit.inspect("failed-uploads");
    expect(await visit.names()).not.toContain("failures");
  });

  test("an upload that was read in part names what was not", async () => {
    await using visit = await uploadingInto(`partial-${device}`);
    const content = [{ type: "text", text: "Hello" }, { type: "hologram" }];
    const chat = JSON.stringify([{ uuid: "c", name: "Hi", chat_messages: [{ sender: "human", content }] }]);
    await choose(visit.page, "Choose files", [file("conversations.json", chat), file("a.md", "Whole")]);
    await visit.see("2 of 2 files uploaded");
    expect(await visit.problems()).toEqual({ "conversations.json": expect.stringContaining('part "hologram"') });
  });

  test.skipIf(!hasShared)("a locked PDF is called locked", async () => {
    await using visit = await uploadingInto("locked");
    await choose(visit.page, "Choose files", [
      file("HR_POLICY.pdf", readFileSync(join(SHARED, "formats/encrypted.pdf"))),
    ]);
    await visit.see("1 failed");
    expect(await visit.problems()).toEqual({ "HR_POLICY.pdf": expect.stringContaining("locked by a password") });
  });

  test("a name that cannot be a collection's is refused in plain words, and a good file makes a good one", async () => {
    await using visit = await uploadingInto("");
    const { page, see, names } = visit;
    const before = await names();
    for (const [name, words] of [
      ["..", "“..” cannot name a collection"],
      ["a/b", "“a/b” cannot name a collection"],
      ["Work", "There is already a collection “work”"],
      ["home", "is a folder, and takes no uploads"],
    ]) {
      await page.getByLabel("Upload into").fill(name);
      await choose(page, "Choose files", [file("a.md", "Alpaca")]);
      await see(words);
    }
    expect(await names()).toEqual(before);
    await page.getByLabel("Upload into").fill(`mixed-${device}`);
    await choose(page, "Choose files", [file("bad.pdf", "%PDF-1.7"), file("good.md", "Alpaca")]);
    await page
      .locator("summary", { hasText: `mixed-${device}` })
      .getByText("1 document")
      .waitFor();
  });

  test("a double click on Send asks once, and a stopped answer shows its doubt", async () => {
    site.mock.reply({ text: "An access token lasts 45 minutes [work/auth.md]. And then", hold: true });
    const asked = site.mock.requests.length;
    await using visit = await site.signedIn(device);
    const { page, see, inspect } = visit;
    await page.getByLabel("Question").fill(QUESTION);
    await page.getByLabel("Send").dblclick({ delay: 30 });
    await see("And then");
    expect(site.mock.requests.slice(asked).map(({ aborted }) => aborted)).toEqual([false]);
    // As long as a double click may take.
    await page.waitForTimeout(500);
    await visit.button("Stop");
    await see("1 claim to check");
    expect((await page.locator("mark.doubt").allTextContents()).join()).toContain("45");
    await see("It was stopped.");
    await inspect("stopped");
  });

  test("a chat keeps its own collection, and is answered on while another is open", async () => {
    await using visit = await site.signedIn(device);
    const { page, ask, menu, see } = visit;
    const collection = page.getByLabel("Collection", { exact: true });
    await collection.selectOption("work");
    await ask(QUESTION);
    await page.locator(".byline").waitFor();

    const { promise: hold, resolve } = Promise.withResolvers();
    site.mock.reply({ text: "They were planted", hold, rest: " in April [home/garden.md]." });
    await menu("New chat");
    await collection.selectOption("home");
    await ask("when were the tomatoes planted?");
    await see("They were planted");
    await menu(QUESTION);
    await see("15 minutes");
    expect(await collection.inputValue()).toBe("work");
    await menu("when were the tomatoes");
    await page.getByLabel("Stop").waitFor();
    expect(await collection.inputValue()).toBe("home");
    await menu(QUESTION);
    resolve(null);
    await menu("when were the tomatoes");
    await page.locator(".turn:has(.byline)", { hasText: "in April" }).waitFor();
    expect(site.mock.requests.at(-1)!.aborted).toBe(false);
  });

  test("a later question off the notes' subjects is refused, and reaches no model", async () => {
    await using visit = await site.signedIn(device);
    const { page, ask } = visit;
    await ask(QUESTION);
    await page.locator(".byline").waitFor();
    const asked = site.mock.requests.length;
    for (const question of ["How long does it take to boil an egg?", "Why do cats purr when they sleep?"]) {
      await ask(question);
      await page.locator(".turn:has(.byline)", { hasText: question }).getByText("Not found").waitFor();
    }
    expect(site.mock.requests).toHaveLength(asked);
    await ask("why is it so short?");
    await until(() => site.mock.requests.length > asked);
  });

  test("when the model finds no answer, the closest passages are told apart by page, and there is a way on", async () => {
    site.mock.reply("The notes do not say how long leave is.");
    await using visit = await site.signedIn(device);
    const { page, ask, button, see, inspect } = visit;
    await page.getByLabel("Collection", { exact: true }).selectOption("work");
    await ask("is leave paid or unpaid?");
    await see("The closest passages:");
    const places = (await page.locator(".sources a").allInnerTexts()).map((text) => /page \d/.exec(text)?.[0]);
    expect(places.length).toBeGreaterThan(1);
    expect(new Set(places.filter(Boolean)).size).toBe(places.length);
    await inspect("not-said");
    site.mock.reply("Parental leave is paid [work/handbook.pdf:p1].");
    await button("Research it");
    await page.getByLabel("Source 1: work/handbook.pdf").waitFor();
    expect(await page.getByText("The closest passages:").count()).toBe(1);
    await button("Search the notes");
    await page.locator(".hit", { hasText: "Sick leave" }).waitFor();
  });

  test("an edited or deleted note, and a bad date, leave nothing stale", async () => {
    const path = `home/boiler-${device}.md`;
    site.box.write({ [path]: "The boiler is serviced in March." });
    await using visit = await site.signedIn(device);
    const { page, button, menu, press, see } = visit;
    const again = async () => {
      if (device === "phone") await button("Close the source");
      await press(page.locator(".hit"));
    };
    await menu("Search");
    await page.getByLabel("Collection", { exact: true }).selectOption("home");
    await page.getByRole("searchbox").fill("boiler");
    await press(page.locator(".hit"));
    await page.locator(".source-body", { hasText: "March" }).waitFor();
    site.box.write({ [path]: "The boiler is now serviced in October." });
    await again();
    for (const part of [".source-body", ".hit"]) await page.locator(part, { hasText: "October" }).waitFor();
    rmSync(join(site.box.notes, path));
    await again();
    await see("This note cannot be opened");
    await page.locator(".hit").waitFor({ state: "detached" });
    expect(await page.locator("body").textContent()).not.toMatch(/March|October/);

    await button("Close the source");
    await page.getByRole("searchbox").fill("tomatoes");
    await page.locator(".hit").waitFor();
    await button("Filters");
    await page.getByLabel("From").fill("32 Octember");
    await page.keyboard.press("Enter");
    await see(/must be a date such as .*32 Octember/);
    expect(await page.locator(".hit").count()).toBe(0);
  });

  test("a deleted upload or chat is gone from the screen, and Back does not bring it again", async () => {
    await using visit = await site.signedIn(device);
    const { page, client, ask, button, menu, openMenu, press, see } = visit;
    page.on("dialog", (dialog) => dialog.accept());
    await client.add(`doomed-${device}`, { path: "memo.md", text: "A wombat memo." });
    await ask(QUESTION);
    await page.locator(".byline").waitFor();
    await menu("Collections");
    await openMenu();
    await page.getByRole("link", { name: QUESTION }).focus();
    await button(`Delete the chat ${QUESTION}`);
    await page.getByRole("link", { name: QUESTION }).waitFor({ state: "detached" });
    await page.goBack();
    await see("This chat was deleted");
    expect(await page.locator("main").innerText()).not.toContain("15 minutes");

    await menu("Collections");
    await press(page.locator("summary", { hasText: `doomed-${device}` }));
    await press(page.getByRole("link", { name: "memo.md" }));
    await see("A wombat memo.");
    // A phone's pane covers the list.
    if (device === "phone") await button("Close the source");
    await button("Delete memo.md");
    await page.getByLabel("Delete memo.md").waitFor({ state: "detached" });
    if (device === "phone") await page.goForward();
    await see("This note cannot be opened");
    expect(await page.locator("body").textContent()).not.toContain("wombat");
  });

  test("45 past chats are one stop of Tab, and the focus survives a deletion", async () => {
    await using visit = await site.signedIn(device);
    const { page, client, openMenu } = visit;
    for (let at = 1; at <= 45; at++) await client.json("POST", "/v1/sessions", { title: `Chat ${at}` });
    await page.goto(`${site.server.url}/#/tags`);
    await page.reload();
    await page.getByText("Chat 45").waitFor({ state: "attached" });
    const keys = async (...all: string[]) => {
      for (const key of all) await page.keyboard.press(key);
      return page.evaluate(() => document.activeElement!.ariaLabel ?? document.activeElement!.textContent);
    };
    if (device === "desktop") expect(await keys("Tab", "Enter")).toBe("Collection");
    await openMenu();
    await page.getByRole("link", { name: "Collections" }).focus();
    const newest = await page.locator(".sessions a").allTextContents();
    expect([await keys("Tab"), await keys("Tab", "Tab")]).toEqual([newest[0], "Light or dark"]);
    await page.locator(".sessions a").first().focus();
    page.on("dialog", (dialog) => dialog.accept());
    for (const [moves, deleted, next] of [
      [["ArrowDown"], 1, 2],
      [["End"], 44, 43],
    ] as const) {
      await keys(...moves, "Tab", "Enter");
      await page.getByRole("link", { name: newest[deleted], exact: true }).waitFor({ state: "detached" });
      expect(await keys()).toBe(newest[next]);
    }
  });

  test("a task's Markdown is rendered, and long names fit the graph", async () => {
    await using visit = await site.signedIn(device);
    const { page, menu, see, inspect } = visit;
    await menu("Tasks");
    await see("Send the signed lease.pdf to the agent, see the hub");
    expect(await page.locator(".tasks :is(strong, code, a a)").allTextContents()).toEqual(["signed", "lease.pdf"]);
    await inspect("task-markdown");
    await page.goto(`${site.server.url}/#/tasks?source=work/hub.md&tab=links`);
    await page.locator(".graph .node").first().waitFor();
    await inspect("long-names");
    const frame = (await page.locator(".graph svg").boundingBox())!;
    for (const label of await page.locator(".graph text").all()) {
      const { x, width } = (await label.boundingBox())!;
      expect([x >= frame.x, x + width <= frame.x + frame.width], (await label.textContent())!).toEqual([true, true]);
    }
    if (device === "phone") expect(await page.locator(".graph text").allTextContents()).toContain(LONG_NAMES[0]);
  });
});
