package workbench

import (
	"slices"

	"lrls/analysis/classify"
	"lrls/analysis/render"
)

type classesView struct{ *classify.Report }

// Classes shows the classes and the properties of a grammar, with their reasons.
func Classes(report *classify.Report) View { return classesView{report} }

func (v classesView) Print(p *render.Printer) {
	verdicts := map[classify.Verdict]string{classify.Yes: "yes", classify.No: "no", classify.Undecided: "undecided"}
	table := func(title string, answers []classify.Answer) {
		var rows [][]string
		for _, a := range answers {
			rows = append(rows, []string{a.Name, verdicts[a.Verdict], a.Reason})
		}
		p.Table([]render.Column{{Title: title}, {Title: "Holds"}, {Title: "Reason", Wrap: true}}, rows)
	}
	table("Class", v.Classes)
	table("Property", v.Properties)
}

func (v classesView) fields() object {
	values := map[classify.Verdict]any{classify.Yes: true, classify.No: false, classify.Undecided: nil}
	verdicts := func(answers []classify.Answer) (all object) {
		for _, a := range answers {
			all = append(all, field{a.Name, values[a.Verdict]})
		}
		return all
	}
	var reasons object
	for _, a := range slices.Concat(v.Classes, v.Properties) {
		if a.Reason != "" {
			reasons = append(reasons, field{a.Name, a.Reason})
		}
	}
	return object{{"classes", verdicts(v.Classes)}, {"properties", verdicts(v.Properties)}, {"reasons", reasons}}
}
