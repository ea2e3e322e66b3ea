// The TextMate grammar for Jison, with the lexer that a file may hold.
import { groups, re } from './common.mjs';
import { braces, cComment, directive, doubleQuoted, leftSide, lineComment, never, separator, words } from './generator.mjs';

/** @typedef {import('./common.mjs').Rule} Rule */

const name = re`[A-Za-z_]\w*(?:-\w+)*`;
const contentName = 'meta.embedded.block.js';
const code = { include: 'source.js' };
const comments = [cComment, lineComment('//')];

/** Code to the end of the line. It holds under "while", which closes whatever the code left open. */
const restOfLine = { while: never, contentName, patterns: [code] };

/** @type {Rule} */
const block = {
  begin: re`(%\{)`,
  end: re`(%\})`,
  captures: separator,
  patterns: [
    { match: re`(?=\S)(?:(?!%\}).)+(?=%\})`, name: 'meta.embedded.line.js' },
    { begin: re`(?=\S)(?!%\})`, while: re`^(?!.*%\})`, contentName, patterns: [code] },
  ],
};

/** @type {Rule} */
const lexerRule = {
  begin: re`^(<[\w*,]+>)?(?=\S)`,
  end: re`(?!\G)(?=\s)|$`,
  beginCaptures: groups('entity.name.tag.condition.lrls'),
  patterns: [doubleQuoted, { match: re`\[(?:\\.|[^\]\\])*\]|\\.|\S`, name: 'string.regexp.lrls' }],
};

/** @type {Rule} */
const lexer = {
  begin: re`^\s*(%lex)\b`,
  while: re`^(?!\s*/lex\b)`,
  beginCaptures: separator,
  patterns: [
    ...comments,
    block,
    { match: '^(%%)', captures: separator },
    { match: re`^(%\w+).*`, captures: groups(directive) },
    lexerRule,
    { include: '#braces' },
    { begin: re`(?=\S)`, ...restOfLine },
  ],
};

const body = [
  ...comments,
  block,
  { include: '#braces' },
  { begin: '(->)', beginCaptures: groups('keyword.control.rule.lrls'), ...restOfLine },
  { match: re`\[\w+\]`, name: 'variable.parameter.lrls' },
  // A backslash escapes nothing in a literal.
  { match: `'[^']+'|"[^"]+"`, name: 'string.quoted.lrls' },
  ...words(name, re`\s*:`),
];
const epilogue = { begin: re`^\s*(%%)`, end: never, beginCaptures: separator, contentName, patterns: [code] };
const loneLeftSide = { match: re`^${name}(?=\s*(?:$|/[/*]))`, name: leftSide };

/** @type {import('./common.mjs').Grammar} */
export const jison = {
  scopeName: 'source.jison',
  patterns: [
    lexer,
    { match: re`^\s*(/lex)\b`, captures: separator },
    { begin: '(%%)', end: never, beginCaptures: separator, patterns: [epilogue, loneLeftSide, ...body] },
    ...body,
  ],
  repository: { braces: braces('js', code) },
};
