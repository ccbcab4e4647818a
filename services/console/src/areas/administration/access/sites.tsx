import { Link } from 'react-router';
import { Action, DetailPage, ListPage, useCan, useMember } from '../../../blocks/index.ts';

export const Sites = () => (
  <ListPage
    of="GET /pf/sites"
    description="A site's time zone sets its business dates, and a role can be limited to it."
    columns={['name', 'time_zone']}
    link={(site) => `/pf/sites/${site.site_id}`}
    actions={
      <Action
        of="POST /pf/sites"
        label="Add site"
        isPrimary
        initial={{ time_zone: useMember()?.organization.time_zone }}
      >
        Its time zone cannot be changed later.
      </Action>
    }
  />
);

export function Site() {
  const can = useCan();
  return (
    <DetailPage
      of="GET /pf/sites/{id}"
      title={(site) => site.name}
      description={(site) =>
        can('pf.jurisdictions.view') && (
          <Link to={`/pf/jurisdiction?site_id=${site.site_id}`}>The rules that apply here</Link>
        )
      }
      facts={['name', 'time_zone']}
      actions={(site) => <Action of="PATCH /pf/sites/{id}" label="Rename" record={site} />}
    />
  );
}
