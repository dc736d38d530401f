/** Builds every platform's archive on this one machine, with the checksums, the installer and the Homebrew formula. */
import { copyFile, mkdir, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { $ } from "bun";
import { VERSION } from "../../src/platform/version.ts";
import type { Target } from "../assets/asset.ts";
import { build } from "../build.ts";
import { catalogue } from "../write-reference.ts";
import { type Download, formula } from "./formula.ts";
import { inspectBuild } from "./inspect.ts";
import { thirdPartyLicences } from "./licences.ts";
import { manPage } from "./man-page.ts";

const ROOT = resolve(import.meta.dir, "../..");
const PLATFORMS: Record<string, Target> = {
  "darwin-arm64": "darwin-arm64",
  "linux-amd64": "linux-x64",
  "linux-arm64": "linux-arm64",
};
const COMPLETIONS = { bash: "brain.bash", zsh: "_brain", fish: "brain.fish" };
const REPOSITORY_LINE = /^REPOSITORY="(.*)"$/m;
const LICENCES = "THIRD-PARTY-LICENSES.txt";

async function writeArchive(platform: string, archive: string, out: string): Promise<void> {
  const target = PLATFORMS[platform]!;
  const stage = await mkdtemp(join(tmpdir(), "brain-release-"));
  const contents = join(stage, "contents");
  try {
    await build(target, join(contents, "brain"), stage);
    for (const finding of await inspectBuild(target, join(contents, "brain"), join(stage, "assets"))) {
      console.log(`${platform}: ${finding}`);
    }
    await copyFile(join(ROOT, "LICENSE"), join(contents, "LICENSE"));
    await Bun.write(join(contents, LICENCES), await thirdPartyLicences(stage));
    await copyFile(join(contents, LICENCES), join(out, LICENCES));
    await Bun.write(join(contents, "brain.1"), await manPage(catalogue));
    for (const [shell, name] of Object.entries(COMPLETIONS)) {
      const script = await $`${process.execPath} ${join(ROOT, "src/main.ts")} completion ${shell}`.text();
      await Bun.write(join(contents, "completions", name), script);
    }
    const members = ["brain", "brain.1", "completions", "LICENSE", LICENCES];
    const owner =
      process.platform === "darwin" ? ["--uid=0", "--gid=0", "--no-mac-metadata"] : ["--owner=0", "--group=0"];
    await $`tar ${owner} --numeric-owner -czf ${archive} -C ${contents} ${members}`;
  } finally {
    await rm(stage, { recursive: true });
  }
}

async function release(platforms: string[], out: string, url: string | undefined): Promise<void> {
  const unknown = platforms.find((platform) => !Object.hasOwn(PLATFORMS, platform));
  if (unknown) throw new Error(`There is no platform "${unknown}". There are: ${Object.keys(PLATFORMS).join(", ")}.`);
  const installer = await Bun.file(join(ROOT, "install.sh")).text();
  const repository = REPOSITORY_LINE.exec(installer)?.[1] || process.env.GITHUB_REPOSITORY || "";
  const home = repository && `https://github.com/${repository}`;
  // With no address, the formula points at this folder, and never at a name that a stranger could own.
  const base = url?.replace(/\/$/, "") ?? (home ? `${home}/releases/download/v${VERSION}` : pathToFileURL(out).href);
  await mkdir(out, { recursive: true });
  const downloads: Download[] = [];
  for (const platform of platforms) {
    const name = `brain-${platform}.tar.gz`;
    await writeArchive(platform, join(out, name), out);
    const sha256 = Bun.SHA256.hash(await Bun.file(join(out, name)).bytes(), "hex");
    downloads.push({ platform, name, url: `${base}/${name}`, sha256 });
  }
  await Bun.write(join(out, "checksums.txt"), downloads.map(({ sha256, name }) => `${sha256}  ${name}\n`).join(""));
  await Bun.write(join(out, "install.sh"), installer.replace(REPOSITORY_LINE, `REPOSITORY="${repository}"`));
  await Bun.write(join(out, "brain.rb"), formula(home || base, downloads));
  console.log(`Wrote brain ${VERSION} to ${out}`);
}

const { values } = parseArgs({
  options: {
    out: { type: "string", default: join(ROOT, "dist/release") },
    platform: { type: "string", multiple: true, default: Object.keys(PLATFORMS) },
    url: { type: "string" },
  },
});
await release(values.platform, resolve(values.out), values.url);
