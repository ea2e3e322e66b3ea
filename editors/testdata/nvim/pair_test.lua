local t = ...

local function messages(buffer)
  return table.concat(vim.tbl_map(function(diagnostic) return diagnostic.message end, vim.diagnostic.get(buffer)), '\n')
end

vim.cmd('edit pair/calc.y')
local grammar = vim.api.nvim_get_current_buf()
t.wait_for_conflicts(1)

vim.cmd('edit pair/calc.l')
local lexer = vim.api.nvim_get_current_buf()
t.equal({ vim.bo.filetype, vim.bo.commentstring }, { 'lex', '/* %s */' })
t.eventually(function() t.contains(messages(lexer), 'never match') end)
vim.fn.search('\\<return NUMBER')
t.equal(vim.fn.synIDattr(vim.fn.synID(vim.fn.line('.'), vim.fn.col('.'), true), 'name'), 'cStatement')

-- The fix is not saved, and the grammar's example gets the keyword.
vim.fn.search('^"else"')
t.choose('Move')
vim.lsp.buf.code_action()
t.eventually(function() t.equal(messages(lexer), '') end)
t.eventually(function() t.contains(messages(grammar), '• else') end)

vim.fn.search('NUMBER')
vim.lsp.buf.definition()
t.eventually(function() t.equal({ vim.api.nvim_get_current_buf(), vim.fn.line('.') }, { grammar, 2 }) end)

local renamed = { (t.text(grammar):gsub('NUMBER', 'INTEGER')), (t.text(lexer):gsub('NUMBER', 'INTEGER')) }
vim.lsp.buf.rename('INTEGER')
t.eventually(function() t.equal({ t.text(grammar), t.text(lexer) }, renamed) end)

vim.api.nvim_buf_set_lines(lexer, 6, 6, true, { '"@" return AT;' })
t.eventually(function() t.contains(messages(lexer), 'AT') end)
vim.api.nvim_buf_set_lines(grammar, 2, 2, true, { '%token AT' })
t.eventually(function() t.equal(messages(lexer), '') end)

for name, case in pairs({
  ['a.lpp'] = { '%%', true },
  ['a.ll'] = { '%%', true },
  ['b.ll'] = { 'define i32 @main() {', false },
  ['a.flex'] = { '%%', true },
  ['b.flex'] = { '%class Lexer', false },
}) do
  vim.fn.writefile({ case[1] }, name)
  vim.cmd('edit ' .. name)
  t.equal({ name, vim.bo.filetype == 'lex' }, { name, case[2] })
end
