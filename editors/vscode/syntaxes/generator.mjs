// The rules that the TextMate grammars of Happy, Jison, Menhir and Racc have in common.
import { pragma, re } from './common.mjs';

/** @typedef {import('./common.mjs').Rule} Rule */

export const never = '(?!)';
export const separator = { 1: { name: 'keyword.control.section.lrls' } };
export const leftSide = 'entity.name.type.nonterminal.lrls';
export const directive = 'keyword.control.directive.lrls';
export const doubleQuoted = { match: re`"(?:\\.|[^"\\])*"`, name: 'string.quoted.double.lrls' };

/** @type {Rule} */
export const cComment = { begin: re`/\*`, end: re`\*/`, name: 'comment.block.lrls', patterns: [pragma] };

/**
 * @param {string} opener
 * @returns {Rule}
 */
export function lineComment(opener) {
  return { begin: opener, end: '$', name: 'comment.line.lrls', patterns: [pragma] };
}

/**
 * What stands in declarations and rules, outside comments and code.
 * @param {string} name the pattern of a symbol's name
 * @param {string} afterLeftSide
 * @returns {Rule[]}
 */
export function words(name, afterLeftSide) {
  return [
    { match: re`%[A-Za-z][\w.-]*`, name: directive },
    doubleQuoted,
    { match: re`'(?:\\.|[^'\\])*'`, name: 'string.quoted.single.lrls' },
    // A literal that is still being typed, so that the editor closes no bracket in it.
    { match: re`(?<![\w'])['"].*$`, name: 'string.quoted.other.lrls' },
    { match: `${name}(?=${afterLeftSide})`, name: leftSide },
    { match: re`[:|]`, name: 'keyword.control.rule.lrls' },
    { match: re`[?*+]`, name: 'keyword.operator.lrls' },
    { match: re`error\b`, name: 'constant.language.lrls' },
    { match: re`\d+\b`, name: 'constant.numeric.lrls' },
    { match: re`[A-Z][A-Z\d_]*\b`, name: 'variable.other.constant.lrls' },
    { match: name, name: 'meta.symbol.lrls' },
  ];
}

/**
 * Code in braces, for the repository entry "braces".
 * @param {string} language
 * @param {Rule} code
 * @returns {Rule}
 */
export function braces(language, code) {
  return { begin: re`\{`, end: re`\}`, contentName: `meta.embedded.block.${language}`, patterns: [{ include: '#braces' }, code] };
}

/**
 * The words of Haskell or OCaml, for which VS Code has no grammar of its own.
 * @param {string} keywords parted by spaces
 * @returns {Rule[]}
 */
export function functionalCode(keywords) {
  return [
    { begin: '"', end: '"', name: 'string.quoted.double.lrls', patterns: [{ match: re`\\.` }] },
    { match: re`'(?:\\.[^']*|[^'\\])'`, name: 'string.quoted.single.lrls' },
    { match: re`\$(?:[$>]|\w+)`, name: 'variable.language.lrls' },
    { match: `(?:${keywords.replaceAll(' ', '|')})(?![\\w'])`, name: 'keyword.other.lrls' },
    { match: re`\d\w*`, name: 'constant.numeric.lrls' },
    // Whole names, so that a prime opens no character.
    { match: re`\w[\w']*` },
  ];
}
