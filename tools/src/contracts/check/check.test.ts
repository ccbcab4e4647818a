import { avroSchema, eventsOf, fields, Shape } from '@hearth/contracts';
import { aggregate, consumer, internal, published } from '@hearth/platform';
import { expect, test } from 'vitest';
import { parseSchema } from '../avro/parse.ts';
import { generatedFiles } from '../generate.ts';
import { frozenIn, paths } from '../recorded.ts';
import { check } from './check.ts';
import { forGitHub, forPeople } from './report.ts';

const { code, date, decimal, int, money, oneOf, optional, record, timestamp, uuid } = fields;
const V1 = 'contracts/schemas/rh_chore_done.v1.avsc';
const shape = { chore_id: uuid, reward: money, done_on: date, kind: oneOf('dishes') };
const chore = (more = {}, options = {}, name = 'rh_chore_done') =>
  eventsOf('rh', 'rh_events')(name, 'A chore was done.', withoutUndefined({ ...shape, ...more }), options);
const withoutUndefined = (all) => Object.fromEntries(Object.entries(all).filter(([, each]) => each));
const v2 = (more) => chore(more, { version: 2 });
const listChores = {
  method: 'GET',
  path: '/chores',
  summary: 'List',
  permission: 'rh.chores.view',
  response: Shape({}),
};

/** Housing publishes the contract, and finance reacts to it. */
function codebase({ contract = chore(), others = [], stream = 'chore', hears = contract, ...stored } = {}) {
  const {
    events = [internal('rh_chore_set', { 1: (old) => old }).of()],
    jobs = ['remind'],
    group = 'rewards',
    routes = [listChores],
  } = stored;
  const streams = [published(contract), ...events].reduce((each, event) => each.on(event), aggregate(stream));
  const nothing = {
    entities: new Map(),
    notices: [],
    moduleSettings: [],
    consumers: [],
    jobs: [],
    routes: [],
    publishes: [],
    model: { aggregates: new Map() },
  };
  return {
    contracts: [contract, ...others],
    services: [
      {
        ...nothing,
        core: 'rh',
        routes,
        publishes: [contract],
        model: { aggregates: new Map([[stream, streams]]) },
        jobs: jobs.map((name) => ({ name })),
      },
      { ...nothing, core: 'fa', consumers: [consumer(group, [{ contract: hears }])] },
    ],
  };
}

const generated = async ({ services }, files = new Map()) =>
  new Map([
    ...files,
    ...(await generatedFiles(
      services,
      frozenIn((path) => files.get(path)),
    )),
  ]);

const released = await generated(codebase());

/** Changes the code, generates, lets `tamper` at the files, and checks the result against what was released. */
async function checked(change, { tamper, readers = [], before = released, acceptedBreaks = [] } = {}) {
  const now = codebase(change);
  const files = await generated(now, before);
  tamper?.(files);
  const baseline = { name: 'main', files: (path) => before.get(path), acceptedBreaks };
  return check({ ...now, files: (path) => files.get(path), baseline, readers });
}

const brief = ({ findings }) => findings.map((each) => [each.code, each.field ?? each.subject].join(' '));
const edit = (path, from, to) => (files) => files.set(path, files.get(path).replace(from, to));
const extra = (name, field) => ({ others: [chore({ [name]: field }, {}, 'rh_chore_planned')] });

test.each([
  ['nothing', {}],
  [
    'a new optional field and a new symbol',
    { contract: v2({ minutes: optional(int), kind: oneOf('dishes', 'yard') }) },
  ],
  [
    'ids, flags and counts about people',
    extra('note', record({ email_id: uuid, has_phone: fields.boolean, icd10: int })),
  ],
  ['a new route', { routes: [listChores, { ...listChores, path: '/rotas' }] }],
])('it passes %s', async (_name, change) => {
  expect(await checked(change)).toMatchObject({ ok: true, findings: [], notes: [] });
});

test.each(
  [
    [{ contract: chore({ minutes: optional(int) }) }, ['FROZEN_EDITED rh_chore_done']],
    [{ contract: v2({ minutes: int }) }, ['INCOMPATIBLE payload.minutes']],
    [{ contract: v2({ reward: undefined }) }, ['INCOMPATIBLE payload.reward']],
    [{ contract: v2({ reward: optional(money) }) }, ['INCOMPATIBLE payload.reward']],
    [{ contract: v2({ reward: decimal(4) }) }, ['DECIMAL_CHANGED payload.reward']],
    [{ contract: v2({ done_on: timestamp }) }, ['INCOMPATIBLE payload.done_on', 'TIME_UNIT_CHANGED payload.done_on']],
    [{ contract: v2({ done_on: int }) }, ['TIME_UNIT_CHANGED payload.done_on']],
    [{ contract: chore({}, { topic: 'domain_events' }) }, ['TOPIC_CHANGED rh_chore_done']],
    [
      { stream: 'rota' },
      [
        'KEY_CHANGED rh_chore_done',
        'STORED_NAME_REMOVED rh event chore/rh_chore_done',
        'STORED_NAME_REMOVED rh event chore/rh_chore_set',
      ],
    ],
    [extra('label', code(/^.*$/, 40)), ['PERSONAL_DATA payload.label']],
    [extra('label', code(/[0-9]+/, 40)), ['PERSONAL_DATA payload.label']],
    [extra('who', record({ date_of_birth: date })), ['PERSONAL_DATA payload.who.date_of_birth']],
    [extra('last_name', code(/^[a-z]+$/, 40)), ['PERSONAL_DATA payload.last_name']],
    [extra('diagnosis_codes', fields.list(code(/^[A-Z]\d+$/, 7))), ['PERSONAL_DATA payload.diagnosis_codes[]']],
    [{ contract: chore({}, { withheld: { reward: 'pay' } }) }, ['PERSONAL_DATA payload.reward']],
    [{ others: [chore({}, {}, 'chore_skipped')] }, ['BAD_NAME chore_skipped']],
    [{ others: [chore({}, {}, 'fa_chore_skipped')] }, ['BAD_NAME fa_chore_skipped']],
    [{ others: [chore({}, { aliases: ['rh_chore_done'] }, 'rh_chore_skipped')] }, ['BAD_NAME rh_chore_done']],
    [extra('doneBy', uuid), ['BAD_NAME payload.doneBy']],
    [extra('size', oneOf('2x')), ['BAD_NAME payload.size']],
    [{ hears: chore({}, {}, 'rh_chore_dne') }, ['SUBSCRIPTION_TO_NOTHING rh_chore_dne']],
    [{ ...extra('a', int), hears: chore({}, {}, 'rh_chore_planned') }, ['SUBSCRIPTION_TO_NOTHING rh_chore_planned']],
    [{ hears: chore({}, { topic: 'fa_events' }) }, ['SUBSCRIPTION_TO_NOTHING rh_chore_done']],
    [{ contract: chore({}, { replacedBy: 'rh_chore_ended' }) }, ['SUBSCRIPTION_TO_NOTHING rh_chore_done']],
    [{ routes: [] }, ['ROUTE_REMOVED GET /api/v1/rh/chores']],
    [{ routes: [{ ...listChores, query: Shape({ day: { type: 'string' } }) }] }, ['API_FIELD_REQUIRED query.day']],
    [{ events: [] }, ['STORED_NAME_REMOVED rh event chore/rh_chore_set']],
    [{ events: [internal('rh_chore_set').of()] }, ['STORED_NAME_REMOVED rh event chore/rh_chore_set']],
    [{ jobs: [], group: 'prizes' }, ['STORED_NAME_REMOVED fa consumer rewards', 'STORED_NAME_REMOVED rh job remind']],
  ].map(([change, expected]) => [expected, change]),
)('a change of code fails with %j', async (expected, change) => {
  expect(brief(await checked(change))).toEqual(expected);
});

test.each([
  [['FROZEN_REMOVED rh_chore_done'], (files) => files.delete(V1)],
  [['FROZEN_EDITED rh_chore_done'], edit(paths.index, '"id": 1', '"id": 7')],
  [['FROZEN_EDITED rh_chore_done'], edit(paths.index, '"id": 2', '"id": 1')],
  [['FROZEN_EDITED rh_chore_done', 'TIME_UNIT_CHANGED metadata.timestamp'], edit(V1, 'millis', 'micros')],
  [['FROZEN_REMOVED rh_chore_done'], edit(paths.index, / {2}\{[^}]*\},\n/, '')],
  [[`STALE_FILE ${paths.usage}`], (files) => files.set(paths.usage, '{}')],
  [['STALE_FILE docs/reference/events.md'], (files) => files.delete('docs/reference/events.md')],
])('a change of files fails with %j', async (expected, tamper) => {
  expect(brief(await checked({ contract: v2({ minutes: optional(int) }) }, { tamper }))).toEqual(expected);
});

test('rewriting a frozen file along with its definition hides nothing', async () => {
  const contract = chore({ reward: decimal(3) });
  const tamper = (files) => files.set(V1, JSON.stringify(avroSchema(contract)));
  expect(brief(await checked({ contract }, { tamper }))).toEqual([
    'FROZEN_EDITED rh_chore_done',
    'DECIMAL_CHANGED payload.reward',
  ]);
});

test('a version that suits the one before must suit the first too', async () => {
  const first = await generated(codebase({ contract: chore({ points: optional(int) }) }));
  const before = await generated(codebase({ contract: v2() }), first);
  const { findings } = await checked({ contract: chore({ points: optional(uuid) }, { version: 3 }) }, { before });
  expect(findings).toMatchObject([
    { code: 'INCOMPATIBLE', field: 'payload.points', message: expect.stringContaining('v1 cannot read v3') },
  ]);
});

test('a commit can accept the loss of a route, but not of a schema', async () => {
  const acceptedBreaks = ['GET /api/v1/rh/chores', 'rh_chore_done'];
  const report = await checked({ routes: [], contract: v2({ minutes: int }) }, { acceptedBreaks });
  expect([brief(report), report.accepted.map((each) => each.code)]).toEqual([
    ['INCOMPATIBLE payload.minutes'],
    ['ROUTE_REMOVED'],
  ]);
});

const reader = (schema, file = 'acme/chores.avsc') => ({ owner: 'acme', file, schema: parseSchema(schema, file) });

test("a change that our own versions allow can still break an integrator's reader", async () => {
  const strict = JSON.parse(released.get(V1).replace(/,\s*"default": "unknown"/, ''));
  expect((await checked({}, { readers: [reader(strict)] })).ok).toBe(true);
  const report = await checked({ contract: v2({ kind: oneOf('dishes', 'yard') }) }, { readers: [reader(strict)] });
  expect(forPeople(report)).toBe(`CONSUMER_BREAKS: rh_chore_done, at payload.kind
  acme/chores.avsc
  acme cannot read v2: the reader's enum lacks yard and has no default.
  Breaks: acme
  Fix: Have the reader give its enum the default "unknown" first.

1 problem in 1 event, 2 frozen versions, 1 route, 1 reader schema, against main.`);
});

test('a reader of no event gets a suggestion', async () => {
  const { findings } = await checked(
    {},
    { readers: [reader({ type: 'record', name: 'X', fields: [] }, 'rh_chore_don.avsc')] },
  );
  expect(findings).toMatchObject([
    { code: 'SUBSCRIPTION_TO_NOTHING', message: expect.stringContaining('Did you mean rh_chore_done?') },
  ]);
});

test('an annotation says who breaks, and stays one line whatever is in it', async () => {
  const report = await checked({ contract: v2({ reward: decimal(4) }) });
  const findings = [{ ...report.findings[0], file: 'a,b:100%\r\n::stop.ts', line: 3 }];
  expect(forGitHub({ ...report, findings }).split('\n')[0]).toBe(
    '::error file=a%2Cb%3A100%25%0D%0A%3A%3Astop.ts,line=3,title=DECIMAL_CHANGED%3A rh_chore_done%2C at payload.reward::' +
      'DECIMAL_CHANGED: rh_chore_done, at payload.reward%0AA reader of v1 cannot read v2: written as decimal(15, 4) and read ' +
      'as decimal(15, 2), which silently multiplies every value by 10^2.%0ABreaks: fa%0AFix: Leave the field as it was, ' +
      'and add an optional one with the new type under another name.',
  );
});
