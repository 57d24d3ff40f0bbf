// Package suggest finds the word that a user probably meant.
package suggest

import "strings"

// Closest returns the candidate that is fewest typing slips away from word, ignoring case, or "" if
// none is close. Of equally close candidates the first wins.
func Closest(word string, candidates []string) string {
	typed := []rune(strings.ToLower(word))
	// One slip in three letters leaves a word recognizable, and more than three slips never do.
	best, allowed := "", min((len(typed)+1)/3, 3)
	for _, candidate := range candidates {
		meant := []rune(strings.ToLower(candidate))
		if candidate == word || max(len(typed)-len(meant), len(meant)-len(typed)) > allowed {
			continue
		}
		if slips := distance(typed, meant); slips <= allowed {
			best, allowed = candidate, slips-1
		}
	}
	return best
}

// distance counts the insertions, deletions, replacements and swaps of neighbours that turn a into b.
func distance(a, b []rune) int {
	older, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, last, row = last, row, older
		row[0] = i + 1
		for j := range b {
			replace := last[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, last[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
