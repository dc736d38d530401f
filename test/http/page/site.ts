/** One server and one browser for a file of tests, each of which runs on a desktop and on a phone. */
import { afterAll, beforeAll, beforeEach, describe, expect } from "bun:test";
import axe from "axe-core";
import type { BrowserContextOptions, Locator, Page } from "playwright-core";
import { CHROMIUM, launchBrowser } from "../../support/browser.ts";
import { mockProvider } from "../../support/provider-mocks.ts";
import type { Files } from "../../support/sandbox.ts";
import { type Box, makeToken, serve, teamBox } from "../../support/server.ts";

export const QUESTION = "how long does an access token last?";
export const ANSWER = "An access token lasts **15 minutes** [work/auth.md].";

const DEVICES: Record<string, BrowserContextOptions> = {
  desktop: {},
  phone: { viewport: { width: 360, height: 700 }, isMobile: true, hasTouch: true, colorScheme: "dark" },
};
/** A folder for a screenshot of every screen that is inspected. */
const SHOTS = process.env.BRAIN_TEST_SCREENSHOTS;
const FINGER = 44;

/** What a finger would miss. Links within a line of text need only be as large as WCAG asks. */
function smallTargets(least: number) {
  return [...document.querySelectorAll("a, button, select, input, textarea, summary")].flatMap((element) => {
    const { width, height } = element.getBoundingClientRect();
    const isSmall = element.closest(".prose, .welcome") ? height < 24 : Math.min(width, height) < least - 0.5;
    return element.checkVisibility() && isSmall ? `${element.outerHTML.slice(0, 90)} ${width}×${height}` : [];
  });
}

export const file = (name: string, content: string | Uint8Array) => ({
  name,
  mimeType: "text/plain",
  buffer: Buffer.from(content),
});

export async function choose(page: Page, button: string, files: Parameters<Page["setInputFiles"]>[1]) {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.getByRole("button", { name: button }).press("Enter"),
  ]);
  await chooser.setFiles(files);
}

function actions(page: Page, device: string) {
  const isPhone = device === "phone";
  const press = (target: Locator) => (isPhone ? target.tap() : target.click());
  const openMenu = async () => isPhone && (await page.getByLabel("Menu", { exact: true }).tap());
  return {
    press,
    openMenu,
    button: (name: string) => press(page.getByRole("button", { name, exact: true })),
    async menu(name: string) {
      await openMenu();
      await press(page.getByRole("navigation", { name: "Main" }).getByRole("link", { name }));
    },
    async ask(question: string) {
      await page.getByLabel("Question").fill(question);
      await page.keyboard.press("Enter");
    },
    see: (text: string | RegExp) => page.getByText(text).first().waitFor(),
    /** The screen passes axe-core, fits the window, and on a phone suits a finger. */
    async inspect(name: string) {
      if (SHOTS) await page.screenshot({ path: `${SHOTS}/${name}-${device}.png` });
      await page.evaluate(`window.axe ?? void (() => { ${axe.source} })()`);
      const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
      expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
      const tooWide = () =>
        [...document.querySelectorAll("html, .scroller, .source-body")].filter(
          (each) => each.scrollWidth > each.clientWidth,
        ).length;
      expect(await page.evaluate(tooWide)).toBe(0);
      if (isPhone) expect(await page.evaluate(smallTargets, FINGER)).toEqual([]);
    },
  };
}

class Site {
  mock!: ReturnType<typeof mockProvider>;
  box!: Box;
  server!: Awaited<ReturnType<typeof serve>>;
  browser!: Awaited<ReturnType<typeof launchBrowser>>;

  async visit(device: string, url: string) {
    const visit = await this.browser.visit(url, DEVICES[device]);
    visit.page.setDefaultTimeout(30_000);
    return {
      ...visit,
      ...actions(visit.page, device),
      async [Symbol.asyncDispose]() {
        await visit[Symbol.asyncDispose]();
        expect(visit.faults).toEqual([]);
      },
    };
  }

  async signedIn(device: string, server = this.server) {
    const token = await makeToken(this.box, crypto.randomUUID().slice(0, 8), "--write");
    const visit = await this.visit(device, `${server.url}/#token=${token}`);
    await visit.page.getByLabel("Question").waitFor();
    return { ...visit, token, client: server.as(token) };
  }
}

export function describePage(name: string, notes: Files, tests: (site: Site, device: string) => void) {
  describe.skipIf(!CHROMIUM)(name, () => {
    const site = new Site();
    beforeAll(async () => {
      site.mock = mockProvider();
      site.box = await teamBox(notes);
      [site.server, site.browser] = await Promise.all([serve(site.box, site.mock.env.local), launchBrowser()]);
    });
    beforeEach(() => site.mock.reply(ANSWER));
    afterAll(async () => {
      await site.browser.close();
      await site.server.stop();
      site.mock[Symbol.dispose]();
      await site.box[Symbol.asyncDispose]();
    });
    describe.each(Object.keys(DEVICES))("on a %s", (device) => tests(site, device));
  });
}
