type Body = { model: string; input: string[]; documents: string[] } & Record<string, unknown>;
export type Answer = (body: Body) => Response | object | Promise<Response | object>;

/** A vector that tells texts apart, so that a test can see which text it was made from. */
export const vectorOf = (text: string, dimensions = 16) =>
  Array.from({ length: dimensions }, (_, at) => (Number(Bun.hash(text, at) % 200n) - 99.5) / 100);

export const inOrder = ({ input, model }: Body) => ({
  data: input.map((text, index) => ({ index, embedding: vectorOf(model + text, model === "wide" ? 32 : 16) })),
});

/** Shows that the models run on this machine. */
export const asLlamaServer = ({ url }: Request) =>
  url.endsWith("/props") ? Response.json({ default_generation_settings: {} }) : new Response(null, { status: 404 });

/** An OpenAI-compatible server on loopback. It gives `answers` in turn, and then right vectors. */
export function embeddingService(...answers: Answer[]) {
  const requests: (Body & { path: string; key: string | null })[] = [];
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    async fetch(request) {
      if (request.method === "GET") return asLlamaServer(request);
      const body = (await request.json()) as Body;
      requests.push({ ...body, path: new URL(request.url).pathname, key: request.headers.get("authorization") });
      const answer = await (answers.shift() ?? inOrder)(body);
      return answer instanceof Response ? answer : Response.json(answer);
    },
  });
  return { answers, requests, base_url: `${server.url}v1`, [Symbol.dispose]: () => void server.stop(true) };
}
