import { beforeAll, expect, test } from "bun:test";
import { serve } from "../../support/server.ts";
import { describePage, QUESTION } from "./site.ts";

describePage("the page with the small models", {}, (site, device) => {
  beforeAll(async () => {
    for (const command of ["models pull fast reader", "index --embed"])
      await site.box.run(command.split(" "), { env: { BRAIN_OFFLINE: "0" } });
  }, 600_000);

  test("matches by meaning alone are plainly weak", async () => {
    await using visit = await site.signedIn(device);
    const { page, menu, see, inspect } = visit;
    await menu("Search");
    await page.getByRole("searchbox").fill("xylophone");
    await see("Nothing found with these words. These weak matches");
    await inspect("weak");
  });

  test("the answer's own words are marked in a quotation, which opens at its place", async () => {
    await using server = await serve(site.box, { BRAIN_PROVIDER: "extractive", BRAIN_ANSWER_READER: "true" });
    await using visit = await site.signedIn(device, server);
    const { page, ask, press, see, inspect } = visit;
    await ask(QUESTION);
    await see("no language model wrote this answer");
    expect(await page.locator(".answer mark").allTextContents()).toEqual(["15 minutes"]);
    await inspect("quoted");
    await press(page.getByLabel("Source 1").first());
    expect(await page.locator(".source mark").first().textContent()).toContain("An access token lasts 15 minutes");
  });
});
