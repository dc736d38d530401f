/**
 * Compiles `native/kernels.ts`. The result is committed beside it, since a package installed from git runs no build,
 * and is compiled again whenever the source differs from the one it was made of.
 */
import { join, resolve } from "node:path";
import { $ } from "bun";

const ROOT = resolve(import.meta.dir, "../..");

export default async function compileKernels(): Promise<void> {
  const [source, binary] = [join(ROOT, "native/kernels.ts"), join(ROOT, "native/kernels.wasm")];
  const stamp = Bun.file(join(ROOT, ".cache/kernels.hash"));
  const hash = String(Bun.hash(await Bun.file(source).text()));
  if ((await stamp.exists()) && (await stamp.text()) === hash && (await Bun.file(binary).exists())) return;
  const asc = join(ROOT, "node_modules/assemblyscript/bin/asc.js");
  await $`${process.execPath} ${asc} native/kernels.ts -o native/kernels.wasm -O3 --enable simd --runtime stub --noAssert`
    .cwd(ROOT)
    .quiet();
  await Bun.write(stamp, hash);
}
