import { Choice, EventSelector, FieldPath, findEvent, Line, outline, PositiveAmount, Shape } from '@hearth/contracts';
import { aggregate, derivedId, internal, isNotAmong, type Problem, refuse } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import { People, Whole } from '../shapes.ts';

const { Optional } = Type;

export const ChainStep = Shape({
  name: Line(100),
  approvers: People,
  mode: Choice(['any', 'all', 'quorum']),
  quorum: Optional(Whole(1, 50)),
  /** The step is left out for a smaller amount. */
  min_amount: Optional(PositiveAmount),
  timeout_hours: Optional(Whole(1, 2160)),
  escalate_to: Optional(People),
});
export type ChainStep = Static<typeof ChainStep>;

export const ChainDefinition = Shape({
  name: Line(200),
  starts_on: Optional(Shape({ event: EventSelector, source_id_field: FieldPath, amount_field: Optional(FieldPath) })),
  steps: Type.Array(ChainStep, { minItems: 1, maxItems: 10 }),
  is_active: Optional(Type.Boolean()),
});
export type ChainDefinition = Static<typeof ChainDefinition>;

export interface Chain {
  readonly definition: ChainDefinition;
  readonly authorId: string;
}

export const chainSaved = internal('fw_approval_chain_saved').of<Chain>();

export const chain = aggregate<Chain>('approval_chain', { notFound: 'APPROVAL_CHAIN_NOT_FOUND' }).startsWith(
  chainSaved,
  ({ data }) => data,
);

function problemsWithStart({ starts_on }: ChainDefinition): Problem[] {
  if (!starts_on) return [];
  const contract = findEvent(starts_on.event);
  if (!contract) return [{ field: 'starts_on.event', problem: 'must be one event, not a pattern' }];
  if (contract.name.startsWith('fw_approval_'))
    return [{ field: 'starts_on.event', problem: 'must not be about an approval, as that would never end' }];
  const check = (part: 'source_id_field' | 'amount_field', kind: string, noun: string): Problem[] => {
    const given = starts_on[part];
    const paths = outline(contract.fields).flatMap(({ path, type, isOptional }) =>
      type.kind === kind && (!isOptional || kind === 'money') ? [path] : [],
    );
    if (given === undefined || paths.includes(given)) return [];
    return [{ field: `starts_on.${part}`, problem: isNotAmong(given, paths, `${noun} of ${contract.name}`) }];
  };
  return [...check('source_id_field', 'uuid', 'a required id'), ...check('amount_field', 'money', 'an amount')];
}

export function problemsWithChain(definition: ChainDefinition): Problem[] {
  const problems = problemsWithStart(definition);
  for (const [index, { mode, quorum, min_amount }] of definition.steps.entries()) {
    if ((mode === 'quorum') !== (quorum !== undefined))
      problems.push({ field: `steps.${index}.quorum`, problem: 'goes with the mode quorum, and with no other' });
    if (index === 0 && min_amount !== undefined)
      problems.push({ field: 'steps.0.min_amount', problem: 'must be left out, so that a person sees every request' });
  }
  return problems;
}

interface Claim {
  readonly chainId?: string;
  readonly since?: string;
}

const claimed = internal('fw_approval_event_claimed').of<{ chainId?: string }>();

/** The one chain that an event starts. With two, the core that waits would get two answers. */
export const chainStart = aggregate<Claim>('approval_start').startsWith(claimed, ({ data, recordedAt }) => ({
  ...data,
  since: recordedAt,
}));

export const chainStartId = (event: string) => derivedId('approval start', findEvent(event)?.name ?? event);

export const claimEvent = (claim: Claim | undefined, chainId: string) =>
  claim?.chainId ? refuse('EVENT_HAS_CHAIN', { chain_id: claim.chainId }) : [claimed({ chainId })];

export const releaseEvent = () => [claimed({})];
