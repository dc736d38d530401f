/** Which addresses a client may have the server fetch: those that the client could reach by itself. */
import { lookup } from "node:dns/promises";
import { BlockList, isIP } from "node:net";
import { BrainError } from "../../errors.ts";
import type { AddressCheck } from "../../origins/fetch.ts";

function ranges(family: "ipv4" | "ipv6", subnets: string[]): BlockList {
  const list = new BlockList();
  for (const [network, bits] of subnets.map((each) => each.split("/"))) list.addSubnet(network!, Number(bits), family);
  return list;
}

const RESERVED_V4 = ranges("ipv4", [
  ...["0.0.0.0/8", "10.0.0.0/8", "100.64.0.0/10", "127.0.0.0/8", "169.254.0.0/16", "172.16.0.0/12", "192.0.0.0/24"],
  ...["192.0.2.0/24", "192.88.99.0/24", "192.168.0.0/16", "198.18.0.0/15", "198.51.100.0/24", "203.0.113.0/24"],
  "224.0.0.0/3",
]);
// Outside this range lie loopback, local and multicast addresses, and those that wrap an IPv4 address.
const GLOBAL_V6 = ranges("ipv6", ["2000::/3"]);
// Teredo and 6to4, which wrap an IPv4 address too, and the ranges for documentation.
const RESERVED_V6 = ranges("ipv6", ["2001::/23", "2002::/16", "2001:db8::/32", "3fff::/20"]);

export function isPublicAddress(address: string): boolean {
  if (isIP(address) === 4) return !RESERVED_V4.check(address, "ipv4");
  return isIP(address) === 6 && GLOBAL_V6.check(address, "ipv6") && !RESERVED_V6.check(address, "ipv6");
}

async function addressesOf(name: string): Promise<string[]> {
  try {
    return (await lookup(name, { all: true })).map(({ address }) => address);
  } catch (cause) {
    throw new BrainError("fetch-failed", { message: `${name} was not found.`, fix: "check the address", cause });
  }
}

/** Every address of the name must be public, and the connection is pinned to one of those that were checked. */
export function publicOnly(resolve: (name: string) => Promise<string[]> = addressesOf): AddressCheck {
  return async (url) => {
    const name = url.hostname.replace(/^\[|\]$/g, "");
    const addresses = isIP(name) ? [name] : await resolve(name);
    if (addresses.length > 0 && addresses.every(isPublicAddress)) {
      return addresses.find((address) => isIP(address) === 4) ?? addresses[0];
    }
    throw new BrainError("address-refused", {
      message: `${url.hostname} is not on the public internet, so the server does not fetch from it.`,
      fix: "upload the file, or have the operator set serve.allow_private_urls",
    });
  };
}
