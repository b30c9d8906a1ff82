package monoid

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/ordercount/ordercount/monoid/tableau"
	"github.com/ordercount/ordercount/monoid/tree"
)

const symbolVersion = 1

// The names of the kinds of diagram in JSON.
const (
	kindStalactic = "stalactic"
	kindPatience  = "patience"
	kindRibbon    = "ribbon"
	kindYoung     = "young"
	kindTaiga     = "taiga"
	kindStrict    = "strict"
	kindSets      = "sets"
)

// storedSymbol is the JSON form of a symbol. A diagram is an object whose one
// key is its kind.
type storedSymbol[Body any] struct {
	Version int               `json:"version"`
	Monoid  string            `json:"monoid"`
	P       []map[string]Body `json:"p"`
	Q       []map[string]Body `json:"q,omitempty"`
}

// MarshalJSON writes version 1 of the format in docs/symbols.md.
func (s Symbol) MarshalJSON() ([]byte, error) {
	if err := s.Monoid.valid(); err != nil {
		return nil, err
	}
	if err := s.checkKinds(); err != nil {
		return nil, err
	}
	tagged := func(diagrams []Diagram) []map[string]Diagram {
		objects := make([]map[string]Diagram, len(diagrams))
		for i, d := range diagrams {
			objects[i] = map[string]Diagram{kindOf(d): d}
		}
		return objects
	}
	return json.Marshal(storedSymbol[Diagram]{symbolVersion, s.Monoid.String(), tagged(s.P), tagged(s.Q)})
}

// UnmarshalJSON reads what MarshalJSON writes, and ignores other keys beside "p"
// and "q". It checks the kinds of the diagrams; [Symbol.Word] checks the rest.
func (s *Symbol) UnmarshalJSON(data []byte) error {
	var stored storedSymbol[json.RawMessage]
	err := json.Unmarshal(data, &stored)
	if stored.Version == 0 && err == nil {
		return fmt.Errorf(`the symbol needs "version": %d`, symbolVersion)
	}
	if stored.Version != 0 && stored.Version != symbolVersion {
		return fmt.Errorf(`the symbol's "version" is %d, and only %d can be read`, stored.Version, symbolVersion)
	}
	if err != nil {
		return plainJSONError(err)
	}
	var read Symbol
	if read.Monoid, err = Parse(stored.Monoid); err != nil {
		return err
	}
	if read.P, err = decodeDiagrams(stored.P); err != nil {
		return fmt.Errorf(`in "p": %w`, err)
	}
	if read.Q, err = decodeDiagrams(stored.Q); err != nil {
		return fmt.Errorf(`in "q": %w`, err)
	}
	if err := read.checkKinds(); err != nil {
		return err
	}
	*s = read
	return nil
}

func kindOf(d Diagram) string {
	switch d.(type) {
	case tableau.Stalactic:
		return kindStalactic
	case tableau.Patience:
		return kindPatience
	case tableau.Ribbon:
		return kindRibbon
	case tableau.Young:
		return kindYoung
	case tree.Taiga:
		return kindTaiga
	case tree.Strict:
		return kindStrict
	case tree.Sets:
		return kindSets
	default:
		return ""
	}
}

func decodeDiagrams(objects []map[string]json.RawMessage) ([]Diagram, error) {
	decoders := map[string]func([]byte) (Diagram, error){
		kindStalactic: decode[tableau.Stalactic],
		kindPatience:  decode[tableau.Patience],
		kindRibbon:    decode[tableau.Ribbon],
		kindYoung:     decode[tableau.Young],
		kindTaiga:     decode[tree.Taiga],
		kindStrict:    decode[tree.Strict],
		kindSets:      decode[tree.Sets],
	}
	var diagrams []Diagram
	for _, object := range objects {
		if len(object) != 1 {
			return nil, errors.New(`a diagram must be an object with one key, its kind, as in {"young": [[1, 2]]}`)
		}
		for kind, body := range object {
			if decoders[kind] == nil {
				return nil, fmt.Errorf("unknown kind of diagram %.40q; use stalactic, patience, ribbon, young, taiga, strict or sets", kind)
			}
			d, err := decoders[kind](body)
			if err != nil {
				return nil, plainJSONError(err)
			}
			diagrams = append(diagrams, d)
		}
	}
	return diagrams, nil
}

func decode[D any](body []byte) (Diagram, error) {
	var d D
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&d)
	return d, err
}

// plainJSONError keeps the names of Go types out of a message.
func plainJSONError(err error) error {
	mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case !ok:
		return err
	case mismatch.Field == "":
		return fmt.Errorf("a JSON %s is out of place", mismatch.Value)
	default:
		return fmt.Errorf("a JSON %s is out of place in %q", mismatch.Value, mismatch.Field)
	}
}
