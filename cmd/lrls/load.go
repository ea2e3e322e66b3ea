package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"lrls/grammar"
	"lrls/grammar/lex"
)

// maxReadSize is the most that is read from a file or a pipe, in bytes.
const maxReadSize = 64 << 20

// largeFileSize is the size from which preparing the heap pays.
const largeFileSize = 32 << 10

// stdinName stands for standard input in messages.
const stdinName = "<stdin>"

// loadFile reads and parses the grammar at path, or standard input for "-".
// It fails only when there is no text to read: what is wrong with the text is
// in the file's Problems.
func loadFile(cmd *cobra.Command, path string) (*grammar.File, grammar.Encoding, error) {
	name, data, err := readNamed(cmd, path)
	if err != nil {
		return nil, grammar.Encoding{}, err
	}
	if lex.HasExtension(path) {
		return nil, grammar.Encoding{}, fmt.Errorf("%s is named as a lexer, but this command takes a grammar", name)
	}
	text, encoding, err := grammar.Decode(data)
	if err != nil {
		return nil, encoding, fmt.Errorf("%s: %w", name, err)
	}
	return encoding.Parse(name, text), encoding, nil
}

// readNamed returns the name of a path for messages, and its content.
func readNamed(cmd *cobra.Command, path string) (string, []byte, error) {
	name := path
	if path == "-" {
		name = stdinName
	}
	data, err := readLimited(cmd, path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return name, nil, fmt.Errorf("%s: %w", name, err)
	}
	return name, data, nil
}

func readLimited(cmd *cobra.Command, path string) ([]byte, error) {
	var data bytes.Buffer
	in := cmd.InOrStdin()
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }()
		in = file
		if info, err := file.Stat(); err == nil && info.Size() >= largeFileSize {
			prepareHeap(commandGrowth)
			data.Grow(int(min(info.Size(), maxReadSize)) + bytes.MinRead)
		}
	}
	_, err := data.ReadFrom(io.LimitReader(in, maxReadSize+1))
	if data.Len() > maxReadSize {
		return nil, fmt.Errorf("larger than the limit of %d MiB", maxReadSize>>20)
	}
	return data.Bytes(), err
}
