// Every TextMate grammar of the extension.
import { abnf } from './abnf.mjs';
import { bnf } from './bnf.mjs';
import { happy, literateHappy } from './happy.mjs';
import { jflap } from './jflap.mjs';
import { jison } from './jison.mjs';
import { lex } from './lex.mjs';
import { mly } from './mly.mjs';
import { racc } from './racc.mjs';
import { yacc } from './yacc.mjs';

export const grammars = [abnf, bnf, happy, jflap, jison, lex, literateHappy, mly, racc, yacc];
