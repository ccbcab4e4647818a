import { Button, Code, QRCode, Stack, Text } from '@mantine/core';
import { useState } from 'react';
import { Dialog, Form, type Output } from '../../blocks/index.ts';

function Steps({ onClose }: { onClose: () => void }) {
  const [offer, setOffer] = useState<Output<'POST /pf/me/totp'>>();
  const [recovery, setRecovery] = useState<Output<'POST /pf/me/totp/confirmation'>>();
  if (recovery)
    return (
      <Stack>
        <Text size="sm">
          Keep these recovery codes somewhere safe. Each signs you in once without your phone, and they are not shown
          again.
        </Text>
        <Code block>{recovery.recovery_codes.join('\n')}</Code>
        <Button onClick={onClose}>Done</Button>
      </Stack>
    );
  if (!offer)
    return (
      <Form
        key="proof"
        of="POST /pf/me/totp"
        submit="Continue"
        only={['password']}
        fields={{ password: { label: 'Current password' } }}
        onDone={setOffer}
        onCancel={onClose}
      />
    );
  return (
    <Form
      key="confirmation"
      of="POST /pf/me/totp/confirmation"
      submit="Turn on"
      onDone={setRecovery}
      onCancel={onClose}
    >
      <Text size="sm">
        Scan this with an authenticator app, or type the key into it. Then enter the code that it shows.
      </Text>
      <Stack align="center" gap="xs">
        <QRCode value={offer.otpauth_uri} size={180} aria-label="The key as a QR code" />
        <Code>{offer.secret}</Code>
      </Stack>
    </Form>
  );
}

/** Stays mounted once codes are on, as its dialog then still has the recovery codes to show. */
export function SetUpCodes({ isOn }: { isOn: boolean }) {
  const [isOpen, setIsOpen] = useState(false);
  const close = () => setIsOpen(false);
  return (
    <>
      {!isOn && (
        <Button variant="default" size="xs" aria-haspopup="dialog" onClick={() => setIsOpen(true)}>
          Set up codes
        </Button>
      )}
      {isOpen && (
        <Dialog title="Two-step sign-in" size="md" onClose={close}>
          <Steps onClose={close} />
        </Dialog>
      )}
    </>
  );
}
