package monoid

import (
	"strings"
	"testing"
)

func TestSymbolKeysComeInAnyOrder(t *testing.T) {
	var s Symbol
	err := s.UnmarshalJSON([]byte(` {"q": null, "note": [{}], "p": [{"young": [[1], [2]]}], "monoid": "plac", "version": 1} `))
	if err != nil || s.Monoid != Plactic || len(s.P) != 1 || len(s.Q) != 0 {
		t.Errorf("got %v, %v", s, err)
	}
}

func TestMisshapenJSONIsRefused(t *testing.T) {
	const head = `{"version": 1, "monoid": "plac", "p": `
	for text, want := range map[string]string{
		`[1]`:                                   "one JSON object",
		`{"monoid": "plac"}`:                    `needs "version"`,
		`{"version": "1"}`:                      "string is out of place",
		head + `[{"young": []}]} 1`:             "one JSON object",
		head + `{}}`:                            "in a list",
		head + `[{}]}`:                          "one key",
		head + `[[]]}`:                          "one key",
		head + `[{"young": [], "ribbon": []}]}`: "one key",
		head + `[{"old": []}]}`:                 "unknown kind",
		head + `[{"young": [`:                   "EOF",
	} {
		if err := new(Symbol).UnmarshalJSON([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}
