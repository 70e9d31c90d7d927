// What both scorers share: a network's inputs, and the choice of the best scores.
#pragma once
#include "common.cuh"

#define INPUTS (N + ROWS)

// One input of Inputs.java. It belongs to a column or to a row. `paired` says that the column is some row's own, or that the
// row has a column of its own; `llr` is then that column's, and `failed` that row's parity.
__device__ inline float input(bool compact, bool is_column, bool paired, float llr, u32 failed) {
  const float a = fabsf(clamp_llr(llr));
  const float s = (float)failed;
  if (!compact) return is_column ? a : s;
  const float sign = 1.0f - 2.0f * s;
  if (!is_column) return paired ? 0.3f * s * a : sign;
  const float e = exact_exp(-0.5f * a);
  return paired ? sign * (1.0f - e) : 2.0f * e;
}

// An element of a part of the paper's feature vector. A part is (left source, right source, operation), as in Part.java.
__device__ inline float combine(int operation, float a, float b) {
  return operation == 0 ? a : operation == 1 ? a * b : fabsf(a - b);
}

__device__ inline float leaky_relu(float value, float slope) { return value < 0.0f ? value * slope : value; }

// The best permutations of each row, one warp to a row. Keys order by score, then by place, so each pass takes the largest
// key below the last.
extern "C" __global__ void __launch_bounds__(BLOCK)
top_k(const float* __restrict__ scores, const int* __restrict__ chosen, int shared, u32 each, int rows, int top,
      int* __restrict__ best) {
  const u64 row = thread_number() / WARP;
  if (row >= (u64)rows) return;
  u64 last = ~0ull;
  for (int rank = 0; rank < top; rank++) {
    u64 key = 0;
    for (u32 j = threadIdx.x % WARP; j < each; j += WARP) {
      const u32 bits = __float_as_uint(scores[row * each + j] + 0.0f);
      const u64 mine = (u64)(bits >> 31 ? ~bits : bits | 0x80000000u) << 32 | (each - j);
      key = mine < last && mine > key ? mine : key;
    }
    last = warp_max(key);
    if (threadIdx.x % WARP == 0) best[row * top + rank] = permutation_of(chosen, shared, row * each + each - (u32)last, each);
  }
}
