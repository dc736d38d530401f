import { beforeAll, test } from "bun:test";
import { describePage } from "./site.ts";

describePage("the page with the small models", {}, (site, device) => {
  beforeAll(async () => {
    for (const command of ["models pull fast", "index --embed"])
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
});
