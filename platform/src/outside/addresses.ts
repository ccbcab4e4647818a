import ipaddr from 'ipaddr.js';
import { setting } from '../runtime/settings.ts';

export type Range = ReturnType<typeof ipaddr.parseCIDR>;

export const allowedRanges = setting<Range[]>(
  'HEARTH_OUTBOUND_ALLOW',
  'addresses or CIDR ranges, separated by commas',
  (text) =>
    text
      .split(',')
      .map((item) => item.trim())
      .filter(Boolean)
      .map((item) => ipaddr.parseCIDR(item.includes('/') ? item : `${item}/${item.includes(':') ? 128 : 32}`)),
  '',
);

const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');

const isIn = (address: ipaddr.IPv4 | ipaddr.IPv6, range: Range) =>
  address.kind() === range[0].kind() && address.match(range);

/** Only the public internet, and what the operator has listed. An IPv4 address inside an IPv6 one counts as itself. */
export function mayCall(text: string, allowed: readonly Range[]): boolean {
  if (!ipaddr.isValid(text)) return false;
  const address = ipaddr.process(text);
  const isPublic = address.range() === 'unicast' && (address.kind() === 'ipv4' || isIn(address, GLOBAL_IPV6));
  return isPublic || allowed.some((range) => isIn(address, range));
}
