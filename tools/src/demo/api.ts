import type { SystemRole } from '@hearth/contracts';
import type { MemberClient } from '@hearth/platform/runtime';

/** What each core's demo data is written with. */
export interface DemoApi {
  readonly client: MemberClient;
  as(role: SystemRole): DemoApi;
  /** Posts once per key, however often the demo is loaded. */
  create<Body = unknown>(key: string, path: string, body: unknown): Promise<Body>;
  daysAgo(days: number): string;
}
