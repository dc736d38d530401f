import { existsSync, mkdirSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { seeded } from "./random.ts";
import { writeFiles } from "./sandbox.ts";

export const DRINKS = ["tea", "rum", "gin", "ale", "cider"];

/** What a person may do to a folder of notes: write, spoil, ignore, delete and move them. Each call does one thing. */
export function folderChanges(folder: string, random: ReturnType<typeof seeded>) {
  const anyPath = () => `${random.pick(["", "x/", "y/", "x/z/"])}${random.pick(["a.md", "b.md", "c.txt"])}`;
  const anyText = () =>
    Array.from({ length: random.int(4) }, () => `# ${random.pick(DRINKS)}\n${random.pick(DRINKS)}\n`).join("");
  const move = (from: string, to: string) => {
    const [source, target] = [join(folder, from), join(folder, to)];
    if (!existsSync(source) || (existsSync(target) && statSync(target).isDirectory())) return;
    mkdirSync(dirname(target), { recursive: true });
    renameSync(source, target);
  };
  return [
    ...Array(4).fill(() => writeFiles(folder, { [anyPath()]: anyText() })),
    () => writeFiles(folder, { [anyPath()]: Buffer.alloc(99, 1) }),
    () => writeFiles(folder, { ".brainignore": random.pick(["", "x/", "a.md"]) }),
    () => rmSync(join(folder, random.pick([anyPath(), anyPath(), "y"])), { force: true, recursive: true }),
    () => move(anyPath(), anyPath()),
    () => move("x", "y"),
  ];
}
