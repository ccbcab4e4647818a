import { useQuery } from '@tanstack/react-query';
import type { Schema } from '../../api/schema.ts';
import { gatewayDocument } from './deployment.ts';

/** A message of the AsyncAPI document. */
interface Message {
  readonly name: string;
  readonly summary: string;
  /** The publisher is the first. */
  readonly tags: readonly { readonly name: string }[];
  readonly payload: Schema;
  readonly 'x-subject': string;
  readonly 'x-version': number;
  readonly 'x-status': string;
  readonly 'x-aliases': readonly string[];
  readonly 'x-consumers': readonly string[];
  readonly 'x-withheld': Readonly<Record<string, string>>;
  readonly 'x-replaced-by'?: string;
}

async function load() {
  const { channels } = await gatewayDocument<{ channels: Record<string, { messages: Record<string, Message> }> }>(
    '/asyncapi.json',
  );
  return Object.entries(channels)
    .flatMap(([topic, { messages }]) =>
      Object.values(messages).map((message) => ({ ...message, topic, publisher: message.tags[0]?.name })),
    )
    .sort((a, b) => a.name.localeCompare(b.name));
}

/** The running release's own, which may be newer than this page. */
export const useContracts = () => useQuery({ queryKey: ['contracts'], queryFn: load, staleTime: 'static' });
