" JFLAP's files are XML.
if !exists('b:current_syntax')
  runtime! syntax/xml.vim
endif
