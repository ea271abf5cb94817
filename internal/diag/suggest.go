package diag

import "strings"

// Suggest returns a remedy for an unknown word: the nearest choice if one is close, else all of them.
func Suggest(word string, choices []string) string {
	const longestWord = 64
	letters := []rune(strings.ToLower(word))
	best, bestDistance := "", max(2, len(letters)/3)+1
	if len(letters) <= longestWord {
		for _, choice := range choices {
			if d := editDistance(letters, []rune(strings.ToLower(choice))); d < bestDistance && d < len(letters) {
				best, bestDistance = choice, d
			}
		}
	}
	if best != "" {
		return "did you mean " + best + "?"
	}
	return "use one of: " + strings.Join(choices, ", ")
}

func editDistance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j := range b {
			replace := diagonal
			if a[i] != b[j] {
				replace++
			}
			diagonal = row[j+1]
			row[j+1] = min(replace, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
