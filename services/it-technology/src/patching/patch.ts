import { itPatchDeployed, itPatchDeploymentOverdue } from '@hearth/contracts';
import { aggregate, type Decision, type EventOf, internal, published, type Row, wrongStatus } from '@hearth/platform';
import type { patch_deploymentsModel, patchesModel } from '../../prisma/generated/models.ts';

export const deploymentStatuses = ['pending', 'overdue', 'deployed', 'waived'] as const;

type Patch = Row<patchesModel>;

export const released = internal('it_patch_released').of<Patch>();

export const patch = aggregate<Patch>('patch', { notFound: 'PATCH_NOT_FOUND' }).startsWith(
  released,
  ({ data }) => data,
);

/** One patch on one asset. */
export type Deployment = Row<patch_deploymentsModel>;

export const planned =
  internal('it_patch_deployment_planned').of<Pick<Deployment, 'patch_id' | 'asset_id' | 'due_date'>>();
export const deployed = published(itPatchDeployed);
export const fellDue = published(itPatchDeploymentOverdue);
export const waived = internal('it_patch_deployment_waived').of<object>();

export const deployment = aggregate<Deployment>('patch_deployment', { notFound: 'DEPLOYMENT_NOT_FOUND' })
  .startsWith(planned, ({ streamId, data }) => ({ deployment_id: streamId, ...data, status: 'pending' }))
  .on(deployed, (state, { data }) => ({ ...state, ...data, status: 'deployed' }))
  .on(fellDue, (state) => ({ ...state, status: 'overdue' }))
  .on(waived, (state) => ({ ...state, status: 'waived' }));

type DeploymentDecision = Decision<EventOf<typeof deployment>>;

const named = ({ deployment_id, patch_id, asset_id }: Deployment) => ({ deployment_id, patch_id, asset_id });

const isAwaited = ({ status }: Deployment) => status === 'pending' || status === 'overdue';

export const deploy = (state: Deployment, deployed_by: string, deployed_at: string): DeploymentDecision =>
  isAwaited(state) ? [deployed({ ...named(state), deployed_at, deployed_by })] : wrongStatus(state);

export const chase = (state: Deployment): DeploymentDecision =>
  state.status === 'pending' ? [fellDue(named(state))] : [];

export const waive = (state: Deployment): DeploymentDecision => (isAwaited(state) ? [waived({})] : []);
