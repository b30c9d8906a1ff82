// Package asmgen holds the programs that write the assembly kernels, one to a
// folder. It is a module of its own, so that users of the library do not depend
// on avo. Run "go generate ./..." here; the output is committed.
package asmgen
