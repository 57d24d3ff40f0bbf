// Package queue is the priority queue of the searches that take their most promising piece first.
package queue

import "container/heap"

// A Queue hands out its items in falling order of priority. The zero value is empty.
type Queue[T any] struct{ entries entries[T] }

// Len returns the number of items.
func (q *Queue[T]) Len() int { return len(q.entries) }

// Add adds an item.
func (q *Queue[T]) Add(item T, priority float64) { q.add(entry[T]{item, priority, false}) }

// AddAhead adds an item that goes before those of the same priority from [Queue.Add].
func (q *Queue[T]) AddAhead(item T, priority float64) { q.add(entry[T]{item, priority, true}) }

func (q *Queue[T]) add(e entry[T]) {
	q.entries = append(q.entries, e)
	heap.Fix(&q.entries, len(q.entries)-1)
}

// Top returns the item of highest priority. The queue must not be empty.
func (q *Queue[T]) Top() T { return q.entries[0].item }

// Take removes and returns the item of highest priority. The queue must not be empty.
func (q *Queue[T]) Take() T {
	top := q.Top()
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
	ahead    bool
}

// entries is a [heap.Interface] that never boxes an entry: add appends, and Take reads the top itself.
type entries[T any] []entry[T]

func (e entries[T]) Len() int      { return len(e) }
func (e entries[T]) Swap(i, j int) { e[i], e[j] = e[j], e[i] }
func (e entries[T]) Push(any)      {}

func (e entries[T]) Less(i, j int) bool {
	if e[i].priority == e[j].priority {
		return e[i].ahead && !e[j].ahead
	}
	return e[i].priority > e[j].priority
}

func (e *entries[T]) Pop() any {
	*e = (*e)[:len(*e)-1]
	return nil
}
