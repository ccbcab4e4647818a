import { Button } from '@mantine/core';
import { Link } from 'react-router';
import { List, useCan } from '../../blocks/index.ts';

// What workflows, forms and decision tables show alike.

export const versionFacts = [
  { field: 'live_version', label: 'Version in use' },
  { field: 'latest_version', label: 'Latest version' },
  { field: 'author_id', picker: 'user_id' },
  { field: 'saved_at', label: 'Saved' },
] as const;

export const Versions = ({ of }: { of: `GET /fw/${'workflows' | 'forms' | 'decision-tables'}/{id}/versions` }) => (
  <List of={of} columns={[{ field: 'number', label: 'Version' }, versionFacts[2], versionFacts[3]]} />
);

export const LinkButton = ({ to, permission, label }: { to: string; permission: string; label: string }) =>
  useCan()(permission) && (
    <Button component={Link} to={to}>
      {label}
    </Button>
  );
