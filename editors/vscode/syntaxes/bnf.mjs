// The TextMate grammar for BNF and EBNF.
import { groups, pragma, re } from './common.mjs';

const arrow = re`::=|:=|[-−–—]+>|=>|[→⟶⇒]`;
const angleName = re`<[\p{L}_][^<>|]*(?<!\s)>`;
const name = re`[\p{L}_][\p{L}\p{N}_]*(?:-[\p{L}\p{N}_]+)*['′’]*`;
const ruleNumber = re`\(\d+\)|\[\d+\w?\]|\d+[.):]?`;

/** @type {import('./common.mjs').Grammar} */
export const bnf = {
  scopeName: 'source.bnf',
  patterns: [
    // Elsewhere '#' may be a terminal, such as a textbook's end marker.
    { begin: re`^\s*#|(?<=\s)#(?=\s+[^\s|])|(?<!\S)//`, end: '$', name: 'comment.line.bnf', patterns: [pragma] },
    { begin: re`/\*`, end: re`\*/`, name: 'comment.block.bnf', patterns: [pragma] },
    { begin: re`\(\*`, end: re`\*\)`, name: 'comment.block.bnf', patterns: [pragma] },
    {
      match: re`^\s*(?:(${ruleNumber})\s*)?(${angleName}|${name}(?: ${name})*)\s*(${arrow}|[=:])`,
      captures: groups('constant.numeric.bnf', 'entity.name.function.bnf', 'keyword.control.arrow.bnf'),
    },
    { match: arrow, name: 'keyword.control.arrow.bnf' },
    { match: re`\|`, name: 'keyword.control.alternative.bnf' },
    { match: re`[εϵλ](?![\p{L}\p{N}_])|\b(?:eps|epsilon)\b|%empty\b`, name: 'constant.language.empty.bnf' },
    { match: re`%[a-z]+\b`, name: 'keyword.other.directive.bnf' },
    { match: re`"[^"]*"|'[^']*'`, name: 'string.quoted.bnf' },
    { match: re`#x\h+`, name: 'constant.character.bnf' },
    { match: angleName, name: 'variable.other.nonterminal.bnf' },
    // Only the server can tell terminals from nonterminals. This keeps the prime of E' from opening a string.
    { match: name, name: 'meta.symbol.bnf' },
  ],
};
