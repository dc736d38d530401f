import { embeddedAsset } from "../../platform/assets.ts";

/** The packages' files that the build embeds, by the names that they have there. */
export const PACKAGE_FILES = {
  "tree-sitter.wasm": "web-tree-sitter/web-tree-sitter.wasm",
  ...Object.fromEntries(
    ["go", "python", "typescript", "tsx", "javascript", "java", "rust"].map((language) => [
      `tree-sitter-${language}.wasm`,
      `@vscode/tree-sitter-wasm/wasm/tree-sitter-${language}.wasm`,
    ]),
  ),
} as Record<string, string>;

export function packageFile(name: string): Blob {
  return embeddedAsset(name) ?? Bun.file(Bun.resolveSync(PACKAGE_FILES[name]!, import.meta.dir));
}
