local t = ...

local config = dofile(vim.api.nvim_get_runtime_file('lsp/lrls.lua', false)[1])
t.equal(config.cmd, { 'lrls', 'serve', '--stdio' })

local filetypes = { y = 'yacc', yy = 'yacc', ypp = 'yacc', bnf = 'bnf', ebnf = 'bnf', grammar = 'bnf', jff = 'jflap' }
for extension, filetype in pairs(filetypes) do
  vim.cmd('edit new.' .. extension)
  t.equal(vim.bo.filetype, filetype)
  assert(vim.tbl_contains(config.filetypes, filetype), filetype)
end

local function highlights(cases)
  for row, case in ipairs(cases) do
    local line, part, group = unpack(case)
    vim.fn.setline(row, line)
    local column = line:find(part, 1, true)
    t.equal({ line, part, vim.fn.synIDattr(vim.fn.synID(row, column, true), 'name') }, { line, part, group })
  end
end

vim.cmd('edit syntax.abnf')
t.equal(vim.bo.commentstring, '; %s')
highlights({
  { '  ip-4 =/ 1*3DIGIT', 'ip-4', 'abnfLeftSide' },
  { 'a = 1*3DIGIT', '1*3', 'abnfRepeat' },
  { 'a = 1*3DIGIT', 'DIGIT', 'abnfCoreRule' },
  { 'a = ";" CR-x', 'CR-x', 'abnfName' },
  { 'a = %x30-39 ; note', '39', 'abnfCharacter' },
  { 'a = %x30-39 ; note', 'note', 'abnfComment' },
})

vim.cmd('edit! syntax.bnf')
t.equal(vim.bo.commentstring, '# %s')
highlights({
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
})

vim.cmd('helptags ' .. vim.fn.fnamemodify(vim.api.nvim_get_runtime_file('doc/lrls.txt', false)[1], ':h'))
vim.cmd('help lrls-install')
t.equal(vim.fn.expand('%:t'), 'lrls.txt')
