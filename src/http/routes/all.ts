import { z } from "zod";
import { openApiDocument } from "../openapi.ts";
import { type Route, route } from "../route.ts";
import { meSchema } from "../shapes.ts";
import { webPage } from "../web-page.ts";
import { askRoutes } from "./ask.ts";
import { collectionRoutes } from "./collections.ts";
import { documentRoutes } from "./documents.ts";
import { historyRoutes } from "./history.ts";
import { listRoutes } from "./lists.ts";
import { mcpRoute } from "./mcp.ts";
import { openaiRoutes } from "./openai.ts";
import { textRoutes } from "./text.ts";

/** Every route that needs a token, which is all but `/healthz`. */
export const ROUTES: Route[] = [
  ...askRoutes,
  ...collectionRoutes,
  ...documentRoutes,
  ...listRoutes,
  ...historyRoutes,
  ...openaiRoutes,
  ...textRoutes,
  mcpRoute,
  route({
    id: "me",
    method: "GET",
    path: "/v1/me",
    summary: "What this token is called, and what it may do.",
    result: meSchema,
    async handle(_, { token: { name, write, collections }, guest, config: { settings } }) {
      const [history, uploadBytes] = [settings["history.save"], settings["serve.upload_mb"] * 2 ** 20];
      return { name, write, collections, history, includePrivate: guest.seesPrivate, uploadBytes };
    },
  }),
  route({
    id: "openApi",
    method: "GET",
    path: "/v1/openapi.json",
    summary: "This document.",
    result: z.object({}),
    handle: async () => Response.json(openApiDocument(ROUTES)),
  }),
  route({
    id: "metrics",
    method: "GET",
    path: "/metrics",
    summary: "This server's figures.",
    also: { type: "text/plain", about: "Prometheus's text format." },
    handle: (_, call) => call.metrics(),
  }),
  route({
    id: "page",
    method: "GET",
    path: "/",
    summary: "The web page. It is also the body of this route's 401, and then asks for a token.",
    also: { type: "text/html", about: "One file, which loads no other." },
    handle: () => webPage(200),
  }),
];
