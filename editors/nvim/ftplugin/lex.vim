if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

" Flex does not know //.
setlocal commentstring=/*\ %s\ */
let b:undo_ftplugin = 'setlocal commentstring<'
