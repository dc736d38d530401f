import { expect, test } from "bun:test";
import { POSTGRES_BIN, startPostgres } from "../support/postgres.ts";
import { sandbox } from "../support/sandbox.ts";
import { eventually, makeToken, serve } from "../support/server.ts";

test.skipIf(!POSTGRES_BIN)(
  "two servers with homes of their own share everything, and outlast their database",
  async () => {
    await using postgres = await startPostgres();
    const env = { BRAIN_DATABASE_URL: postgres.url, BRAIN_OFFLINE: "1" };
    await using here = sandbox({}, env);
    await using there = sandbox({}, env);
    const token = await makeToken(here, "ada", "--write");
    await using first = await serve(here);
    await using second = await serve(there);
    const [one, other] = [first.as(token), second.as(token)];

    await one.send("PUT", "/v1/collections/inbox", { embed: false });
    const notes = Array.from({ length: 8 }, (_, at) => ({
      path: `${at}.md`,
      text: `The boiler of flat ${at} is new.`,
    }));
    await Promise.all(notes.map((note, at) => (at % 2 ? one : other).add("inbox", note)));
    expect((await other.found("boiler", { limit: 50 })).sort()).toEqual(notes.map(({ path }) => `inbox/${path}`));
    const { id: session } = await one.json("POST", "/v1/sessions");
    const { id } = await other.ask("is the boiler of flat 3 new?\0\ud800", { session });
    await one.send("PUT", `/v1/history/${id}/feedback`, { thumb: "up" });
    expect((await other.json("GET", `/v1/sessions/${session}`)).answers).toMatchObject([{ id, thumb: "up" }]);
    for (const path of ["/v1/history?after=%00", "/v1/collections/inbox/documents/%00"])
      expect(await one.status("GET", path)).toBe(400);
    expect(await one.status("POST", "/v1/ask", { question: "a", session: "\0" })).toBe(400);

    await postgres.stop("fast");
    for (const path of ["/v1/collections", "/healthz"]) {
      const response = await one.send("GET", path);
      expect([response.status, response.headers.get("retry-after")]).toEqual([503, "5"]);
    }
    await postgres.start();
    await eventually(async () => (await one.status("GET", "/healthz")) === 200);
    expect((await one.add("inbox", { path: "late.md", text: "A heat pump." })).status).toBe("done");
  },
);
