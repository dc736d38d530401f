/** Any change to the library's types shows in the snapshot. Add fields, never rename them; then `bun test -u` this file. */
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT, sandbox } from "../support/sandbox.ts";

/** `brain config` lists the settings, and they grow with every feature. */
const NOT_FOLLOWED = new Set(["Settings"]);

/** The declaration of a name and of all that it mentions, wherever they are imported from. */
function follow(file: string, name: string, found: Map<string, string>) {
  if (NOT_FOLLOWED.has(name)) return;
  for (const statement of readFileSync(file, "utf8").split(/^(?=[a-z])/m)) {
    const [, names, from] = /^(?:import|export)(?: type)? \{(.*)\} from "(\..*)\.ts"/.exec(statement) ?? [];
    if (from && names!.match(/\w+/g)!.includes(name)) follow(join(dirname(file), `${from}.d.ts`), name, found);
    const [, namespace, module] = /^import type \* as (\w+) from "(\..*)\.ts"/.exec(statement) ?? [];
    if (module && readFileSync(file, "utf8").includes(`type ${name} = ${namespace}.${name}`))
      follow(join(dirname(file), `${module}.d.ts`), name, found);
    const declared = /^(?:export )?(?:declare )?(?:type|interface|class|function) (\w+)/.exec(statement)?.[1];
    if (declared !== name || found.has(statement)) continue;
    found.set(statement, name);
    for (const mentioned of new Set(statement.match(/\b[A-Z]\w*/g))) follow(file, mentioned, found);
  }
}

test("the exported types are as they were", async () => {
  await using box = sandbox();
  const config = {
    extends: join(ROOT, "tsconfig.json"),
    files: [join(ROOT, "src/index.ts")],
    include: [],
    compilerOptions: {
      ...{ noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true, removeComments: true },
      ...{ rootDir: join(ROOT, "src"), outDir: box.notes, typeRoots: [join(ROOT, "node_modules/@types")] },
    },
  };
  await Bun.write(join(box.dir, "tsconfig.json"), JSON.stringify(config));
  await Bun.$`${process.execPath} --bun x tsc -p ${box.dir}`.cwd(ROOT).quiet();
  const index = join(box.notes, "index.d.ts");
  const exported = readFileSync(index, "utf8")
    .match(/\w+(?=,| \} from)/g)!
    .sort();
  const found = new Map<string, string>();
  for (const name of exported) follow(index, name, found);
  expect([...found.values()]).toEqual(expect.arrayContaining(exported));
  const declarations = [...found].sort(([, a], [, b]) => a.localeCompare(b, "en")).map(([statement]) => statement);
  expect(`${exported.join("\n")}\n\n${declarations.join("")}`).toMatchSnapshot();
});
