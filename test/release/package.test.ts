import { expect, test } from "bun:test";
import { cpSync, existsSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { VERSION } from "../../src/platform/version.ts";
import { blocksTestedBy } from "../docs/blocks.ts";
import { ROOT, sandbox, writeFiles } from "../support/sandbox.ts";
import { RELEASE_TESTS, spawn, succeed } from "./release-folder.ts";

const BUN = process.execPath;
const PROGRAM = `import { type Hit, openBrain } from "brain";

await using brain = await openBrain();
const hits: Hit[] = (await brain.search("kitten napping on a couch", { retrieval: "vector" })).hits;
// @ts-expect-error: proves that the types are real ones
void (() => brain.search(1));
console.log(hits[0]?.path);
`;

async function tarball(folder: string) {
  await succeed([BUN, "pm", "pack", "--quiet", "--filename", join(folder, "brain.tgz")], { cwd: ROOT });
  return join(folder, "brain.tgz");
}

/** Of the files as they are now, committed or not. */
async function checkout(folder: string) {
  const cwd = join(folder, "checkout");
  for (const path of (await succeed(["git", "ls-files", "-coz", "--exclude-standard"], { cwd: ROOT })).split("\0")) {
    if (path && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(cwd, path));
  }
  return cwd;
}

async function gitAddress(folder: string) {
  const cwd = await checkout(folder);
  const commit = "git init -q && git add -A && git -c user.name=test -c user.email=test@example.org commit -qm All";
  await succeed(["sh", "-c", commit], { cwd });
  return `git+file://${cwd}`;
}

test.skipIf(!RELEASE_TESTS).each([
  ["a tarball", tarball],
  ["a git address", gitAddress],
])(
  "installed from %s, the command and the library work, with vectors and types",
  async (_name, source) => {
    await using box = sandbox({ "cat.md": "The cat sleeps on the sofa.", "tax.md": "The tax is due in April." });
    const cwd = join(box.dir, "project");
    mkdirSync(cwd);
    await succeed([BUN, "init", "--yes"], { cwd });
    await succeed([BUN, "add", await source(box.dir)], { cwd });
    const env = { ...box.env, PATH: `${dirname(BUN)}:${box.env.PATH}` };
    const brain = (...args: string[]) => [join(cwd, "node_modules/.bin/brain"), ...args];
    try {
      await succeed(brain("add", box.notes), { cwd, env });
      await succeed(brain("doctor", "--require", "index,core,embedder"), { cwd, env });
      const answer = JSON.parse(await succeed(brain("ask", "--json", "Where does the cat sleep?"), { cwd, env }));
      expect(answer).toMatchObject({ status: "answered", answer: expect.stringContaining("sofa") });

      writeFiles(cwd, { "index.ts": PROGRAM });
      expect(await succeed([BUN, "index.ts"], { cwd, env })).toBe("cat.md\n");
      expect(await spawn([BUN, "--bun", "x", "tsc"], { cwd })).toMatchObject({ code: 0, stdout: "" });

      const stray = {
        ".env": "BRAIN_SEARCH_LIMIT=1",
        "bunfig.toml": 'preload = ["./x.js"]',
        "x.js": "process.exit(9)",
      };
      writeFiles(box.notes, stray);
      expect(await succeed(brain("config", "get", "search.limit"), { cwd: box.notes, env })).not.toBe("1\n");
    } finally {
      await spawn(brain("host", "stop"), { cwd, env });
    }
  },
  600_000,
);

test.skipIf(!RELEASE_TESTS).each(blocksTestedBy(import.meta.path))(
  "the docs' commands for a package work as they are written (%#)",
  async (script) => {
    await using box = sandbox();
    const [source, project] = [await checkout(box.dir), join(box.dir, "project")];
    writeFiles(project, { "package.json": "{}" });
    const env = { ...process.env, BRAIN_HOME: box.home, PATH: `${dirname(BUN)}:${process.env.PATH}` };
    let printed = "";
    for (const line of script.split("\n")) {
      const cwd = line.includes("# in the checkout") ? source : project;
      printed += await succeed(["sh", "-c", line.replaceAll("/path/to", source)], { cwd, env });
    }
    expect(printed).toContain(`brain ${VERSION}\n`);
  },
  600_000,
);
