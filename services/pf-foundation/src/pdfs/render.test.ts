import { getDocumentProxy } from 'unpdf';
import { expect, test } from 'vitest';
import { renderPdf } from './render.ts';

const head = { header_lines: ['Juniper Row'], footer: 'Confidential' };

/** Each page's pieces of text, as another library reads them back. */
async function pagesOf(request) {
  const bytes = await renderPdf(request, head);
  const pdf = await getDocumentProxy(new Uint8Array(bytes));
  const pages = Array.from(
    { length: pdf.numPages },
    async (_, index) => (await (await pdf.getPage(index + 1)).getTextContent()).items,
  );
  return (await Promise.all(pages)).map((items) => items.map(({ str }) => str).filter((text) => text.trim()));
}

test('names in other scripts are set, and can be read back', async () => {
  const names = [
    'Nguyễn Thị Hương',
    'Łukasz Żółć',
    'Дмитрий Орлов',
    'Ελένη Παππά',
    '王小明',
    '김민준',
    'שרה כהן',
    'ليلى حداد',
  ];
  const [page] = await pagesOf({
    title: 'Names',
    blocks: [{ fields: names.map((value) => ({ label: 'Name', value })) }],
  });
  expect(page.join('').normalize('NFKC').replaceAll(' ', '')).toBe(
    ['Juniper Row', 'Names', ...names.map((name) => `Name${name}`), 'Confidential', 'Page 1 of 1']
      .join('')
      .replaceAll(' ', ''),
  );
});

test('a long table goes on over the page under its header, and loses no row', async () => {
  const rows = Array.from({ length: 60 }, (_, index) => [`Row ${index}`, `${index}.00`]);
  const pages = await pagesOf({
    title: 'Table',
    blocks: [{ table: { columns: [{ label: 'What' }, { label: 'Amount', align: 'right' }], rows } }],
  });
  expect(pages.flat().filter((text) => text.startsWith('Row'))).toEqual(rows.map(([first]) => first));
  expect([pages.length, pages[1].slice(0, 2), pages[1].at(-1)]).toEqual([2, ['What', 'Amount'], 'Page 2 of 2']);
});
