import { type Body, call, ListPage, type RowOf } from '../../../blocks/index.ts';
import { Editor } from '../editing/editor.tsx';
import { ChoicesInput, withValues } from './choices-input.tsx';

const PicklistEditor = ({ picklist }: { picklist?: RowOf<'GET /pf/picklists'> }) => (
  <Editor<Body<'POST /pf/picklists'>>
    of="POST /pf/picklists"
    label={picklist ? 'Edit' : 'Add picklist'}
    title={picklist && 'Edit picklist'}
    isPrimary={!picklist}
    only={['name', 'description', 'items']}
    initial={picklist ?? { items: [{ value: '', label: '' }] }}
    fields={({ items }) => ({
      items: { label: 'Choices', input: (input) => <ChoicesInput {...input} value={items} /> },
    })}
    check={({ items }) => ({ items: withValues(items).length === 0 && 'Add at least one.' })}
    save={(given) => {
      const body = { ...given, items: withValues(given.items) };
      return picklist
        ? call('PUT /pf/picklists/{id}', { path: { id: picklist.picklist_id }, body, version: picklist.version })
        : call('POST /pf/picklists', { body });
    }}
  />
);

export const Picklists = () => (
  <ListPage
    of="GET /pf/picklists"
    description="Lists of choices that several custom fields can share."
    columns={[
      'name',
      'description',
      {
        label: 'Choices',
        value: ({ items }) => items.filter(({ is_active = true }) => is_active).map(({ label }) => label),
        isWide: true,
      },
    ]}
    empty="No picklists yet"
    rowActions={(picklist) => <PicklistEditor picklist={picklist} />}
    actions={<PicklistEditor />}
  />
);
