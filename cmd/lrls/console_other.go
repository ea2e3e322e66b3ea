//go:build !windows

package main

import "os"

const shellExpandsWildcards = true

func enableColour(*os.File) bool { return true }
