import { type ApiClient, ApiError, MemberClient } from '@hearth/platform/runtime';

/** `done`, or the code with which a call was refused. */
export const outcomeOf = (call: Promise<unknown>): Promise<string> =>
  call.then(
    () => 'done',
    (error: unknown) => (error instanceof ApiError ? error.code : Promise.reject(error)),
  );

/** What a caller gets from each of the cores that there have always been. */
export const everywhere = (api: ApiClient) =>
  Promise.all(['/pf/sites', '/rh/residences', '/fa/invoices', '/fw/rules'].map((path) => outcomeOf(api.get(path))));

export const clientOf = ({ origin }: ApiClient, session: ConstructorParameters<typeof MemberClient>[1]) =>
  new MemberClient(origin, session);
