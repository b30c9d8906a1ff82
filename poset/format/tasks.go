package format

// A list of tasks has a row for each, with its predecessors or successors in one cell:
//
//	ID,Name,Predecessors
//	3,fry,"1, 2"

import "slices"

// ends returns the fields that hold the column of the task and that of its relatives.
func (h *header) ends() (subject, relatives *int) {
	if slices.Contains(h.subjects, h.lower) {
		return &h.lower, &h.upper
	}
	return &h.upper, &h.lower
}

// inColumn returns, for each cell, whether it stands in a column.
func (t *table) inColumn(rows []row, column int) []bool {
	found := make([]bool, len(t.names))
	for _, r := range rows {
		found[t.cell(r, column)] = t.cell(r, column) != blank
	}
	return found
}

// chooseSubject decides, as between ID and Name, for the column that the relatives
// refer to most.
func (t *table) chooseSubject(body []row, h header) header {
	if len(h.subjects) < 2 {
		return h
	}
	subject, relatives := h.ends()
	most := 0
	for _, column := range h.subjects {
		isTask := t.inColumn(body, column)
		if hits := count(body, func(r row) bool { return len(t.tasksIn(t.cell(r, *relatives), isTask)) > 0 }); hits > most {
			*subject, most = column, hits
		}
	}
	return h
}

// tasksIn returns the tasks that a cell lists, or nil if it holds anything else.
func (t *table) tasksIn(cell int32, isTask []bool) []int32 {
	if isTask[cell] {
		return []int32{cell}
	}
	for _, separators := range []string{",;", ",; "} {
		parts := splitOutside(t.names[cell], separators)
		var tasks []int32
		for _, part := range parts {
			if id, found := t.find(part); found && isTask[id] {
				tasks = append(tasks, int32(id))
			}
		}
		if len(tasks) == len(parts) {
			return tasks
		}
	}
	return nil
}

// expandTasks returns a row of two cells, lower and upper, for each relation.
func (t *table) expandTasks(body []row, h header) []row {
	subject, relatives := h.ends()
	isTask := t.inColumn(body, *subject)
	expanded := make([]row, 0, len(body))
	for _, r := range body {
		cell := t.cell(r, *relatives)
		others := t.tasksIn(cell, isTask)
		if others == nil && isMissing(t.names[cell]) {
			others = []int32{blank}
		} else if others == nil {
			others = []int32{cell}
		}
		for _, other := range others {
			pair := []int32{t.cell(r, *subject), other}
			if *subject == h.upper {
				slices.Reverse(pair)
			}
			expanded = append(expanded, row{r.line, int32(len(t.cells)), int32(len(t.cells) + len(pair)), true})
			t.cells = append(t.cells, pair...)
		}
	}
	return expanded
}
