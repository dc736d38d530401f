import { expect, test } from "bun:test";
import { eventually, makeToken, serve } from "../../support/server.ts";
import { until } from "../../support/terminal.ts";
import { ANSWER, describePage, QUESTION } from "./site.ts";

describePage("the page's chat", {}, (site, device) => {
  test("doubts are flagged and come back with a past chat, and no doubt earns no tick", async () => {
    await using visit = await site.signedIn(device);
    const { page, client, ask, button, menu, see, inspect } = visit;
    await inspect("welcome");
    await ask(QUESTION);
    await page.locator(".byline").waitFor();
    expect(await page.locator(".turn").innerText()).not.toMatch(/checked|to check|verif|[✓✔]/i);
    expect(await page.locator(".turn .icon").count()).toBe(await page.locator(".thumbs .icon").count());

    site.mock.reply("An access token lasts 45 minutes [work/auth.md]. Tokens are made of gold [work/gold.md].");
    await button("Start a new chat");
    await ask("what is the lifetime of an access token?");
    await button("Bad answer");
    await eventually(async () => (await client.json("GET", "/v1/history")).answers[0].thumb === "down");
    await menu("New chat");
    await page.reload();
    await menu("what is the lifetime");
    await see("2 claims to check");
    expect((await page.locator("mark.doubt").allTextContents()).join()).toContain("45");
    expect(await page.getByLabel("Bad answer").getAttribute("aria-pressed")).toBe("true");
    expect(await page.locator(".cite.unknown").count()).toBe(1);
    await inspect("doubts");
  });

  test("a stopped chat is listed, a deleted one has a way on, and a withheld one says why", async () => {
    site.mock.reply({ text: "", hold: true });
    const asked = site.mock.requests.length;
    await using visit = await site.signedIn(device);
    const { page, client, ask, button, menu, see } = visit;
    await ask(QUESTION);
    await until(() => site.mock.requests.length > asked);
    await button("Stop");
    await until(() => site.mock.requests.at(-1)!.aborted);
    await menu("New chat");
    await menu(QUESTION);
    await see("No answer was saved");

    const path = `home/safe-${device}.md`;
    site.box.write({ [path]: `The ${device} safe's combination is 4711.` });
    site.mock.reply(`It is 4711 [${path}].`);
    await client.send("DELETE", `/v1/sessions/${(await client.json("GET", "/v1/sessions")).sessions[0].id}`);
    await ask(`what is the combination of the ${device} safe?`);
    await see("deleted elsewhere");
    await button("Ask in a new chat");
    await page.locator(".byline").waitFor();

    site.box.write({ [path]: "---\nprivate: true\n---\nThe safe's combination is 4711." });
    await page.reload();
    await see(/1 answer that cannot be shown: .* private/);
    expect(await page.locator("main").innerText()).not.toContain("4711");
  });

  test("New chat works again and again where no history is saved, and is a few keys away", async () => {
    await using server = await serve(site.box, { ...site.mock.env.local, BRAIN_HISTORY_SAVE: "false" });
    await using visit = await site.signedIn(device, server);
    const { page, ask, menu, see } = visit;
    const byKeys = async () => {
      await page.keyboard.press("Tab");
      await page.keyboard.press("Enter");
    };
    for (const start of [() => menu("New chat"), () => menu("New chat"), byKeys]) {
      await ask(QUESTION);
      await page.locator(".byline").waitFor();
      expect(site.mock.requests.at(-1)!.messages).toHaveLength(1);
      await start();
      await see("Ask your notes");
    }
  });

  test("an error is in a web user's words, and what was on screen stays", async () => {
    await using visit = await site.signedIn(device);
    const { page, ask, button, menu, see, inspect } = visit;
    await ask("how to tame a zebra");
    site.mock.reply({ status: 401 });
    await button("Answer anyway");
    await see("rejected this server's key");
    expect(await page.getByLabel("Question").inputValue()).toBe("how to tame a zebra");
    site.mock.reply({ text: ANSWER, stop: "length" });
    await ask(QUESTION);
    await see("This answer is incomplete");
    site.mock.reply({ text: "It lasts a while", fault: "cut" });
    await ask("and a refresh token?");
    await see("The connection broke");
    await inspect("errors");
    const shown = await page.locator("main").innerText();
    for (const kept of ["Not found", "15 minutes", "It lasts a while"]) expect(shown).toContain(kept);
    expect(shown).not.toMatch(/brain \w|--\w|_[A-Z]|max_tokens/);

    await menu("Search");
    await page.getByRole("searchbox").fill("passkeys");
    await page.locator(".hit").first().waitFor();
    await page.context().setOffline(true);
    await page.getByRole("searchbox").fill("rhubarb");
    await see("The server cannot be reached.");
    expect(await page.locator(".hits").innerText()).toContain("passkeys");
    await page.context().setOffline(false);
    await button("Try again");
    await see("tomatoes");
  });

  test("research shows each step as it happens", async () => {
    const { promise: hold, resolve } = Promise.withResolvers();
    site.mock.reply(({ results }) =>
      results.length === 0
        ? { calls: [["search", { query: "rhubarb" }]] }
        : { text: "", hold, rest: "In April [home/garden.md]." },
    );
    await using visit = await site.signedIn(device);
    const { page, ask, button, see, inspect } = visit;
    await button("Research");
    await ask(QUESTION);
    await page.locator(".steps[open]", { hasText: "Searching: rhubarb" }).waitFor();
    await inspect("research");
    resolve(null);
    await page.locator(".byline").waitFor();
    await page.reload();
    await see("1 step of research");
    await page.getByLabel("Source 1: home/garden.md").waitFor();
  });

  test("a whole link signs in, a revoked one costs no good token, and all tabs sign out together", async () => {
    const [good, revoked] = [await makeToken(site.box, `good-${device}`), await makeToken(site.box, `old-${device}`)];
    await site.box.run(["serve", "token", "revoke", `old-${device}`]);
    await using visit = await site.visit(device, `${site.server.url}/#/collections`);
    const { page, button, openMenu, see, inspect } = visit;
    const signIn = async (text: string) => {
      await page.getByLabel("Token").fill(text);
      await page.keyboard.press("Enter");
    };
    await signIn("wröng");
    await see("That token is not known.");
    await inspect("sign-in");
    await signIn(` ${site.server.url}/#token=${good} `);
    await see("may read, but not upload");

    const second = await page.context().newPage();
    await second.goto(`${site.server.url}/#token=${revoked}`);
    await second.getByText(`You are still signed in as good-${device}`).waitFor();
    expect([second.url().includes("token"), await page.evaluate(() => localStorage.getItem("brain.token"))]).toEqual([
      false,
      good,
    ]);
    await page.bringToFront();
    await openMenu();
    await inspect("menu");
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const before = await background();
    await button("Light or dark");
    expect(await background()).not.toBe(before);
    await button("Sign out");
    await second.getByLabel("Token").waitFor();
    await second.close();

    await signIn(good);
    await see("Ask your notes");
    await site.box.run(["serve", "token", "revoke", `good-${device}`]);
    await page.evaluate(() => Object.assign(location, { hash: "#/tags" }));
    await see("Your token is no longer valid");
  });
});
