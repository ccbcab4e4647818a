import { Menu, UnstyledButton } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { ChevronsUpDown, Plus } from 'lucide-react';
import { Link, useNavigate } from 'react-router';
import { call } from '../api/client.ts';
import { useMember } from '../api/member.ts';
import { useApi } from '../api/queries.ts';
import { announceFailure } from '../blocks/toasts.ts';
import mark from './mark.svg';
import { endSession } from './sign-out.ts';

export function OrganizationSwitcher() {
  const name = useMember()?.organization.name;
  const navigate = useNavigate();
  const others = useApi('GET /pf/me/memberships', {}, { enabled: name !== undefined }).data?.memberships ?? [];
  const change = useMutation({
    async mutationFn(organization_id: string) {
      await endSession(await call('POST /pf/me/organization-switches', { body: { organization_id } }));
      await navigate('/');
    },
    onError: announceFailure,
  });
  const label = (
    <>
      <img src={mark} alt="" width={24} height={24} />
      <span>{name ?? 'Hearth'}</span>
    </>
  );
  if (others.length === 0) return <div className="switcher">{label}</div>;
  return (
    <Menu width="target">
      <Menu.Target>
        <UnstyledButton className="switcher" aria-label={`Organization: ${name}`}>
          {label}
          <ChevronsUpDown size={14} />
        </UnstyledButton>
      </Menu.Target>
      <Menu.Dropdown>
        {others.map((other) => (
          <Menu.Item key={other.organization_id} onClick={() => change.mutate(other.organization_id)}>
            {other.name}
          </Menu.Item>
        ))}
        <Menu.Divider />
        <Menu.Item component={Link} to="/account" leftSection={<Plus size={14} />}>
          Link another
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
