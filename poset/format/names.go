package format

import "hash/maphash"

// A nameSet numbers names in the order in which they come. It has its own hash
// table, whose slots are a third the size of a map's and hold no pointers.
type nameSet struct {
	names []string
	seed  maphash.Seed
	slots []nameSlot // open addressing, at most half full
	used  int

	// Numbers below `dense` need no hashing: byNumber holds their id plus 1.
	dense    int
	byNumber []int32
}

type nameSlot struct {
	hash uint32
	id   int32 // plus 1
}

func newNameSet(source string) nameSet {
	const fewSlots = 64
	return nameSet{seed: maphash.MakeSeed(), slots: make([]nameSlot, fewSlots), dense: len(source)}
}

// id returns the number of a name, and adds the name if it is new.
func (s *nameSet) id(name string) int {
	var stored *int32
	if n, ok := natural(name); ok && n < s.dense {
		if n >= len(s.byNumber) {
			s.byNumber = append(s.byNumber, make([]int32, n+1)...)
		}
		stored = &s.byNumber[n]
	} else {
		if 2*s.used >= len(s.slots) {
			s.grow()
		}
		slot, hash := s.slot(name)
		if slot.id == 0 {
			slot.hash = hash
			s.used++
		}
		stored = &slot.id
	}
	if *stored == 0 {
		s.names = appendDoubling(s.names, name)
		*stored = int32(len(s.names))
	}
	return int(*stored) - 1
}

func (s *nameSet) find(name string) (id int, found bool) {
	if n, ok := natural(name); !ok || n >= s.dense {
		slot, _ := s.slot(name)
		id = int(slot.id)
	} else if n < len(s.byNumber) {
		id = int(s.byNumber[n])
	}
	return id - 1, id > 0
}

// slot returns the slot of a name, or the empty one where it belongs.
func (s *nameSet) slot(name string) (*nameSlot, uint32) {
	hash := uint32(maphash.String(s.seed, name))
	for i := hash; ; i++ {
		slot := &s.slots[i&uint32(len(s.slots)-1)]
		if slot.id == 0 || slot.hash == hash && s.names[slot.id-1] == name {
			return slot, hash
		}
	}
}

func (s *nameSet) grow() {
	slots := make([]nameSlot, 2*len(s.slots))
	mask := uint32(len(slots) - 1)
	for _, slot := range s.slots {
		if i := slot.hash; slot.id != 0 {
			for slots[i&mask].id != 0 {
				i++
			}
			slots[i&mask] = slot
		}
	}
	s.slots = slots
}
