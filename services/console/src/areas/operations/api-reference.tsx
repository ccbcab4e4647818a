import { Anchor, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { Schema } from '../../api/schema.ts';
import { coreOf } from '../../api/specs.ts';
import { Filters } from '../../blocks/filters.tsx';
import { Dialog, Facts, Loaded, Page, Panel, Table, type Tone, useSettings } from '../../blocks/index.ts';
import { gatewayDocument } from './deployment.ts';
import { Paged } from './paged.tsx';
import { SchemaTable } from './schema-table.tsx';

type Content = { readonly content?: Record<string, { readonly schema?: Schema }> };

interface Described {
  readonly summary: string;
  readonly parameters?: readonly {
    name: string;
    in: string;
    required?: boolean;
    description?: string;
    schema: Schema;
  }[];
  readonly requestBody?: Content;
  readonly responses: Record<string, Content>;
  readonly 'x-permission': string;
  readonly 'x-requests-per-minute': number;
}

type Route = Described & { readonly method: string; readonly path: string };

async function load(): Promise<Route[]> {
  const { paths } = await gatewayDocument<{ paths: Record<string, Record<string, Described>> }>('/openapi.json');
  return Object.entries(paths)
    .flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, described]) => ({
        ...described,
        method: method.toUpperCase(),
        path: path.replace('/api/v1', ''),
      })),
    )
    .sort((a, b) => a.path.localeCompare(b.path));
}

const tones: Readonly<Record<string, Tone>> = { GET: 'info', POST: 'good', DELETE: 'bad' };
const schemaIn = (part: Content | undefined) => Object.values(part?.content ?? {})[0]?.schema;

function Description({ route, onClose }: { route: Route; onClose: () => void }) {
  const { parameters = [] } = route;
  const [status, answer] = Object.entries(route.responses).find(([code]) => code.startsWith('2')) ?? [];
  const properties = Object.fromEntries(
    parameters.map((each) => [`${each.name} (${each.in})`, { description: each.description, ...each.schema }]),
  );
  const required = parameters.filter((each) => each.required).map((each) => `${each.name} (${each.in})`);
  const parts: [string, Schema | undefined][] = [
    ['Parameters', parameters.length > 0 ? { properties, required } : undefined],
    ['Body', schemaIn(route.requestBody)],
    [`Answer ${status}`, schemaIn(answer)],
  ];
  return (
    <Dialog title={`${route.method} /api/v1${route.path}`} size="xl" onClose={onClose}>
      <Stack>
        <Text>{route.summary}</Text>
        <Facts
          record={route}
          facts={[
            { field: 'x-permission', label: 'Permission', as: 'code' },
            { field: 'x-requests-per-minute', label: 'Requests a minute' },
          ]}
        />
        {parts.map(
          ([title, schema]) =>
            schema && (
              <Panel key={title} title={title} isFlush>
                {schema.format === 'binary' ? <Text p="md">A file</Text> : <SchemaTable schema={schema} />}
              </Panel>
            ),
        )}
      </Stack>
    </Dialog>
  );
}

export function ApiReference() {
  const query = useQuery({ queryKey: ['openapi'], queryFn: load, staleTime: 'static' });
  const [settings, change] = useSettings();
  const [open, setOpen] = useState<Route>();
  const { core, caller = 'member' } = settings;
  const callerOf = (route: Route) => (route['x-permission'].includes('.') ? 'member' : route['x-permission']);
  return (
    <Page description="Every path is under /api/v1." actions={<a href="/openapi.json">openapi.json</a>}>
      <Loaded query={query}>
        {(routes) => (
          <Paged
            rows={routes.filter(
              (route) => (!core || coreOf(route.path) === core) && (!caller || callerOf(route) === caller),
            )}
            textOf={({ method, path, summary }) => `${method} ${path} ${summary}`}
            filters={
              <Filters
                names={['core', 'caller']}
                values={{ core, caller }}
                onChange={change}
                schema={{
                  properties: {
                    core: { enum: [...new Set(routes.map(({ path }) => coreOf(path)))], format: 'code' },
                    caller: { enum: ['member', 'operator', 'public'] },
                  },
                }}
              />
            }
          >
            {(rows) => (
              <Table
                rows={rows}
                empty="Nothing matches"
                columns={[
                  {
                    label: 'Route',
                    render: (route) => (
                      <>
                        <span className="status" data-tone={tones[route.method] ?? 'warn'}>
                          {route.method}
                        </span>{' '}
                        <Anchor
                          component="button"
                          size="sm"
                          ta="left"
                          aria-haspopup="dialog"
                          aria-label={`${route.method} ${route.path}`}
                          onClick={() => setOpen(route)}
                        >
                          {route.path}
                        </Anchor>
                      </>
                    ),
                  },
                  { field: 'summary', isWide: true },
                  { field: 'x-permission', label: 'Permission', as: 'code', isWide: true },
                ]}
              />
            )}
          </Paged>
        )}
      </Loaded>
      {open && <Description route={open} onClose={() => setOpen(undefined)} />}
    </Page>
  );
}
