local files = require('lrls.files')

local plugin_folder = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h:h')

--- Prefers the program that a plugin manager's build step left in the plugin, which has the plugin's version.
---@return string
local function program()
  local built = plugin_folder .. '/bin/lrls'
  return vim.fn.executable(built) == 1 and vim.fn.exepath(built) or 'lrls'
end

--- From 0.11 on, Neovim starts the server for a buffer when this calls back. It then finds the root by its markers.
---@param buffer integer
---@param start fun()
local function start_if_ours(buffer, start)
  if files.is_ours(buffer) then
    start()
  end
end

--- Returns the default configuration of the LSP client.
---@return table
return function()
  return {
    cmd = { program(), 'serve', '--stdio' },
    filetypes = {
      'yacc', 'bnf', 'abnf', 'jflap', 'lex',
      'racc', 'happy', 'lhappy', 'jison', 'ocaml', 'menhir', 'ocaml.menhir',
    },
    root_dir = vim.lsp.enable and start_if_ours or nil,
    root_markers = { '.git' },
    init_options = { hoverLinks = true },
    -- Neovim asks for related information, but shows it only from 0.12 on. Without it, the message names the rules.
    capabilities = { textDocument = { publishDiagnostics = { relatedInformation = vim.fn.has('nvim-0.12') == 1 } } },
  }
end
