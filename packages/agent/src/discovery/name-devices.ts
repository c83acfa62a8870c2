/** One address that answered. */
export interface Sighting {
  address: string;
  answersPing: boolean;
  /** The name of the credential that worked. */
  credential?: string | undefined;
  sysName?: string | undefined;
  sysDescr?: string | undefined;
  /** The addresses that the device lists as its own, where it was asked. */
  ownAddresses?: string[] | undefined;
}

export interface DiscoveredDevice {
  /** Unique in the result, and safe to put in a configuration. */
  name: string;
  /** Only addresses of the swept ranges. */
  addresses: string[];
  answersPing: boolean;
  credential: string | undefined;
  /** Untrusted text. */
  description: string | undefined;
}

/** Leaves room for an IPv6 address within the limit on names. */
const MAX_NAME_LENGTH = 80;
const MAX_ADDRESSES_PER_DEVICE = 16;

/** A device chooses its own sysName, and `${...}` in a configuration would read a secret. */
function plainName(sysName = ''): string {
  const words = sysName.match(/[\p{L}\p{M}\p{N}._-]+/gu) ?? [];
  return words
    .join('-')
    .slice(0, MAX_NAME_LENGTH)
    .replace(/\p{Cs}$/u, '');
}

/** Equal names prove nothing, since many devices keep the one from the factory. */
function areOneDevice(one: Sighting, other: Sighting): boolean {
  const lists = (owner: Sighting, { address }: Sighting): boolean =>
    owner.ownAddresses?.includes(address) ?? false;
  return one.sysName === other.sysName && lists(one, other) && lists(other, one);
}

function groupByDevice(sightings: Sighting[]): [Sighting, ...Sighting[]][] {
  const byAddress = new Map(sightings.map((sighting) => [sighting.address, sighting]));
  const groups: [Sighting, ...Sighting[]][] = [];
  for (const first of sightings) {
    if (!byAddress.delete(first.address)) continue;
    const others = [...new Set(first.ownAddresses)]
      .flatMap((address) => byAddress.get(address) ?? [])
      .filter((other) => areOneDevice(first, other));
    for (const { address } of others) byAddress.delete(address);
    groups.push([first, ...others]);
  }
  return groups;
}

/** Joins the addresses of each device and names it by its sysName, or else by its address. */
export function nameDevices(sightings: Sighting[]): DiscoveredDevice[] {
  const groups = groupByDevice(sightings);
  const wantedName = ({ sysName, address }: Sighting): string => plainName(sysName) || address;
  const uses = new Map<string, number>();
  for (const [first] of groups) uses.set(wantedName(first), (uses.get(wantedName(first)) ?? 0) + 1);
  return groups.map((group) => {
    const [first] = group;
    const wanted = wantedName(first);
    return {
      // No plain name holds a space, so these cannot clash with one.
      name: uses.get(wanted) === 1 ? wanted : `${wanted} ${first.address}`,
      addresses: group.slice(0, MAX_ADDRESSES_PER_DEVICE).map(({ address }) => address),
      answersPing: group.some(({ answersPing }) => answersPing),
      credential: first.credential,
      description: first.sysDescr,
    };
  });
}
