import { Fault } from '@hearth/platform';
import { at, entriesOf, idAt, listAt, textAt } from '../json.ts';
import type { Adapter, Incoming, Remote, Scalar } from '../manifest.ts';
import { entities, type Resource, relatedIds } from './entities.ts';
import { deliveryIn, isSigned } from './webhooks.ts';

const PER_PAGE = '100';
/** Other entities of the run may have a request under way. */
const SPARE_REQUESTS = 3;

/** Of any record: what changes by itself, pictures whose addresses expire, and what the API's user may do. */
const NOISE = /^(updated_at|can_.*|.*avatar.*|.*image)$/;

function manifestOf(entity: string) {
  const manifest = Object.entries(entities).find(([name]) => name === entity)?.[1];
  if (!manifest) throw new Fault(`Planning Center has no entity ${entity}`);
  return manifest;
}

function incomingOf(entity: string, record: unknown, included: ReadonlyMap<string, unknown>): Incoming | undefined {
  const id = idAt(record, 'id');
  if (!id) return undefined;
  const { map, leftOut } = manifestOf(entity);
  const taken = new Set<string>();
  const resource: Resource = {
    id,
    take: (name) => (taken.add(name), at(record, 'attributes', name)),
    text: (name) => textAt(resource.take(name)),
    idsOf: (relationship) => relatedIds(record, relationship),
    included: (relationship) =>
      listAt(record, 'relationships', relationship, 'data').flatMap((each) => included.get(keyOf(each)) ?? []),
  };
  const mapped = map(resource);
  const extras = entriesOf(at(record, 'attributes')).flatMap(([name, value]): [string, Scalar][] => {
    const scalar = typeof value === 'number' || typeof value === 'boolean' ? value : textAt(value);
    return scalar === undefined || taken.has(name) || NOISE.test(name) || leftOut?.test(name) ? [] : [[name, scalar]];
  });
  return { outsideId: id, ...mapped, extras: Object.fromEntries(extras) };
}

const keyOf = (record: unknown) => `${textAt(record, 'type')} ${idAt(record, 'id')}`;

const remote: Remote = {
  defaultUrl: 'https://api.planningcenteronline.com',
  tokenPath: '/oauth/token',

  listPath(entity, since) {
    const { path, include, query, hasChangeTimes } = manifestOf(entity);
    const changed = since && hasChangeTimes && { 'where[updated_at][gte]': since.replace(/\.\d+/, '') };
    return `${path}?${new URLSearchParams({ per_page: PER_PAGE, ...(include && { include }), ...query, ...changed }).toString()}`;
  },

  recordPath(entity, outsideId) {
    const { path, include } = manifestOf(entity);
    return `${path}/${outsideId}${include ? `?include=${include}` : ''}`;
  },

  read(entity, answer) {
    const included = new Map(listAt(answer, 'included').map((each) => [keyOf(each), each]));
    const given = listAt(answer, 'data');
    const records = given.flatMap((record) => incomingOf(entity, record, included) ?? []);
    const total = at(answer, 'meta', 'total_count');
    if (!at(answer, 'data') || records.length < given.length) return undefined;
    return {
      records,
      next: textAt(answer, 'links', 'next'),
      total: Number.isSafeInteger(total) ? Number(total) : undefined,
    };
  },

  restSeconds(headers) {
    // The period may come as "20" or as "20 seconds".
    const [count = 0, limit = 0, period = 0] = ['count', 'limit', 'period'].map((name) =>
      Number.parseFloat(headers[`x-pco-api-request-rate-${name}`] ?? ''),
    );
    return count >= limit - SPARE_REQUESTS && period > 0 ? period : 0;
  },

  isSigned,
  deliveryIn,
};

export const planningCenter: Adapter = { label: 'Planning Center', source: 'pco', entities, remote };
