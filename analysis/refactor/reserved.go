package refactor

import (
	"fmt"
	"go/token"
	"slices"
	"strings"

	"lrls/analysis/internal/edit"
)

// reservedNames are the names that a token's constant cannot have in some languages.
var reservedNames = []struct{ languages, what, names string }{
	{"C C++", "a keyword of C", `auto break case char const continue default do double else enum extern float for goto if inline
		int long register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while
		alignas alignof asm bool constexpr false nullptr static_assert thread_local true typeof`},
	{"C++", "a keyword of C++", `and and_eq bitand bitor catch char16_t char32_t char8_t class co_await co_return co_yield compl concept
		const_cast consteval constinit decltype delete dynamic_cast explicit export friend mutable namespace new noexcept not not_eq
		operator or or_eq private protected public reinterpret_cast requires static_cast template this throw try typeid typename
		using virtual wchar_t xor xor_eq`},
	{"C C++", "a macro of the standard headers, which the parser or the lexer includes", `EOF NULL BUFSIZ FILENAME_MAX FOPEN_MAX TMP_MAX
		SEEK_CUR SEEK_END SEEK_SET EXIT_FAILURE EXIT_SUCCESS RAND_MAX MB_CUR_MAX CHAR_BIT CHAR_MAX CHAR_MIN SHRT_MAX SHRT_MIN
		INT_MAX INT_MIN LONG_MAX LONG_MIN UCHAR_MAX USHRT_MAX UINT_MAX ULONG_MAX SIZE_MAX BIG_ENDIAN LITTLE_ENDIAN BYTE_ORDER
		EDOM ERANGE EILSEQ EPERM ENOENT EINTR EIO EBADF EAGAIN ENOMEM EACCES EFAULT EBUSY EEXIST EINVAL EPIPE ELOOP ETIME EOVERFLOW
		F_OK R_OK W_OK X_OK assert errno offsetof stderr stdin stdout`},
	{"C C++", "a macro of every lexer that flex writes", `BEGIN ECHO REJECT INITIAL FLEX_SCANNER unput`},
	{"C", "declared by the standard headers or by the lexer", `FILE size_t ptrdiff_t wchar_t main input abort abs access alarm atof atoi atol calloc
		close div dup exit fclose fopen fork fprintf fputs fread free fwrite getc getchar getenv getline index isatty link malloc memcpy memset
		pause perror pipe printf putc putchar puts qsort rand random read realloc remove rename rewind scanf select sleep
		snprintf sprintf strcat strchr strcmp strcpy strdup strlen strtod strtol sync system truncate ungetc unlink write`},
	{"Java", "a keyword of Java", `abstract assert boolean break byte case catch char class const continue default do double else enum
		extends false final finally float for goto if implements import instanceof int interface long native new null package
		private protected public return short static strictfp super switch synchronized this throw throws transient true try
		void volatile while`},
	{"Java", "declared by the parser", `EOF`},
	{"D", "a keyword of D", `abstract alias align asm assert auto bool break byte case cast catch char class const continue dchar debug default
		delegate delete deprecated do double else enum export extern false final finally float for foreach foreach_reverse function
		goto if immutable import in inout int interface invariant is lazy long macro mixin module new nothrow null out override
		package pragma private protected public pure real ref return scope shared short static struct super switch synchronized
		template this throw true try typeid typeof ubyte uint ulong union unittest ushort version void wchar while with`},
	{"Go", "predeclared in Go", `any append bool byte cap clear close comparable complex complex64 complex128 copy delete error false
		float32 float64 imag int int8 int16 int32 int64 iota len make max min new nil panic print println real recover rune string
		true uint uint8 uint16 uint32 uint64 uintptr`},
	{"Go", "special in Go", `_ init main`},
}

// checkConstant returns the reason why the parser or its lexer would not compile
// with a token of some name, if there is one.
func checkConstant(src *edit.Source, name string) error {
	constant := src.File.Target.TokenPrefix + name
	what := reservedAs(src.File.Target.Language, constant)
	if what == "" && src.Defines(constant) {
		what = "a macro of this file"
	}
	if what == "" {
		return nil
	}
	return fmt.Errorf("a token becomes a constant of the parser, and %s is %s", constant, what)
}

func reservedAs(language, name string) string {
	for _, reserved := range reservedNames {
		if slices.Contains(strings.Fields(reserved.languages), language) && slices.Contains(strings.Fields(reserved.names), name) {
			return reserved.what
		}
	}
	switch {
	case language == "Go" && token.IsKeyword(name):
		return "a keyword of Go"
	case strings.HasPrefix(name, "yy"), strings.HasPrefix(name, "YY") && language != "Go":
		return "like the generator's own names, which start with yy or YY"
	case strings.HasPrefix(name, "__") && strings.HasPrefix(language, "C"):
		return "reserved for the compiler"
	}
	return ""
}
