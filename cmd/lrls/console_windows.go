package main

import (
	"os"

	"golang.org/x/sys/windows"
)

// shellExpandsWildcards is false, since cmd.exe and PowerShell leave that to the program.
const shellExpandsWildcards = false

// enableColour has a console act on escape sequences, which it otherwise prints.
// It fails on one that is too old to know them.
func enableColour(console *os.File) bool {
	handle := windows.Handle(console.Fd())
	var mode uint32
	return windows.GetConsoleMode(handle, &mode) == nil &&
		windows.SetConsoleMode(handle, mode|windows.ENABLE_PROCESSED_OUTPUT|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
