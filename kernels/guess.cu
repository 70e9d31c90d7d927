// BP on copies of a batch's words in which some bits are forced. CpuGuesses.java is its twin.
#include "block.cuh"

// Runs the paths from `first` to before `end` of Guesses.java, one block for each at a time. Its results are those of `bp` in bp.cuh.
extern "C" __global__ void __launch_bounds__(THREADS, 1024 / THREADS)
guess(GRAPH_PARAMETERS, const uint2* __restrict__ checks, float scale, Work* spill, const float* __restrict__ llr,
      const u32* __restrict__ hard, const int* __restrict__ words, u32 each, const int* __restrict__ forced, int depth, u32 first, u32 end,
      int iterations, int early_stop, u32* __restrict__ flips, int* __restrict__ status, int summed, float* sums) {
  OWN_WORK(spill);
  const Graph graph = GRAPH;
  pad(w);
  for (u32 path = first + blockIdx.x; path < end; path += gridDim.x) {
    const u32 word = words[path / each];
    for (int v = threadIdx.x; v < N; v += THREADS) {
      float value = llr[word * N + v];
#pragma unroll 1
      for (int i = 0; i < depth; i++) {
        const int bit = forced[path * depth + i];
        if (bit / 2 == v) value = bit % 2 ? -LLR_LIMIT : LLR_LIMIT;
      }
      start_column(w, graph, v, channel_value(value));
    }
    const int outcome = run(w, graph, checks, scale, iterations, early_stop, summed ? sums + path * N : nullptr);
    // The next run passes a barrier before it writes a decision.
    for (int j = threadIdx.x; j < WORDS; j += THREADS) flips[path * WORDS + j] = j * WARP < N ? w.decision[j] ^ hard[word * WORDS + j] : 0;
    if (threadIdx.x == 0) status[path] = outcome;
  }
}
