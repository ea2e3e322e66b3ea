local t = ...

-- decorations.lua is the sample in docs/editors.md.
dofile('decorations.lua')
vim.cmd('edit statements.y')
t.wait_for_conflicts(1)

local function shows(part)
  t.eventually(function()
    vim.cmd('redraw!')
    local marks = {}
    -- Some namespaces have no name, but all are numbered in turn.
    for namespace = 1, vim.api.nvim_create_namespace('') do
      table.insert(marks, vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true }))
    end
    t.contains(vim.inspect(marks), part)
  end)
end

shows('shift/reduce')
shows('LALR(1) · ')
if vim.fn.has('nvim-0.10') == 1 then
  t.eventually(function() t.contains(vim.inspect(vim.lsp.inlay_hint.get({ bufnr = 0 })), 'expression') end)
end
