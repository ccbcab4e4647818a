import { Button } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { Download as DownloadIcon } from 'lucide-react';
import { respond } from '../api/client.ts';
import type { Input, Operation } from '../api/operations.ts';
import { type Columns, cellsOf, plainValue } from './columns.ts';
import { toCsv } from './csv.ts';
import { OperationButton } from './operation-button.tsx';
import { announceFailure } from './toasts.ts';

export function saveFile(name: string, content: BlobPart): void {
  // Whatever it holds, it must never open as a page of this origin.
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Saves what an operation answers, under the name that the server gives it or else `filename`. */
export function Download<O extends Operation>(props: { of: O; input: Input<O>; filename: string; label?: string }) {
  const { of, input, filename, label = 'Download' } = props;
  const save = useMutation({
    async mutationFn() {
      const response = await respond(of, input);
      const named = /filename\*=UTF-8''([^;]+)/.exec(response.headers.get('content-disposition') ?? '')?.[1];
      saveFile(named ? decodeURIComponent(named) : filename, await response.blob());
    },
    onError: announceFailure,
  });
  return (
    <OperationButton
      of={of}
      leftSection={<DownloadIcon size={14} />}
      loading={save.isPending}
      onClick={() => save.mutate()}
    >
      {label}
    </OperationButton>
  );
}

interface ExportProps<Row> {
  readonly name: string;
  readonly rows: readonly Row[] | (() => Promise<readonly Row[]>);
  readonly columns: Columns<NoInfer<Row>>;
}

export function ExportCsv<Row>({ name, rows, columns }: ExportProps<Row>) {
  const save = useMutation({
    async mutationFn() {
      const cells = cellsOf<Row>(columns).filter((cell) => cell.hasValue);
      const lines: (string | number)[][] = [cells.map(({ label }) => label)];
      for (const row of typeof rows === 'function' ? await rows() : rows)
        lines.push(await Promise.all(cells.map((cell) => plainValue(cell, row))));
      saveFile(`${name}.csv`, toCsv(lines));
    },
    onError: announceFailure,
  });
  return (
    <Button
      variant="default"
      size="xs"
      leftSection={<DownloadIcon size={14} />}
      loading={save.isPending}
      onClick={() => save.mutate()}
    >
      Export
    </Button>
  );
}
