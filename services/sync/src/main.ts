import { serve, startService } from '@hearth/platform/runtime';
import { service } from './service.ts';

await serve((environment) => startService(service, environment));
