-- The code in actions, with the real clangd and gopls.
local t = ...

--- Opens a grammar and works on the member that follows a reference, such as "$1->".
local function exercise(case)
  vim.cmd('edit! code/' .. case.file)
  t.eventually(function() assert(next(vim.lsp.buf_get_clients(0)), 'no client') end)
  local function go_to(text)
    vim.fn.cursor(1, 1)
    assert(vim.fn.search('\\V' .. text) > 0, text)
  end

  for _, completion in ipairs(case.completions) do
    go_to(completion.after .. '\\zs')
    t.eventually(function()
      local here = vim.lsp.util.make_position_params(0, 'utf-16')
      local answers = vim.lsp.buf_request_sync(0, 'textDocument/completion', here, 20000)
      t.contains(vim.inspect(answers), completion.offers)
    end)
  end

  go_to(case.member)
  t.type('lx')
  local line, column = unpack(vim.api.nvim_win_get_cursor(0))
  t.eventually(function()
    local found = vim.diagnostic.get(0)
    t.equal(#found, 1)
    t.equal({ found[1].source, found[1].lnum }, { case.server, line - 1 })
    t.equal({ found[1].col, found[1].end_col }, { column - 1, column - 2 + #case.member })
  end)
  t.type('u')
  t.eventually(function() t.equal(vim.diagnostic.get(0), {}) end)

  go_to(case.call)
  vim.bo.modified = false
  t.eventually(function()
    if vim.fn.expand('%:t') ~= case.defined_in then
      vim.lsp.buf.definition()
      vim.wait(500, function() return vim.fn.expand('%:t') == case.defined_in end)
    end
    t.equal({ vim.fn.expand('%:t'), vim.fn.expand('<cword>') }, { case.defined_in, case.call })
  end)
end

exercise({
  file = 'c/calc.y', server = 'clangd', member = 'weight', call = 'make_node', defined_in = 'tree.h',
  completions = { { after = '$1->', offers = 'next' }, { after = '$1.', offers = 'imaginary' } },
})
exercise({
  file = 'go/sum.y', server = 'gopls', member = 'Weight', call = 'newNode', defined_in = 'tree.go',
  completions = { { after = '$1.', offers = 'Next' } },
})
