local t = ...

t.equal(dofile(vim.api.nvim_get_runtime_file('lsp/lrls.lua', false)[1]), {
  cmd = { 'lrls', 'serve', '--stdio' },
  filetypes = { 'yacc', 'bnf' },
  root_markers = { '.git' },
})

local filetypes = { y = 'yacc', yy = 'yacc', ypp = 'yacc', bnf = 'bnf', ebnf = 'bnf', grammar = 'bnf' }
for extension, filetype in pairs(filetypes) do
  vim.cmd('edit new.' .. extension)
  t.equal(vim.bo.filetype, filetype)
end

vim.cmd('edit syntax.bnf')
t.equal(vim.bo.commentstring, '# %s')
for row, case in ipairs({
  { "E' -> + T E' | ε", "E'", 'bnfLeftSide' },
  { "E' -> + T E' | ε", '->', 'bnfOperator' },
  { "S -> E' x T'", 'x', 'bnfSymbol' },
  { "E' → + T E' | ε", 'ε', 'bnfEmpty' },
  { '2. Term -> id', 'Term', 'bnfLeftSide' },
  { '<if clause> ::= "if" <test>', '<if', 'bnfLeftSide' },
  { '<if clause> ::= "if" <test>', '"if"', 'bnfString' },
  { '<if clause> ::= "if" <test>', '<test>', 'bnfNonterminal' },
  { 'S -> a < b | a > b', '|', 'bnfOperator' },
  { 'S -> # S # | a', 'a', 'bnfSymbol' },
  { '# lrls: method=lr1', 'lrls:', 'bnfPragma' },
  { 'a = b; (* note *)', 'note', 'bnfComment' },
}) do
  local line, part, group = unpack(case)
  vim.fn.setline(row, line)
  local column = line:find(part, 1, true)
  t.equal({ line, part, vim.fn.synIDattr(vim.fn.synID(row, column, true), 'name') }, { line, part, group })
end

vim.cmd('helptags ' .. vim.fn.fnamemodify(vim.api.nvim_get_runtime_file('doc/lrls.txt', false)[1], ':h'))
vim.cmd('help lrls-install')
t.equal(vim.fn.expand('%:t'), 'lrls.txt')
