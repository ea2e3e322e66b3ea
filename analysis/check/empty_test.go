package check

import "testing"

func TestEmptyLanguageIsNoErrorWhereTheGeneratorIsSilent(t *testing.T) {
	const rules = "%%\ns: '(' s ')';\n"
	if r := checked(t, "/* lrls: dialect=byacc */\n"+rules); r.Failed() {
		t.Errorf("byacc accepts it, but lrls finds %v", r.Findings)
	}
	if !checked(t, rules).Failed() {
		t.Error("Bison refuses it, but lrls does not")
	}
}
