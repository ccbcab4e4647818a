import { Text } from '@mantine/core';
import { useState } from 'react';
import { useParams, useSearchParams } from 'react-router';
import { Doorway, Form, Loaded, Notice, useApi } from '../../blocks/index.ts';

export function Enquire() {
  const { organization_id = '', id = '' } = useParams();
  const [address] = useSearchParams();
  const [isSent, setIsSent] = useState(false);
  const form = useApi('GET /ce/public/web-forms/{organization_id}/{id}', { path: { organization_id, id } });
  const tag = (name: string) => address.get(name)?.trim().slice(0, 100) || undefined;
  return (
    <Doorway
      title={form.data?.name ?? 'Enquiry'}
      description={isSent ? undefined : form.data?.introduction}
      footer={
        <Text size="sm" c="dimmed" ta="center">
          This form is not watched around the clock. In an emergency, call 911.
        </Text>
      }
    >
      <Loaded query={form}>
        {() =>
          isSent ? (
            <Notice tone="good">Thank you. We have your enquiry, and will be in touch.</Notice>
          ) : (
            <Form
              of="POST /ce/public/web-forms/{organization_id}/{id}"
              isNarrow
              submit="Send"
              only={['first_name', 'last_name', 'email', 'phone', 'date_of_birth', 'message']}
              fixed={{
                utm_source: tag('utm_source'),
                utm_medium: tag('utm_medium'),
                utm_campaign: tag('utm_campaign'),
              }}
              fields={{
                phone: { help: 'An e-mail address or a phone number is enough' },
                message: { label: 'How can we help?' },
              }}
              onDone={() => setIsSent(true)}
            />
          )
        }
      </Loaded>
    </Doorway>
  );
}
