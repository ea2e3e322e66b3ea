// The TextMate grammar for Racc.
import { groups, re } from './common.mjs';
import { braces, cComment, directive, leftSide, lineComment, separator, words } from './generator.mjs';

const name = re`[A-Za-z_]\w*`;
const ruby = { include: 'source.ruby' };

/** @type {import('./common.mjs').Grammar} */
export const racc = {
  scopeName: 'source.racc',
  patterns: [
    lineComment('#'),
    cComment,
    {
      begin: '^(----.*)',
      while: '^(?!----)',
      beginCaptures: separator,
      contentName: 'meta.embedded.block.ruby',
      patterns: [ruby],
    },
    { include: '#braces' },
    { match: re`^\s*(class)\s+([\w:]+(?:\s*<\s*[\w:]+)?)`, captures: groups(directive, 'entity.name.class.lrls') },
    { match: re`^\s*(?:token|prechigh|preclow|left|right|nonassoc|options|expect|start|convert|rule|end)\b(?!\s*:)`, name: directive },
    { match: re`^\s{0,2}${name}(?=\s*$)`, name: leftSide },
    ...words(name, re`\s*:`),
  ],
  repository: { braces: braces('ruby', ruby) },
};
