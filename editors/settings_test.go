package editors_test

import (
	"encoding/json"
	"os"
	"testing"

	"lrls/analysis/lint"
)

func TestVSCodeDeclaresEveryHint(t *testing.T) {
	text, err := os.ReadFile("vscode/package.json")
	if err != nil {
		t.Fatal(err)
	}
	var manifest struct {
		Contributes struct {
			Configuration struct{ Properties map[string]any }
		}
	}
	if err := json.Unmarshal(text, &manifest); err != nil {
		t.Fatal(err)
	}
	for _, code := range lint.HintCodes() {
		if manifest.Contributes.Configuration.Properties["lrls.hints."+code] == nil {
			t.Errorf("vscode/package.json lacks the setting lrls.hints.%s", code)
		}
	}
}
