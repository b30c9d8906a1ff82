//go:build !amd64

package replay

func (m *Machine) runOnce(code []uint32, a int) { m.runPortable(code, a) }
