import { Amount, Id, Instant, IsoDate, Label, Line, paymentStatuses, Shape, toAmount } from '@hearth/contracts';
import { asDate, type MemberContext, plain, type Row, revealing, todayAt } from '@hearth/platform';
import { type Static, Type } from 'typebox';
import type { bedsModel } from '../../prisma/generated/models.ts';
import { namesOf } from '../residents/names.ts';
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

async function staysAfter(db: Db, beds: readonly bedsModel[], day: string) {
  const rows = await db.episodes.findMany({
    where: {
      residence_id: { in: [...new Set(beds.map(({ residence_id }) => residence_id))] },
      OR: [{ discharge_date: null }, { discharge_date: { gt: asDate(day) } }],
    },
    select: { episode_id: true, bed_id: true, resident_profile_id: true, admission_date: true, discharge_date: true },
    orderBy: { admission_date: 'asc' },
  });
  const names = await namesOf(db, rows);
  const payments = await db.payment_statuses.findMany({
    where: { episode_id: { in: rows.map((row) => row.episode_id) } },
  });
  return { rows, names, payments };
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

  const { rows, names, payments } = await read((db) => staysAfter(db, beds, earliest));
  const staysByBed = Map.groupBy(rows.map(plain), ({ bed_id }) => bed_id);
  const paymentOf = new Map(payments.map((row) => [row.episode_id, row]));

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
    const payment = paymentOf.get(stay.episode_id);
    return {
      ...bed,
      ...stay,
      status: stay.admission_date <= today ? 'occupied' : 'reserved',
      resident_name: names.get(stay.resident_profile_id),
      payment_status: payment?.payment_status,
      balance_after_last_payment: payment && toAmount(payment.balance_cents),
    };
  });
}
