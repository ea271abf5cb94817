package diag

import (
	"errors"
	"testing"
)

func TestMessage(t *testing.T) {
	e := &Error{Column: 4, Source: "x1²+*x2", Cause: "a cause", Remedy: "a remedy"}
	want := "spec.toml, line 2, column 4: a cause\n    x1²+*x2\n       ^\n  fix: a remedy"
	if got := Place(Place(e, "spec.toml", 2), "outer", 9).Error(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if got := Place(errors.New("plain"), "f", 0).Error(); got != "f: plain" {
		t.Errorf("got %s", got)
	}
}

func TestSuggest(t *testing.T) {
	for word, want := range map[string]string{"strategi": "did you mean strategy?", "SING": "did you mean sign?", "colour": "use one of: sign, strategy"} {
		if got := Suggest(word, []string{"sign", "strategy"}); got != want {
			t.Errorf("%s gives %q, want %q", word, got, want)
		}
	}
}
