package limits

// BinNS is the longest time bin of a loop bench: a loop of 20 km of fibre.
const BinNS = 100_000
