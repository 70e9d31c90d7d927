// What the kernels share. The host defines the code's sizes:
//   N, K, ROWS      columns, columns less the rank, and checks
//   WORDS           32-bit words in a packed word: always even, so that the host reads them as longs
//   CHECK_ENTRIES   the most packed words that one check touches
//   LENGTH          N, or N - 1 if an overall parity bit is not sent
//   DEGREE          m for the affine group of GF(2^m), and 0 for a group that is a table
#pragma once
#include "exact.cuh"

// The block size of every kernel but those of block.cuh.
#define BLOCK 128
// A loop that is unrolled whole, so that the arrays which it indexes can stay in registers.
#define EACH(i, count) _Pragma("unroll") for (int i = 0; i < (count); i++)

__device__ inline u64 thread_number() { return (u64)blockIdx.x * blockDim.x + threadIdx.x; }

// A check's parity. The table holds (word, mask) pairs as [CHECK_ENTRIES, ROWS], so neighbouring threads read neighbours.
__device__ inline u32 parity(const uint2* __restrict__ checks, int row, const u32* bits) {
  u32 sum = 0;
  for (int j = 0; j < CHECK_ENTRIES; j++) {
    const uint2 entry = checks[j * ROWS + row];
    sum ^= bits[entry.x] & entry.y;
  }
  return __popc(sum) & 1;
}

// Pair number `pair` of a list of trials belongs to row pair / each. Shared lists hold one row of permutations for all.
__device__ inline u32 permutation_of(const int* __restrict__ chosen, int shared, u32 pair, u32 each) {
  return chosen[shared ? pair % each : pair];
}

#define ORDER (N - 1)

// One permutation of the group, from Group.deviceTable. AffineGroup.java defines the numbers of the affine maps.
struct Permutation {
  const unsigned short* __restrict__ table;
  u32 number;

  // The position of the word that comes to position i. Inputs::gather in inputs.cuh computes the same map for several
  // positions at once, so a change here belongs there too.
  __device__ int operator[](int i) const {
#if DEGREE
    const u32 line = number / ORDER;
    const u32 image = i == ORDER ? 0 : table[(((u32)i << line % DEGREE) + number % ORDER) % ORDER];
    return table[N + (image ^ line / DEGREE)];
#else
    return table[(u64)number * N + i];
#endif
  }
};

__device__ inline u64 warp_max(u64 key) {
  for (int step = WARP / 2; step > 0; step /= 2) {
    const u64 other = __shfl_xor_sync(FULL_MASK, key, step);
    key = other > key ? other : key;
  }
  return key;
}

__device__ inline int warp_sum(int value) {
  for (int step = WARP / 2; step > 0; step /= 2) value += __shfl_xor_sync(FULL_MASK, value, step);
  return value;
}
