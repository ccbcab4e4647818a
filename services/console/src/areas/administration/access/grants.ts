import { allows } from '@hearth/contracts/forms';
import { humanize } from '../../../wording.ts';
import { coreName } from '../codes.ts';

export const withGrant = (grants: readonly string[], added: string) => [
  ...grants.filter((grant) => !allows([added], grant)),
  added,
];

/** A wildcard that covers what is taken away is split, as little as will do, into what is left of it. */
export function withoutGrant(grants: readonly string[], removed: string, permissions: readonly string[]): string[] {
  const unwanted = removed.split('.');
  const left = grants.flatMap((grant) => {
    if (allows([removed], grant)) return [];
    const covered = permissions.filter((permission) => allows([grant], permission));
    if (!covered.some((permission) => allows([removed], permission))) return [grant];
    const parts = grant.split('.');
    const at = parts.findIndex((part, index) => part === '*' && unwanted[index] !== '*');
    const narrower = covered.map((permission) => parts.with(at, permission.split('.')[at] ?? '').join('.'));
    return withoutGrant([...new Set(narrower)], removed, permissions);
  });
  return [...new Set(left)];
}

/** Every user holds the `self` permissions, so there is nothing to choose. */
export const grantable = (permissions: readonly string[]) => permissions.filter((each) => !allows(['*.self.*'], each));

export const partOf = (permission: string, index: 0 | 1 | 2) => permission.split('.')[index] ?? '';

export const subjectInWords = (subject: string) => (subject === 'slas' ? 'SLAs' : humanize(subject));

/** The cores that these grants reach into. */
export const reachOf = (grants: readonly string[]) =>
  allows(grants, '*.*.*')
    ? 'Everything'
    : [...new Set(grants.map((grant) => partOf(grant, 0)))]
        .map((core) => (core === '*' ? 'Every area' : coreName(core)))
        .join(', ');
