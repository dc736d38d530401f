/** Lists what programs can rely on, a line each, by asking the binary: commands, flags, settings, fields, routes, tools. */
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { mockProvider } from "../support/provider-mocks.ts";
import { BINARY, writeFiles } from "../support/sandbox.ts";
import { type Box, makeToken, serve, teamBox } from "../support/server.ts";

/** The keys of these objects are data, not fields. */
const OPEN = /\.(signals|ranks|settings\[\]\.value)$/;

function fieldsOf(value: unknown, at: string): string[] {
  if (Array.isArray(value)) return value.flatMap((each) => fieldsOf(each, `${at}[]`));
  if (!value || typeof value !== "object" || OPEN.test(at)) return [];
  return Object.entries(value).flatMap(([key, each]) => [`${at}.${key}`, ...fieldsOf(each, `${at}.${key}`)]);
}

type Schema = { $ref?: string; properties?: Record<string, Schema>; items?: Schema; anyOf?: Schema[]; enum?: string[] };

function schemaFields(schema: Schema | undefined, at: string): string[] {
  if (!schema) return [];
  return [
    ...Object.entries(schema.properties ?? {}).flatMap(([key, each]) => [
      `${at}.${key}`,
      ...schemaFields(each, `${at}.${key}`),
    ]),
    ...schemaFields(schema.items, `${at}[]`),
    ...(schema.anyOf ?? []).flatMap((each) => schemaFields(each, at)),
    ...(schema.enum ?? []).map((value) => `${at}=${value}`),
  ];
}

async function commandLine(box: Box) {
  const next = async (...words: string[]): Promise<string[]> =>
    (await box.json(["completion", "--next", "--", ...words])).candidates.map(({ value }) => value);
  const lines: string[] = [];
  for (const name of await next("")) {
    const help = (await box.run([name, "--help"])).stdout;
    const short = [...help.matchAll(/^ +(-\w), --/gm)].map(([, flag]) => flag);
    const words = ["remove", "index"].includes(name) ? [] : await next(name, "");
    lines.push(...["", ...(await next(name, "-")), ...short, ...words].map((each) => `brain ${name} ${each}`.trim()));
  }
  return lines;
}

const QUESTION = "How long does an access token last?";
const REPORTS = [
  "search passkeys --explain",
  `ask ${QUESTION}`,
  `ask --dry-run ${QUESTION}`,
  `ask -m extractive ${QUESTION}`,
  "ask zebra migration in the Serengeti",
  `compare --models extractive ${QUESTION}`,
  "brief passkeys --raw",
  "get auth.md",
  "open auth.md --print",
  "add notes/home --no-embed",
  "add notes/home --dry-run",
  "collections",
  "files",
  "files --skipped",
  "index",
  "chunk notes/work/auth.md",
  "ingest new.md -c work",
  "map",
  ...["show", "show auth", "path auth storage", "orphans", "broken"].map((each) => `graph ${each}`),
  "history",
  "history view 1",
  "sessions",
  "sessions show",
  ...["list", "get model", "path", "validate"].map((each) => `config ${each}`),
  "models list",
  "host status",
  "status",
  "doctor",
  "eval questions.jsonl",
  "serve token list",
  "upgrade",
  "get missing.md",
  "forget work/storage.md --yes",
  "remove home",
];

async function reports(box: Box) {
  using mock = mockProvider("An access token lasts 15 minutes [work/auth.md].");
  const env = mock.env.anthropic;
  writeFiles(box.dir, {
    "new.md": "# Rotation\n\nSigning keys rotate every quarter.\n",
    "questions.jsonl": `${JSON.stringify({ question: QUESTION, expected: ["auth.md"] })}\n`,
  });
  await box.run(["chat", "--session", "one"], { env, stdin: `${QUESTION}\n` });
  const lines: string[] = [];
  for (const line of REPORTS) {
    lines.push(...fieldsOf(await box.json(line.split(" "), { env }), `json ${line.replace(QUESTION, "QUESTION")} `));
  }
  return lines;
}

async function routes(box: Box) {
  await using server = await serve(box);
  const document = await server.as(await makeToken(box, "reader")).json("GET", "/v1/openapi.json");
  return Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters = [], requestBody, responses }]) => {
      const at = `${method.toUpperCase()} ${path}`;
      const bodies = [["body", requestBody], ...Object.entries(responses).filter(([status]) => status < "300")];
      return [
        at,
        ...parameters.map(({ name }) => `${at} ?${name}`),
        ...bodies.flatMap(([name, body]) =>
          Object.entries(body?.content ?? {}).flatMap(([type, { schema }]) => [
            `${at} ${name} ${type}`,
            ...schemaFields(schema, `${at} ${name} `),
          ]),
        ),
      ];
    }),
  );
}

async function tools(box: Box) {
  const client = new Client({ name: "test", version: "1" });
  await client.connect(new StdioClientTransport({ command: BINARY, args: ["mcp", "--allow-write"], env: box.env }));
  const { tools } = await client.listTools().finally(() => client.close());
  return tools.flatMap(({ name, inputSchema, outputSchema }) => [
    `tool ${name}`,
    ...schemaFields(inputSchema, `tool ${name} input`),
    ...schemaFields(outputSchema, `tool ${name} output`),
  ]);
}

export async function surface() {
  await using box = await teamBox({ "work/empty.pdf": "" });
  const settings = (await box.json(["config", "list"])).settings.map(({ key }) => `setting ${key}`);
  const parts = [await commandLine(box), settings, await routes(box), await tools(box), await reports(box)];
  return [...new Set(parts.flat())].sort();
}
