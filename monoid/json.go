package monoid

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"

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
type storedSymbol struct {
	Version int                  `json:"version"`
	Monoid  string               `json:"monoid"`
	P       []map[string]Diagram `json:"p"`
	Q       []map[string]Diagram `json:"q,omitempty"`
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
	return json.Marshal(storedSymbol{symbolVersion, s.Monoid.String(), tagged(s.P), tagged(s.Q)})
}

// UnmarshalJSON reads what MarshalJSON writes, and ignores other keys beside "p"
// and "q". It checks the kinds of the diagrams; [Symbol.Word] checks the rest.
func (s *Symbol) UnmarshalJSON(data []byte) error {
	r := symbolReader{decoder: json.NewDecoder(bytes.NewReader(data))}
	r.decoder.DisallowUnknownFields()
	if err := r.object(); err != nil {
		return err
	}
	if r.version == 0 {
		return fmt.Errorf(`the symbol needs "version": %d`, symbolVersion)
	}
	m, err := Parse(r.monoid)
	if err != nil {
		return err
	}
	read := Symbol{m, r.p, r.q}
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

// A symbolReader walks down to the diagrams token by token, so that their
// bodies, which can be huge, are decoded once and not copied at each level.
type symbolReader struct {
	decoder *json.Decoder
	version int
	monoid  string
	p, q    []Diagram
}

func (r *symbolReader) object() error {
	const problem = "a symbol must be one JSON object"
	if err := r.expect('{', problem); err != nil {
		return err
	}
	for r.decoder.More() {
		key, err := r.decoder.Token()
		if err != nil {
			return err
		}
		switch key {
		case "version":
			if err = r.decoder.Decode(&r.version); err == nil && r.version != symbolVersion {
				return fmt.Errorf(`the symbol's "version" is %d, and only %d can be read`, r.version, symbolVersion)
			}
		case "monoid":
			err = r.decoder.Decode(&r.monoid)
		case "p":
			r.p, err = r.diagrams()
		case "q":
			r.q, err = r.diagrams()
		default:
			err = r.decoder.Decode(new(json.RawMessage))
		}
		if err != nil {
			return fmt.Errorf("in %.40q: %w", key, plainJSONError(err))
		}
	}
	if err := r.expect('}', problem); err != nil {
		return err
	}
	if _, err := r.decoder.Token(); !errors.Is(err, io.EOF) {
		return errors.New(problem)
	}
	return nil
}

func (r *symbolReader) diagrams() ([]Diagram, error) {
	const problem = `the diagrams must be in a list, as in [{"young": [[1, 2]]}]`
	switch token, err := r.decoder.Token(); {
	case token == nil:
		return nil, err
	case token != json.Delim('['):
		return nil, errors.New(problem)
	}
	var diagrams []Diagram
	for r.decoder.More() {
		d, err := r.diagram()
		if err != nil {
			return nil, err
		}
		diagrams = append(diagrams, d)
	}
	return diagrams, r.expect(']', problem)
}

func (r *symbolReader) diagram() (Diagram, error) {
	const problem = `a diagram must be an object with one key, its kind, as in {"young": [[1, 2]]}`
	if err := r.expect('{', problem); err != nil {
		return nil, err
	}
	token, err := r.decoder.Token()
	kind, isKey := token.(string)
	if !isKey {
		return nil, cmp.Or(err, errors.New(problem))
	}
	decodeBody := map[string]func(*json.Decoder) (Diagram, error){
		kindStalactic: decode[tableau.Stalactic],
		kindPatience:  decode[tableau.Patience],
		kindRibbon:    decode[tableau.Ribbon],
		kindYoung:     decode[tableau.Young],
		kindTaiga:     decode[tree.Taiga],
		kindStrict:    decode[tree.Strict],
		kindSets:      decode[tree.Sets],
	}[kind]
	if decodeBody == nil {
		return nil, fmt.Errorf("unknown kind of diagram %.40q; use stalactic, patience, ribbon, young, taiga, strict or sets", kind)
	}
	d, err := decodeBody(r.decoder)
	if err != nil {
		return nil, err
	}
	return d, r.expect('}', problem)
}

func (r *symbolReader) expect(bracket json.Delim, problem string) error {
	token, err := r.decoder.Token()
	if err == nil && token != bracket {
		return errors.New(problem)
	}
	return err
}

func decode[D any](decoder *json.Decoder) (Diagram, error) {
	var d D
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
