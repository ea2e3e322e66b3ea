// The TextMate grammar for Menhir and ocamlyacc, for those who have no OCaml extension.
import { pragma, re } from './common.mjs';
import { braces, cComment, directive, doubleQuoted, functionalCode, leftSide, lineComment, never, separator, words } from './generator.mjs';

const name = re`[A-Za-z_][\w']*`;
const parameters = re`\s*(?:\([^()]*\)\s*)?`;
const keywords = 'and as begin else end exception fun function if in let match module of open raise rec then try type when with';
const contentName = 'meta.embedded.block.ocaml';
const code = { include: '#code' };

const body = [
  cComment,
  lineComment('//'),
  { include: '#comment' },
  { begin: re`(%\{)`, end: re`(%\})`, captures: separator, contentName, patterns: [code] },
  { include: '#braces' },
  { begin: '<', end: '>', contentName: 'storage.type.tag.lrls', patterns: [{ match: re`->|\[>` }] },
  { match: re`(let)\s+(${name})`, captures: { 1: { name: directive }, 2: { name: leftSide } } },
  { match: re`${name}(?=\s*=(?!=))`, name: 'variable.parameter.lrls' },
  { match: ':=|==', name: 'keyword.control.rule.lrls' },
  ...words(name, `${parameters}:`),
];
const epilogue = { begin: '(%%)', end: never, beginCaptures: separator, contentName, patterns: [code] };

/** @type {import('./common.mjs').Grammar} */
export const mly = {
  scopeName: 'source.mly',
  patterns: [{ begin: '(%%)', end: never, beginCaptures: separator, patterns: [epilogue, ...body] }, ...body],
  repository: {
    comment: { begin: re`\(\*`, end: re`\*\)`, name: 'comment.block.lrls', patterns: [pragma, { match: doubleQuoted.match }, { include: '#comment' }] },
    code: { patterns: [{ include: '#comment' }, ...functionalCode(keywords)] },
    braces: braces('ocaml', code),
  },
};
