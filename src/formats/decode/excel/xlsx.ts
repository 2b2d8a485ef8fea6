// The parts and their names are those of ECMA-376's SpreadsheetML.
import { posix } from 'node:path';
import { damaged } from '../../io/binary-cursor';
import { checkExpandedSize, streamMember, type ZipMember } from '../../io/zip';
import { Budget, LIMITS } from '../../limits';
import type { Input } from '../input';
import { DateStyles } from './dates';
import type { SheetCells } from './sheet-cells';
import { SheetReader } from './sheet-reader';
import { Texts } from './texts';
import { attributeIn, unescapeXml, XmlStream, type XmlVisitor } from './xml';

export interface Sheet {
  readonly name: string;
  readonly cells: SheetCells;
}

type Attributes = (name: string) => string;

/** The XML files inside a workbook. */
class WorkbookParts {
  readonly budget: Budget;

  constructor(
    private readonly input: Input,
    private readonly members: readonly ZipMember[],
  ) {
    this.budget = new Budget(input.name);
  }

  find(path: string): ZipMember | undefined {
    return this.members.find(({ name }) => name.toLowerCase() === path.toLowerCase());
  }

  named(path: string): ZipMember {
    const member = this.find(path);
    if (!member) throw damaged(this.input.name, `it lacks ${path}`);
    return member;
  }

  async read(member: ZipMember, visitor: XmlVisitor): Promise<void> {
    const xml = new XmlStream(this.input.name, visitor);
    await streamMember(this.input.source, member, (bytes) => xml.write(bytes));
    if (!xml.isWhole) throw damaged(this.input.name, `${member.name} is not complete`);
  }

  async elements(path: string, wanted: string): Promise<Attributes[]> {
    const found: Attributes[] = [];
    await this.read(this.named(path), {
      open: (name, attributes) => {
        if (name !== wanted) return;
        this.budget.hold(1);
        found.push((key) => unescapeXml(attributeIn(attributes, key) ?? ''));
      },
    });
    return found;
  }
}

const WORKBOOK = 'xl/workbook.xml';

const targetOf = (link: Attributes): string =>
  link('Target').startsWith('/') ? link('Target').slice(1) : posix.join('xl', link('Target'));

/** Streams each sheet into typed storage, so that neither its XML nor an object for each cell is ever held. */
export async function readSheets(input: Input, members: readonly ZipMember[]): Promise<Sheet[]> {
  checkExpandedSize(input.name, members, LIMITS.expandedBytes);
  const parts = new WorkbookParts(input, members);
  const links = await parts.elements('xl/_rels/workbook.xml.rels', 'Relationship');
  const [texts, styles] = [new Texts(parts.budget), new DateStyles()];
  for (const [kind, visitor] of Object.entries({ sharedStrings: texts, styles })) {
    const link = links.find((each) => each('Type').endsWith(`/${kind}`));
    const member = parts.find(link ? targetOf(link) : `xl/${kind}.xml`);
    if (member) await parts.read(member, visitor);
  }
  const from1904 = (await parts.elements(WORKBOOK, 'workbookPr')).some((each) => /^(1|true)$/.test(each('date1904')));
  const book = { fileName: input.name, texts, sharedCount: texts.all.length, isDateStyle: styles.isDate, from1904 };

  const sheets: Sheet[] = [];
  let cellCount = 0;
  for (const sheet of await parts.elements(WORKBOOK, 'sheet')) {
    const link = links.find((each) => each('Id') === sheet('id'));
    if (!link) throw damaged(input.name, `it lacks the sheet “${sheet('name')}”`);
    if (!link('Type').endsWith('/worksheet')) continue;
    const member = parts.named(targetOf(link));
    const reader = new SheetReader(book, member.size, cellCount);
    await parts.read(member, reader);
    cellCount += reader.cells.size;
    sheets.push({ name: sheet('name'), cells: reader.cells });
  }
  return sheets;
}
