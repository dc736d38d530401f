import { test } from "bun:test";
import { describePage } from "./site.ts";

const memory = (state: string, text: string) =>
  `---\nbrain-memory: ${state}\ndate: 2025-04-01\nsaid-by: agent\nagent: codex\n---\n\n${text}\n`;
const NOTES = {
  "work/m1.md": memory("superseded", "The walrus is fed on Tuesdays."),
  "work/m2.md": memory("current", "The walrus is fed on Thursdays."),
};

describePage("the page's memories", NOTES, (site, device) => {
  test("are marked in answers, searches, sources and the timeline", async () => {
    await using visit = await site.signedIn(device);
    const { page } = visit;
    const marked = (place: string) => page.locator(place).getByText("memory from agent codex").first().waitFor();
    site.mock.reply("On Thursdays [work/m2.md].");
    await visit.ask("on which day is the walrus fed?");
    await marked(".sources");
    await visit.menu("Timeline");
    await page.getByLabel("Subject").fill("walrus");
    await visit.see("superseded memory from agent codex");
    await visit.menu("Search");
    await page.getByRole("searchbox").fill("walrus");
    await marked(".hit");
    await visit.press(page.locator(".hit"));
    await marked("header");
    await visit.inspect("memory");
  });
});
