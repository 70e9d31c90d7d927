// BP with one block for each (word, permutation) pair at a time.
#pragma once
#include "block.cuh"

// Writes for each pair from `first` to before `end` where the output differs from the hard decision, in the original order,
// and its status. A word that arrived as a codeword takes no iteration.
// Asking for 1024 resident threads allows 64 registers; left to itself the assembler spills a few to reach a higher occupancy.
extern "C" __global__ void __launch_bounds__(THREADS, 1024 / THREADS)
bp(GRAPH_PARAMETERS, const uint2* __restrict__ checks, float scale, Work* spill, const unsigned short* __restrict__ permutations,
   const float* __restrict__ values, const unsigned char* __restrict__ zero_syndrome, const int* __restrict__ words,
   const int* __restrict__ chosen, int shared, u32 each, u32 first, u32 end, int iterations, int early_stop, u32* __restrict__ flips,
   int* __restrict__ status) {
  OWN_WORK(spill);
  const Graph graph = GRAPH;
  pad(w);
  for (u32 pair = first + blockIdx.x; pair < end; pair += gridDim.x) {
    const int word = words[pair / each];
    if (early_stop && zero_syndrome[word]) {
      for (int j = threadIdx.x; j < WORDS; j += THREADS) flips[(u64)pair * WORDS + j] = 0;
      if (threadIdx.x == 0) status[pair] = 1;
      continue;
    }
    const Permutation p = {permutations, permutation_of(chosen, shared, pair, each)};
    for (int v = threadIdx.x; v < N; v += THREADS) start_column(w, graph, v, values[(u64)word * N + p[v]]);
    const int outcome = run(w, graph, checks, scale, iterations, early_stop, nullptr);

    // The totals are no longer needed, so they carry each decision back to its original position.
    for (int v = threadIdx.x; v < N; v += THREADS) w.total[p[v]] = decided(w, v) ? 1.0f : 0.0f;
    __syncthreads();
    for (int i = threadIdx.x; i < WORDS * WARP; i += THREADS) {
      const u32 bits = __ballot_sync(FULL_MASK, i < N && (w.total[i] != 0.0f) != (values[(u64)word * N + i] < NEUTRAL));
      if (i % WARP == 0) flips[(u64)pair * WORDS + i / WARP] = bits;
    }
    if (threadIdx.x == 0) status[pair] = outcome;
    // No barrier is needed before the next pair: each thread overwrites only the totals that it has just read.
  }
}
