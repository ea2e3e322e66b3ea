" Jison, with the lexer that a file may hold. Where two items start at one place, the later one wins.
if exists('b:current_syntax')
  finish
endif

syntax include @jisonScript syntax/javascript.vim
syntax match jisonLeftSide /\h\w*\%(-\w\+\)*\ze\_s*:/
syntax match jisonOperator /[:|]/
syntax match jisonDirective /%\%(%\|\a[[:alnum:]-]*\)/
syntax match jisonString /'[^']*'\|"[^"]*"/
syntax region jisonCode matchgroup=Delimiter start=/{/ end=/}/ contains=@jisonScript,jisonCode
syntax region jisonBlock matchgroup=Delimiter start=/%{/ end=/%}/ keepend contains=@jisonScript
syntax region jisonArrow matchgroup=Delimiter start=/->/ end=/$/ keepend contains=@jisonScript
syntax region jisonComment start=+/\*+ end=+\*/+ contains=@Spell
syntax match jisonComment +//.*+ contains=@Spell

syntax region jisonLexer matchgroup=jisonDirective start=/^\s*%lex\>/ end=+^\s*/lex\>+ keepend
      \ contains=@jisonScript,jisonPattern,jisonDirective,jisonBlock,jisonCode
syntax match jisonPattern +^\%(%\|/[/*]\)\@!\%("\%(\\.\|[^"\\]\)*"\|\[\%(\\.\|[^]\\]\)*]\|\\.\|\S\)\++ contained
syntax sync fromstart

" JavaScript's own braces would keep an action from ending.
syntax clear javaScriptBraces

highlight default link jisonComment Comment
highlight default link jisonDirective Statement
highlight default link jisonLeftSide Type
highlight default link jisonOperator Operator
highlight default link jisonPattern String
highlight default link jisonString String

let b:current_syntax = 'jison'
