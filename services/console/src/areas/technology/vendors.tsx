import { Action, DetailPage, List, ListPage } from '../../blocks/index.ts';
import { activeVendor } from './shared-parts.tsx';

const link = ({ vendor_id }: { vendor_id: string }) => `/it/vendors/${vendor_id}`;
const contractLink = ({ contract_id }: { contract_id: string }) => `/it/contracts/${contract_id}`;
const about = [{ field: 'vendor_type', label: 'Type' }, 'contact_name', 'contact_email'] as const;
const terms = [
  { field: 'contract_type', label: 'Type' },
  { field: 'expiration_date', label: 'Ends' },
  'annual_cost',
] as const;

export const Vendors = () => (
  <ListPage
    of="GET /it/vendors"
    columns={[
      { field: 'vendor_name', label: 'Name' },
      ...about,
      'status',
      { field: 'contract_count', label: 'Contracts' },
    ]}
    filters={['vendor_type', 'status']}
    link={link}
    actions={<Action of="POST /it/vendors" label="Add vendor" isPrimary goTo={link} />}
  />
);

const AddContract = ({ vendor_id }: { vendor_id?: string }) => (
  <Action
    of="POST /it/contracts"
    label="Add contract"
    isPrimary
    initial={{ vendor_id }}
    fields={{ vendor_id: activeVendor }}
    goTo={contractLink}
  />
);

export const Vendor = () => (
  <DetailPage
    of="GET /it/vendors/{id}"
    title={({ vendor_name }) => vendor_name ?? 'Erased'}
    facts={[...about, { field: 'finance_vendor_id', label: 'In finance' }]}
    actions={(vendor) => (
      <>
        <Action of="PATCH /it/vendors/{id}" label="Edit" record={vendor} />
        {vendor.status === 'active' && <AddContract vendor_id={vendor.vendor_id} />}
      </>
    )}
  >
    {({ vendor_id }) => (
      <List
        of="GET /it/contracts"
        title="Contracts"
        query={{ vendor_id }}
        columns={['title', 'status', ...terms]}
        link={contractLink}
        empty="No contracts"
      />
    )}
  </DetailPage>
);

export const Contracts = () => (
  <ListPage
    of="GET /it/contracts"
    columns={['title', 'vendor_id', 'status', ...terms]}
    filters={['status', 'contract_type']}
    link={contractLink}
    actions={<AddContract />}
  />
);

export const Contract = () => (
  <DetailPage
    of="GET /it/contracts/{id}"
    title={({ title }) => title}
    facts={['vendor_id', 'start_date', ...terms, 'notice_days']}
    actions={(contract) => (
      <>
        {contract.status === 'active' && (
          <Action of="POST /it/contracts/{id}/terminate" label="Terminate" isDanger record={contract} size="md" />
        )}
        {contract.status !== 'terminated' && (
          <Action of="POST /it/contracts/{id}/renew" label="Renew" isPrimary record={contract} size="md" />
        )}
      </>
    )}
  />
);
