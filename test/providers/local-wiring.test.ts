import { expect, test } from "bun:test";
import { stopHost } from "../../src/ipc/start.ts";
import { detectProviders } from "../../src/providers/choose.ts";
import { sumUsage } from "../../src/providers/usage.ts";
import { chatModelFile } from "../support/chat-model.ts";
import { mockProvider } from "../support/provider-mocks.ts";
import { caller } from "./caller.ts";

test("an installed chat model is detected last, and serves as a fallback", async () => {
  using mock = mockProvider({ status: 401 });
  const env = { ...mock.env.anthropic, BRAIN_LOCAL_MODEL: await chatModelFile(), BRAIN_FALLBACK: "local" };
  using user = caller(env);
  await using _host = { [Symbol.asyncDispose]: async () => void (await stopHost(user.config)) };
  expect(await detectProviders(user.config)).toMatchObject([{ name: "anthropic" }, { name: "local", remote: false }]);
  const messages = [{ role: "user" as const, content: "What is the capital of France?" }];
  const { text, done } = await user.reply({ prompt: { system: "", messages, maxTokens: 24 } });
  expect([text, done?.provider]).toEqual([expect.stringContaining("Paris"), "local"]);
  expect(sumUsage(user.config).models).toMatchObject([{ provider: "local", calls: 1 }]);
});
