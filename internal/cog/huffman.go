package cog

import (
	"math/bits"
	"slices"
)

const (
	symbols     = 286 // DEFLATE's literals, the end of a block, and lengths
	endOfBlock  = 256
	longestCode = 14 // bits, so that four codes and a started byte fit in a word
)

// A code is bits to be written from the least significant.
type code struct {
	bits   uint32
	length uint32
}

// huffman gives every symbol a canonical code, even those that were not counted.
func huffman(counts *[symbols]uint32) (codes [symbols]code) {
	var order [symbols]uint64 // count, then symbol
	for symbol, count := range counts {
		order[symbol] = uint64(count+1)<<16 | uint64(symbol)
	}
	slices.Sort(order[:])
	var weights [symbols]uint64
	for i, entry := range order {
		weights[i] = entry >> 16
	}
	depths := leafDepths(weights)
	for slices.Max(depths[:]) > longestCode {
		for i := range weights {
			weights[i] = weights[i]/2 + 1
		}
		depths = leafDepths(weights)
	}

	var next [longestCode + 2]uint32 // the first code of each length
	for i, depth := range depths {
		codes[order[i]&0xffff].length = depth
		next[depth+1]++
	}
	for length := 1; length < len(next); length++ {
		next[length] = (next[length-1] + next[length]) << 1
	}
	for i, c := range codes {
		codes[i].bits = bits.Reverse32(next[c.length]) >> (32 - c.length)
		next[c.length]++
	}
	return codes
}

// leafDepths builds Huffman's tree on rising weights, with two queues.
func leafDepths(leaves [symbols]uint64) [symbols]uint32 {
	var weights [2*symbols - 1]uint64
	var parents [2*symbols - 1]int
	copy(weights[:], leaves[:])
	leaf, branch := 0, symbols
	for node := symbols; node < len(weights); node++ {
		for range 2 {
			lightest := &branch
			if leaf < symbols && (branch == node || weights[leaf] <= weights[branch]) {
				lightest = &leaf
			}
			weights[node] += weights[*lightest]
			parents[*lightest] = node
			*lightest++
		}
	}
	var depths [2*symbols - 1]uint32
	for node := len(depths) - 2; node >= 0; node-- {
		depths[node] = depths[parents[node]] + 1
	}
	return [symbols]uint32(depths[:symbols])
}
