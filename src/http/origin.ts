/** Keeps other sites' pages out, also when they make a name of their own point at this server. */
import { isIP } from "node:net";
import type { Settings } from "../settings/all.ts";
import { Refusal } from "./failures.ts";

type Rules = Pick<Settings, "serve.host" | "serve.hosts" | "serve.origins">;

function hostnameOf(host: string): string | undefined {
  return /[\s/@\\?#]/.test(host) ? undefined : URL.parse(`http://${host}`)?.hostname.replace(/^\[|\]$|\.$/g, "");
}

/** Only a name can be made to point elsewhere, so any IP address is accepted. */
export function checkHost(host: string | null, rules: Rules): void {
  const name = hostnameOf(host ?? "");
  if (name && (isIP(name) || name === "localhost")) return;
  if (name && [rules["serve.host"], ...rules["serve.hosts"]].some((each) => hostnameOf(each) === name)) return;
  throw new Refusal(403, "bad-host", "This server does not answer to that name.", {
    fix: "add the name to the setting serve.hosts",
  });
}

/** The headers that let a listed site read the response. The server's own page needs none. */
export function checkOrigin(origin: string | null, host: string | null, rules: Rules): Record<string, string> {
  if (origin === null) return {};
  const url = URL.parse(origin);
  // The scheme is not compared, since a proxy in front may be what speaks TLS.
  if (url?.host && url.host === URL.parse(`${url.protocol}//${host}`)?.host) return {};
  if (url?.host && rules["serve.origins"].some((each) => URL.parse(each)?.origin === url.origin)) {
    return { "access-control-allow-origin": origin, "access-control-expose-headers": "*", vary: "origin" };
  }
  throw new Refusal(403, "bad-origin", "Pages of that site may not call this server.", {
    fix: "add the site to the setting serve.origins",
  });
}
