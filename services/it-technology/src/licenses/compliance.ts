import { Id, Label, Shape } from '@hearth/contracts';
import { found } from '@hearth/platform';
import { Type } from 'typebox';
import { type Db, query } from '../toolkit.ts';
import { complianceStatuses, seatsCovered } from './license.ts';

/** The variance is the seats to spare, and its percentage is of the seats that were bought. */
export async function complianceOf(db: Db, license_id?: string) {
  const rows = await db.licenses.findMany({
    where: { license_id },
    omit: { employee_ids: true },
    orderBy: [{ software_name: 'asc' }, { license_id: 'asc' }],
  });
  return rows.map((row) => {
    const variance = seatsCovered(row) - row.usage_count;
    return { ...row, variance, variance_percent: Math.round((10_000 * variance) / row.license_count) / 100 };
  });
}

export const complianceCheck = query({
  path: '/license-compliance',
  summary: 'Compare the seats in use with those that were bought, for one license or for all',
  permission: 'it.licenses.view',
  query: Shape({ license_id: Type.Optional(Id) }),
  response: Shape({
    licenses: Type.Array(
      Shape({
        license_id: Id,
        software_name: Type.String(),
        license_count: Type.Integer(),
        usage_count: Type.Integer(),
        compliance_status: Label(complianceStatuses),
        variance: Type.Integer(),
        variance_percent: Type.Number(),
      }),
    ),
  }),
  async handle({ query: { license_id } }, db) {
    const licenses = await complianceOf(db, license_id);
    if (license_id) found(licenses[0], 'SOFTWARE_LICENSE_NOT_FOUND');
    return { licenses };
  },
});
