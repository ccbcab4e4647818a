import { Button, CopyButton, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { Notice } from '../../../blocks/index.ts';

export const Copyable = ({ text }: { text: string }) => (
  <Group wrap="nowrap" gap="xs" align="center">
    <code className="json" style={{ flex: 1, userSelect: 'all' }}>
      {text}
    </code>
    <CopyButton value={text}>
      {({ copied, copy }) => (
        <Button variant="default" size="xs" onClick={copy}>
          {copied ? 'Copied' : 'Copy'}
        </Button>
      )}
    </CopyButton>
  </Group>
);

export const Secret = ({ text, children }: { text: string; children: ReactNode }) => (
  <>
    <Notice tone="warn">Copy this now. It is not shown again. {children}</Notice>
    <Copyable text={text} />
  </>
);
