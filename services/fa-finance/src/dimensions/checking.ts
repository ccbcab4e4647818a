import { knownSite, refuse, type Work } from '@hearth/platform';
import type { Dimensions } from '../ledger/ledger.ts';
import { project } from '../projects/project.ts';
import { department, fund } from './dimensions.ts';

/** Refuses a dimension that the organization does not have, or no longer uses. */
export async function checkDimensions({ load }: Work, { fund_id, department_id, project_id, site_id }: Dimensions) {
  const inactive = (field: string) => refuse('RECORD_INACTIVE', { field });
  if (fund_id && !(await load(fund, fund_id)).is_active) throw inactive('fund_id');
  if (department_id && !(await load(department, department_id)).is_active) throw inactive('department_id');
  if (project_id && (await load(project, project_id)).status !== 'active') throw inactive('project_id');
  if (site_id) await load(knownSite, site_id);
}
