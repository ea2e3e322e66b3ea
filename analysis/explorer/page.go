package explorer

import (
	"context"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io/fs"
	"strings"
	"sync"
	"time"

	"lrls/grammar/lazy"
)

// maxFixingTime bounds the trying of fixes for a standalone page.
const maxFixingTime = 3 * time.Second

//go:embed page/*.js page/*.css
var pageFiles embed.FS

// Host is where a live page runs, which decides how it asks its questions.
type Host string

// The hosts of a page.
const (
	VSCode  Host = "vscode"  // by messages to the extension
	Browser Host = "browser" // by POST to its own address
	noHost  Host = "file"
)

// moduleSyntax matches all that the page's files may use of import and export.
// Without it they join into one script, so their top-level names must differ.
var moduleSyntax = lazy.Regexp(`(?m)^import .*;$|^export `)

var (
	script = sync.OnceValue(func() string { return moduleSyntax().ReplaceAllString(join("page/*.js"), "") + "startPage();\n" })
	style  = sync.OnceValue(func() string { return join("page/*.css") })
)

func join(pattern string) string {
	var all strings.Builder
	names, _ := fs.Glob(pageFiles, pattern) // the pattern is sound, and the files are embedded
	for _, name := range names {
		content, _ := pageFiles.ReadFile(name)
		all.Write(content)
	}
	// A browser hashes the text after turning CRLF into LF.
	return strings.ReplaceAll(all.String(), "\r\n", "\n")
}

func hashSource(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// Shell returns a page without data, which asks its host for them.
func Shell(host Host) string { return page(host, []byte("{}")) }

// page allows its own script and style, and nothing else. answers must have "<" escaped.
func page(host Host, answers []byte) string {
	policy := fmt.Sprintf("default-src 'none'; script-src %s; style-src %s; img-src data:; base-uri 'none'; form-action 'none'",
		hashSource(script()), hashSource(style()))
	if host == Browser {
		policy += "; connect-src 'self'"
	}
	return fmt.Sprintf(`<!DOCTYPE html>
<html lang="en" data-host="%s">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="%s">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<link rel="icon" href="data:,">
<title>lrls explorer</title>
<style>%s</style>
</head>
<body>
<noscript>The explorer needs JavaScript.</noscript>
<script type="application/json" id="answers">%s</script>
<script type="module">%s</script>
</body>
</html>
`, host, policy, style(), answers, script())
}

// Standalone returns a page that holds every answer. Fixes are tried for the
// conflicts in their order, for as long as maxFixingTime allows. It fails only
// with ctx's error.
func (e Explorer) Standalone(ctx context.Context) (string, error) {
	answers := map[string]any{}
	ask := func(ctx context.Context, questions ...string) error {
		for _, question := range questions {
			answer, err := e.Answer(ctx, question)
			if err != nil {
				return err
			}
			answers[question] = answer
		}
		return nil
	}
	questions, fixes := []string{"model"}, []string{}
	if e.Report.Table != nil {
		questions = append(questions, "classes", "graph")
		for _, group := range groupsOf(e.Report) {
			fixes = append(fixes, fmt.Sprint("fixes/", group[0]))
		}
	}
	if err := ask(ctx, questions...); err != nil {
		return "", err
	}
	fixing, cancel := context.WithTimeout(ctx, maxFixingTime)
	defer cancel()
	if err := ask(fixing, fixes...); err != nil && ctx.Err() != nil {
		return "", ctx.Err()
	}
	data, err := json.Marshal(answers)
	return page(noHost, data), err
}
