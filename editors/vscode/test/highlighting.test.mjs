import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { withoutCodeServer } from './harness/code-server.mjs';
import { highlight } from './harness/textmate.mjs';
import { fixture } from './harness/tools.mjs';

/** Declares a test that the last token with each text has matching scopes. */
function marks(name, language, text, expected) {
  it(name, async () => {
    const tokens = await highlight(language, text);
    for (const [word, scopes] of Object.entries(expected)) {
      assert.match(tokens.findLast((token) => token.text === word)?.scopes ?? 'no such token', scopes, word);
    }
  });
}

const leftSide = /^entity.name.type.nonterminal/;

describe('highlighting', { skip: withoutCodeServer }, () => {
  marks('Bison with C', 'yacc', fixture('statements.y'), {
    include: /^meta.embedded.block.c .*include/,
    '%token': /^keyword.control.directive/,
    ELSE: /^variable.other.constant/,
    "'+'": /^string/,
    '[value]': /^variable.parameter/,
    $value: /^meta.embedded.block.c .*variable.language.yacc/,
    if: /^meta.embedded.block.c keyword.control/,
    '%%': /^keyword.control.section/,
    static: /^meta.embedded.block.c storage/,
  });
  marks('goyacc', 'yacc', fixture('words.y'), {
    package: /^meta.embedded.block.go keyword/,
    '%}': /^keyword.control.section/,
    range: /^meta.embedded.block.go .*keyword/,
    $3: /variable.language.yacc/,
    '%%': /^keyword.control.section/,
    func: /^meta.embedded.block.go keyword/,
  });
  marks('C++ and nested tags', 'yacc', '%language "c++"\n%type <list<E *>> a\n%%\na: { delete $1; }\nb: ;', {
    a: leftSide,
    delete: /^meta.embedded.block.cpp .*keyword/,
    b: leftSide,
  });
  marks('Java', 'yacc', '%language "Java"\n%%\na: { if (x instanceof T) f(); }\nb: ;', {
    instanceof: /^meta.embedded.block.java keyword/,
    b: leftSide,
  });
  marks('Lemon', 'yacc', '%left PLUS.\nsum(A) ::= term(B) PLUS. { A = B; }\nnext ::= .', {
    sum: leftSide,
    '(B)': /^variable.parameter/,
    PLUS: /^variable.other.constant/,
    next: leftSide,
  });
  marks('a left side on its own line', 'yacc', '%%\nfirst // note\n  : second\n  ;', { first: leftSide, second: /^meta.symbol/ });
  marks('a prologue on one line', 'yacc', '%{ int n; %}\n%token A', { '%token': /^keyword/ });
  marks('a prologue that closes after code', 'yacc', '%{\nint n;\nint m; %}\n%token A', { '%token': /^keyword/ });
  marks('a prologue that leaves a brace open', 'yacc', '%{\nextern "C" {\n%}\n%token A', { '%token': /^keyword/ });
  marks('braces in strings and comments', 'yacc', `%%\na: '{' "{" { f("{", '{'); /* { */ }\nb: ;`, { b: leftSide });
  marks('textbook BNF', 'bnf', "# lrls: method=lr1\n1. E' → + x T' y T' | ε\nS -> # z # | a", {
    'lrls:': /^comment.* keyword/,
    "E'": leftSide,
    y: /^meta.symbol/,
    ε: /^constant.language/,
    a: /^meta.symbol/,
  });
  marks('ABNF', 'abnf', 'ip-4 =/ 1*3DIGIT ";" %x30-39 / CR-x <any; text> ; lrls: start=a', {
    'ip-4': leftSide,
    '1*3': /^constant.numeric/,
    DIGIT: /^support.constant/,
    '";"': /^string/,
    '%x30-39': /^constant.character/,
    'CR-x': /^meta.symbol/,
    'lrls:': /^comment.* keyword/,
  });
  marks('flex', 'lex', fixture('pair/calc.l'), {
    '%option': /^keyword.control.directive/,
    include: /^meta.embedded.block.c .*include/,
    DIGIT: /^entity.name.type.definition/,
    else: /^string.quoted/,
    'a-z': /^string.regexp.class/,
    return: /^meta.embedded.block.c keyword.control/,
  });
  const isPattern = /^string.regexp.lex$/;
  marks('brackets, quotes and comments in patterns', 'lex', '%%\n\\{ f();\n["{ ] g();\n"/*" h();\n\\" |\nlast ;', { last: isPattern });
  marks('actions over several lines', 'lex', '%%\na { if (x) {\nbreak; /* } */ }\n}\nb f(); // note\nnext %{\nint n;\n%}\nlast\n%%\nstatic int m;', {
    break: /^meta.embedded.block.c .*keyword/,
    next: isPattern,
    last: isPattern,
    static: /^meta.embedded.block.c storage/,
  });
  marks('start conditions and their scopes', 'lex', '%x ONE\n%%\n  int n;\n<TWO,THREE>{\n  inner return 1;\n  <<EOF>> ;\n}\n<*>{D} ;\nlast ;', {
    ONE: /condition/,
    THREE: /condition/,
    int: /^meta.embedded.block.c storage/,
    inner: isPattern,
    '<<EOF>>': /^constant.language/,
    D: /definition/,
    last: isPattern,
  });
  marks('a lexer in C++', 'lex', '%option c++\n%top{\n#include <map>\n}\n%%\n(?x: a\n  more ) delete p;\nlast ;', {
    more: isPattern,
    delete: /^meta.embedded.block.cpp .*keyword/,
    last: isPattern,
  });
  const happy = { '%tokentype': /^keyword.control.directive/, let: /^meta.embedded.block.haskell keyword/, $3: /variable.language/, term: leftSide };
  marks('Happy', 'happy', fixture('generators/happy.y'), happy);
  marks('literate Happy', 'literate-happy', fixture('generators/literate.ly'), { ...happy, "It's a sum, with a { in its prose.": /^comment/ });
  marks('Racc', 'racc', fixture('generators/sum.ry'), { rule: /^keyword.control/, if: /^meta.embedded.block.ruby keyword/, term: leftSide });
  marks('Jison', 'jison', fixture('generators/sum.jison'), { typeof: /^meta.embedded.block.js .*keyword/, term: leftSide });
  marks('Menhir', 'mly', fixture('generators/sum.mly'), { match: /^meta.embedded.block.ocaml keyword/, total: /embedded/, term: leftSide });
  marks('JFLAP', 'jflap', '<left>S</left>', { left: /entity.name.tag/ });
  marks('angle names and EBNF', 'bnf', '<if clause> ::= "if" <test>\ndigit list = { digit }; (* note *)', {
    '<if clause>': leftSide,
    '"if"': /^string/,
    '<test>': /^variable/,
    'digit list': leftSide,
    note: /^comment/,
  });
});
