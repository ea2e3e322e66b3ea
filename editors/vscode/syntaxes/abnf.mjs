// The TextMate grammar for ABNF.
import { groups, pragma, re } from './common.mjs';

const name = re`[A-Za-z_][\w-]*`;
const coreRule = re`(?:ALPHA|BIT|CHAR|CRLF|CR|CTL|DIGIT|DQUOTE|HEXDIG|HTAB|LF|LWSP|OCTET|SP|VCHAR|WSP)(?![\w-])`;

/** @type {import('./common.mjs').Grammar} */
export const abnf = {
  scopeName: 'source.abnf',
  patterns: [
    { begin: ';', end: '$', name: 'comment.line.semicolon.abnf', patterns: [pragma] },
    { match: re`^\s*(${name})\s*(=/?)`, captures: groups('entity.name.type.nonterminal.abnf', 'keyword.control.arrow.abnf') },
    { match: re`=/?|/`, name: 'keyword.control.alternative.abnf' },
    // A string that is still being typed runs to the end of the line, so that the editor closes no bracket in it.
    { match: re`(?:%[siSI])?"[^"]*"?|'[^']*'`, name: 'string.quoted.abnf' },
    { match: re`%[bdxBDX]\h+(?:[-.]\h+)*`, name: 'constant.character.abnf' },
    { match: re`<[^>]*>`, name: 'string.unquoted.prose.abnf' },
    { match: re`\d*[*#]\d*|\d+`, name: 'constant.numeric.repeat.abnf' },
    { match: coreRule, name: 'support.constant.core.abnf' },
    { match: name, name: 'meta.symbol.abnf' },
  ],
};
