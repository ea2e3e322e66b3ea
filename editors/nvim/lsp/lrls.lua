-- Neovim 0.11 and later read this table for vim.lsp.enable('lrls').
return require('lrls.defaults')()
