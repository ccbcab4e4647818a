import { notifications } from '@mantine/notifications';

export const announce = (message: string) => void notifications.show({ message, role: 'status' });

export const announceFailure = ({ message }: Error) =>
  void notifications.show({ message, color: 'red', autoClose: 10_000 });
