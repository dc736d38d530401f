import { afterAll, beforeAll, beforeEach, describe, expect, test } from "bun:test";
import type { Page } from "playwright-core";
import { CHROMIUM, launchBrowser } from "../support/browser.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { type Box, eventually, makeToken, serve, teamBox } from "../support/server.ts";
import { until } from "../support/terminal.ts";

const QUESTION = "how long does an access token last?";
const ANSWER = "An access token lasts **15 minutes** [work/auth.md].";

describe.skipIf(!CHROMIUM)("the web page, in Chromium", () => {
  const mock = mockProvider();
  let box: Box;
  let server: Awaited<ReturnType<typeof serve>>;
  let browser: Awaited<ReturnType<typeof launchBrowser>>;

  beforeAll(async () => {
    box = await teamBox();
    [server, browser] = await Promise.all([serve(box, mock.env.local), launchBrowser()]);
  });
  beforeEach(() => mock.reply(ANSWER));
  afterAll(async () => {
    await browser.close();
    await server.stop();
    mock[Symbol.dispose]();
    await box[Symbol.asyncDispose]();
  });

  async function signedIn(options = {}) {
    const token = await makeToken(box, crypto.randomUUID(), "--write");
    const visit = await browser.visit(`${server.url}/#token=${token}`, options);
    await visit.page.getByLabel("Question").waitFor();
    return { ...visit, client: server.as(token) };
  }

  async function ask(page: Page, question: string) {
    await page.getByLabel("Question").fill(question);
    await page.keyboard.press("Enter");
  }

  test("it asks for a token, and again when that is revoked", async () => {
    await using visit = await browser.visit(server.url);
    const { page } = visit;
    await page.getByLabel("Token").fill("wröng");
    await page.keyboard.press("Enter");
    expect(await page.getByRole("alert").textContent()).toBe("That token is not known.");
    await page.getByLabel("Token").fill(await makeToken(box, "leaver"));
    await page.keyboard.press("Enter");
    await page.getByRole("link", { name: "Collections" }).click();
    await page.getByText("may read, but not upload").waitFor();
    await box.run(["serve", "token", "revoke", "leaver"]);
    await page.getByRole("link", { name: "Search" }).click();
    await page.getByRole("searchbox").or(page.getByLabel("Token")).fill("token");
    await page.getByLabel("Token").waitFor();
  });

  test("an answer streams, and by keyboard alone its citation opens the marked source", async () => {
    const { promise: hold, resolve } = Promise.withResolvers();
    mock.reply({ text: "An access token lasts **15 minutes**", hold, rest: " [work/auth.md]." });
    await using visit = await signedIn();
    const { page } = visit;
    expect(page.url()).not.toContain("token");
    await page.keyboard.type(`${QUESTION}\n`);
    await page.locator(".answer strong", { hasText: "15 minutes" }).waitFor();
    resolve(null);
    await page.getByText("Checked against the sources").waitFor();
    const focused = () => page.evaluate(() => document.activeElement!.ariaLabel);
    await eventually(() =>
      page.keyboard.press("Shift+Tab").then(async () => (await focused()) === "Source 1: work/auth.md"),
    );
    await page.keyboard.press("Enter");
    expect(await page.locator(".source .passage mark").textContent()).toBe("An access token lasts 15 minutes");
    await page.keyboard.press("Escape");
    expect([await page.locator(".source").isVisible(), await focused(), visit.faults]).toEqual([
      false,
      "Source 1: work/auth.md",
      [],
    ]);
  });

  test("doubtful claims are flagged, and a past chat comes back with its marks and its thumb", async () => {
    mock.reply("An access token lasts 45 minutes [work/auth.md]. Tokens are made of gold [work/gold.md].");
    await using visit = await signedIn();
    const { page, client } = visit;
    await ask(page, QUESTION);
    await page.getByLabel("Bad answer").click();
    await eventually(async () => (await client.json("GET", "/v1/history")).answers[0].thumb === "down");
    await page.getByRole("link", { name: "New chat" }).click();
    await page.reload();
    await page.getByRole("link", { name: QUESTION }).click();
    await page.getByText("2 claims to check").waitFor();
    expect(await page.locator("mark.doubt").allTextContents()).toEqual(
      expect.arrayContaining([expect.stringContaining("45")]),
    );
    expect([
      await page.getByLabel("Bad answer").getAttribute("aria-pressed"),
      await page.locator(".cite.unknown").count(),
    ]).toEqual(["true", 1]);
    await page.getByLabel("Source 1").click();
    expect(await page.locator(".passage").textContent()).toContain("15 minutes");
  });

  test("Stop cancels the model, a refusal offers to answer anyway, and a failure keeps the question", async () => {
    mock.reply({ text: "An access", hold: true });
    await using visit = await signedIn();
    const { page } = visit;
    await ask(page, QUESTION);
    await page.locator(".answer", { hasText: "An access" }).waitFor();
    await page.getByLabel("Stop").click();
    await until(() => mock.requests.at(-1)!.aborted);
    await page.getByRole("link", { name: "New chat" }).click();
    await page.getByText("Ask your notes").waitFor();
    await ask(page, "how to tame a zebra");
    mock.reply({ status: 401 });
    await page.getByText("Answer anyway").click();
    expect(await page.getByRole("alert").textContent()).toContain("rejected");
    expect(await page.getByLabel("Question").inputValue()).toBe("how to tame a zebra");
  });

  test("search finds a word half typed, and the drawn neighbourhood leads on", async () => {
    await using visit = await signedIn();
    const { page } = visit;
    await page.getByLabel("Question").blur();
    await page.keyboard.press("/");
    await page.getByRole("searchbox").pressSequentially("passk");
    await page.locator(".hit mark", { hasText: "passkeys" }).waitFor();
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    await page.getByRole("button", { name: "Links", exact: true }).click();
    await page.getByLabel("Linked from here: Storage").press("Enter");
    await page.getByLabel("Links here: Auth").waitFor();
    expect(visit.faults).toEqual([]);
  });

  test("dropped files are indexed or say why not, and can be deleted", async () => {
    await using visit = await signedIn();
    const { page, client } = visit;
    await client.send("PUT", "/v1/collections/uploads", { embed: false });
    await page.getByRole("link", { name: "Collections" }).click();
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(["The boiler warranty ends in 2031."], "boiler.md"));
      transfer.items.add(new File(["%PDF-1.7"], "cut.pdf"));
      return transfer;
    });
    await page.locator(".drop").dispatchEvent("drop", { dataTransfer });
    expect(await page.locator(".uploads .problem").textContent()).toContain("cut.pdf");
    expect(await client.found("warranty")).toEqual(["uploads/boiler.md"]);
    await page.getByText("Uploads · 1 document").click();
    page.once("dialog", (dialog) => dialog.accept());
    await page.getByLabel("Delete boiler.md").click();
    await page.getByText("Uploads · 0 documents").waitFor();
  });

  test("markup in a note, a file name or an answer stays text, and loads nothing", async () => {
    let loads = 0;
    using outside = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => new Response(String(++loads)) });
    const markup = [
      "The narwhal <script>window.ran = 1</script> is <img src=x onerror='window.ran = 1'> here.",
      `![picture](${outside.url}a.png) [run](javascript:window.ran=1) [hidden](JaVa&#83;cript:window.ran=1) <javascript:window.ran=1>`,
      `[data](data:text/html,x) [fine](${outside.url}fine)`,
      `<iframe src="${outside.url}"></iframe><style>@import "${outside.url}";</style>`,
    ].join("\n\n");
    box.write({ "home/<img src=x onerror=alert(1)>.md": markup });
    mock.reply(`${markup}\n\nIt is here [home/<img src=x onerror=alert(1)>.md].`);
    await using visit = await signedIn();
    const { page } = visit;
    await ask(page, "where is the narwhal?");
    await page.locator(".sources button").click();
    await page.locator(".source .prose").waitFor();
    for (const prose of await page.locator(".prose").all()) {
      expect(await prose.textContent()).toContain("<script>window.ran = 1</script>");
      expect(await prose.locator("a").evaluateAll((links) => links.map((link) => link.href))).toEqual([
        `${outside.url}fine`,
      ]);
    }
    expect([
      await page.locator(".frame :is(img, iframe, script, style)").count(),
      await page.evaluate("window.ran"),
      loads,
    ]).toEqual([0, undefined, 0]);
    expect([visit.faults, visit.requests.filter((url) => !url.startsWith(server.url))]).toEqual([[], []]);

    // The policy is a second wall, should the first ever fail.
    await expect(page.evaluate(() => Object.assign(document.body, { innerHTML: "<b>" }))).rejects.toThrow("Trusted");
    await page.evaluate(
      (src) => new Promise((onerror) => Object.assign(new Image(), { src, onerror })),
      outside.url.href,
    );
    expect(loads).toBe(0);
  });

  test("on a dark phone nothing overflows, the menu opens, and the theme can be switched", async () => {
    mock.reply(`${ANSWER}\n\n${"x".repeat(300)}\n\n| ${"wide | ".repeat(20)}\n|${"---|".repeat(20)}`);
    await using visit = await signedIn({
      viewport: { width: 360, height: 700 },
      isMobile: true,
      hasTouch: true,
      colorScheme: "dark",
    });
    const { page } = visit;
    await ask(page, QUESTION);
    await page.locator(".byline").waitFor();
    const widths = () => ["html", ".scroller"].map((each) => document.querySelector(each)!.scrollWidth);
    expect(await page.evaluate(widths)).toEqual([360, 360]);
    const red = async () =>
      Number(/\d+/.exec(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)));
    expect(await red()).toBeLessThan(50);
    await page.getByLabel("Menu").tap();
    await page.getByLabel("Light or dark").tap();
    expect(await red()).toBeGreaterThan(200);
  });
});
