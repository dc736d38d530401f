import { afterAll, describe, expect, test } from "bun:test";
import { join } from "node:path";
import { readSources } from "../../src/indexing/adhoc.ts";
import { listCollections } from "../../src/indexing/sources.ts";
import { putUrl } from "../../src/indexing/stored.ts";
import { fetchUrl } from "../../src/origins/fetch.ts";
import { pdf } from "../formats/builders.ts";
import { workspaceWith } from "./support.ts";

const page = { text: "tea", status: 200, served: 0 };
const html = (body: string, headers = {}) =>
  new Response(body, { headers: { "content-type": "text/html", ...headers } });
const server = Bun.serve({
  hostname: "127.0.0.1",
  port: 0,
  routes: {
    "/page": (request) => {
      const etag = `"${page.text}"`;
      if (page.status !== 200) return new Response("", { status: page.status });
      if (request.headers.get("if-none-match") === etag) return new Response(null, { status: 304 });
      page.served++;
      return html(`<title>Drinks</title><nav>menu</nav><p>${page.text}`, { etag });
    },
    "/download": () =>
      new Response(pdf([[], [["rum", 72, 300]]]), { headers: { "content-type": "application/octet-stream" } }),
    "/koi8": () => new Response(Buffer.of(0xc4, 0xc1), { headers: { "content-type": "text/plain; charset=koi8-r" } }),
    "/host": (request) => new Response(request.headers.get("host")),
    "/moved": () => Response.redirect("/download"),
    "/loop": () => Response.redirect("/loop"),
    "/to-file": () => Response.redirect(`file://${import.meta.path}`),
    "/large": () => new Response("x".repeat(2 ** 21)),
    "/packed": () =>
      new Response(Bun.gzipSync(Buffer.alloc(2 ** 24, "x")), { headers: { "content-encoding": "gzip" } }),
    "/stalled": () => new Response(new ReadableStream({ start: (stream) => stream.enqueue(Buffer.from("a")) })),
  },
  fetch: () => new Response("", { status: 404 }),
});
afterAll(() => server.stop(true));
const at = (path: string) => `${server.url.origin}${path}`;

describe("an address", () => {
  test("is fetched again only when it has changed, and kept when it fails", async () => {
    await using brain = await workspaceWith();
    await brain.add(at("/page#top"), { name: "web" });
    expect((await brain.search("tea")).hits).toMatchObject([
      { collection: "web", title: "Drinks", text: "tea", stale: true },
    ]);
    expect([(await brain.index()).updated, page.served]).toEqual([0, 1]);
    page.text = "gin";
    expect([(await brain.index()).updated, await brain.found("tea")]).toEqual([1, []]);
    page.status = 503;
    expect([(await brain.index()).stale, await brain.found("gin")]).toEqual([["web"], ["page"]]);
    expect(brain.warnings()[0].message).toContain("503");
  });

  test.each([
    ["/moved", "rum", { page: 2 }],
    ["/koi8", "да", { startLine: 1 }],
  ])("%s is read in its own format", async (path, word, place) => {
    await using brain = await workspaceWith();
    await brain.add(at(path));
    expect((await brain.search(word)).hits).toMatchObject([place]);
  });

  test.each([
    ["/missing", "404"],
    ["/loop", "limits.redirects"],
    ["/to-file", "only http and https"],
    ["/large", "limits.file_mb"],
    ["/packed", "limits.file_mb"],
    ["/stalled", "limits.fetch_seconds"],
  ])("%s is refused, and leaves no collection", async (path, reason) => {
    await using brain = await workspaceWith(
      {},
      { "limits.file_mb": 1, "limits.fetch_seconds": path === "/stalled" ? 1 : 60 },
    );
    await expect(brain.add(at(path))).rejects.toThrow(reason);
    expect((await listCollections(brain.workspace)).collections).toEqual([]);
  });

  test("is checked at every hop", async () => {
    await using brain = await workspaceWith();
    const check = async (url: URL) => {
      if (url.pathname === "/download") throw new Error("not there");
    };
    await expect(putUrl(brain.workspace, { collection: "up", url: at("/moved") }, { check })).rejects.toThrow(
      "not there",
    );
    expect(await putUrl(brain.workspace, { collection: "up", url: at("/moved") })).toMatchObject({ url: at("/moved") });
    expect((await brain.search("rum")).hits).toMatchObject([{ page: 2 }]);
  });

  test("goes to the IP address that the check returned, under its own name", async () => {
    await using brain = await workspaceWith({}, { offline: false });
    const host = `notes.invalid:${server.port}`;
    const { bytes } = await fetchUrl(brain.workspace.config, `http://${host}/host`, { check: async () => "127.0.0.1" });
    expect(Buffer.from(bytes).toString()).toBe(host);
  });
});

describe("sources without an index", () => {
  const files = { "a.md": "tea", "src/b.py": "rum = 1", "bad.pdf": "oops", "x/notes/a.md": "other", "empty.md": "" };
  const names = (documents) => documents.map(({ collection, path }) => `${collection}/${path}`);

  test("folders, files, addresses and piped bytes", async () => {
    await using brain = await workspaceWith(files);
    const { config, notify } = brain.workspace;
    const sources = [
      brain.notes,
      join(brain.notes, "a.md"),
      join(brain.notes, "x/notes/a.md"),
      at("/moved"),
      pdf([[["gin", 72, 300]]]),
    ];
    const documents = await readSources(config, sources, { notify });
    expect(names(documents)).toEqual([
      "notes/a.md",
      "notes/x/notes/a.md",
      "notes-2/a.md",
      "127.0.0.1/moved",
      "stdin/input",
    ]);
    expect(documents.at(-1).text).toBe("gin");
    expect(brain.warnings()).toMatchObject([{ message: expect.stringContaining("notes/bad.pdf") }]);
    expect(names(await readSources(config, [brain.notes], { match: "\\.py$" }))).toEqual(["notes/src/b.py"]);
  });

  test.each([
    ["missing.md", undefined, "path-not-found"],
    ["bad.pdf", undefined, "damaged"],
    ["empty.md", undefined, "no-text"],
    ["", "nothing", "no-text"],
    ["", "*.md", "usage"],
  ])("%j matching %j is an error", async (path, match, code) => {
    await using brain = await workspaceWith(files);
    await expect(readSources(brain.workspace.config, [join(brain.notes, path)], { match })).rejects.toMatchObject({
      code,
    });
  });
});
