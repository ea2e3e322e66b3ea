" ABNF. Where two items start at one place, the later one wins.
if exists('b:current_syntax')
  finish
endif

syntax match abnfName /\h[[:alnum:]_-]*/
syntax match abnfCoreRule /\C\%(ALPHA\|BIT\|CHAR\|CRLF\|CR\|CTL\|DIGIT\|DQUOTE\|HEXDIG\|HTAB\|LF\|LWSP\|OCTET\|SP\|VCHAR\|WSP\)[[:alnum:]_-]\@!/
syntax match abnfLeftSide /\%(^\s*\)\@40<=\h[[:alnum:]_-]*\ze\s*=/
syntax match abnfOperator +[=/]+
syntax match abnfRepeat /\d*[*#]\d*\|\d\+/
syntax match abnfString /\%(%[siSI]\)\="[^"]*"\|'[^']*'\|<[^>]*>/
syntax match abnfCharacter /%[bdxBDX]\x\+\%([-.]\x\+\)*/
syntax match abnfComment /;.*/ contains=abnfPragma,@Spell
syntax match abnfPragma /\<lrls:/ contained

highlight default link abnfCharacter Character
highlight default link abnfComment Comment
highlight default link abnfCoreRule Constant
highlight default link abnfLeftSide Type
highlight default link abnfOperator Operator
highlight default link abnfPragma SpecialComment
highlight default link abnfRepeat Number
highlight default link abnfString String

let b:current_syntax = 'abnf'
