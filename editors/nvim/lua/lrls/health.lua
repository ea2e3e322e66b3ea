local client = require('lrls.client')

local M = {}

-- The reporting functions moved in Neovim 0.8 and were renamed in 0.10.
local health = vim.health or require('health')

---@param kind 'start'|'ok'|'info'|'error'
---@param ... string|string[] the message, and advice for an error
local function report(kind, ...)
  local write = health[kind] or health['report_' .. kind]
  write(...)
end

---@param program string
local function check_program(program)
  if vim.fn.executable(program) ~= 1 then
    report('error', ('cannot run "%s"'):format(program), { client.how_to_install })
    return
  end
  local output = vim.trim(vim.fn.system({ program, '--version' }))
  if vim.v.shell_error == 0 then
    report('ok', ('%s (%s)'):format(output, vim.fn.exepath(program)))
  else
    report('error', ('"%s --version" failed: %s'):format(program, output), { client.how_to_install })
  end
end

---@param name 'clangd'|'gopls'
---@param language string
local function check_code_server(name, language)
  local code = ((client.config().settings or {}).lrls or {}).code or {}
  local program = vim.fn.expand(code[name] or name)
  if code.enabled ~= false and vim.fn.executable(program) ~= 1 then
    report('info', ('"%s" is not on PATH; it gives completion and errors to actions in %s'):format(program, language))
  end
end

--- Runs for :checkhealth lrls.
function M.check()
  report('start', 'lrls')
  local program = client.program()
  if program then
    check_program(program)
  end
  if vim.fn.executable('dot') ~= 1 then
    report('info', 'Graphviz is not installed, so the explorer will not draw the whole automaton')
  end
  check_code_server('clangd', 'C and C++')
  check_code_server('gopls', 'Go')
  report('info', ('servers running: %d'):format(#client.running()))
  report('info', 'log: ' .. require('vim.lsp.log').get_filename())
end

return M
