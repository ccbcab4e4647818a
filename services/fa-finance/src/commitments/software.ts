import {
  itLicenseComplianceAlert,
  itLicenseComplianceRestored,
  itLicenseCreated,
  itLicenseRenewed,
} from '@hearth/contracts';
import { aggregate, internal, type Row, type Work } from '@hearth/platform';
import type { software_costsModel } from '../../prisma/generated/models.ts';
import { react } from '../toolkit.ts';

interface News {
  /** Of IT's stream, so that a replay counts no term twice. */
  readonly heardVersion: number;
  readonly term?: { readonly total_seats: number; readonly cost: number; readonly expiration_date?: string };
  readonly is_over_license?: boolean;
}

type SoftwareCost = Row<software_costsModel> & Pick<News, 'heardVersion'>;

const heard = internal('fa_software_cost_heard').of<News>();

const NOTHING = { total_seats: 0, term_cost_cents: 0, total_cost_cents: 0, is_over_license: false };

export const softwareCost = aggregate<SoftwareCost>('software_cost').startsWith(
  heard,
  ({ streamId, data: { term, ...news } }, state) => ({
    license_id: streamId,
    ...NOTHING,
    ...state,
    ...news,
    ...(term && {
      total_seats: term.total_seats,
      expiration_date: term.expiration_date,
      term_cost_cents: term.cost,
      total_cost_cents: (state?.total_cost_cents ?? 0) + term.cost,
    }),
  }),
);

const hear = (state: SoftwareCost | undefined, news: News) =>
  state && state.heardVersion >= news.heardVersion ? [] : [heard(news)];

interface LicenseEvent {
  readonly payload: { readonly license_id: string };
  readonly metadata: { readonly stream_version: number };
}

const note = ({ start }: Work, { payload, metadata }: LicenseEvent, news: Omit<News, 'heardVersion'>) =>
  start(softwareCost, payload.license_id, hear, { ...news, heardVersion: metadata.stream_version });

export const softwareReactions = [
  react(itLicenseCreated, (event, work) => note(work, event, { term: event.payload })),
  react(itLicenseRenewed, (event, work) => note(work, event, { term: event.payload })),
  react(itLicenseComplianceAlert, (event, work) => note(work, event, { is_over_license: true })),
  react(itLicenseComplianceRestored, (event, work) => note(work, event, { is_over_license: false })),
];
