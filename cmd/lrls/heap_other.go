//go:build !linux

package main

// preferHugePages has an effect on Linux alone.
func preferHugePages() {}
