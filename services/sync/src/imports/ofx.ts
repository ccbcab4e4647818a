import {
  type Cell,
  decodeText,
  readCents,
  readDate,
  type Table,
  type TableOptions,
  unreadable,
} from '@hearth/platform/tables';

// OFX 1 is SGML that closes only its groups, and OFX 2 is XML. In both, a value is the text that follows its tag.

export interface Statement {
  readonly table: Table;
  readonly closingCents?: number;
}

const HEADERS = ['transaction_date', 'description', 'amount'];
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ' }));

export const isOfx = (bytes: Buffer) =>
  /^[^,;\t]*?(OFXHEADER|<OFX>)/i.test(bytes.subarray(0, 1000).toString('latin1').replaceAll('\0', ''));

const plainText = (text: string) =>
  text
    .replace(/&(\w{2,4});|&#(x[\da-f]{1,5}|\d{1,6});/gi, (whole, name, code) =>
      code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES.get(name) ?? whole),
    )
    .toWellFormed()
    .normalize()
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();

/** Each group of these names, as the first value under each tag in it. */
function* groupsIn(text: string, ...names: readonly string[]): Generator<Map<string, string>> {
  let group: Map<string, string> | undefined;
  for (const [, slash, name = '', raw, value = ''] of text.matchAll(
    /<(\/?)([\w.]{1,40})>(?:\s{0,100}<!\[CDATA\[(.{0,1000}?)\]\]>|([^<]*))/g,
  )) {
    const tag = name.toUpperCase();
    if (names.includes(tag)) {
      if (group) yield group;
      group = slash ? undefined : new Map();
    } else if (!slash && group && !group.has(tag) && group.size < 100)
      group.set(tag, plainText(raw?.replaceAll('&', '&amp;') ?? value));
  }
}

/** OFX has no thousands separator, and takes either mark for decimals. */
const centsOf = (text = '') => readCents(text, text.includes(',') ? 'comma' : 'point');
const dayOf = (text = '') => readDate(text.slice(0, 8), 'month_first');

function cellsOf(transaction: ReadonlyMap<string, string>): Cell[] {
  const [posted = '', amount = ''] = [transaction.get('DTPOSTED'), transaction.get('TRNAMT')];
  const cents = centsOf(amount);
  const description = [...new Set([transaction.get('NAME'), transaction.get('MEMO')])].filter(Boolean).join(' ');
  return [
    dayOf(posted) ?? posted.slice(0, 100),
    description.slice(0, 1000),
    cents === undefined ? amount.slice(0, 100) : cents / 100,
  ];
}

/** Its transactions as a table, in which a row's number is the transaction's place. */
export function openOfx(bytes: Buffer, { encoding }: TableOptions, maxRows: number): Statement {
  const text = decodeText(bytes, encoding);
  if (!/<\/OFX>/i.test(text.slice(-2000))) throw unreadable('The OFX file is cut short. Download it again.');
  const [statement, other] = groupsIn(text, 'STMTRS', 'CCSTMTRS').take(2);
  if (!statement) throw unreadable('The OFX file has no statement of a bank account or a card.');
  if (other) throw unreadable('The OFX file has more than one account. Download each by itself.');
  if ((statement.get('CURDEF') || 'USD') !== 'USD') throw unreadable('The statement is not in US dollars.');

  const [balance] = groupsIn(text, 'LEDGERBAL');
  // Some banks give the balance on the day of the download, whatever the period.
  const isAtEnd = dayOf(balance?.get('DTASOF')) === dayOf(statement.get('DTEND'));
  async function* rows() {
    let number = 0;
    for (const transaction of groupsIn(text, 'STMTTRN')) {
      if (++number > maxRows)
        throw unreadable(`The file has more than ${maxRows} transactions. Download a shorter period.`);
      yield { number, cells: cellsOf(transaction) };
    }
  }
  return {
    table: { headers: HEADERS, headerRow: 0, notes: [], rows },
    closingCents: isAtEnd ? centsOf(balance?.get('BALAMT')) : undefined,
  };
}
