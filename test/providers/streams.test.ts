import { describe, expect, test } from "bun:test";
import { withoutNotes } from "../../src/privacy/outbound.ts";
import { chooseProvider } from "../../src/providers/choose.ts";
import { complete } from "../../src/providers/complete.ts";
import { mockProvider, type Reply } from "../support/provider-mocks.ts";
import { caller, PROMPT, until } from "./caller.ts";

describe.each(["anthropic", "openai"] as const)("%s", (protocol) => {
  test("streams the text without reasoning, then says who wrote it", async () => {
    using mock = mockProvider({ thinking: "hm", text: ["<thi", "nk>no</th", "ink>\n", "Çünkü ", "so."], model: "m-2" });
    using user = caller(mock.env[protocol]);
    const { text, done } = await user.reply();
    expect(text).toBe("Çünkü so.");
    const usage = { inputTokens: 100, outputTokens: 20 };
    expect(done).toEqual({ type: "done", reason: "complete", provider: protocol, model: "m-2", usage });
    expect(mock.requests).toMatchObject([{ system: "Be brief.", messages: PROMPT.messages }]);
    expect(mock.requests[0]!.body).not.toHaveProperty("temperature");
  });

  test.each<{ reply: Reply; code: string; requests?: number; text?: string }>([
    { reply: { status: 401 }, code: "bad-key" },
    { reply: { status: 402 }, code: "no-credit" },
    {
      reply: Response.json({ error: { type: "insufficient_quota", message: "No" } }, { status: 429 }),
      code: "no-credit",
    },
    { reply: { status: 403 }, code: "forbidden" },
    { reply: { status: 404 }, code: "unknown-model" },
    { reply: { status: 400, message: "prompt is too long: 9 > 8" }, code: "prompt-too-long" },
    { reply: { status: 400 }, code: "provider-rejected" },
    { reply: { status: 429 }, code: "rate-limited", requests: 3 },
    { reply: { status: 429, headers: { "retry-after": "3600" } }, code: "rate-limited" },
    { reply: { status: 500 }, code: "provider-failed", requests: 3 },
    { reply: { status: 529 }, code: "overloaded", requests: 3 },
    { reply: { fault: "error" }, code: "overloaded", requests: 3 },
    { reply: { text: "Half", fault: "error" }, code: "overloaded", text: "Half" },
    { reply: { text: "Half", fault: "cut" }, code: "stream-cut", text: "Half" },
    { reply: { text: "I", stop: "refusal" }, code: "refused", text: "I" },
    { reply: new Response("<html>Not here</html>", { status: 404 }), code: "bad-address" },
    { reply: new Response(null, { status: 307, headers: { location: "/v1/messages" } }), code: "bad-address" },
  ])("failure %#: $code", async ({ reply, code, requests = 1, text = "" }) => {
    using mock = mockProvider(reply);
    using user = caller({ ...mock.env[protocol], BRAIN_REQUEST_MAX_WAIT_SECONDS: "0.01" });
    const result = await user.reply({ model: "some-model" });
    expect([result.error?.code, result.text, mock.requests.length]).toEqual([code, text, requests]);
    expect(result.error?.fix).toBeTruthy();
    expect(result.error?.message).not.toContain("<html>");
  });

  test("429 twice, then 200: waits, says so, finishes", async () => {
    using mock = mockProvider({ status: 429 }, { status: 429, headers: { "retry-after": "0.1" } }, "Done.");
    using user = caller(mock.env[protocol]);
    expect((await user.reply()).text).toBe("Done.");
    expect(user.said("warning")).toEqual([expect.stringMatching(/0 s.*rate limit/), expect.stringMatching(/0\.1 s/)]);
  });

  test("a key that the server repeats stays out of the error", async () => {
    using mock = mockProvider({ status: 401, message: `Incorrect key: test-${protocol}-key` });
    using user = caller(mock.env[protocol]);
    expect((await user.reply()).error?.message).toEndWith("Incorrect key: [key]");
  });

  test("a server that has gone is named with its address", async () => {
    const mock = mockProvider();
    mock[Symbol.dispose]();
    using user = caller({ ...mock.env[protocol], BRAIN_REQUEST_RETRIES: "0" });
    const { error } = await user.reply();
    expect([error?.code, error?.message]).toEqual(["provider-unreachable", expect.stringContaining(mock.url)]);
  });

  test("a connection that breaks is a cut stream", async () => {
    using mock = mockProvider({ text: "Half", hold: true });
    using user = caller(mock.env[protocol]);
    const { text, error } = await user.reply({ onText: mock[Symbol.dispose] });
    expect([text, error?.code]).toEqual(["Half", "stream-cut"]);
  });

  test("silence ends in a timeout", async () => {
    using mock = mockProvider({ hold: true });
    using user = caller({ ...mock.env[protocol], BRAIN_REQUEST_TIMEOUT_SECONDS: "0.2" });
    expect((await user.reply()).error?.code).toBe("provider-timeout");
  });

  test("cancelling keeps the text so far and closes the connection", async () => {
    using mock = mockProvider({ text: "Half", hold: true });
    using user = caller(mock.env[protocol]);
    const stop = new AbortController();
    const { text, done } = await user.reply({ signal: stop.signal, onText: () => setTimeout(() => stop.abort()) });
    expect([text, done?.reason]).toEqual(["Half", "cancelled"]);
    await until(() => mock.requests[0]!.aborted);
  });

  test("cancelling ends the wait for a retry", async () => {
    using mock = mockProvider({ status: 429, headers: { "retry-after": "3000" } });
    using user = caller({ ...mock.env[protocol], BRAIN_REQUEST_MAX_WAIT_SECONDS: "3600" });
    const stop = new AbortController();
    void until(() => user.said("warning").length > 0).then(() => stop.abort());
    expect((await user.reply({ signal: stop.signal })).done?.reason).toBe("cancelled");
  });

  test("a reader that walks away closes the connection", async () => {
    using mock = mockProvider({ text: "Half", hold: true });
    using user = caller(mock.env[protocol]);
    for await (const event of (await chooseProvider(user))!.reply(withoutNotes(user, PROMPT)))
      if (event.type === "text") break;
    await until(() => mock.requests[0]!.aborted);
    expect(mock.requests).toHaveLength(1);
  });

  test("complete gives a whole text, and throws for less", async () => {
    using mock = mockProvider("All of it.", { text: "Some", stop: "length" }, { status: 401 });
    using user = caller(mock.env[protocol]);
    const provider = (await chooseProvider(user))!;
    expect(await complete(provider, withoutNotes(user, PROMPT))).toBe("All of it.");
    await expect(complete(provider, withoutNotes(user, PROMPT))).rejects.toMatchObject({ code: "truncated" });
    await expect(complete(provider, withoutNotes(user, PROMPT))).rejects.toMatchObject({ code: "bad-key" });
    await expect(complete(provider, withoutNotes(user, PROMPT), AbortSignal.abort())).rejects.toMatchObject({
      code: "cancelled",
    });
  });
});
