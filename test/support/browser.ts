import { type BrowserContextOptions, chromium } from "playwright-core";

export const CHROMIUM = process.env.BRAIN_TEST_CHROMIUM ?? Bun.which("chromium") ?? Bun.which("google-chrome");

export async function launchBrowser() {
  const flags = ["--no-proxy-server", "--disable-gpu"];
  const browser = await chromium.launch({ executablePath: CHROMIUM!, args: flags });
  return {
    close: () => browser.close(),
    /** A new visitor. `faults` are errors of scripts and breaches of the page's policy. */
    async visit(url: string, options: BrowserContextOptions = {}) {
      const context = await browser.newContext({ viewport: { width: 1360, height: 800 }, ...options });
      const page = await context.newPage();
      const [faults, requests]: string[][] = [[], []];
      page.on("pageerror", (error) => faults!.push(error.message));
      page.on("console", (line) => /Content Security|Trusted/i.test(line.text()) && faults!.push(line.text()));
      context.on("request", (request) => requests!.push(request.url()));
      await page.goto(url);
      return { page, faults: faults!, requests: requests!, [Symbol.asyncDispose]: () => context.close() };
    },
  };
}
