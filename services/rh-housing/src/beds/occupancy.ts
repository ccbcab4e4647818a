import { Amount, Id, Instant, IsoDate, Label, Line, paymentStatuses, Shape, toAmount } from '@hearth/contracts';
import { type MemberContext, plain, type Row, revealing, todayAt } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { bedsModel } from '../../prisma/generated/models.ts';
import { type Db, entity } from '../toolkit.ts';
import { type Bed, outageReasons } from './bed.ts';

export const bedStatuses = ['available', 'occupied', 'reserved', 'held', 'out_of_service'] as const;

export const bedRow = ({
  id,
  residenceId,
  siteId,
  label,
  room,
  openedOn,
  episodeId,
  hold,
  outage,
}: Bed): Row<bedsModel> => ({
  bed_id: id,
  residence_id: residenceId,
  site_id: siteId,
  label,
  room_id: room?.id,
  room_number: room?.number,
  unit_label: room?.unitLabel,
  opened_on: openedOn,
  open_episode_id: episodeId,
  held_until_at: hold?.until,
  held_for_id: hold?.residentId,
  out_of_service_reason: outage?.reason,
});

const BedFields = Shape({
  bed_id: Id,
  organization_id: Id,
  residence_id: Id,
  label: Line(50),
  room_id: Type.Optional(Id),
  room_number: Type.Optional(Line(50)),
  unit_label: Type.Optional(Line(50)),
  status: Label(bedStatuses),
  held_until_at: Type.Optional(Instant),
  held_for_id: Type.Optional(Id),
  out_of_service_reason: Type.Optional(Label(outageReasons)),
  // The stay that is in the bed today or, if there is none, the next one.
  episode_id: Type.Optional(Id),
  resident_profile_id: Type.Optional(Id),
  resident_name: revealing(Type.String(), 'rh_resident', 'first_name', 'last_name'),
  admission_date: Type.Optional(IsoDate),
  discharge_date: Type.Optional(IsoDate),
  payment_status: Type.Optional(Label(paymentStatuses)),
  balance_after_last_payment: Type.Optional(Amount),
});

export type BedResponse = Static<typeof BedFields>;

export const bedEntity = entity(BedFields, {
  type: 'rh_bed',
  label: 'Bed',
  path: '/beds',
  idField: 'bed_id',
  notFound: 'BED_NOT_FOUND',
  permissions: { view: 'rh.beds.view', update: 'rh.beds.update' },
  isSiteAware: true,
  find: findBed,
});

export async function findBed(bed_id: string, context: MemberContext<Db>): Promise<BedResponse | undefined> {
  return (await withOccupancy(context, await context.read((db) => db.beds.findMany({ where: { bed_id } })))).at(0);
}

type Stay = [
  bedId: string,
  from: string,
  until: string | null,
  episodeId: string,
  residentId: string,
  name: string | null,
  paymentStatus: NonNullable<BedResponse['payment_status']> | null,
  balanceCents: number | null,
];

type Place = Pick<bedsModel, 'residence_id' | 'site_id'>;

/** As one JSON value, since a board has thousands and Prisma's work for each row would be most of its time. */
async function staysAfter(db: Db, places: readonly Place[], day: string): Promise<Stay[]> {
  const [all] = await db.$queryRaw<{ stays: string | null }[]>`
    select json_agg(json_build_array(bed_id, admission_date, discharge_date, episode_id, resident_profile_id,
      first_name || ' ' || last_name, p.payment_status, p.balance_cents) order by admission_date)::text as stays
    from episodes e
    left join residents using (organization_id, resident_profile_id)
    left join payment_statuses p using (organization_id, episode_id)
    where e.residence_id = any(${[...new Set(places.map(({ residence_id }) => residence_id))]}::uuid[])
      and (discharge_date is null or discharge_date > ${day}::date)`;
  return JSON.parse(all?.stays ?? '[]');
}

/** The columns that no answer has. */
export const unshown = { opened_on: true, open_episode_id: true, stream_id: true, version: true } as const;

/**
 * Gives the function that says who is in a bed of these residences. "Today" is the date at the bed's site; the
 * discharge date is the first free day.
 */
export async function occupancyOf({ inspect, read }: MemberContext<Db>, places: readonly Place[]) {
  const sites = [...new Set(places.map(({ site_id }) => site_id))];
  const todays = new Map(
    await inspect((work) =>
      Promise.all(sites.map(async (site) => [site, await todayAt(work, site ?? undefined)] as const)),
    ),
  );
  const [earliest = ''] = [...todays.values()].sort();
  const staysByBed = Map.groupBy(earliest ? await read((db) => staysAfter(db, places, earliest)) : [], ([id]) => id);

  return (row: Omit<bedsModel, keyof typeof unshown>): BedResponse => {
    const today = todays.get(row.site_id) ?? earliest;
    const bed = plain(row);
    const stay = staysByBed.get(bed.bed_id)?.find(([, from, until]) => !until || (until > today && until > from));
    if (!stay)
      return {
        ...bed,
        status: bed.out_of_service_reason ? 'out_of_service' : bed.held_until_at ? 'held' : 'available',
      };
    const [, from, until, episode_id, resident_profile_id, name, paymentStatus, balanceCents] = stay;
    return {
      status: from <= today ? 'occupied' : 'reserved',
      episode_id,
      resident_profile_id,
      resident_name: name ?? undefined,
      admission_date: from,
      discharge_date: until ?? undefined,
      payment_status: paymentStatus ?? undefined,
      balance_after_last_payment: balanceCents === null ? undefined : toAmount(balanceCents),
      ...bed,
    };
  };
}

export const withOccupancy = async (context: MemberContext<Db>, beds: readonly bedsModel[]): Promise<BedResponse[]> =>
  beds.map(await occupancyOf(context, beds));
