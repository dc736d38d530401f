/** Takes docs/web-page.png: the built binary on examples/, with a scripted answer. `bun scripts/write-page-picture.ts`. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { launchBrowser } from "../test/support/browser.ts";
import { mockProvider } from "../test/support/provider-mocks.ts";
import { ROOT, sandbox } from "../test/support/sandbox.ts";
import { makeToken, serve } from "../test/support/server.ts";

const MEETING = "[notes/2026-03-09-platform-meeting.md]";
/** Its last claim is wrong. */
const ANSWER = `The team decided to **replace password login with passkeys**, keeping e-mailed magic links as the fallback ${MEETING}.

- Support handled 340 password resets in February, and two accounts were phished ${MEETING}.
- SMS codes were turned down because of SIM swapping and their cost abroad ${MEETING}.
- Signing in on a phone took four seconds, against twenty with a password manager [notes/2026-03-12-journal.md].

An access token lasts 15 minutes [notes/session-tokens.md]. Staff accounts move first, on 16 April ${MEETING}.`;
const QUESTIONS = [
  "Where are refresh tokens stored?",
  "What are the open risks of the rollout?",
  "What did the team decide about passkeys and access tokens?",
];

using mock = mockProvider();
mock.reply(ANSWER);
await using box = sandbox();
cpSync(join(ROOT, "examples"), box.notes, { recursive: true });
await box.run(["add", "notes"]);
await using server = await serve(box, mock.env.local);
const link = `${server.url}/#token=${await makeToken(box, "owner", "--write")}`;
const browser = await launchBrowser();
try {
  const { page } = await browser.visit(link, { viewport: { width: 1320, height: 790 }, deviceScaleFactor: 1.5 });
  for (const question of QUESTIONS) {
    await page.getByRole("link", { name: "New chat" }).click();
    await page.getByLabel("Question").fill(question);
    await page.keyboard.press("Enter");
    await page.locator(".byline").waitFor();
  }
  await page.locator("li", { hasText: "SMS codes" }).getByRole("link").first().click();
  await page.locator(".source mark").first().waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({ path: join(ROOT, "docs/web-page.png") });
} finally {
  await browser.close();
}
