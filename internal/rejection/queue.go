package rejection

import "container/heap"

// A Queue hands out its items in falling order of priority. The zero value is empty.
type Queue[T any] struct{ entries entries[T] }

// Len returns the number of items.
func (q *Queue[T]) Len() int { return len(q.entries) }

// Add adds an item.
func (q *Queue[T]) Add(item T, priority float64) {
	q.entries = append(q.entries, entry[T]{item, priority})
	heap.Fix(&q.entries, len(q.entries)-1)
}

// Take removes and returns the item of highest priority.
func (q *Queue[T]) Take() T {
	top := q.entries[0].item
	heap.Pop(&q.entries)
	return top
}

// Items returns all the items, in no order.
func (q *Queue[T]) Items() []T {
	items := make([]T, len(q.entries))
	for i, e := range q.entries {
		items[i] = e.item
	}
	return items
}

type entry[T any] struct {
	item     T
	priority float64
}

type entries[T any] []entry[T]

func (e entries[T]) Len() int           { return len(e) }
func (e entries[T]) Less(i, j int) bool { return e[i].priority > e[j].priority }
func (e entries[T]) Swap(i, j int)      { e[i], e[j] = e[j], e[i] }
func (e entries[T]) Push(any)           {} // Add appends, which spares boxing the entry

func (e *entries[T]) Pop() any {
	*e = (*e)[:len(*e)-1]
	return nil
}
