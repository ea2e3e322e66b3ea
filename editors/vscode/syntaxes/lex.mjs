// The TextMate grammar for lex and flex. Code is C, or C++ after an option that says so.
import { groups, pragma, re } from './common.mjs';

/** @typedef {import('./common.mjs').Rule} Rule */

const never = '(?!)';
const name = re`[A-Za-z_][\w-]*`;
const conditionList = re`<(?:\*|\s*${name}(?:\s*,\s*${name})*\s*)>`;
const separator = { 1: { name: 'keyword.control.section.lex' } };
const directive = groups('keyword.control.directive.lex');
// A C comment takes its line break along, and the next line then ends what held it.
const lineEnd = re`$|(?!\G)^`;
const condition = { match: re`${name}|\*`, name: 'entity.name.tag.condition.lex' };
const escape = { match: re`\\(?:x\h{1,2}|[0-7]{1,3}|.|$)`, name: 'constant.character.escape.lex' };

/** @type {Record<string, Rule>} */
const shared = {
  comment: { begin: re`/\*`, end: re`\*/`, name: 'comment.block.lex', patterns: [pragma] },
  conditions: { match: re`\G${conditionList}`, captures: { 0: { patterns: [condition] } } },
  pattern: {
    patterns: [
      { match: '<<EOF>>', name: 'constant.language.lex' },
      { begin: '"', end: '"|$', name: 'string.quoted.double.lex', patterns: [escape] },
      {
        begin: re`\[\^?\]?`,
        end: re`\]|$`,
        name: 'string.regexp.class.lex',
        patterns: [escape, { match: re`\[:\^?\w+:\]`, name: 'constant.language.lex' }],
      },
      { begin: re`\(\?#`, end: re`\)`, name: 'comment.block.lex' },
      // Here white space means nothing, and the pattern may take several lines.
      { begin: re`\(\?[is]*x[-is]*:`, end: re`\)`, captures: { 0: { name: 'keyword.operator.lex' } }, patterns: [{ include: '#spaced' }] },
      { match: re`\{(${name})\}`, captures: groups('entity.name.type.definition.lex') },
      { match: re`\{\d+(?:,\d*)?\}|\{[-+]\}|\(\?[-isx]*:|[|*+?()/^$.]`, name: 'keyword.operator.lex' },
      { name: 'string.regexp.lex', match: re`\\(?:x\h{1,2}|[0-7]{1,3}|.|$)`, captures: { 0: { name: escape.name } } },
      { match: re`[^\s"\[{|*+?()/^$.\\]+`, name: 'string.regexp.lex' },
    ],
  },
  spaced: {
    patterns: [{ include: '#comment' }, { begin: re`\((?!\?)`, end: re`\)`, patterns: [{ include: '#spaced' }] }, { include: '#pattern' }],
  },
};

/**
 * Returns the repository entries for files whose code is in one language.
 * @param {string} language
 * @returns {Record<string, Rule>}
 */
function variant(language) {
  const contentName = `meta.embedded.block.${language}`;
  const code = { include: `source.${language}` };
  const braces = { include: `#braces-${language}` };
  const comment = { include: '#comment' };
  /**
   * Lines of code. They hold under "while", which closes whatever the code left open.
   * @param {string} closer
   * @returns {Rule}
   */
  const linesUntil = (closer) => ({ begin: re`(?=\S)(?!${closer})`, while: `^(?!${closer})`, contentName, patterns: [code] });
  const lastLine = { match: re`(?=\S)(?:(?!%\}).)+(?=%\})`, name: 'meta.embedded.line.lex' };
  const block = { begin: re`(%\{)`, end: re`(%\})`, captures: separator, patterns: [lastLine, linesUntil(re`.*%\}`)] };
  const indentedCode = { begin: re`^[ \t]+(?=\S)(?!/\*|%\{)`, while: never, contentName, patterns: [code] };
  const action = { begin: re`[ \t]+(?=\S)(?!%\{|\|)`, end: lineEnd, contentName, patterns: [braces, code] };
  const rule = {
    begin: re`(?=\S)`,
    end: lineEnd,
    patterns: [
      { include: '#conditions' },
      { match: re`[ \t]+(\|)(.*)`, captures: groups('keyword.control.rule.lex', 'comment.line.lex') },
      block,
      action,
      { include: '#pattern' },
    ],
  };
  const scope = { include: `#scope-${language}` };
  const epilogue = { begin: '^(%%)', end: never, beginCaptures: separator, contentName, patterns: [code] };
  return {
    [`braces-${language}`]: { begin: re`\{`, end: re`\}`, patterns: [braces, code] },
    [`scope-${language}`]: {
      begin: re`(${conditionList})\s*\{(?!${name}\})`,
      end: re`^\s*\}|(?=^%%)`,
      beginCaptures: { 1: { patterns: [condition] } },
      patterns: [comment, scope, block, rule],
    },
    [`file-${language}`]: {
      patterns: [
        comment,
        block,
        { begin: re`^(%top)\s*\{`, end: re`^\}`, beginCaptures: directive, patterns: [linesUntil(re`^\}`)] },
        { begin: '^(%%)', end: never, beginCaptures: separator, patterns: [epilogue, indentedCode, comment, scope, block, rule] },
        {
          begin: re`^(%option)\b`,
          end: '$',
          beginCaptures: directive,
          patterns: [{ match: '"[^"]*"?', name: 'string.quoted.double.lex' }, { match: re`[\w+-]+`, name: 'variable.other.property.lex' }],
        },
        { begin: re`^(%[sSxX]\w*)`, end: '$', beginCaptures: directive, patterns: [comment, condition] },
        { match: re`^(%\w+)`, captures: directive },
        { begin: re`^(${name})(?=\s)`, end: '$', beginCaptures: groups('entity.name.type.definition.lex'), patterns: [{ include: '#pattern' }] },
        indentedCode,
      ],
    },
  };
}

/** @type {import('./common.mjs').Grammar} */
export const lex = {
  scopeName: 'source.lex',
  patterns: [
    { begin: re`^(?=%option\b.*(?:\bc\+\+|\byyclass))`, end: never, patterns: [{ include: '#file-cpp' }] },
    { include: '#file-c' },
  ],
  repository: { ...shared, ...variant('c'), ...variant('cpp') },
};
