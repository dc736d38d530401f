/** The notices of everything that a binary carries. */
import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import manifest from "../../package.json";

const MODULES = resolve(import.meta.dir, "../../node_modules");

/** Native code whose package ships no licence file. All are under the MIT licence. */
const NATIVE_PARTS = {
  "llama.cpp and ggml (https://github.com/ggml-org/llama.cpp)": "The ggml authors",
  "ONNX Runtime (https://github.com/microsoft/onnxruntime)": "Microsoft Corporation",
  "sqlite-vec (https://github.com/asg017/sqlite-vec)": "Alex Garcia",
};

type Manifest = { name: string; version: string; license?: string; author?: string | { name: string } };

/** What the bundler took in, and the direct dependencies, some of which are embedded as files. */
async function packageFolders(stage: string): Promise<string[]> {
  const { inputs }: { inputs: object } = await Bun.file(join(stage, "meta.json")).json();
  const bundled = Object.keys(inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const direct = Object.keys(manifest.dependencies).map((name) => join(MODULES, name));
  return [...new Set([...bundled.map((path) => resolve(stage, path)), ...direct])].sort();
}

async function packageNotice(folder: string): Promise<string> {
  const { name, version, license, author }: Manifest = await Bun.file(join(folder, "package.json")).json();
  const files = readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => /^(licen[cs]e|copying|notice|third.party.licen)/i.test(name))
    .flatMap((entry) =>
      entry.isDirectory() ? readdirSync(join(folder, entry.name)).map((file) => join(entry.name, file)) : entry.name,
    );
  if (!license && files.length === 0) throw new Error(`${name} states no licence, so it cannot be shipped.`);
  const texts = await Promise.all(files.map((file) => Bun.file(join(folder, file)).text()));
  const by = author ? `, by ${typeof author === "string" ? author : author.name}` : "";
  return [`${name} ${version}${license ? ` (${license})` : ""}${by}`, ...texts].join("\n\n");
}

export async function thirdPartyLicences(stage: string): Promise<string> {
  const mit = await Bun.file(join(MODULES, "../LICENSE")).text();
  const bun = await Bun.file(join(MODULES, "bun-types/docs/project/license.mdx")).text();
  const notices = [
    "brain is built with the following software, each under its own licence.",
    `Bun ${Bun.version} (https://github.com/oven-sh/bun)\n\n${bun.replace(/^---.*?---\s*/s, "")}`,
    ...Object.entries(NATIVE_PARTS).map(
      ([part, by]) => `${part}\n\n${mit.replace(/^Copyright.*$/m, `Copyright (c) ${by}`)}`,
    ),
    ...(await Promise.all((await packageFolders(stage)).map(packageNotice))),
  ];
  return `${notices.map((notice) => notice.trim()).join(`\n\n${"=".repeat(80)}\n\n`)}\n`;
}
