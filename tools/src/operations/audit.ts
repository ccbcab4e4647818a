import { type AuditChainPage, auditHash, FIRST_HASH } from '@hearth/contracts';
import { Fault } from '@hearth/platform';
import { Command, InvalidArgumentError } from 'commander';
import { print, progress, table } from '../output.ts';
import { Deployment, type Target } from './deployment.ts';
import { operatorCommand, organizationOption } from './options.ts';

type Link = AuditChainPage['end'];

export interface Verdict {
  readonly entries: number;
  /** `SEQUENCE:HASH` of the last sound entry. */
  readonly end: string;
  readonly problem?: string;
}

/** Works every hash out again, here and not in the service that keeps them. */
export async function verifyChain(
  pageAfter: (sequence: number) => Promise<AuditChainPage>,
  anchor?: Link,
): Promise<Verdict> {
  let last: Link = { sequence: 0, hash: FIRST_HASH };
  const verdict = (problem?: string) => ({ entries: last.sequence, end: `${last.sequence}:${last.hash}`, problem });
  let { end, entries } = await pageAfter(0);
  const until = Math.max(end.sequence, anchor?.sequence ?? 0);
  for (;;) {
    for (const entry of entries) {
      const sequence = last.sequence + 1;
      if (entry.sequence !== sequence) return verdict(`entry ${sequence} is missing`);
      if (entry.hash !== auditHash(last.hash, sequence, entry)) return verdict(`entry ${sequence} has been altered`);
      if ([end, anchor].some((known) => known?.sequence === sequence && known.hash !== entry.hash))
        return verdict(`the chain up to entry ${sequence} has been rewritten`);
      last = entry;
    }
    if (last.sequence >= until) return verdict();
    if (entries.length === 0) return verdict(`entry ${last.sequence + 1} is missing`);
    ({ entries } = await pageAfter(last.sequence));
  }
}

function anchorArgument(text: string): Link {
  const [, sequence, hash] = /^(\d{1,15}):([0-9a-f]{64})$/.exec(text) ?? [];
  if (!hash) throw new InvalidArgumentError('Give the END that an earlier run printed, as SEQUENCE:HASH.');
  return { sequence: Number(sequence), hash };
}

const verify = operatorCommand('verify', "check each organization's audit log against its hash chain")
  .addOption(organizationOption())
  .option('--anchor <end>', "with --org: an earlier run's END, which the chain must still pass through", anchorArgument)
  .action(async (options: Target & { org?: string; anchor?: Link }) => {
    if (options.anchor && !options.org) throw new Fault('An anchor belongs to one organization. Name it with --org.');
    const deployment = await Deployment.at(options);
    const { organization_ids: all } = await deployment.call<{ organization_ids: string[] }>('GET', '/pf/organizations');
    if (options.org && !all.includes(options.org)) throw new Fault('There is no such organization. Check --org.');
    const verdicts = [];
    for (const id of options.org ? [options.org] : all) {
      const pageAfter = (after: number) => {
        if (after > 0 && after % 50_000 === 0) progress(`${id}: ${after} entries checked`);
        return deployment.call<AuditChainPage>('GET', `/pf/organizations/${id}/audit-chain?after=${after}`);
      };
      verdicts.push({ organization_id: id, ...(await verifyChain(pageAfter, options.anchor)) });
    }
    print(
      options,
      verdicts,
      table([
        ['ORGANIZATION', 'VERDICT', 'END'],
        ...verdicts.map(({ organization_id, problem = 'intact', end }) => [organization_id, problem, end]),
      ]),
    );
    if (verdicts.some(({ problem }) => problem))
      throw new Fault(
        'An audit log is not as it was written. Keep a copy of the database, then run "hearth views verify pf" to see what differs.',
      );
  });

export const audit = new Command('audit').description('check the audit log').addCommand(verify);
