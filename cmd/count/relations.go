package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ordercount/ordercount/monoid"
)

func init() { register(newRelationsCommand) }

func newRelationsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "relations MONOID",
		Short: "Print the defining relations of a monoid",
		Long:  "Print the defining relations of MONOID. In them a, b, c and d are letters, and\nu and v are any words.",
		Example: `  count relations mtg
  count relations plactic --json`,
	}
	asJSON := cmd.Flags().Bool("json", false, "print each relation as a line of JSON")
	return overMonoid(cmd, func(m monoid.Monoid, _ []string) (err error) {
		var output []byte
		for _, relation := range m.Relations() {
			if !*asJSON {
				output = fmt.Appendln(output, relation)
			} else if output, err = appendJSON(output, relation); err != nil {
				return err
			}
		}
		return flush(cmd.OutOrStdout(), &output)
	})
}
