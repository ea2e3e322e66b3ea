package check

import "testing"

func TestGuessedTypeIsNotPreferred(t *testing.T) {
	const declarations = "%union { int n; char *t; }\n%token <n> NUM\n%%\n"
	for rules, want := range map[string]bool{"s: NUM { $$ = $1; };": true, "s: NUM { $$ = f(); };": false} {
		r := checked(t, declarations+rules)
		if got := r.PrefersFirst(t.Context(), r.Findings[0]); got != want {
			t.Errorf("%s: preferred is %v, with %v", rules, got, r.Findings[0].Fixes)
		}
	}
}
