// Successive cancellation, one thread to a run. ScRows.java defines each step, and is its twin. All threads take the same steps, so a warp
// never diverges, and a node's LLRs lie with neighbouring threads side by side.
#include "labels.cuh"

#define RATE_0 0
#define RATE_1 1
#define REPETITION 2
#define SINGLE_PARITY_CHECK 3

#define SIGN 0x80000000u
// ScTree.LLR_LIMIT.
#define SC_LIMIT 1e30f
// Nodes up to this length take most of the steps, and stay in shared memory.
#define SMALL 16

// One thread's memory. The LLRs of a node of length s are in the s rows from row s on.
struct Run {
  u32* small;
  u32* large;
  u32* bits;

  __device__ u32* node(int length) const { return (length <= SMALL ? small : large) + length * BLOCK; }
  __device__ u32 bit(int i) const { return bits[i / 32 * BLOCK] >> i % 32 & 1; }
  __device__ void add(int i, u32 value) const { bits[i / 32 * BLOCK] ^= value << i % 32; }
};

__device__ inline u32 sum(u32 a, u32 b) { return __float_as_uint(__uint_as_float(a) + __uint_as_float(b)); }

__device__ inline void left(const Run& run, int length) {
  const u32* from = run.node(length);
  u32* to = run.node(length / 2);
  for (int i = 0, half = length / 2; i < half; i++) {
    const u32 a = from[i * BLOCK], b = from[(half + i) * BLOCK];
    to[i * BLOCK] = ((a & ~SIGN) < (b & ~SIGN) ? a & ~SIGN : b & ~SIGN) | ((a ^ b) & SIGN);
  }
}

__device__ inline void right(const Run& run, int length, int at) {
  const u32* from = run.node(length);
  u32* to = run.node(length / 2);
  for (int i = 0, half = length / 2; i < half; i++) {
    to[i * BLOCK] = sum(from[i * BLOCK] ^ run.bit(at + i) << 31, from[(half + i) * BLOCK]);
  }
}

__device__ inline void leaf(const Run& run, int kind, int length, int at) {
  if (kind == REPETITION) {
    // The leaf's bits are still zero, so these steps only add.
    for (int size = length; size > 1; size /= 2) right(run, size, at);
    for (int i = 0; i < length; i++) run.add(at + i, *run.node(1) >> 31);
  } else if (kind != RATE_0) {
    u32 odd = 0, least = ~0u;
    int weakest = 0;
    for (int i = 0; i < length; i++) {
      const u32 value = run.node(length)[i * BLOCK];
      run.add(at + i, value >> 31);
      odd ^= value >> 31;
      if ((value & ~SIGN) < least) least = value & ~SIGN, weakest = i;
    }
    if (kind == SINGLE_PARITY_CHECK) run.add(at + weakest, odd);
  }
}

__device__ inline void combine(const Run& run, int half, int at) {
  u32* row = run.bits + at / 32 * BLOCK;
  if (half < 32) *row ^= *row >> half & ((1u << half) - 1) << at % 32;
  for (int j = 0; j < half / 32; j++) row[j * BLOCK] ^= row[(j + half / 32) * BLOCK];
}

// A leaf is four times its length, plus its kind. Each block has 2 N rows of `work`.
extern "C" __global__ void __launch_bounds__(BLOCK, 2)
sc_decode(const int* __restrict__ leaves, const int* __restrict__ columns, u32* work, const unsigned short* __restrict__ table,
          const float* __restrict__ llr, const int* __restrict__ words, const int* __restrict__ chosen, int shared, u32 each,
          u32 first, u32 end, u32* flips, int* __restrict__ status) {
  __shared__ u32 memory[(2 * SMALL + WORDS) * BLOCK];
  const Run run = {memory + threadIdx.x, work + (u64)blockIdx.x * 2 * N * BLOCK + threadIdx.x, memory + 2 * SMALL * BLOCK + threadIdx.x};
  for (u64 pair = first + thread_number(); pair < end; pair += (u64)gridDim.x * BLOCK) {
    const Permutation permutation = {table, permutation_of(chosen, shared, pair, each)};
    const float* word = llr + (u64)words[(u32)pair / each] * N;
    for (int i = 0; i < N; i++) {
      run.node(N)[i * BLOCK] = __float_as_uint(fmaxf(-SC_LIMIT, fminf(word[permutation[columns[i]]], SC_LIMIT)) + 0.0f);
    }
    for (int j = 0; j < WORDS; j++) run.bits[j * BLOCK] = flips[pair * WORDS + j] = 0;
    for (int j = 0, at = 0; at < N; at += leaves[j++] / 4) {
      const int kind = leaves[j] % 4, length = leaves[j] / 4;
      const int lowest = kind == RATE_0 ? 2 * length : length;
      int size = at == 0 ? N : at & -at;
      if (at > 0 && size >= lowest) right(run, 2 * size, at - size);
      for (; size > lowest; size /= 2) left(run, size);
      leaf(run, kind, length, at);
      for (int half = length; at & half; half *= 2) combine(run, half, at + length - 2 * half);
    }
    for (int i = 0; i < N; i++) {
      if (run.bit(i) != run.node(N)[i * BLOCK] >> 31) {
        const int source = permutation[columns[i]];
        flips[pair * WORDS + source / 32] ^= 1u << source % 32;
      }
    }
    status[pair] = 1;
  }
}
