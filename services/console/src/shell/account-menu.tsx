import { ActionIcon, Menu, useMantineColorScheme } from '@mantine/core';
import { Check, CircleUser, LogOut, Monitor, Moon, Sun } from 'lucide-react';
import { Link } from 'react-router';
import { useMember } from '../api/member.ts';
import { operatorSession } from '../api/session.ts';
import { endSession } from './sign-out.ts';

const schemes = [
  ['light', 'Light', Sun],
  ['dark', 'Dark', Moon],
  ['auto', 'Match the device', Monitor],
] as const;

function signOut() {
  operatorSession.set(undefined);
  void endSession();
}

export function AccountMenu() {
  const user = useMember()?.user;
  const { colorScheme, setColorScheme } = useMantineColorScheme();
  return (
    <Menu position="bottom-end" width={230}>
      <Menu.Target>
        <ActionIcon variant="subtle" color="gray" size="lg" aria-label="Account">
          <CircleUser size={20} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Label>{user?.email ?? 'Operator'}</Menu.Label>
        {user && (
          <Menu.Item component={Link} to="/account" leftSection={<CircleUser size={15} />}>
            My account
          </Menu.Item>
        )}
        <Menu.Divider />
        {schemes.map(([scheme, label, Icon]) => (
          <Menu.Item
            key={scheme}
            leftSection={<Icon size={15} />}
            rightSection={scheme === colorScheme && <Check size={14} />}
            onClick={() => setColorScheme(scheme)}
          >
            {label}
          </Menu.Item>
        ))}
        <Menu.Divider />
        <Menu.Item leftSection={<LogOut size={15} />} onClick={signOut}>
          Sign out
        </Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
