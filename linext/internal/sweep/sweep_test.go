package sweep

import (
	"testing"

	"github.com/ordercount/ordercount/internal/lanes"
	"github.com/ordercount/ordercount/internal/ordertest"
	"github.com/ordercount/ordercount/linext/internal/enginetest"
)

func TestEngine(t *testing.T) { enginetest.Run(t, Prepare) }

func TestListedWords(t *testing.T) {
	for _, row := range ordertest.Table(t, "words.tsv") {
		if row["suite"] == "long" && len(row["word"]) > 100 {
			continue
		}
		t.Run(row["name"], func(t *testing.T) {
			s, env := enginetest.OfWord(t, row["monoid"], ordertest.Letters(row["word"])).Skeleton(), enginetest.Env()
			for _, env.Kernel = range lanes.Available() {
				n := enginetest.Count(t, Prepare, s, env)
				if ordertest.Residue(n) != row["residue"] || row["count"] != "" && n.String() != row["count"] {
					t.Errorf("%v: got %v, want residue %s", env.Kernel, n, row["residue"])
				}
			}
		})
	}
}
