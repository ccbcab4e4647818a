import { ById, Id, Line, Page, paging, Shape, Version } from '@hearth/contracts';
import { aggregate, internal, invalid, pageOf, plain, type Work } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import { announce } from '../configuration/announce.ts';
import { organization } from '../organizations/organization.ts';
import { route, stateView } from '../toolkit.ts';

const { Optional } = Type;

const wording = {
  name: Line(100),
  header_lines: Type.Array(Line(120), { minItems: 1, maxItems: 6 }),
  footer: Optional(Line(240)),
};
const Letterhead = Shape({
  ...wording,
  logo: Optional(Type.String({ maxLength: 140_000, description: 'A JPEG of up to 100 kB, in base64' })),
});
export type Letterhead = Static<typeof Letterhead>;

const LetterheadRequest = Shape({ ...Letterhead.properties, is_default: Optional(Type.Boolean()) });
const LetterheadResponse = Shape({
  letterhead_id: Id,
  ...wording,
  has_logo: Type.Boolean(),
  is_default: Type.Boolean(),
  version: Version,
});

const saved = internal('pf_letterhead_saved').of<Letterhead>();
const chosen = internal('pf_default_letterhead_chosen').of<{ id?: string }>();

export const letterhead = aggregate<Letterhead>('letterhead', { notFound: 'LETTERHEAD_NOT_FOUND' }).startsWith(
  saved,
  ({ data }) => data,
);
export const defaultLetterhead = aggregate<{ id?: string }>('default_letterhead').startsWith(
  chosen,
  ({ data }) => data,
);

const rowOf = ({ logo, ...rest }: Letterhead, letterhead_id: string) => ({
  letterhead_id,
  ...rest,
  has_logo: logo !== undefined,
});

export const letterheadView = stateView('letterheads', letterhead, (state, id) => [rowOf(state, id)]);

const defaultIdOf = async ({ find, organizationId }: Work) => (await find(defaultLetterhead, organizationId))?.id;

/** With none named and no default, the organization's name heads the page. */
export async function letterheadFor(work: Work, named: string | undefined): Promise<Omit<Letterhead, 'name'>> {
  const id = named ?? (await defaultIdOf(work));
  return id ? work.load(letterhead, id) : { header_lines: [(await work.load(organization, work.organizationId)).name] };
}

/** A JPEG goes into a PDF as it is, so only its header is ever read. Drawing it once shows that this works. */
async function checkLogo(given: Letterhead): Promise<void> {
  if (given.logo === undefined) return;
  const { renderPdf } = await import('./render.ts');
  const isUsable =
    given.logo.startsWith('/9j/') && (await renderPdf({ title: given.name, blocks: [] }, given).catch(() => undefined));
  if (!isUsable) throw invalid([{ field: 'logo', problem: 'must be a JPEG, in base64' }]);
}

async function save(work: Work, id: string, { is_default, ...given }: Static<typeof LetterheadRequest>) {
  const { version } = await work.append(letterhead, id, saved(given));
  const wasDefault = (await defaultIdOf(work)) === id;
  if (is_default !== undefined && is_default !== wasDefault)
    await work.append(defaultLetterhead, work.organizationId, chosen(is_default ? { id } : {}));
  await announce(work, 'letterhead', id);
  return { ...rowOf(given, id), is_default: is_default ?? wasDefault, version };
}

const saving = { permission: 'pf.letterheads.manage', body: LetterheadRequest, response: LetterheadResponse } as const;

export const letterheadRoutes = [
  route({
    ...saving,
    method: 'POST',
    path: '/letterheads',
    summary: 'Make a letterhead for PDFs',
    status: 201,
    handle: ({ body }, { transact }) => checkLogo(body).then(() => transact((work) => save(work, work.newId(), body))),
  }),

  route({
    ...saving,
    method: 'PUT',
    path: '/letterheads/:id',
    summary: 'Replace a letterhead. Without a logo, it keeps the one that it has',
    params: ById,
    target: letterhead,
    async handle({ params: { id }, body }, { transact }) {
      await checkLogo(body);
      return transact(async (work) => save(work, id, { logo: (await work.load(letterhead, id)).logo, ...body }));
    },
  }),

  route({
    method: 'GET',
    path: '/letterheads',
    summary: 'List letterheads',
    permission: 'pf.letterheads.view',
    query: Shape(paging),
    response: Page({ letterheads: Type.Array(LetterheadResponse) }),
    async handle({ query }, { inspect, read }) {
      const { window, counts } = pageOf(query);
      const defaultId = await inspect(defaultIdOf);
      return read(async (db) => {
        const rows = await db.letterheads.findMany({ orderBy: [{ name: 'asc' }, { letterhead_id: 'asc' }], ...window });
        return {
          letterheads: rows.map((row) => ({ ...plain(row), is_default: row.letterhead_id === defaultId })),
          ...counts(await db.letterheads.count()),
        };
      });
    },
  }),
];
