" Happy. Where two items start at one place, the later one wins.
if exists('b:current_syntax')
  finish
endif

syntax include @happyHaskell syntax/haskell.vim
syntax match happyName /\h[[:alnum:]_']*/
syntax match happyLeftSide /\h[[:alnum:]_']*\ze\s*\%(([^()]*)\)\=\_s*:/
syntax match happyOperator /[:|]/
syntax match happyDirective /%\%(%\|\a[[:alnum:].]*\)/
syntax match happyString /'\%(\\.\|[^'\\]\)*'\|"\%(\\.\|[^"\\]\)*"/
syntax region happyCode matchgroup=Delimiter start=/{-\@!/ end=/}/ contains=@happyHaskell,happyCode,happyValue
syntax match happyValue /\$\%([$>]\|\d\+\)/ contained
syntax match happyComment /--.*/ contains=@Spell
syntax region happyBlockComment start=/{-/ end=/-}/ contains=happyBlockComment,@Spell
syntax sync fromstart

" Haskell's own marks would take the braces, and the "$" of "$1".
syntax clear hsDelimiter hsVarSym

highlight default link happyBlockComment Comment
highlight default link happyComment Comment
highlight default link happyDirective Statement
highlight default link happyLeftSide Type
highlight default link happyOperator Operator
highlight default link happyString String
highlight default link happyValue Special

let b:current_syntax = 'happy'
