// The TextMate grammar for yacc, Bison, goyacc, Lemon and Lrama.
//
// The file name does not tell the language of the actions. So a file starts out as C, and a line
// that reveals another language opens a rule that never ends and holds that language's copy of
// the whole grammar.
import { groups, pragma, re } from './common.mjs';

/** @typedef {import('./common.mjs').Rule} Rule */

const never = '(?!)';
const name = re`[A-Za-z_][\w.-]*(?<!\.)`;
const label = re`\[\s*[\w.-]+\s*\]|\(\w+(?:,\s*\w+)*\)`;
const separator = { 1: { name: 'keyword.control.section.yacc' } };
const lastPrologueLine = { match: re`(?=\S)(?:(?!%\}).)+(?=%\})`, name: 'meta.embedded.line.yacc' };

/** @type {Record<string, Rule>} */
const shared = {
  comments: {
    patterns: [
      { begin: re`/\*`, end: re`\*/`, name: 'comment.block.yacc', patterns: [pragma] },
      { begin: '//', end: '$', name: 'comment.line.double-slash.yacc', patterns: [pragma] },
    ],
  },
  tag: {
    begin: '<',
    end: '>|$',
    contentName: 'storage.type.tag.yacc',
    patterns: [{ match: '->' }, { include: '#tag' }],
  },
  words: {
    patterns: [
      {
        match: re`(%define)\s+([\w.-]+)(?:\s+([\w.-]+))?`,
        captures: groups('keyword.control.directive.yacc', 'variable.other.property.yacc', 'string.unquoted.yacc'),
      },
      { match: re`%empty\b|\berror\b(?![.-]\w)`, name: 'constant.language.yacc' },
      { match: re`%(?:[A-Za-z][\w-]*|[?<>=02])`, name: 'keyword.control.directive.yacc' },
      { match: re`"(?:\\.|[^"\\])*"`, name: 'string.quoted.double.yacc' },
      { match: re`'(?:\\.|[^'\\])*'`, name: 'string.quoted.single.yacc' },
      // A literal that is still being typed, so that the editor closes no bracket in it.
      { match: re`(?<![\w'])['"].*$`, name: 'string.quoted.other.yacc' },
      { include: '#tag' },
      { match: re`${name}(?=\s*(?:${label})?\s*:)`, name: 'entity.name.type.nonterminal.yacc' },
      { match: re`::=|[:|]`, name: 'keyword.control.rule.yacc' },
      { match: re`(?<=[\w'"}])(?:${label})`, name: 'variable.parameter.yacc' },
      { match: re`\b(?:0[xX]\h+|\d+)\b`, name: 'constant.numeric.yacc' },
      { match: re`[A-Z][A-Z\d_]*\b(?![.-]\w)`, name: 'variable.other.constant.yacc' },
      { match: name, name: 'meta.symbol.yacc' },
    ],
  },
};

/**
 * The lines of a prologue. They hold under "while", which closes whatever the code left open.
 * @param {string} language
 * @returns {Rule}
 */
function prologueCode(language) {
  return {
    begin: re`(?=\S)(?!%\})`,
    while: re`^(?!(?:.*[;/}])?\s*%\})`,
    contentName: `meta.embedded.block.${language}`,
    patterns: [{ include: `source.${language}` }],
  };
}

/**
 * @param {Rule[]} patterns
 * @returns {Rule}
 */
function prologue(patterns) {
  return {
    begin: re`(%\{)`,
    end: re`(%\})`,
    captures: separator,
    patterns: [{ include: '#comments' }, lastPrologueLine, ...patterns],
  };
}

/**
 * Returns the repository entries for files whose code is in one language.
 * @param {string} language
 * @returns {Record<string, Rule>}
 */
function variant(language) {
  const code = { include: `source.${language}` };
  const embedded = `meta.embedded.block.${language}`;
  const braces = { include: `#braces-${language}` };
  const body = [{ include: '#comments' }, braces, { include: '#words' }];
  const epilogue = { begin: re`^\s*(%%)`, end: never, beginCaptures: separator, contentName: embedded, patterns: [code] };
  const loneLeftSide = { match: re`^${name}(?=\s*(?:$|/[/*]))`, name: 'entity.name.type.nonterminal.yacc' };
  return {
    [`braces-${language}`]: { begin: re`\{`, end: re`\}`, contentName: embedded, patterns: [braces, code] },
    [`file-${language}`]: {
      patterns: [
        prologue([prologueCode(language)]),
        { begin: '(%%)', end: never, beginCaptures: separator, patterns: [epilogue, loneLeftSide, ...body] },
        ...body,
      ],
    },
  };
}

/**
 * @param {string} language
 * @param {string} sign the text that reveals the language
 * @param {Rule[]} first
 * @returns {Rule}
 */
function switchTo(language, sign, ...first) {
  return { begin: `(?=${sign})`, end: never, patterns: [...first, { include: `#file-${language}` }] };
}

const goPackage = re`package\s+\w+\s*(?:$|//)`;
const restOfGoPrologue = { begin: re`\G`, end: re`(%\})`, captures: separator, patterns: [prologueCode('go')] };

/** @type {import('./common.mjs').Grammar} */
export const yacc = {
  scopeName: 'source.yacc',
  patterns: [
    prologue([switchTo('go', goPackage, restOfGoPrologue), prologueCode('c')]),
    switchTo('cpp', re`%language\s*"[cC]\+\+"|%skeleton\s*"[^"]*\.cc"`),
    switchTo('java', re`%language\s*"(?i:java)"|%skeleton\s*"[^"]*\.java"`),
    { include: '#file-c' },
  ],
  repository: { ...shared, ...variant('c'), ...variant('cpp'), ...variant('go'), ...variant('java') },
  injections: {
    'L:meta.embedded.block - comment - string': {
      patterns: [{ match: re`[$@](?:<[^<>]*>)?(?:\$|-?\d+|\[[\w.-]+\]|[A-Za-z_]\w*)`, name: 'variable.language.yacc' }],
    },
  },
};
