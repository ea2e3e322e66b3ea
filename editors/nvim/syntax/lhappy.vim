" Literate Happy, where a line is prose unless it starts with ">".
if exists('b:current_syntax')
  finish
endif

runtime! syntax/happy.vim
syntax match lhappyProse /^[^>].*/ containedin=happyCode contains=@Spell
highlight default link lhappyProse Comment

let b:current_syntax = 'lhappy'
