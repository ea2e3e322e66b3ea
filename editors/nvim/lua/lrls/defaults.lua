local plugin_folder = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h:h')

--- Prefers the program that a plugin manager's build step left in the plugin, which has the plugin's version.
---@return string
local function program()
  local built = plugin_folder .. '/bin/lrls'
  return vim.fn.executable(built) == 1 and vim.fn.exepath(built) or 'lrls'
end

--- Returns the default configuration of the LSP client.
---@return table
return function()
  return {
    cmd = { program(), 'serve', '--stdio' },
    filetypes = { 'yacc', 'bnf', 'abnf', 'jflap', 'lex' },
    root_markers = { '.git' },
    init_options = { hoverLinks = true },
    -- Neovim asks for related information, but shows it only from 0.12 on. Without it, the message names the rules.
    capabilities = { textDocument = { publishDiagnostics = { relatedInformation = vim.fn.has('nvim-0.12') == 1 } } },
  }
end
