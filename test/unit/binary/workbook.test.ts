import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readSheets } from '../../../src/formats/decode/excel/xlsx';
import { attributeIn, unescapeXml, XmlStream } from '../../../src/formats/decode/excel/xml';
import { memorySource } from '../../../src/formats/io/byte-source';
import { listZip } from '../../../src/formats/io/zip';

const link = (id, type, target) => `<Relationship Target="${target}" Type="http://x/${type}" Id="${id}"/>`;

async function rowsOf(sheet: string, { strings = '', styles = '', properties = '' } = {}) {
  const parts = {
    'xl/workbook.xml': `<workbook>${properties}<sheets><sheet name="Chart" r:id="c"/><sheet name="A" sheetId="1" r:id="a"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${link('c', 'chartsheet', 'c.xml')}${link('a', 'worksheet', '/xl/a.xml')}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings}</sst>`,
    'xl/styles.xml': `<styleSheet>${styles}</styleSheet>`,
    'xl/a.xml': `<?xml version="1.0"?>\n<worksheet><sheetData>${sheet}</sheetData></worksheet>`,
  };
  const zip = zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
  const source = memorySource('a.xlsx', zip);
  const [{ cells }] = await readSheets({ name: source.name, source }, listZip(source));
  return cells.firstRows(Infinity);
}

describe('a sheet', () => {
  test('has cells of every type', async () => {
    const strings =
      '<si><t/></si><si><r><t xml:space="preserve"> β </t></r><r><t>&amp; _x0041_</t></r><rPh><t>no</t></rPh></si>';
    const cells = [
      '<c><v>-1.5E-300</v></c>',
      '<c t="s"><v>1</v></c>',
      '<c t="s"><v>0</v></c>',
      '<c t="inlineStr"><is><t>007</t></is></c>',
      '<c t="str"><f>A1&amp;"x"</f><v>ax</v></c>',
      '<c t="b"><v>0</v></c>',
      '<c t="e"><v>#DIV/0!</v></c>',
      '<c><f>1+1</f><v/></c>',
      '<c t="d"><v>2020-03-01</v></c>',
      `<x:c t = 'n'><x:v>0</x:v></x:c>`,
    ];
    expect(await rowsOf(`<row>${cells.join('\n')}</row>`, { strings })).toEqual([
      [-1.5e-300, 'β & A', null, '007', 'ax', 'FALSE', null, null, '2020-03-01', 0],
    ]);
  });

  test('keeps gaps, and leaves out rows and columns that are only formatted', async () => {
    const sheet = `<row r="2"><c r="C2"><v>1</v></c><c r="A2"><v>2</v></c><c r="XFD2" s="1"/></row><row r="3"/>
      <row r="9"><c r="B9"><v>3</v></c></row><row r="1048576"><c r="A1048576" s="1"/></row>`;
    expect(await rowsOf(sheet)).toEqual([
      [2, null, 1],
      [null, 3, null],
    ]);
  });

  test('tells dates from numbers by their format', async () => {
    const codes = ['d\\-mmm', '0.00E+00', '0 &quot;days&quot;', '[Red][&gt;1]General'];
    const formats = codes.map((code, at) => `<numFmt numFmtId="${164 + at}" formatCode="${code}"/>`).join('');
    const ids = [0, 16, 164, 165, 166, 167];
    const styles = `<numFmts>${formats}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
      <cellXfs>${ids.map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs>`;
    const sheet = `<row>${ids.map((_, style) => `<c s="${style}"><v>43891</v></c>`).join('')}</row>`;
    expect(await rowsOf(sheet, { styles })).toEqual([[43891, '2020-03-01', '2020-03-01', 43891, 43891, 43891]]);
    expect((await rowsOf(sheet, { styles, properties: '<workbookPr date1904="1"/>' }))[0][1]).toBe('2024-03-02');
  });

  test.each([
    ['<row><c t="s"><v>3</v></c></row>', 'a text that the workbook does not hold'],
    ['<row><c r="a1"><v>3</v></c></row>', 'impossible address'],
    ['<row r="2"><c><v>3</v></c></row><row r="1"><c><v>3</v></c></row>', 'row 1 is out of order'],
    ['<row><c><v>3', 'is not complete'],
  ])('%s is damaged', (sheet, cause) => expect(rowsOf(sheet)).rejects.toThrow(cause));
});

test('XML reads the same wherever a chunk ends', () => {
  const bytes = Buffer.from(`<?xml a="1"?><a k='x>"y' ><!-- <c> --><n:b k="2"/><t>é&#x41;<![CDATA[<&lt;]]></t></a>`);
  for (let cut = 0; cut <= bytes.length; cut++) {
    const seen = [];
    const xml = new XmlStream('a', {
      open: (name, attributes) => seen.push(`${name} ${attributeIn(attributes, 'k')}`),
      close: (name, text) => seen.push(`/${name} ${unescapeXml(text)}`),
    });
    xml.write(bytes.subarray(0, cut));
    xml.write(bytes.subarray(cut));
    expect(seen).toEqual(['a x>"y', 'b 2', '/b ', 't undefined', '/t éA<&lt;', '/a ']);
  }
});
