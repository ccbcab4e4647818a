import { bodyOf } from '../../writing/values.ts';
import { date, field, id, line, required } from '../fields.ts';
import { demand, flag, type Kind } from '../kind.ts';
import { Claims, Directory, directoryAt, everyRecord, folded, MAY_CREATE } from '../lookups.ts';
import { completeName, emailField, nameFields, needsName, phoneField } from './people.ts';

interface Position {
  readonly position_id: string;
  readonly title: string;
  readonly department: string;
}

export const employees: Kind = {
  permission: 'hr.employees.create',
  entityType: 'hr_employee',
  atOnce: 1,
  needsOneOf: needsName,
  fields: [
    ...nameFields,
    emailField('contact_email'),
    phoneField('contact_phone'),
    required(field('hire_date', date, 'hired', 'hired on', 'date of hire', 'date hired', 'start date')),
    field('job_title', line(100), 'position', 'title', 'job', 'role'),
    field('department', line(100), 'dept'),
    field('position_id', id),
    field('site', line(200), 'location'),
    field('site_id', id),
    field('manager_id', id),
  ],

  async *assemble(rows, { api, options, warn }) {
    const people = new Claims();
    const positions = new Directory(
      () => everyRecord<Position>(api, '/hr/positions?is_active=true'),
      ({ title }) => title,
    );
    const sites = directoryAt<{ site_id: string; name: string }>(api, '/pf/sites');
    for await (const row of rows) {
      const { values } = row;
      completeName(row);
      values.site_id ??= (await sites.named(row, 'site'))?.site_id;
      if (!values.position_id) {
        demand(row, 'job_title');
        const titled = await positions.all(values.job_title);
        const [position, other] = titled.filter(
          ({ department }) => folded(values.department ?? department) === folded(department),
        );
        if (other) flag(row, 'department', 'is needed, as more than one position has this title');
        else if (position) values.position_id = position.position_id;
        else if (!options.create_missing)
          flag(
            row,
            'job_title',
            `is not a position${titled.length > 0 ? ' of this department' : ''}. ${MAY_CREATE}`,
            'NOT_FOUND',
          );
        else demand(row, 'department');
        if (!position && row.problems.length === 0) warn(`The position "${String(values.job_title)}" will be added.`);
      }
      const identity = folded(values.first_name, values.last_name, values.hire_date);
      people.take(row, 'last_name', identity, 'name and hire date');
      yield { identity, rows: [row] };
    }
  },

  async write({ identity }, values, { post }) {
    const { job_title: title, department } = values;
    const position_id =
      values.position_id ??
      (await post(folded('position', title, department), '/hr/positions', { title, department }, 'position_id'));
    const person = bodyOf(
      values,
      'first_name',
      'last_name',
      'contact_email',
      'contact_phone',
      'hire_date',
      'site_id',
      'manager_id',
      'custom_fields',
    );
    await post(identity, '/hr/employees', { ...person, position_id }, 'employee_id');
  },
};
