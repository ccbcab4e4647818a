import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import yauzl from 'yauzl';
import { workbookOf } from './workbook.ts';

test('other libraries read a workbook back, with numbers as numbers and a formula as text', async () => {
  const zip = await promisify(yauzl.fromBuffer)(workbookOf([['=1+1', '<é & \u0007>'], [-5.25]]), { lazyEntries: true });
  const values = {};
  for (let left = zip.entryCount; left > 0; left--) {
    const entry = await new Promise((resolve) => zip.once('entry', resolve).readEntry());
    const [parser, found] = [new SaxesParser({ xmlns: true }), []];
    let tag;
    parser.on('opentag', ({ name }) => (tag = name));
    parser.on('text', (content) => found.push(`${tag} ${content}`));
    parser.write(await text(await promisify(zip.openReadStream.bind(zip))(entry))).close();
    values[entry.fileName] = found;
  }
  expect(values).toEqual({
    '[Content_Types].xml': [],
    '_rels/.rels': [],
    'xl/workbook.xml': [],
    'xl/_rels/workbook.xml.rels': [],
    'xl/worksheets/sheet1.xml': ['t =1+1', 't <é &  >', 'v -5.25'],
  });
});
