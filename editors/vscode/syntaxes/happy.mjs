// The TextMate grammars for Happy, and for its literate form.
import { pragma, re } from './common.mjs';
import { braces, functionalCode, lineComment, separator, words } from './generator.mjs';

const name = re`[A-Za-z_][\w']*`;
const keywords = 'case class data deriving do else hiding if import in instance let module newtype of qualified then type where';
const comments = { include: '#comments' };

/** @type {import('./common.mjs').Grammar} */
export const happy = {
  scopeName: 'source.happy',
  patterns: [comments, { include: '#braces' }, { match: '(%%)', captures: separator }, ...words(name, re`\s*(?:\([^()]*\)\s*)?:`)],
  repository: {
    comments: { patterns: [lineComment('--'), { include: '#nested' }] },
    nested: { begin: re`\{-`, end: re`-\}`, name: 'comment.block.lrls', patterns: [pragma, { include: '#nested' }] },
    // A comment starts with a brace too, and wins by coming first.
    braces: { ...braces('haskell', { patterns: [comments, ...functionalCode(keywords)] }), begin: re`\{(?!-)` },
  },
};

/** @type {import('./common.mjs').Grammar} */
export const literateHappy = {
  scopeName: 'source.literate-happy',
  patterns: [{ include: 'source.happy' }],
  injections: {
    'L:source.literate-happy': { patterns: [{ match: '^[^>].*', name: 'comment.line.prose.lrls' }] },
  },
};
