" Neovim itself knows .y, .yy, .yxx and .y++.
autocmd BufNewFile,BufRead *.ypp,*.yacc,*.bison,*.lemon setfiletype yacc
autocmd BufNewFile,BufRead *.bnf,*.ebnf,*.grammar setfiletype bnf
