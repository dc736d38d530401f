/** The web page as one file, under a policy that lets only its own script and style run, and loads nothing. */
import { join } from "node:path";
import { embeddedAsset } from "../platform/assets.ts";

export const PAGE_ASSET = "page.html";

/** From the sources in `page/`: for the build, and at run time for the package. */
export async function bundlePage(): Promise<string> {
  const folder = join(import.meta.dir, "page");
  const jsx = { runtime: "automatic", importSource: "preact", development: false } as const;
  const bundle = async (entry: string): Promise<string> => {
    const { outputs } = await Bun.build({ entrypoints: [join(folder, entry)], target: "browser", minify: true, jsx });
    return outputs[0]!.text();
  };
  // Either of these would end the script, or hide its end from the HTML parser. They stand only in strings and patterns.
  const script = (await bundle("main.tsx")).replaceAll("<!--", "<!\\x2d-").replace(/<\/(?=script)/gi, "<\\/");
  const style = await bundle("styles/all.css");
  return (await Bun.file(join(folder, "index.html")).text())
    .replace("<style></style>", () => `<style>${style}</style>`)
    .replace('<script type="module"></script>', () => `<script type="module">${script}</script>`);
}

function policyFor(html: string): string {
  const hashOf = (element: RegExp): string =>
    `'sha256-${Bun.CryptoHasher.hash("sha256", element.exec(html)![1]!, "base64")}'`;
  return [
    "default-src 'none'",
    `script-src ${hashOf(/<script type="module">(.*?)<\/script>/s)}`,
    `style-src ${hashOf(/<style>(.*?)<\/style>/s)}`,
    "connect-src 'self'",
    // For the tab's icon. No image of a note or an answer is ever made an element.
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
    "trusted-types 'none'",
  ].join("; ");
}

let page: Promise<{ html: string; policy: string }> | undefined;

export async function webPage(status: number, headers: Record<string, string> = {}): Promise<Response> {
  page ??= (embeddedAsset(PAGE_ASSET)?.text() ?? bundlePage()).then((html) => ({ html, policy: policyFor(html) }));
  const { html, policy } = await page;
  return new Response(html, {
    status,
    headers: { ...headers, "content-type": "text/html; charset=utf-8", "content-security-policy": policy },
  });
}
