import { Amount, Choice, disposalMethods, Id, IsoDate, Label, Line, Shape, Text, Version } from '@hearth/contracts';
import { Type } from 'typebox';
import { employeeName } from '../names.ts';
import { allShown } from '../records.ts';
import { collection } from '../toolkit.ts';
import { assetStatuses, assetTypes, type Description } from './asset.ts';

const { Optional } = Type;

export const Location = Shape({ site_id: Optional(Id), building: Optional(Line(100)), room: Optional(Line(100)) });

export const particulars = {
  model: Optional(Line(100)),
  serial_number: Optional(Line(100)),
  warranty_expiration_date: Optional(IsoDate),
};

export const located = <Fields extends Pick<Description, 'site_id' | 'building' | 'room'>>(fields: Fields) => ({
  ...fields,
  location: { site_id: fields.site_id, building: fields.building, room: fields.room },
});

export const assetEntity = collection(
  Shape({
    asset_id: Id,
    organization_id: Id,
    asset_tag: Type.String(),
    asset_name: Line(200),
    asset_type: Label(assetTypes),
    ...particulars,
    status: Label(assetStatuses),
    assigned_to_employee_id: Optional(Id),
    assigned_to_name: Optional(Type.String({ description: 'Only when one asset is read' })),
    location: Location,
    purchase_cost: Optional(Amount),
    purchase_date: Optional(IsoDate),
    vendor_id: Optional(Id),
    purchase_request_id: Optional(Id),
    problem: Optional(Text(2000)),
    disposal_date: Optional(IsoDate),
    disposal_method: Optional(Label(disposalMethods)),
    is_data_wiped: Optional(Type.Boolean()),
    version: Version,
  }),
  {
    type: 'it_asset',
    label: 'IT asset',
    path: '/assets',
    idField: 'asset_id',
    notFound: 'ASSET_NOT_FOUND',
    permissions: { view: 'it.assets.view', update: 'it.assets.update' },
    async find(asset_id, context) {
      const [row] = allShown(await context.read((db) => db.assets.findMany({ where: { asset_id } })));
      const employeeId = row?.assigned_to_employee_id;
      return row && { ...located(row), assigned_to_name: employeeId && (await employeeName(context, employeeId)) };
    },
    table: (db) => db.assets,
    present: (rows) => allShown(rows).map(located),
    list: {
      summary: 'Search equipment by tag, name or serial number',
      filters: {
        asset_type: Choice(assetTypes),
        status: Choice(assetStatuses),
        site_id: Id,
        assigned_to_employee_id: Id,
        purchase_request_id: Id,
      },
      search: ['asset_tag', 'asset_name', 'serial_number'],
      orderBy: [{ asset_tag: 'asc' }],
    },
  },
);
