if vim.g.lrls_autostart ~= false and vim.g.lrls_autostart ~= 0 then
  require('lrls').setup()
else
  require('lrls.commands').define()
end
