package algebra

// Range is the sum of the variables From to To-1.
type Range struct{ From, To int }

// Elementary is the paper's Chow decomposition of the elementary symmetric polynomial of a degree in n variables:
// a sum of products of ranges. Every second factor is one variable, and the others are the gaps between these.
func Elementary(n, degree int) [][]Range {
	var products [][]Range
	var extend func(factors []Range, from, left int)
	extend = func(factors []Range, from, left int) {
		factors = factors[:len(factors):len(factors)]
		switch left {
		case 0:
			products = append(products, factors)
		case 1:
			products = append(products, append(factors, Range{from, n}))
		default:
			for single := from + 1; single <= n-left+1; single++ {
				extend(append(factors, Range{from, single}, Range{single, single + 1}), single+1, left-2)
			}
		}
	}
	extend(nil, 0, degree)
	return products
}
