import { join } from "node:path";
import { bundlePage, PAGE_ASSET } from "../../src/http/web-page.ts";

export default async function writePage(folder: string): Promise<void> {
  await Bun.write(join(folder, PAGE_ASSET), await bundlePage());
}
