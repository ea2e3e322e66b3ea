" Neovim itself knows .y, .yy, .yxx and .y++.
autocmd BufNewFile,BufRead *.ypp,*.yacc,*.bison,*.lemon setfiletype yacc
autocmd BufNewFile,BufRead *.bnf,*.ebnf,*.grammar setfiletype bnf
autocmd BufNewFile,BufRead *.abnf setfiletype abnf
" Neovim has already taken it for XML, by its first line.
autocmd BufNewFile,BufRead *.jff,*.jflap setlocal filetype=jflap
" Neovim knows .l, .lex and .lxx. LLVM has .ll too, and JFlex .flex.
autocmd BufNewFile,BufRead *.lpp setfiletype lex
autocmd BufNewFile,BufRead *.ll if search('^%%', 'cnw') | setlocal filetype=lex | endif
autocmd BufNewFile,BufRead *.flex if !search('^%\(class\|public\|unicode\|cup\)\>', 'cnw') | setfiletype lex | endif
" Neovim tells Racc's .y from yacc's, but not Happy's or Jison's. LilyPond has .ly too.
autocmd BufNewFile,BufRead *.ry,*.ra,*.racc setfiletype racc
autocmd BufNewFile,BufRead *.jison setfiletype jison
autocmd BufRead *.y,*.yy if search('^%\(lex\|ebnf\)\s*$', 'cnw') | setlocal filetype=jison | endif
autocmd BufRead *.y if search('^\s*%tokentype\s*\($\|{\)', 'cnw') | setlocal filetype=happy | endif
autocmd BufRead *.ly if search('^>\s*%\(tokentype\|name\)\>', 'cnw') | setlocal filetype=lhappy | endif
