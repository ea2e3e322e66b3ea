package yacc

import "strings"

// Generators is a set of parser generators.
type Generators uint8

// The generators of the family.
const (
	Bison Generators = 1 << iota
	Byacc
	Goyacc
	// GoyaccFork stands for the forks of goyacc that took over some of Bison's forms.
	GoyaccFork

	All = Bison | Byacc | Goyacc | GoyaccFork
)

// Keyword is one spelling of a directive.
type Keyword struct {
	Name string // the current spelling
	In   Generators
	form form
}

// form is the arguments that a directive takes, and where it may stand.
type form uint8

const (
	noArguments form = iota
	oneNumber
	oneString
	optionalString
	oneBlock
	blocks
	variable
	errorExample

	// A declaration of these forms may also stand between rules.
	flag
	symbolList
	namedBlock
	blockAndSymbols

	// These stand only inside rules.
	precAnnotation
	emptyAnnotation
	dprecAnnotation
	mergeAnnotation
)

var keywords = func() map[string]Keyword {
	const bisonAndByacc, goyaccs = Bison | Byacc, Goyacc | GoyaccFork
	table := map[string]Keyword{}
	add := func(f form, in Generators, names string) {
		for name := range strings.FieldsSeq(names) {
			table[name] = Keyword{name, in, f}
		}
	}
	add(symbolList, All, "%token %type %left %right %nonassoc %start")
	add(symbolList, Bison|GoyaccFork, "%precedence")
	add(symbolList, Bison, "%nterm")
	add(namedBlock, All, "%union")
	add(namedBlock, bisonAndByacc, "%code")
	add(blockAndSymbols, bisonAndByacc, "%destructor")
	add(blockAndSymbols, Bison, "%printer")
	add(flag, Bison, "%default-prec %no-default-prec")
	add(noArguments, bisonAndByacc, "%debug %locations %pure-parser %token-table %yacc")
	add(noArguments, bisonAndByacc|GoyaccFork, "%error-verbose")
	add(noArguments, Bison, "%glr-parser %nondeterministic-parser %no-lines %verbose %fixed-output-files")
	add(oneNumber, bisonAndByacc, "%expect %expect-rr")
	add(oneString, Bison, "%require %skeleton %language %name-prefix %file-prefix %output")
	add(oneString, Byacc, "%ident")
	add(optionalString, Bison, "%header")
	add(oneBlock, bisonAndByacc, "%initial-action")
	add(blocks, bisonAndByacc, "%lex-param %parse-param")
	add(blocks, Bison, "%param")
	add(variable, Bison, "%define")
	add(errorExample, goyaccs, "%error")
	add(precAnnotation, All, "%prec")
	add(emptyAnnotation, bisonAndByacc, "%empty")
	add(dprecAnnotation, Bison, "%dprec")
	add(mergeAnnotation, Bison, "%merge")

	respell := func(in Generators, pairs ...string) {
		for i := 0; i < len(pairs); i += 2 {
			k := table[pairs[i+1]]
			table[pairs[i]] = Keyword{k.Name, k.In & in, k.form}
		}
	}
	respell(All, "%term", "%token", "%binary", "%nonassoc", "%defines", "%header")
	respell(Byacc, "%0", "%token", "%2", "%nonassoc", "%<", "%left", "%>", "%right", "%=", "%prec")
	respell(goyaccs, "%struct", "%union")
	return table
}()

// LookUp returns the directive that a token spells. Its Name is empty if there
// is none.
func LookUp(spelling string) Keyword {
	if k, ok := keywords[spelling]; ok {
		return k
	}
	// byacc ignores case, and takes '\' for '%' and '_' for '-'. Bison takes
	// '_' in the directives that once had it.
	dashed := strings.ReplaceAll(spelling, "_", "-")
	k := keywords["%"+strings.ToLower(dashed[1:])]
	allowed := Byacc
	switch dashed {
	case "%default-prec", "%no-default-prec", "%error-verbose", "%expect-rr", "%fixed-output-files",
		"%name-prefix", "%no-lines", "%pure-parser", "%token-table":
		allowed |= Bison
	}
	k.In &= allowed
	if k.In == 0 {
		return Keyword{}
	}
	return k
}

// clues returns what the use of a directive says about the generator.
func (k Keyword) clues() uint32 {
	switch {
	case k.In == 0:
		return 0
	case k.Name == "%define" || k.Name == "%skeleton" || k.Name == "%language":
		return ClueBison | ClueSkeleton
	case k.In == Byacc:
		return ClueByacc
	case k.In&(Bison|Byacc) == 0:
		return ClueGo
	case k.In&Byacc == 0:
		return ClueBison
	}
	return 0
}
