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

type Stay = Pick<
  BedResponse,
  'episode_id' | 'resident_profile_id' | 'resident_name' | 'discharge_date' | 'payment_status'
> & { bed_id: string; admission_date: string; balance_cents?: number };

/** As one JSON value, since a board has thousands and Prisma's work for each row would be most of its time. */
async function staysAfter(db: Db, beds: readonly bedsModel[], day: string): Promise<Stay[]> {
  const [all] = await db.$queryRaw<{ stays: string | null }[]>`
    select json_strip_nulls(json_agg(stay order by admission_date))::text as stays
    from (
      select episode_id, bed_id, resident_profile_id, admission_date, discharge_date,
        first_name || ' ' || last_name as resident_name, p.payment_status, p.balance_cents
      from episodes e
      left join residents using (organization_id, resident_profile_id)
      left join payment_statuses p using (organization_id, episode_id)
      where e.residence_id = any(${[...new Set(beds.map(({ residence_id }) => residence_id))]}::uuid[])
        and (discharge_date is null or discharge_date > ${day}::date)
    ) stay`;
  return JSON.parse(all?.stays ?? '[]');
}

/** Says of each bed who is in it. "Today" is the date at the bed's site; the discharge date is the first free day. */
export async function withOccupancy(
  { inspect, read }: MemberContext<Db>,
  beds: readonly bedsModel[],
): Promise<BedResponse[]> {
  const sites = [...new Set(beds.map(({ site_id }) => site_id))];
  const todays = new Map(
    await inspect((work) =>
      Promise.all(sites.map(async (site) => [site, await todayAt(work, site ?? undefined)] as const)),
    ),
  );
  const [earliest] = [...todays.values()].sort();
  if (!earliest) return [];

  const staysByBed = Map.groupBy(await read((db) => staysAfter(db, beds, earliest)), ({ bed_id }) => bed_id);

  return beds.map((row) => {
    const today = todays.get(row.site_id) ?? earliest;
    const bed = plain(row);
    const stay = staysByBed
      .get(bed.bed_id)
      ?.find(({ admission_date: from, discharge_date: until }) => !until || (until > today && until > from));
    if (!stay)
      return {
        ...bed,
        status: bed.out_of_service_reason ? 'out_of_service' : bed.held_until_at ? 'held' : 'available',
      };
    return {
      ...bed,
      ...stay,
      status: stay.admission_date <= today ? 'occupied' : 'reserved',
      balance_after_last_payment: stay.balance_cents === undefined ? undefined : toAmount(stay.balance_cents),
    };
  });
}
