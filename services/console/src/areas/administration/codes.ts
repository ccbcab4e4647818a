import { cores } from '@hearth/contracts/forms';
import { humanize } from '../../wording.ts';

const coreNames: Readonly<Record<string, string>> = cores;

export const coreName = (core: string) => coreNames[core] ?? core;

/** `rh_resident_admitted` is "Resident admitted". */
export const codeInWords = (code: string) =>
  humanize(code.replace(/^([a-z]+)_/, (prefix, core) => (core in coreNames ? '' : prefix)));

/** The key for what someone has named: "Night café" is `night_cafe`. It is empty if the name has no Latin letter. */
export const keyFor = (name = '') =>
  name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '_')
    .replace(/^[^a-z]+/, '')
    .slice(0, 64)
    .replace(/_$/, '');
