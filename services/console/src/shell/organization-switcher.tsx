import { useMember } from '../api/member.ts';
import mark from './mark.svg';

export const OrganizationSwitcher = () => (
  <div className="switcher">
    <img src={mark} alt="" width={24} height={24} />
    <span>{useMember()?.organization.name ?? 'Hearth'}</span>
  </div>
);
