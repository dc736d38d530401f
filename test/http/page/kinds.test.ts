/** How each kind of answer and document is shown: dated lines, counts, lists of links, checks, and mail. */
import { expect, test } from "bun:test";
import { itemOf, message } from "../../mail/support.ts";
import { serve } from "../../support/server.ts";
import { choose, describePage, file, QUESTION } from "./site.ts";

const THREAD = [
  { id: "roof", subject: "Roof repair", day: 1, body: "Can the roofer come before the rain? Two slates are loose." },
  {
    id: "yes",
    subject: "Re: Roof repair",
    day: 2,
    to: ["roof"],
    from: "Omar Reyes <omar@example.com>",
    body: "The roofer comes on Thursday, and brings the scaffold.",
  },
  { id: "ta", subject: "Re: Roof repair", day: 4, to: ["roof", "yes"], body: "Thank you. I will leave the gate open." },
];
const OTHERS = Array.from({ length: 120 }, (_, at) => ({
  id: `n${at}`,
  subject: `Newsletter ${at}`,
  day: -at,
  body: `Issue ${at} of the club's news.`,
}));
const MAILBOX = [...THREAD, ...OTHERS].map((each) => `From x Fri Mar  1 10:00:00 2024\n${message(each)}\n`).join("");
const LINKS = ["cold_proofing_overnight_in_a_home_fridge", "_starter_/feeding-schedule-for-the-winter-months"].map(
  (page) => `https://www.example.com/baking/guides/${page}?print=1`,
);
const NOTES = {
  "home/inbox.mbox": MAILBOX,
  "home/links.md": `# Sourdough links\n\n${LINKS.map((link) => `- ${link}\n`).join("")}`,
  "work/2025-04-01.md": "- Decided to move the blog to Hugo\n",
  "work/2025-04-08.md": "- The Hugo move broke the feed\n",
  "work/2025-04-15.md": "- Scrapped the Hugo move\n",
};

describePage("the page's kinds of answer", NOTES, (site, device) => {
  test("dated lines and counts have no mark, open at their line, and a list of links has them whole", async () => {
    await using server = await serve(site.box, { BRAIN_PROVIDER: "extractive" });
    await using visit = await site.signedIn(device, server);
    const { page, ask, button, menu, press, inspect } = visit;
    const answer = async (question: string) => {
      await menu("New chat");
      await ask(question);
      await page.locator(".byline").waitFor();
      return page.locator(".answer").innerText();
    };
    expect(await answer("give me a timeline of the Hugo move")).toMatch(
      /04-01.*Decided.*04-08.*feed.*04-15.*Scrapped/s,
    );
    const washed = () =>
      [...document.querySelectorAll(".answer :is(strong, mark)")].filter(
        (each) => getComputedStyle(each).backgroundColor !== "rgba(0, 0, 0, 0)",
      ).length;
    expect(await page.evaluate(washed)).toBe(0);
    expect(await page.locator(".turn").innerText()).not.toContain("Claim check");
    await inspect("dated-lines");
    await press(page.getByLabel("Source 3: work/2025-04-15.md"));
    expect(await page.locator(".source mark").textContent()).toBe("Scrapped the Hugo move");
    await button("Close the source");

    expect(await answer("how many notes mention Hugo?")).toMatch(/^3 notes/);
    await inspect("count");
    for (const question of ["list my sourdough links", "sourdough links"]) {
      await answer(question);
      const links = await page
        .locator(".answer a:not(.cite)")
        .evaluateAll((all) => all.map((each) => each.getAttribute("href")));
      expect(links).toEqual(LINKS);
    }
    await inspect("link-list");
  });

  test("a written answer says which check ran, also when it is opened again", async () => {
    await using visit = await site.signedIn(device);
    const { page, client, ask, menu, see } = visit;
    await ask(QUESTION);
    await see("Claim check: word comparison only");
    site.mock.reply("An access token lasts 15 minutes [work/auth.md].", "1: supported");
    const { id } = await client.json("POST", "/v1/sessions", { title: "Verified" });
    expect((await client.ask(QUESTION, { session: id, verify: true })).check).toBe("verify");
    await page.reload();
    await menu("Verified");
    await see("Claim check: the language model");
  });

  test("a message is named by its subject, sender and date, and opens in its thread", async () => {
    site.mock.reply(`The roofer comes on Thursday [home/inbox.mbox#${itemOf("yes")}].`);
    await using visit = await site.signedIn(device);
    const { page, ask, button, menu, press, see, inspect } = visit;
    await page.getByLabel("Collection", { exact: true }).selectOption("home");
    await ask("when does the roofer come?");
    await page.locator(".sources").getByText("Re: Roof repair · Omar Reyes · 2024-03-02").waitFor();
    await inspect("mail-answer");
    await press(page.getByLabel("Source 1: Re: Roof repair · 2024-03-02"));
    await see("Omar Reyes · 2024-03-02 · home/inbox.mbox · in a thread of 3");
    expect(await page.locator(".source mark").textContent()).toContain("comes on Thursday");
    await press(page.locator("summary", { hasText: "Pia Holt · 2024-03-04" }));
    await page.locator("details[open] .note", { hasText: "leave the gate open" }).waitFor();
    await inspect("mail-thread");
    expect(await page.locator("body").innerText()).not.toContain(itemOf("yes"));
    await button("Close the source");

    await menu("Search");
    await page.getByRole("searchbox").fill("roofer");
    const hit = page.locator(".hit", { hasText: "Omar Reyes · home/inbox.mbox · 2024-03-02" });
    expect(await hit.innerText()).toMatch(/^Re: Roof repair\n.*\nThe roofer comes/);
    await inspect("mail-hits");
    await menu("Timeline");
    await page.getByLabel("Subject").fill("roofer");
    await see("Omar Reyes · Re: Roof repair");
    await inspect("mail-timeline");
  });

  test("an uploaded mailbox opens as a list of its messages, and its text is never fetched whole", async () => {
    await using visit = await site.signedIn(device);
    const { page, requests, button, menu, press, see, inspect } = visit;
    const collection = `mail-${device}`;
    await menu("Collections");
    await page.getByLabel("Upload into").fill(collection);
    await choose(page, "Choose files", [file("old [2024] #1.mbox", MAILBOX)]);
    await press(page.locator("summary", { hasText: collection }));
    await press(page.getByRole("link", { name: "123 items" }));
    await see("123 items, newest first");
    await page.locator(".items li").nth(99).waitFor();
    expect(await page.locator(".items li").nth(1).innerText()).toMatch(/^Re: Roof repair\nOmar Reyes · 2024-03-02/);
    expect(await page.locator(".source .tabs").count()).toBe(0);
    await inspect("mailbox");
    await button("Show more");
    await press(page.getByRole("link", { name: "Newsletter 119" }));
    await see("Issue 119 of the club's news.");
    await press(page.getByRole("link", { name: "All items of the file" }));
    await see("123 items, newest first");
    expect(requests.filter((url) => /documents\/.*\.mbox$/.test(url))).toEqual([]);

    await button("Close the source");
    page.on("dialog", (dialog) => dialog.accept());
    await button("Delete old [2024] #1.mbox");
    await page.locator("summary", { hasText: collection }).getByText("0 documents").waitFor();
  });
});
