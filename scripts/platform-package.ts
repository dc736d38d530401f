import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { $ } from "bun";
import type { Target } from "./assets/asset.ts";

const ROOT = resolve(import.meta.dir, "..");

/** The folder of a package made for one platform. One that is not installed here is fetched into `.cache/`. */
export async function platformPackage(name: string, version: string, target: Target): Promise<string> {
  if (existsSync(join(ROOT, "node_modules", name))) return join(ROOT, "node_modules", name);
  const project = join(ROOT, ".cache", "packages", `${name.replace("/", "-")}-${version}`);
  const [os, cpu] = target.split("-");
  await Bun.write(join(project, "package.json"), JSON.stringify({ dependencies: { [name]: version } }));
  await $`${process.execPath} install --os=${os} --cpu=${cpu} --ignore-scripts`.cwd(project).quiet();
  return join(project, "node_modules", name);
}
