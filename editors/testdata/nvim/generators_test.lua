local t = ...
local client = require('lrls.client')

local function group_at(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search('\\V' .. text, 'c') > 0, text)
  return vim.fn.synIDattr(vim.fn.synID(vim.fn.line('.'), vim.fn.col('.'), true), 'name')
end

local happy = {
  ['%name'] = 'happyDirective', ['let'] = 'hsStatement', ['$3'] = 'happyValue', ['term :'] = 'happyLeftSide',
}
local jison = {
  ['[0-9'] = 'jisonPattern', ['return'] = 'javaScriptStatement',
  ['typeof'] = 'javaScriptOperator', ['term:'] = 'jisonLeftSide',
}
vim.fn.writefile(vim.fn.readfile('generators/sum.jison'), 'generators/jison.y')

for _, case in ipairs({
  { 'lrama.y', 'yacc' },
  { 'racc.y', 'racc' },
  { 'sum.ry', 'racc' },
  { 'happy.y', 'happy', happy },
  { 'literate.ly', 'lhappy', vim.tbl_extend('error', happy, { ['its prose'] = 'lhappyProse' }) },
  { 'sum.jison', 'jison', jison },
  { 'jison.y', 'jison' },
  { 'sum.mly', 'ocaml' },
}) do
  local name, filetype, groups = unpack(case)
  vim.cmd('edit generators/' .. name)
  t.equal({ name, vim.bo.filetype }, { name, filetype })
  t.wait_for_conflicts(1)
  for text, group in pairs(groups or {}) do
    t.equal({ name, text, group_at(text) }, { name, text, group })
  end
end

-- The server is running, and would have been given these by the time that it has the last file.
local others = vim.tbl_map(function(name)
  vim.cmd('edit generators/' .. name)
  return vim.api.nvim_get_current_buf()
end, { 'song.ly', 'main.ml' })
vim.cmd('edit statements.y')
t.wait_for_conflicts(1)
t.equal(vim.tbl_filter(client.of, others), {})
