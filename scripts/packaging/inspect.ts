/** Checks a built binary without running it, since most are for another machine. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Target } from "../assets/asset.ts";
import { oldestMacOs, platformOf, signatureFault } from "./native-file.ts";

type Part = [name: string, bytes: Buffer];

async function unpacked([name, bytes]: Part): Promise<Part[]> {
  if (!name.endsWith(".tar.zst")) return [[name, bytes]];
  const files = await new Bun.Archive(Bun.zstdDecompressSync(bytes)).files();
  return Promise.all(
    [...files].map(async ([inner, file]): Promise<Part> => [inner, Buffer.from(await file.arrayBuffer())]),
  );
}

/** Throws on a fault; otherwise says what was found. `assetFolder` holds the files that the build embedded. */
export async function inspectBuild(target: Target, path: string, assetFolder: string): Promise<string[]> {
  const binary = readFileSync(path);
  const assets = readdirSync(assetFolder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ name, parentPath }): Part => [name, readFileSync(join(parentPath, name))]);
  const libraries = (await Promise.all(assets.map(unpacked))).flat().filter(([, bytes]) => platformOf(bytes) !== null);
  const native: Part[] = [["brain", binary], ...libraries];
  const isMac = target.startsWith("darwin");
  const needed = ["llama-addon.node", "onnxruntime_binding.node", ...(isMac ? [] : ["vec0.so"])];
  const faults = [
    ...assets.filter(([, bytes]) => !binary.includes(bytes)).map(([name]) => `${name} is not embedded`),
    ...needed.filter((name) => !libraries.some(([each]) => each === name)).map((name) => `${name} is missing`),
    ...native.flatMap(([name, bytes]) => {
      if (platformOf(bytes) !== target) return [`${name} is for ${platformOf(bytes)}`];
      const fault = isMac && signatureFault(bytes);
      return fault ? [`${name} would be killed by macOS: ${fault}`] : [];
    }),
  ];
  if (faults.length > 0) throw new Error(`The ${target} binary cannot be released: ${faults.join("; ")}.`);
  const size = `${Math.round(binary.length / 1e6)} MB`;
  const findings = [
    `${size}, with ${assets.length} embedded files and ${libraries.length} libraries, all for ${target}`,
  ];
  if (!isMac) return findings;
  const oldest = libraries.map(([, bytes]) => oldestMacOs(bytes)).sort((a, b) => Number(b) - Number(a))[0];
  return [...findings, `every signature matches; built for macOS ${oldestMacOs(binary)}, its libraries for ${oldest}`];
}
