import type { Restriction } from '@hearth/contracts';
import { aggregate, internal } from '@hearth/platform';

interface Named {
  readonly name: string;
  readonly is_active: boolean;
}

export interface Fund extends Named {
  readonly fund_id: string;
  /** Fixed, as it decides the class of net assets of all that was ever posted to the fund. */
  readonly restriction: Restriction;
}

export interface Department extends Named {
  readonly department_id: string;
}

export const fundOpened = internal('fa_fund_opened').of<Pick<Fund, 'name' | 'restriction'>>();
export const fundChanged = internal('fa_fund_changed').of<Partial<Named>>();
export const departmentOpened = internal('fa_department_opened').of<Pick<Named, 'name'>>();
export const departmentChanged = internal('fa_department_changed').of<Partial<Named>>();

export const fund = aggregate<Fund>('fund', { notFound: 'FUND_NOT_FOUND' })
  .startsWith(fundOpened, ({ streamId, data }) => ({ fund_id: streamId, ...data, is_active: true }))
  .on(fundChanged, (state, { data }) => ({ ...state, ...data }));

export const department = aggregate<Department>('department', { notFound: 'DEPARTMENT_NOT_FOUND' })
  .startsWith(departmentOpened, ({ streamId, data }) => ({ department_id: streamId, ...data, is_active: true }))
  .on(departmentChanged, (state, { data }) => ({ ...state, ...data }));
