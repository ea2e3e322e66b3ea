package lexer

type speller struct{}
