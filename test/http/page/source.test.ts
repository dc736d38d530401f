import { expect, test } from "bun:test";
import type { Page } from "playwright-core";
import { docx, paragraph } from "../../formats/builders.ts";
import { ANSWER, describePage, QUESTION } from "./site.ts";

const SHELL = 'if [[ -f x || -n "$Y" ]]; then walrus; fi';
const PANDAS = 'df[["price"]]';
const CLAUSES = ["3. The crate is 120*80*60.", "7. Pay the ibex in _full_.", "12. See [x](y) and `z`."];
const FILLER = Array.from({ length: 300 }, (_, at) => `Paragraph ${at} says nothing of note at all.`).join("\n\n");

const row = (...cells: string[]) => `<w:tr>${cells.map((cell) => `<w:tc>${paragraph(cell)}</w:tc>`).join("")}</w:tr>`;
const WORD_TABLE = `<w:tbl>${row("Item", "Note", "Size")}${row("a|b", "", "2*3*4")}</w:tbl>`;

const STRUCTURE = [
  "---\ntags: [house]\n---\n# Repairs",
  "Item | Cost\n--- | --:\nRoof | 900\n[[People/Ann\\|Ann]] | 40",
  "````\n```\nnested\n````\nProse after the **fence**.",
  "[10:02] Ann: words\n[10:03] Bo: more words",
  "1. First\n  - [x] Paid\n  - [ ] Owed\n    due:: soon\n2. Second",
  "> Quoted\n> > twice\n\n---",
].join("\n\n");

const NOTES = {
  "work/repairs.md": STRUCTURE,
  "work/script.md": `# Script\n\n${FILLER}\n\n\`\`\`sh\n${SHELL}\n\`\`\`\n\nThen \`${PANDAS}\`.\n\n${CLAUSES[0]}\n7. Seven\n\n${FILLER}\n`,
  "work/contract.docx": docx(CLAUSES.map((clause) => paragraph(clause)).join("") + WORD_TABLE),
  "work/outline.md": Array.from({ length: 300 }, (_, at) => `- Bullet ${at + 1}`).join("\n"),
  "work/refs.md": `# Refs\n\nA claim[^1], [a page][p] and [this](https://example.com/tapir).\n\n${FILLER}\n\n[^1]: Okapi\n[p]: https://example.com/gecko "Title"\n`,
  "work/prices.md":
    "# Prices\n\n| Plan | Price |\n|---|---|\n| Basic | 10 euros |\n| Gold | 25 euros |\n| Team | 90 euros |\n",
  "work/hub.md": `---\nup: "[[refs]]"\n---\n# Hub\n\nThe lemur reads [[script#Script|the script]], [[nowhere]] and [prices](prices.md).\n`,
};

/** The first mark's text, once the pane shows it within its window. */
async function markInView(page: Page, kind = "mark") {
  const mark = page.locator(`.source ${kind}`).first();
  const [box, pane] = [(await mark.boundingBox())!, (await page.locator(".source-body").boundingBox())!];
  expect([box.y >= pane.y, box.y + box.height <= pane.y + pane.height]).toEqual([true, true]);
  return mark.textContent();
}

describePage("the page's source pane", NOTES, (site, device) => {
  test("a hit shows the text as written, with its match in view", async () => {
    await using visit = await site.signedIn(device);
    const { page, menu, press, inspect } = visit;
    await menu("Search");
    for (const [word, ...written] of [
      ["walrus", SHELL, PANDAS, "120*80*60"],
      ["ibex", ...CLAUSES],
      ["okapi", "[^1]: Okapi", "A claim[^1], [a page][p]"],
      ["gecko", '[p]: https://example.com/gecko "Title"'],
      ["tapir", "[this](https://example.com/tapir)"],
    ]) {
      await page.getByRole("searchbox").fill(word!);
      const hit = page.locator(".hit", { has: page.locator("mark", { hasText: word }) });
      if (word === "walrus") expect(await hit.textContent()).toContain(SHELL);
      await press(hit);
      expect((await markInView(page))!.toLowerCase()).toBe(word!);
      for (const text of written) expect(await page.locator(".source-body").innerText()).toContain(text);
      if (word === "walrus")
        expect(await page.locator(".source li").evaluateAll((all) => all.map((li) => li.value))).toEqual([3, 7]);
      if (word === "ibex") {
        expect(await page.locator(".source td").allTextContents()).toEqual([
          "Item",
          "Note",
          "Size",
          "a|b",
          "",
          "2*3*4",
        ]);
        await inspect("word");
      }
      await page.goBack();
    }
    await page.goto(`${site.server.url}/#/search?source=work/outline.md&lines=200-201`);
    expect(await markInView(page, ".shaded")).toBe("Bullet 200");
    expect(await page.locator(".shaded").count()).toBe(2);
  });

  test("a note has the structure that the index gives it", async () => {
    await using visit = await site.signedIn(device);
    const { page, inspect } = visit;
    const texts = (selector: string) => page.locator(`.source ${selector}`).allTextContents();
    await page.goto(`${site.server.url}/#/search?source=work/repairs.md&lines=8-8`);
    await markInView(page, ".shaded");
    expect(await texts("tr:has(.shaded)")).toEqual(["Roof900"]);
    expect(await texts("td")).toEqual(["Roof", "900", "[[People/Ann|Ann]]", "40"]);
    expect(await texts("pre")).toEqual(["---\ntags: [house]\n---", "```\nnested"]);
    expect(await texts("ol ul li")).toEqual(["☑ Paid", "☐ Owed\ndue:: soon"]);
    expect(await texts("blockquote blockquote")).toEqual(["twice"]);
    await inspect("structure");
  });

  test("a citation marks its table row, finds its sentence after an edit, or says that it is gone", async () => {
    const path = `home/boiler-${device}.md`;
    const sentence = `The ${device} boiler warranty ends in 2031`;
    site.box.write({ [path]: `# Boiler\n\n${sentence}.\n` });
    site.mock.reply("The Gold plan costs 25 euros [work/prices.md].");
    await using visit = await site.signedIn(device);
    const { page, ask, press, button, see, inspect } = visit;
    await ask("what is the price of the Gold plan?");
    await page.locator(".byline").waitFor();
    await press(page.getByLabel("Source 1"));
    await markInView(page);
    expect(await page.locator(".source tr:has(mark)").allTextContents()).toEqual(["Gold25 euros"]);
    await inspect("row");
    await button("Close the source");

    site.mock.reply(`${sentence} [${path}].`);
    await ask(`when does the ${device} boiler warranty end?`);
    await page.locator(".byline").nth(1).waitFor();
    site.box.write({ [path]: `# Boiler\n\n${FILLER}\n\nBy the way. ${sentence}.\n\n${FILLER}\n` });
    await press(page.getByLabel(`Source 1: ${path}`));
    expect(await markInView(page)).toBe(sentence);
    await see(`${path} · line 603`);

    site.box.write({ [path]: `# Boiler\n\n${sentence.replace("2031", "2029")}.\n` });
    await page.reload();
    await see(`The note no longer contains these words: ${sentence}`);
    expect(await page.locator(".source :is(mark, .passage)").count()).toBe(0);
    await inspect("gone");
  });

  test("links in a note lead on, and Back leads back and then closes the pane", async () => {
    await using visit = await site.signedIn(device);
    const { page, menu, press, button, see, inspect } = visit;
    const title = (name: string) => page.locator(".source h2", { hasText: name }).waitFor();
    await menu("Search");
    await page.getByRole("searchbox").pressSequentially("lemu");
    await press(page.locator(".hit", { has: page.locator("mark", { hasText: "lemur" }) }));
    await button("[[nowhere]]");
    await see("“nowhere” leads to no note");
    await inspect("links");
    await button("[[refs]]");
    await title("Refs");
    await page.goBack();
    await button("prices");
    await title("Prices");
    await page.goBack();
    await button("[[script#Script|the script]]");
    await title("Script");
    await button("Links");
    await page.getByRole("link", { name: "Links here: Hub" }).waitFor();
    await inspect("graph");
    await page.getByRole("link", { name: "Links here: Hub" }).press("Enter");
    await page.getByRole("link", { name: "Linked from here: Script" }).waitFor();
    await page.evaluate(() => history.go(-3));
    await page.locator(".source").waitFor({ state: "detached" });
    expect(await page.getByRole("searchbox").inputValue()).toBe("lemu");
  });

  test("a citation opens while the answer streams, however slowly it is pressed", async () => {
    site.mock.reply({ text: `${ANSWER} ${"And so on. ".repeat(60)}`, delayMs: 10, hold: true });
    await using visit = await site.signedIn(device);
    const { page, ask } = visit;
    await ask(QUESTION);
    await page.getByLabel("Source 1").click({ delay: 200 });
    expect(await page.locator(".source .passage").textContent()).toContain("15 minutes");
    await page.keyboard.press("Escape");
    await page.locator(".turn[aria-busy=true] .cite:focus").waitFor();
  });

  test("markup in a note, a file name or an answer stays text, and loads nothing", async () => {
    let loads = 0;
    using outside = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => new Response(String(++loads)) });
    const markup = [
      "The narwhal <script>window.ran = 1</script> is <img src=x onerror='window.ran = 1'> here.",
      `![picture](${outside.url}a.png) [run](javascript:window.ran=1) [hidden](JaVa&#83;cript:window.ran=1) <javascript:window.ran=1>`,
      `[data](data:text/html,x) [fine](${outside.url}fine) ${"x".repeat(300)}`,
      `<iframe src="${outside.url}"></iframe><style>@import "${outside.url}";</style>`,
      `| ${"wide | ".repeat(20)}\n|${"---|".repeat(20)}`,
    ].join("\n\n");
    site.box.write({ "home/<img src=x onerror=alert(1)>.md": markup });
    site.mock.reply(`${markup}\n\nIt is here [home/<img src=x onerror=alert(1)>.md].`);
    await using visit = await site.signedIn(device);
    const { page, ask, press, inspect } = visit;
    await ask("where is the narwhal?");
    await press(page.locator(".sources a"));
    await page.locator(".source .prose").waitFor();
    for (const prose of await page.locator(".prose").all()) {
      expect(await prose.textContent()).toContain("<script>window.ran = 1</script>");
      const links = await prose.locator("a:not(.cite)").evaluateAll((all) => all.map((link) => link.href));
      expect(links).toEqual([`${outside.url}fine`]);
    }
    const elements = await page.locator(".frame :is(img, iframe, script, style)").count();
    expect([elements, await page.evaluate("window.ran"), loads]).toEqual([0, undefined, 0]);
    expect([visit.faults, visit.requests.filter((url) => !url.startsWith(site.server.url))]).toEqual([[], []]);
    await inspect("markup");

    // The policy is a second wall, should the first ever fail.
    await expect(page.evaluate(() => Object.assign(document.body, { innerHTML: "<b>" }))).rejects.toThrow("Trusted");
    await page.evaluate(
      (src) => new Promise((onerror) => Object.assign(new Image(), { src, onerror })),
      outside.url.href,
    );
    expect([loads, visit.faults.splice(0).length > 0]).toEqual([0, true]);
  });
});
