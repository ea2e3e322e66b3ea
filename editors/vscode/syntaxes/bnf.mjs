// The TextMate grammar for BNF and EBNF.
import { groups, pragma, re } from './common.mjs';

const arrow = re`::=|:=|[-−–—]+>|=>|[→⟶⇒]`;
const angleName = re`<[\p{L}_][^<>|]*(?<!\s)>`;
const name = re`[\p{L}_][\p{L}\p{N}_]*(?:-[\p{L}\p{N}_]+)*['′’]*`;
const ruleNumber = re`\(\d+\)|\[\d+\w?\]|\d+[.):]?`;
const commentLine = re`^\s*(?:#(?!x\h)|//|--(?!>)|%(?![a-z])|;;)`;
// After a rule, only words make a comment: the marks are terminals in "S -> # E #" and "E -> E // T".
const remark = re`(?<=[\s;])(?:#(?!x\h)|//)(?!\s*\|)(?=.*\w\w)`;

/** @type {import('./common.mjs').Grammar} */
export const bnf = {
  scopeName: 'source.bnf',
  patterns: [
    { begin: `${commentLine}|${remark}`, end: '$', name: 'comment.line.bnf', patterns: [pragma] },
    { begin: re`/\*`, end: re`\*/`, name: 'comment.block.bnf', patterns: [pragma] },
    { begin: re`^\s*\(\*|\(\*(?=.*\*\)| \w\w)`, end: re`\*\)`, name: 'comment.block.bnf', patterns: [pragma] },
    {
      match: re`^\s*(?:(${ruleNumber})\s*)?(${angleName}|${name}(?: ${name})*)\s*(${arrow}|[=:])`,
      captures: groups('constant.numeric.bnf', 'entity.name.type.nonterminal.bnf', 'keyword.control.arrow.bnf'),
    },
    { match: arrow, name: 'keyword.control.arrow.bnf' },
    { match: re`\|`, name: 'keyword.control.alternative.bnf' },
    { match: re`[εϵλ](?![\p{L}\p{N}_])|\b(?:eps|epsilon)\b|%empty\b`, name: 'constant.language.empty.bnf' },
    { match: re`%[a-z]+\b`, name: 'keyword.control.directive.bnf' },
    { match: re`"[^"]*"|'[^']*'`, name: 'string.quoted.bnf' },
    { match: re`#x\h+`, name: 'constant.character.bnf' },
    { match: angleName, name: 'variable.other.nonterminal.bnf' },
    // Only the server can tell terminals from nonterminals. This keeps the prime of E' from opening a string.
    { match: name, name: 'meta.symbol.bnf' },
  ],
};
