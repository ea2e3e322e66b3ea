" BNF and EBNF. Where two items start at one place, the later one wins.
if exists('b:current_syntax')
  finish
endif

" Matching whole names keeps the prime of E' from opening a string.
syntax match bnfSymbol /\k\+['′’]*/
syntax match bnfNonterminal /<\K[^<>|]*\s\@1<!>/
syntax match bnfString /"[^"]*"\|'[^']*'/
syntax match bnfDirective /%\l\+\>/
syntax match bnfEmpty /\<\%([εϵλ]\|eps\|epsilon\)\>\|%empty\>/
syntax match bnfOperator /|\|::\==\|[-−–—=]\+>\|[→⟶⇒]/
syntax match bnfLeftSide /\%(^\s*\%([[(]\=\d\+[].):]\=\s*\)\=\)\@20<=\%(<[^<>|]\+>\|\K\k*\%([- ]\k\+\)*['′’]*\)\ze\s*\%([:=→⟶⇒]\|[-−–—]\+>\)/

syntax match bnfComment +^\s*\%(#\%(x\x\)\@!\|//\|-->\@!\|%\l\@!\|;;\).*+ contains=bnfPragma,@Spell
" After a rule, only words make a comment: the marks are terminals in S -> # E # and E -> E // T.
syntax match bnfComment +[ \t;]\@1<=\%(#\%(x\x\)\@!\|//\)\%(\s*|\)\@!.*\w\w.*+ contains=bnfPragma,@Spell
syntax region bnfComment start=+/\*+ end=+\*/+ contains=bnfPragma,@Spell
syntax region bnfComment start=/^\s*(\*\|(\*\ze\%(.*\*)\| \w\w\)/ end=/\*)/ contains=bnfPragma,@Spell
syntax match bnfPragma /\<lrls:/ contained

highlight default link bnfComment Comment
highlight default link bnfDirective PreProc
highlight default link bnfEmpty Constant
highlight default link bnfLeftSide Type
highlight default link bnfNonterminal Identifier
highlight default link bnfOperator Operator
highlight default link bnfPragma SpecialComment
highlight default link bnfString String

let b:current_syntax = 'bnf'
