import { CircleUser } from 'lucide-react';
import { type Area, picker, view } from '../../area.ts';

const entering = () => import('./entering.tsx');
const own = { permission: 'pf.self.view', isUnlisted: true } as const;

export const area: Area = {
  label: 'Account',
  icon: CircleUser,
  order: 0,
  pages: [
    { path: '/account', label: 'My Account', ...own, view: view(() => import('./my-account.tsx'), 'MyAccount') },
    {
      path: '/pf/notifications',
      label: 'Notifications',
      ...own,
      view: view(() => import('./notifications.tsx'), 'Notifications'),
    },
    {
      path: '/accept-invitation',
      label: 'Accept Invitation',
      permission: 'public',
      view: view(entering, 'AcceptInvitation'),
    },
    {
      path: '/forgot-password',
      label: 'Forgot Password',
      permission: 'public',
      view: view(entering, 'ForgotPassword'),
    },
    { path: '/reset-password', label: 'Reset Password', permission: 'public', view: view(entering, 'ResetPassword') },
    { path: '/sso', label: 'Single Sign-On', permission: 'public', view: view(entering, 'SingleSignOn') },
  ],
  // Everyone may list their colleagues, but few may list users.
  pickers: { user_id: picker('GET /pf/colleagues', 'user_id', (colleague) => colleague.name ?? 'Name withheld') },
  headerItems: [{ permission: 'pf.self.view', view: view(() => import('./inbox.tsx'), 'Inbox') }],
};
