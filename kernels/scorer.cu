// The linear screen, and all of a scoring network but its matrix products, which cuBLAS does. Activations are
// [pairs, features], row-major.
#include "scoring.cuh"

// The inputs of Inputs.java, one warp to a pair. `own` is each row's own column, and `owner` each column's row, or -1.
extern "C" __global__ void __launch_bounds__(BLOCK)
features(const uint2* __restrict__ checks, const unsigned short* __restrict__ permutations, const int* __restrict__ own,
         const int* __restrict__ owner, const float* __restrict__ llr, const int* __restrict__ words,
         const int* __restrict__ chosen, int shared, u32 each, u32 pairs, int compact, float* __restrict__ x) {
  __shared__ u32 hard_of_warp[BLOCK / WARP][WORDS];
  const u64 pair = thread_number() / WARP;
  const int lane = threadIdx.x % WARP;
  if (pair >= pairs) return;
  u32* hard = hard_of_warp[threadIdx.x / WARP];
  const float* word = llr + (u64)words[pair / each] * N;
  const Permutation p = {permutations, permutation_of(chosen, shared, pair, each)};
  for (int i = lane; i < WORDS * WARP; i += WARP) {
    const u32 bits = __ballot_sync(FULL_MASK, i < N && word[p[i]] < 0.0f);
    if (lane == 0) hard[i / WARP] = bits;
  }
  __syncwarp(FULL_MASK);
  for (int i = lane; i < INPUTS; i += WARP) {
    const int column = i < N ? i : own[i - N];
    const int row = i < N ? owner[i] : i - N;
    const float value = column < 0 ? 0.0f : word[p[column]];
    x[pair * INPUTS + i] = input(compact, i < N, column >= 0 && row >= 0, value, row < 0 ? 0 : parity(checks, row, hard));
  }
}

#define SYNDROME_LIMBS ((ROWS + 31) / 32)

// The scores of LinearScreen.java, one block to a word and one thread to a pair at a time. `weights` holds its four
// arrays in turn. The host defines SCREEN_FITS, which says whether the matrix is small enough.
extern "C" __global__ void __launch_bounds__(BLOCK)
screen(const u32* __restrict__ column_checks, const unsigned short* __restrict__ permutations, const int* __restrict__ own,
       const float* __restrict__ weights, float constant, const float* __restrict__ llr, const int* __restrict__ words,
       const int* __restrict__ chosen, int shared, u32 each, float* __restrict__ scores) {
#if SCREEN_FITS
  // Each position's LLR, and its exp(-|LLR|/2).
  __shared__ float2 word[N];
  for (int i = threadIdx.x; i < N; i += BLOCK) {
    const float value = clamp_llr(llr[(u64)words[blockIdx.x] * N + i]);
    word[i] = float2{value, exact_exp(-0.5f * fabsf(value))};
  }
  __syncthreads();
  for (u32 pair = blockIdx.x * each + threadIdx.x; pair < (blockIdx.x + 1) * each; pair += BLOCK) {
    const Permutation p = {permutations, permutation_of(chosen, shared, pair, each)};
    u32 syndrome[SYNDROME_LIMBS] = {};
    float score = constant;
    for (int i = 0; i < N; i++) {
      const float2 here = word[p[i]];
      score = FMA(weights[i], here.y, score);
#pragma unroll
      for (int l = 0; l < SYNDROME_LIMBS; l++) syndrome[l] ^= here.x < 0.0f ? column_checks[i * SYNDROME_LIMBS + l] : 0;
    }
#pragma unroll
    for (int l = 0; l < SYNDROME_LIMBS; l++) {
      for (u32 failed = syndrome[l]; failed != 0; failed &= failed - 1) {
        const int row = 32 * l + __ffs(failed) - 1;
        const float2 here = word[p[own[row] < 0 ? 0 : own[row]]];
        score += FMA(weights[N + 2 * ROWS + row], fabsf(here.x), FMA(weights[N + ROWS + row], here.y, weights[N + row]));
      }
    }
    scores[pair] = score;
  }
#endif
}

// The paper's feature vector, one thread to an element.
extern "C" __global__ void __launch_bounds__(BLOCK)
mix(const float* __restrict__ embeddings, const float* __restrict__ soft, const float* __restrict__ syndrome,
    const int* __restrict__ parts, int part_count, int width, const int* __restrict__ chosen, int shared, u32 each, u32 pairs,
    float* __restrict__ h) {
  const u32 pair = thread_number() / width;
  const int d = thread_number() % width;
  if (pair >= pairs) return;
  const float q = embeddings[(u64)permutation_of(chosen, shared, pair, each) * width + d];
  const float l = soft[thread_number()];
  const float s = syndrome[thread_number()];
  for (int j = 0; j < part_count; j++) {
    const int* part = parts + 3 * j;
    const float a = part[0] == 0 ? q : part[0] == 1 ? l : s;
    const float b = part[1] == 0 ? q : part[1] == 1 ? l : s;
    h[((u64)pair * part_count + j) * width + d] = combine(part[2], a, b);
  }
}

// Adds the bias, and each permutation's offsets if there are any, then applies the leaky ReLU. A slope of 1 skips it.
extern "C" __global__ void __launch_bounds__(BLOCK)
activate(const float* __restrict__ bias, const float* __restrict__ offsets, int has_offsets, int width, float slope,
         const int* __restrict__ chosen, int shared, u32 each, u32 pairs, float* __restrict__ y) {
  const u32 pair = thread_number() / width;
  const int o = thread_number() % width;
  if (pair >= pairs) return;
  float value = y[thread_number()] + bias[o];
  if (has_offsets) value += offsets[(u64)permutation_of(chosen, shared, pair, each) * width + o];
  y[thread_number()] = leaky_relu(value, slope);
}
