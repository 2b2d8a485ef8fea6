// Writes the library's declarations as one file. TypeScript's own would be hundreds, and would expose every inner type.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { ROOT } from './shell.mjs';

// An import would first scan all of TypeScript's source for its exports, which takes seconds.
const ts = createRequire(import.meta.url)('typescript');

const ENTRY = path.join(ROOT, 'src/library/index.ts');
const SCHEMA = path.join(ROOT, 'schemas/study-file.schema.json');
/** The types whose keys are options, which are described in the same words as everywhere else. */
const WITH_OPTIONS = ['Options', 'ArrayInput', 'FileOptions'];
const ABSENT = ['null', 'undefined'];

const commentOf = (node) => node?.jsDoc?.at(-1)?.getText();

function optionComments() {
  const options = JSON.parse(fs.readFileSync(SCHEMA, 'utf8')).properties.settings.properties;
  return new Map(
    Object.entries(options).map(([key, { description, enum: names, default: fallback }]) => {
      const choices = names ? ` One of ${names.join(', ')}.` : '';
      return [key, `/** ${description}${choices}${fallback === undefined ? '' : ` Default: ${fallback}.`} */`];
    }),
  );
}

/** Follows only imports that bring types or the tables of options, since reading all of the code would make each build several seconds longer. */
function programOfTypes() {
  const options = { strict: true, types: [], lib: ['lib.es5.d.ts'], moduleResolution: ts.ModuleResolutionKind.Bundler };
  const bringsTypes = ({ parent }) =>
    ts.isExportDeclaration(parent) || /\btype\s|_OPTIONS|\bnamed\b/.test(parent.importClause?.getText() ?? '');
  const resolveModuleNameLiterals = (literals, from) =>
    literals.map((literal) =>
      literal.text.startsWith('.') && bringsTypes(literal)
        ? ts.resolveModuleName(literal.text, from, options, ts.sys)
        : { resolvedModule: undefined },
    );
  return ts.createProgram([ENTRY], options, { ...ts.createCompilerHost(options, true), resolveModuleNameLiterals });
}

export function libraryDeclarations() {
  const program = programOfTypes();
  const checker = program.getTypeChecker();
  const exported = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(ENTRY)))
    .map((alias) => checker.getAliasedSymbol(alias));
  const typeOf = (symbol) => checker.getDeclaredTypeOfSymbol(symbol);
  const names = new Map(exported.filter(({ flags }) => flags & ts.SymbolFlags.Type).map((s) => [typeOf(s), s.name]));
  const described = optionComments();

  /** Exported types go by their names, and the project's other types are spelled out. */
  function print(type) {
    if (names.has(type)) return names.get(type);
    if (type.flags & ts.TypeFlags.Any) throw new Error('A type of the library could not be resolved.');
    if (type.isUnion())
      return [...new Set(type.types.map(print))]
        .sort((a, b) => ABSENT.indexOf(a) - ABSENT.indexOf(b))
        .join(' | ')
        .replace('false | true', 'boolean');
    if (checker.isArrayType(type)) return `${type.symbol.name}<${print(checker.getTypeArguments(type)[0])}>`;
    return type.flags & ts.TypeFlags.Object ? members(type, new Map(), '  ') : checker.typeToString(type);
  }

  function members(type, comments, indent = '') {
    const lines = checker
      .getPropertiesOfType(type)
      .flatMap((property) => [
        comments.get(property.name) ?? commentOf(property.declarations?.[0]) ?? [],
        `${property.name}${property.flags & ts.SymbolFlags.Optional ? '?' : ''}: ${print(checker.getTypeOfSymbol(property))};`,
      ]);
    return `{\n${lines
      .flat()
      .map((line) => `${indent}  ${line}\n`)
      .join('')}${indent}}`;
  }

  function declare(symbol) {
    const [node] = symbol.declarations;
    if (ts.isFunctionDeclaration(node)) {
      const parameters = node.parameters.map((p) => `${p.name.text}${p.initializer ? '?' : ''}: ${p.type.getText()}`);
      return `export function ${symbol.name}(${parameters.join(', ')}): ${node.type.getText()};`;
    }
    const type = typeOf(symbol);
    if (type.getNumberIndexType()) return node.getText();
    return `export interface ${symbol.name} ${members(type, WITH_OPTIONS.includes(symbol.name) ? described : new Map())}`;
  }

  return exported.map((symbol) => `${commentOf(symbol.declarations[0])}\n${declare(symbol)}\n`).join('\n');
}
