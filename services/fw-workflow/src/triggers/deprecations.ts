import { fwEventDeprecated } from '@hearth/contracts';
import { aggregate, derivedId, internal, published } from '@hearth/platform';

export interface Deprecation {
  readonly event: string;
  readonly isDeprecated: boolean;
  readonly at?: string;
  readonly replacement?: string;
}

export const deprecated = published(fwEventDeprecated);
export const reinstated = internal('fw_event_reinstated').of<{ event: string }>();

/** An organization's own decision to build no more on an event. Workflows that use it go on running. */
export const deprecation = aggregate<Deprecation>('deprecation')
  .startsWith(deprecated, ({ data }) => ({
    event: data.event_name,
    isDeprecated: true,
    at: data.deprecated_at,
    replacement: data.replacement_event,
  }))
  .startsWith(reinstated, ({ data }) => ({ ...data, isDeprecated: false }));

export const deprecationId = (event: string) => derivedId('deprecation', event);
