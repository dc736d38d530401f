/** The server's rules as plain functions. Nothing here opens a connection. */
import { describe, expect, test } from "bun:test";
import { BrainError } from "../../src/errors.ts";
import { headersOf, statusOf } from "../../src/http/failures.ts";
import { RateLimit } from "../../src/http/limits.ts";
import { checkHost, checkOrigin } from "../../src/http/origin.ts";
import { publicError } from "../../src/service/public-errors.ts";
import { isPublicAddress, publicOnly } from "../../src/service/uploads/address.ts";
import { newestFirstId } from "../../src/store/data.ts";

describe("addresses", () => {
  test.each([
    ...["127.0.0.1", "127.255.255.254", "0.0.0.0", "10.1.2.3", "172.16.0.1", "172.31.255.255", "192.168.1.1"],
    ...["169.254.1.1", "100.64.0.1", "198.18.0.1", "224.0.0.1", "255.255.255.255", "::1", "::", "fe80::1", "fd00::1"],
    ...["ff02::1", "::ffff:127.0.0.1", "::ffff:a00:1", "64:ff9b::a00:1", "2002:a00:1::", "2001::1", "a name"],
  ])("%s is not public", (address) => expect(isPublicAddress(address)).toBe(false));

  test.each(["93.184.216.34", "172.15.255.255", "172.32.0.0", "100.128.0.1", "2606:2800:220:1::1"])(
    "%s is public",
    (address) => expect(isPublicAddress(address)).toBe(true),
  );

  test.each([
    "http://2130706433/",
    "http://0x7f.1/",
    "http://127.1/",
    "http://[::ffff:127.0.0.1]/",
    "http://a@10.0.0.1",
  ])("%s is seen through", async (address) => {
    const check = publicOnly(async () => ["93.184.216.34"]);
    await expect(check(new URL(address))).rejects.toMatchObject({ code: "address-refused" });
  });

  test("a name is refused for any one private address, and else pinned to one that was checked", async () => {
    const check = (...addresses: string[]) => publicOnly(async () => addresses)(new URL("https://wiki.example/a"));
    await expect(check("93.184.216.34", "10.0.0.1")).rejects.toMatchObject({ code: "address-refused" });
    await expect(check()).rejects.toMatchObject({ code: "address-refused" });
    expect(await check("2606:2800:220:1::1", "93.184.216.34")).toBe("93.184.216.34");
  });
});

const rules = { "serve.host": "0.0.0.0", "serve.hosts": ["Brain.example"], "serve.origins": ["https://wiki.example/"] };

test.each(["localhost:7420", "127.0.0.1", "[::1]:80", "192.168.1.4:7420", "brain.example:443", "brain.example."])(
  "the host %s is answered",
  (host) => expect(() => checkHost(host, rules)).not.toThrow(),
);

test.each([null, "", "other.example", "localhost.other.example", "other.example@localhost", "127.0.0.1.example"])(
  "the host %p is refused",
  (host) => expect(() => checkHost(host, rules)).toThrow("does not answer"),
);

test.each([
  { origin: null, host: "localhost:7420", allowed: undefined },
  { origin: "http://localhost:7420", host: "localhost:7420", allowed: undefined },
  { origin: "https://brain.example", host: "brain.example:443", allowed: undefined },
  { origin: "https://wiki.example", host: "brain.example", allowed: "https://wiki.example" },
])("a page of $origin may call $host", ({ origin, host, allowed }) => {
  expect(checkOrigin(origin, host, rules)["access-control-allow-origin"]).toBe(allowed);
});

test.each(["null", "", "http://localhost:3000", "http://wiki.example", "file://"])("a page of %p may not", (origin) => {
  expect(() => checkOrigin(origin, "localhost:7420", rules)).toThrow("may not call");
});

test("a token's bucket empties, says how long to wait, and fills again", () => {
  const limit = new RateLimit(6);
  for (let count = 0; count < 6; count++) limit.take("a", 0);
  expect(() => limit.take("a", 4000)).toThrow(expect.objectContaining({ extra: { headers: { "retry-after": "6" } } }));
  limit.take("b", 4000);
  limit.take("a", 10_001);
  expect(() => limit.take("a", 10_001)).toThrow("6 requests a minute");
});

test("a database that is away is a 503 to try again", () => {
  const error = new BrainError("database-unavailable", { message: "Away." });
  expect([statusOf(error), headersOf(error)]).toEqual([503, { "retry-after": "5" }]);
});

test.each([
  ["Denied (EACCES: open '/home/ada/my notes/a.md').", "Denied (EACCES: open …)."],
  ["/home/ada/.brain/data/default.db, which lists them, is damaged.", "…, which lists them, is damaged."],
  [
    "https://api.example/v1/chat answered 500 for work/a/b.md.",
    "https://api.example/v1/chat answered 500 for work/a/b.md.",
  ],
])("a guest reads %p without this machine's paths", (message, shown) => {
  expect(publicError(new BrainError("access-denied", { message })).message).toBe(shown);
  expect(publicError(new Error(message)).message).toStartWith("Something went wrong");
});

test("later ids sort first, within a millisecond too", () => {
  const ids = Array.from({ length: 2000 }, newestFirstId);
  expect(ids.toSorted().reverse()).toEqual(ids);
});
