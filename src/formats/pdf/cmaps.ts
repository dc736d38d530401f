/** Chinese, Japanese and Korean PDFs often name a standard character map and do not carry it. */
import { basename, dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { embeddedAsset } from "../../platform/assets.ts";

export const CMAPS_ASSET = "cmaps.zip";

export function cmapFolder(): string {
  return join(dirname(Bun.resolveSync("pdfjs-dist/package.json", import.meta.dir)), "cmaps");
}

/** What PDF.js calls a `BinaryDataFactory`. Text needs none of the fonts or image decoders that it may ask for. */
export class CmapSource {
  async fetch({ kind, filename }: { kind: string; filename: string }): Promise<Uint8Array> {
    if (kind !== "cMapUrl") throw new Error(`${filename} is not needed for text`);
    const packed = embeddedAsset(CMAPS_ASSET);
    if (!packed) return Bun.file(join(cmapFolder(), basename(filename))).bytes();
    const cmap = unzipSync(await packed.bytes(), { filter: ({ name }) => name === filename })[filename];
    if (!cmap) throw new Error(`there is no character map ${filename}`);
    return cmap;
  }
}
