import { notifications } from '@mantine/notifications';

/** It lets clicks through, as it may lie over the next dialog's buttons. */
export const announce = (message: string) =>
  void notifications.show({
    message,
    role: 'status',
    autoClose: 2500,
    withCloseButton: false,
    style: { pointerEvents: 'none' },
  });

export const announceFailure = ({ message }: Error) =>
  void notifications.show({ message, color: 'red', autoClose: 10_000 });
