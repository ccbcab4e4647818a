import { Notice } from '../../blocks/index.ts';

export const Silent = ({ cores }: { cores: readonly string[] }) =>
  cores.length > 0 && <Notice tone="warn">No answer from {cores.join(', ')}, so this may be incomplete.</Notice>;
